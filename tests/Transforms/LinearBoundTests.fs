module Spectral.Kernels.TransformTests.LinearBoundTests

open System.Numerics
open Expecto
open FsCheck
open FsCheck.FSharp
open Spectral.Kernels

let private tunings: Gen<Tuning> = Gen.elements [ Tuning.Sides; Tuning.Symmetric ]

/// A spectrum, its band at jittered centres in some unit of energy, a centre and a target.
let private bands: Gen<Spectrum * Data * float * Kernel> =
    gen {
        let! unit = Gen.elements [ 1e-3; 1.0; 250.0 ]
        let! spectrum = spectra (0.5 * unit) (5.0 * unit)
        let! jitter = Gen.listOfLength 41 (between -0.15 0.15)
        let! width, share, x = Gen.zip3 (between 0.7 1.5) (between 0.001 0.1) (between 0.5 4.5)
        let! smearing, high = Gen.elements [ Kernel.cauchy, infinity; Kernel.cauchy, 9.0; Kernel.gaussian, 8.0 ]

        let inputs =
            (evenly -5.0 11.0 41, jitter)
            ||> List.map2 (fun center shift -> smearing ((center + shift) * unit) (width * unit))

        return
            spectrum,
            bandOf spectrum share inputs |> Data.withSupport 0.0 (high * unit),
            x * unit,
            Smearing.gaussian (1.6 * unit)
    }

let private correlators: Gen<Spectrum * Data * float * Kernel> =
    gen {
        let! unit = Gen.elements [ 1.0; 2000.0 ]
        let! spectrum = spectra (0.4 * unit) (1.5 * unit)
        let! first, count = Gen.zip (Gen.choose (1, 3)) (Gen.choose (6, 20))
        let! digits, x = Gen.zip (between 2.0 6.0) (between 0.4 1.2)
        let! target, high = Gen.elements [ Smearing.gaussian, infinity; Smearing.cauchy, 3.0 ]
        let data = correlatorOf spectrum (10.0 ** -digits) [ for t in first .. first + count -> float t / unit ]
        return spectrum, Data.withSupport (0.2 * unit) (high * unit) data, x * unit, target (0.3 * unit)
    }

let private certificateOf (limit: Limit) : Certificate =
    match limit with
    | Limit.Proved(_, certificate) -> certificate
    | other -> failtest $"%A{other}"

/// The limits and the budgets pass the prover again, and each end is within its budget.
let private verify (data: Data) (bound: Bound) : unit =
    for side, sign, limit, value in
        [ Side.Lower, -1.0, bound.Lower, bound.LowerValue; Side.Upper, 1.0, bound.Upper, bound.UpperValue ] do
        let budget = (bound.Budget side).Value
        succeeded (Verifier(data).Limit(bound.Target, side, value, (certificateOf limit).Coefficients))
        succeeded (BudgetVerifier(data).Propagated(budget.Weights, budget.Estimate, budget.Propagated))
        Expect.isLessThanOrEqual (sign * (value - budget.Estimate)) (budget.Total * (1.0 + 1e-9)) "within the budget"

        match budget.Bias with
        | Bias.Bounded(bias, input, factor) ->
            succeeded (BudgetVerifier(data).Bias(bound.Target, budget.Weights, input, factor, bias))
        | Bias.Unbounded reason -> failtest reason

let private holdsSip (problems: Gen<Spectrum * Data * float * Kernel>) (name: string, method: Method) : Test =
    law
        $"SIP lies inside {name}, up to its gap"
        8
        (Gen.zip problems tunings)
        (fun ((spectrum, data, x, target), tuning) ->
            let linear, sip = boundBy (Method.withTuning tuning method) data x target, boundBy Method.sip data x target

            let gap (limit: Limit) =
                (certificateOf limit).Witness.Value.Gap + 1e-5 * widthOf sip

            contains (spectrum.Smear linear.Target) linear
            contains (sip.LowerValue + gap sip.Lower) linear
            contains (sip.UpperValue - gap sip.Upper) linear
            verify data linear)

let private sharpening: Data = toyBand [ 2.0 ] (evenly -8.0 12.0 81)
let private widths: Data = toyBand [ 0.3; 1.5; 3.5 ] (evenly -8.0 12.0 81)

let private laws: Test list =
    List.map
        (holdsSip bands)
        [ "rk", Method.rk
          "tikhonov", Method.tikhonov
          "svd", Method.svd
          "a hard cutoff", Method.fourier Cutoff.Hard
          "a smooth cutoff", Method.fourier Cutoff.Smooth ]
    @ List.map
        (holdsSip correlators)
        [ "hlt", Method.hlt
          "backus-gilbert", Method.backusGilbert
          "chebyshev", Method.chebyshev
          "tikhonov on a correlator", Method.tikhonov ]

let private tuning: Test list =
    [ test "the total has an interior minimum in ξ, and tuning finds it" {
          let totals =
              [ for row in
                    (succeeded (
                        Bounds.trials
                            (Method.among [ for k in -8.0 .. 0.5..3.0 -> 10.0 ** k ] Method.tikhonov)
                            sharpening
                            [ 2.5 ]
                            (Smearing.cauchy 1.0)
                    ))
                        .Rows -> (budgetOf row).Total ]

          let symmetric =
              boundBy (Method.withTuning Tuning.Symmetric Method.tikhonov) sharpening 2.5 (Smearing.cauchy 1.0)

          Expect.isLessThan (2.0 * List.min totals) (min totals.Head (List.last totals)) "interior"
          Expect.isLessThan (budgetOf symmetric).Total (1.01 * List.min totals) "tuned"
          Expect.equal (symmetric.Budget Side.Lower).Value.Regulator (budgetOf symmetric).Regulator "one regulator"

          Expect.isLessThan
              (widthOf (boundBy Method.tikhonov sharpening 2.5 (Smearing.cauchy 1.0)))
              (widthOf symmetric)
              "sides"
      }

      test "the best input width is of the order of the target's, for RK and SIP" {
          for method in [ Method.rk; Method.sip ] do
              let found = succeeded (Routes.compare (Routes.overWidths method widths) [ 2.5 ] (Smearing.gaussian 1.0))
              let route, best = found.Best[0]
              Expect.equal [ for route, _ in found.Scans -> route.InputWidth.Value ] [ 0.3; 1.5; 3.5 ] "scan"
              Expect.equal route.InputWidth (Some 1.5) method.Name

              Expect.isLessThan
                  (widthOf (boundBy method widths 2.5 (Smearing.gaussian 1.0)))
                  (1.001 * widthOf best)
                  "all widths"

          Expect.equal
              (budgetOf (boundBy Method.rk widths 2.5 (Smearing.gaussian 1.0))).InputWidth
              (Some 1.5)
              "rk on its own"
      }

      test "of several routes the narrowest is picked, and one that does not suit is set aside" {
          let routes = [ for method in [ Method.rk; Method.svd; Method.sip ] -> Route(method.Name, sharpening, method) ]
          let found = succeeded (Routes.compare routes [ 1.0 ] (Smearing.cauchy 1.0))
          Expect.equal (fst found.Best[0]).Name "sip" "best"
          Expect.equal [ for route, _ in found.Unsuited -> route.Name ] [ "rk" ] "unsuited"
      }

      test "results do not depend on the number of threads" {
          let ends (threads: int) =
              let scan =
                  Bounds.scanByWith
                      (ScanOptions(Threads = threads))
                      Method.tikhonov
                      sharpening
                      (evenly 0.0 5.0 9)
                      (Smearing.cauchy 1.0)

              [ for row in (succeeded scan).Rows -> row.LowerValue, row.UpperValue ]

          Expect.equal (ends 3) (ends 1) "bit for bit"
      } ]

let private biases: Test list =
    [ test "the bias is the paper's, at the best α, and a smaller factor is rejected" {
          let bound =
              boundBy
                  (Method.withRegulator 0.01 Method.tikhonov)
                  (Data.withSupport 0.0 10.0 sharpening)
                  2.5
                  (Smearing.cauchy 1.0)

          let budget, centers = budgetOf bound, evenly -8.0 12.0 81

          let mismatch =
              [ for w in evenly 0.0 10.0 2001 ->
                    w,
                    cauchyAt 1.0 (w - 2.5)
                    - Seq.sum (Seq.map2 (fun g c -> g * cauchyAt 2.0 (w - c)) budget.Weights centers) ]

          let sampled =
              List.min
                  [ for c in centers ->
                        toyLimit 1.0 2.0 c * List.max [ for w, m in mismatch -> abs m / cauchyAt 2.0 (w - c) ] ]

          Expect.isGreaterThanOrEqual budget.BiasValue sampled "valid"
          near (2e-3 * sampled) sampled budget.BiasValue

          match budget.Bias with
          | Bias.Bounded(bias, input, factor) ->
              let verifier = BudgetVerifier(Data.withSupport 0.0 10.0 sharpening)
              Expect.isError (verifier.Bias(bound.Target, budget.Weights, input, 0.997 * factor, bias)) "factor"
              Expect.isError (verifier.Bias(bound.Target, budget.Weights, input, factor, 0.999999 * bias)) "bias"

              Expect.isError
                  (verifier.Propagated(budget.Weights, budget.Estimate, 0.999999 * budget.Propagated))
                  "propagated"
          | Bias.Unbounded reason -> failtest reason
      }

      law
          "any coefficients give a proved interval that holds the truth"
          10
          (Gen.zip correlators (Gen.listOfLength 21 (between -30.0 30.0)))
          (fun ((spectrum, data, x, target), numbers) ->
              let bound = boundBy (Method.coefficients [ List.take data.Inputs.Count numbers ]) data x target
              contains (spectrum.Smear bound.Target) bound
              verify data bound)

      test "an input as its own target has its own limits" {
          let bound = boundBy Method.rk sharpening 2.0 (Smearing.cauchy 2.0)
          near 1e-6 (toyLimit -1.0 2.0 2.0) bound.LowerValue
          near 1e-6 (toyLimit 1.0 2.0 2.0) bound.UpperValue
          verify sharpening bound
      }

      test "a transition narrower than the centres' spacing does not slip between them" {
          let bound = boundBy Method.rk sharpening 2.1 (Smearing.cauchy 2.001)
          contains (toy.Smear bound.Target) bound
          Expect.isLessThan (widthOf bound) (1.1 * (toyLimit 1.0 2.0 2.1 - toyLimit -1.0 2.0 2.1)) "width"
      }

      test "the Lévy mixture and the weights in time bound their targets" {
          let mixture =
              bandOf toy 0.01 [ for k in 0..80 -> Kernel.gaussian 2.5 (0.2 * 1.08 ** float k) ]
              |> Data.withSupport 0.0 12.0

          let vector = Spectrum([ 0.775; 1.02 ], [ 1.0; 0.5 ])
          let times = correlatorOf vector 0.002 (evenly 0.4 32.0 80) |> Data.withSupport 0.5 3.0

          for spectrum, data, target in
              [ toy, mixture, "cauchy(x,1)"
                vector, times, "hvp(0.1056583715)"
                vector, times, "delta_alpha(x/2)" ] do
              let bound = boundBy Method.rk data 2.5 (kernel target)
              contains (spectrum.Smear bound.Target) bound
              Expect.isLessThan (widthOf bound) (0.05 * bound.UpperValue) target
              verify data bound
      }

      test "a map of the user's own is proved against its kernel, even with a wrong transform" {
          let bound (claimed: float) =
              let given = Family.ofFourier (Smearing.cauchy 3.0) (fun tau -> Complex(exp (-claimed * tau), 0.0)) claimed
              boundBy (Method.along (Transform.between (Family.cauchy 2.0) given)) sharpening 2.5 (Smearing.cauchy 3.0)

          near 1e-6 (widthOf (boundBy Method.rk sharpening 2.5 (Smearing.cauchy 3.0))) (widthOf (bound 3.0))
          contains (toy.Smear(Kernel.cauchy 2.5 3.0)) (bound 9.0)
          verify sharpening (bound 9.0)
      }

      test "a Voigt target is a plain function, so its bounds are sampled" {
          let voigt = Family.voigt 1.0 1.0
          let bound = boundBy (Method.along (Transform.between (Family.cauchy 2.0) voigt)) sharpening 2.5 (voigt.At 2.5)
          contains (toy.Smear(voigt.At 2.5)) bound
          Expect.isFalse bound.IsProved "sampled"
          Expect.isLessThan (widthOf bound) 0.5 "width"
      } ]

[<Tests>]
let tests: Test = testList "linear bounds" (laws @ tuning @ biases)
