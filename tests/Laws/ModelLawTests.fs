/// The laws hold for each model of the library, and fail where a model is not what its user takes it for.
module Kernels.LawTests.ModelLawTests

open System
open Expecto
open Spectral.Kernels
open Spectral.Kernels.Laws

let staggered: ModelLaws =
    ModelLaws(Model.vacuum |> Model.staggered StaggeredSign.Minus, [ 0.0 .. 7.0 ])
        .SameAs((fun t w -> exp (-float t * w)), (fun t w -> -cos(Math.PI * float t) * exp (-float t * w)))

let private sumRule: Assumption = Assumption.exactly 1.0 (Kernel.op_Implicit 1.0)
let private fermion: ModelLaws = ModelLaws(Model.fermion 4.0, [ 0.0..0.5..4.0 ])

let private models: (string * ModelLaws) list =
    [ "staggered", staggered
      "fermion",
      fermion
          .SameAs(fun i w -> exp (-0.5 * float i * w) / (1.0 + exp (-4.0 * w)))
          .ForTarget("gaussian(x,0.5)", -2.0, 2.0)
      "boson", ModelLaws(Model.boson 12.0, [ 1.0 .. 6.0 ])
      "Matsubara", ModelLaws(Model.matsubara |> Model.assuming sumRule, [ 0.5; 1.5; 2.5 ])
      "a gap, and a band beside",
      Model.periodic 16.0
      |> Model.withSupport (SupportUnion.ofParts [ 0.4, 0.4; 0.8, infinity ])
      |> Model.withBand (Data.band [ Kernel.cauchy 1.0 0.5 ] [ 0.0 ] [ 1.0 ])
      |> fun model -> ModelLaws(model, [ 1.0 .. 8.0 ]).Assuming "rho[w] >= 1" ]

let private failing (laws: ModelLaws) : string list =
    [ for result in laws.Check().Results do
          if not result.Holds then
              string result ]

[<Tests>]
let tests: Test =
    testList
        "models"
        [ for name, laws in models do
              testList name [ for law in laws.Laws -> testCase law.Name law.Assert ]

          test "the other sign of the oscillating part is found out" {
              let faults =
                  failing (
                      staggered.SameAs(
                          (fun t w -> exp (-float t * w)),
                          (fun t w -> cos (Math.PI * float t) * exp (-float t * w))
                      )
                  )

              Expect.isMatch
                  faults[0]
                  "^inputs match your code: FAILS.*oscillating atom adds -1 to row 0, but your code gives 1"
                  "inputs"

              Expect.isMatch faults[1] "^bounds contain a known spectrum: FAILS" "bounds"
          }

          test "a wrong normalisation puts the known spectrum outside its bounds" {
              let faults = failing (fermion.SameAs(fun i w -> 3.0 * exp (-0.5 * float i * w) / (1.0 + exp (-4.0 * w))))
              Expect.isMatch faults[1] "^bounds contain a known spectrum: FAILS.*the spectrum gives" "bounds"
          }

          test "code for one measure of two is refused" {
              Expect.throwsT<ArgumentException> (fun () -> staggered.SameAs(fun _ _ -> 1.0) |> ignore) "one function"
          } ]
