module Kernels.LawTests.ReportTests

open System
open Expecto
open Spectral.Kernels.Laws

/// Negative between 2.31 and 2.49, where the only number of two digits is 2.4.
let private dipping: KernelLaws = KernelLaws("(w-2.31)*(w-2.49)").ForEnergies(0.0, 4.0).Positive()

let private refuses (name: string) (call: unit -> 'T) : unit =
    Expect.throwsC (call >> ignore) (fun error -> Expect.equal (error :?> ArgumentException).ParamName name "the name")

let private energiesTried (options: LawOptions) : float list =
    let tried = ResizeArray()

    let recording (energy: float) =
        tried.Add energy
        1.0

    KernelLaws(recording).Positive().With(options).Laws[0].Assert()
    List.ofSeq tried

[<Tests>]
let tests: Test =
    testList
        "reports"
        [ test "a counterexample is shrunk to the simplest number" {
              let found = dipping.Laws[0].Check().Counterexample
              Expect.equal [ for pair in found -> pair.Key, pair.Value ] [ "energy", 2.4 ] "without an x"
          }

          test "a spectrum is shrunk to one atom" {
              let found = KernelLaws("cauchy(x,1)").SameAs(fun _ _ -> 5.0).Laws[1].Check().Counterexample
              Expect.equal [ for k in 1..3 -> found[$"weight {k}"] ] [ 1.0; 0.0; 0.0 ] "the weights"
          }

          test "one broken law spoils the report, and no other result" {
              let report = dipping.Check()
              Expect.isFalse report.Holds "the report"
              Expect.equal [ for result in report.Results -> result.Holds ] [ false; true; true ] $"{report}"
              Expect.isEmpty report.Results[1].Counterexample "of a law that holds"
              Expect.stringContains $"%A{report}" "positivity: FAILS at energy = 2.4: the kernel is -0.0081" "printed"
              Expect.throwsT<LawException> report.Assert "the report"
              Expect.throwsT<LawException> dipping.Laws[0].Assert "the law"
          }

          test "code that throws breaks the law" {
              let result = KernelLaws(fun _ -> invalidOp "not here").Positive().Laws[0].Check()
              Expect.stringContains $"{result}" "InvalidOperationException: not here" "the cause"
          }

          test "the options set the cases" {
              let first = energiesTried (LawOptions(Cases = 7))
              Expect.hasLength first 7 "cases"
              Expect.equal (energiesTried (LawOptions(Cases = 7))) first "the same seed"
              Expect.notEqual (energiesTried (LawOptions(Cases = 7, Seed = 2))) first "another seed"
          }

          test "the options are copied, and set the tolerance" {
              let options = LawOptions(Tolerance = 1e-2)
              let laws = KernelLaws("1.001*cauchy(0,1)").Normalised().With options
              options.Tolerance <- 1e-4
              Expect.isTrue (laws.Laws[0].Check().Holds) "loose"
              Expect.isFalse (laws.With(options).Laws[0].Check().Holds) "strict"
          }

          test "a claim made twice is one law, and a plain function has no enclosure" {
              let names = [ for law in KernelLaws(fun w -> exp (-w * w)).Positive().Positive().Laws -> law.Name ]
              Expect.equal names [ "positivity"; "bounds contain a known spectrum" ] "the laws"
          }

          test "a bad argument is named" {
              refuses "text" (fun () -> KernelLaws "w+*")
              refuses "text" (fun () -> KernelLaws(null: string))
              refuses "high" (fun () -> dipping.ForEnergies(1.0, 1.0))
              refuses "low" (fun () -> dipping.ForX(nan, 1.0))
              refuses "plain" (fun () -> dipping.SameAs null)
              refuses "combine" (fun () -> dipping.Semigroup((+)))
              refuses "target" (fun () -> TransformLaws("cauchy(1)", "cauchy(-1)"))
              refuses "Cases" (fun () -> LawOptions(Cases = 0))
              refuses "Tolerance" (fun () -> LawOptions(Tolerance = nan))
          } ]
