/// The laws of the bounds, and cases whose optimum is known in closed form.
module Kernels.Tests.BoundsTests

open System
open Expecto
open FsCheck.FSharp
open Spectral.Kernels
open Kernels.Tests.Generators
open Kernels.Tests.Problems

let private bound data target = Bounds.bound data target |> orFail

let private expectCertified (data: Data) (bound: Bound) =
    let verifier = Verifier data

    for side, value, limit in [ Side.Lower, bound.LowerValue, bound.Lower; Side.Upper, bound.UpperValue, bound.Upper ] do
        let certificate = certificateOf limit
        let witness = certificate.Witness.Value
        verifier.Limit(bound.Target, side, value, certificate.Coefficients) |> orFail
        verifier.Witness(bound.Target, witness.Spectrum, witness.Value) |> orFail
        Expect.isLessThanOrEqual witness.Gap (1e-4 * (bound.UpperValue - bound.LowerValue) + 1e-280) $"{bound} is tight"

let private expectHolds (truth: Spectrum) (bound: Bound) =
    let exact = Precise.smear truth bound.Target
    Expect.isTrue (bound.LowerValue <= Precise.below exact && Precise.above exact <= bound.UpperValue) (string bound)

let private expectInterval (bound: Bound) (lower, upper) =
    let room = 1e-5 * (upper - lower)
    Expect.isTrue (bound.LowerValue <= lower + 1e-14 && bound.LowerValue >= lower - room) $"{bound} starts at {lower}"
    Expect.isTrue (bound.UpperValue >= upper - 1e-14 && bound.UpperValue <= upper + room) $"{bound} ends at {upper}"

let private gaussians = Gen.map2 Kernel.gaussian (uniform -0.5 3.5) (logUniform 0.02 1.0)

let private laws =
    [ forAll "a spectrum lies inside the bounds from its own data" 150 (Gen.zip seeds gaussians) (fun (seed, target) ->
          let truth, data = ordinary seed
          let found = bound data target
          expectHolds truth found
          expectCertified data found)

      forAll "so it does for every named kernel" 80 (Gen.zip seeds named) (fun (seed, target) ->
          let truth, data = ordinary seed
          let data = Data.withSupport 0.15 5.0 data
          let found = bound data target
          expectHolds truth found
          expectCertified data found)

      forAll "and for formulas" 80 (Gen.zip seeds (formula 2)) (fun (seed, target) ->
          let truth, data = ordinary seed
          let data = Data.withSupport 0.15 5.0 data
          let found = bound data target
          expectHolds truth found
          expectCertified data found)

      forAll
          "more rows, or more times at the same χ₀², never widen a bound by more than its gap"
          100
          (Gen.zip seeds gaussians)
          (fun (seed, target) ->
              let _, data = ordinary seed
              let random = Random seed
              let some = [ 0 .. data.Inputs.Count - 1 ] |> List.filter (fun i -> i = 1 || random.Chance 0.5)
              let more, fewer = bound data target, bound (Data.subset some data) target
              let rounding = 1e-9 * (more.UpperValue - more.LowerValue)
              Expect.isLessThanOrEqual more.UpperValue (fewer.UpperValue + gapOf more.Upper + rounding) "upper"
              Expect.isGreaterThanOrEqual more.LowerValue (fewer.LowerValue - gapOf more.Lower - rounding) "lower")

      forAll "a scan is the same to the last bit on any number of threads" 5 seeds (fun seed ->
          let rows threads =
              let scan =
                  Bounds.scanWith
                      (ScanOptions(Threads = threads))
                      (snd (ordinary seed))
                      [ 0.0..0.05..3.0 ]
                      (Smearing.gaussian 0.3)

              [ for row in (orFail scan).Rows ->
                    row.LowerValue, row.UpperValue, List.ofSeq (certificateOf row.Upper).Coefficients ]

          Expect.equal (rows 3) (rows 1) "rows")

      forAll "a long band, in any order, is solved to all of its rows" 6 seeds (fun seed ->
          let random = Random seed
          let truth, inputs = spectrum random 1.0 1.0, centers 1500 -2.0 6.0 (fun c -> Kernel.cauchy c 0.8)

          if seed % 2 = 0 then
              random.Shuffle inputs

          let data = band random truth inputs 0.05

          for row in (Bounds.scan data [ 0.5; 0.6; 2.0 ] (Smearing.gaussian 0.5) |> orFail).Rows do
              expectHolds truth row
              expectCertified data row)

      forAll "a huge number serves as no limit" 30 (Gen.zip seeds gaussians) (fun (seed, target) ->
          let random = Random seed
          let truth, inputs = spectrum random 1.0 1.0, centers 40 -1.0 5.0 (fun c -> Kernel.cauchy c 0.8)
          let lower, upper = Array.map (limits random truth 0.05) inputs |> Array.unzip
          let isOpen = Array.init 40 (fun i -> i <> 20 && random.Chance 0.6)

          let boundWith noLimit =
              let limits = Array.map2 (fun isOpen limit -> if isOpen then noLimit else limit) isOpen upper
              bound (Data.band inputs lower limits) target

          let expected = boundWith infinity

          for noLimit in [ 1e30; 1e300; Double.MaxValue ] do
              let found, room = boundWith noLimit, 1e-4 * (expected.UpperValue - expected.LowerValue)
              Expect.isLessThanOrEqual (abs (found.LowerValue - expected.LowerValue)) room $"lower, with {noLimit}"
              Expect.isLessThanOrEqual (abs (found.UpperValue - expected.UpperValue)) room $"upper, with {noLimit}")

      forAll "narrow rows among open ones get witnesses that fit" 300 seeds (fun seed ->
          let random = Random seed
          let truth, error = spectrum random 1.0 1.0, random.LogBetween(1e-10, 1e-6)

          let inputs =
              if random.Chance 0.5 then
                  times 1 12 1.0
              else
                  centers 3 -1.0 2.3 (fun c -> Kernel.gaussian c (random.Between(0.3, 1.0)))

          let loosen (low, high) =
              match random.Next 6 with
              | 0 -> low, infinity
              | 1 -> 1e-9 * low, high
              | _ -> low, high

          let lower, upper = inputs |> Array.map (limits random truth error >> loosen) |> Array.unzip
          let data = Data.band inputs lower upper
          let found = bound data (Kernel.gaussian 1.0 0.25)
          expectHolds truth found

          for limit in [ found.Lower; found.Upper ] |> List.filter _.IsProved do
              let witness = (certificateOf limit).Witness.Value
              Verifier(data).Witness(found.Target, witness.Spectrum, witness.Value) |> orFail)

      forAll
          "a gap in the spectrum is a row with the upper limit zero"
          30
          (Gen.zip seeds gaussians)
          (fun (seed, target) ->
              let random, truth = Random seed, Spectrum([ 0.5; 2.5 ], [ 1.0; 2.0 ])
              let inputs = centers 20 -1.0 5.0 (fun c -> Kernel.cauchy c 0.8)
              let lower, upper = Array.map (limits random truth 0.1) inputs |> Array.unzip
              let data = Data.band [ kernel "window(1,2)"; yield! inputs ] [ 0.0; yield! lower ] [ 0.0; yield! upper ]
              let found = bound data target
              expectHolds truth found
              expectCertified data found)

      forAll "a warm start ends where a cold one does" 10 seeds (fun seed ->
          let data = snd (ordinary seed)

          for row in (Bounds.scan data [ 0.0..0.04..2.0 ] (Smearing.gaussian 0.2) |> orFail).Rows do
              expectCertified data row) ]

let private closedForms =
    // With C(1) alone, all the weight goes where κ·exp(ω) is least or greatest.
    let single lower upper =
        Data.band [ Kernel.laplace 1.0 ] [ lower ] [ upper ]

    [ test "one row" {
          let peak = exp (1.0 + 0.125) / (sqrt (2.0 * Math.PI) * 0.5)
          expectInterval (bound (single 1.0 2.0) (Kernel.gaussian 1.0 0.5)) (0.0, 2.0 * peak)
          expectInterval (bound (Data.withSupport 1.0 2.0 (single 1.0 2.0)) (kernel "w")) (exp 1.0, 4.0 * exp 2.0)
          expectInterval (bound (Data.withSupport -1.0 0.0 (single 1.0 2.0)) (kernel "w")) (-2.0 / exp 1.0, 0.0)
      }

      test "one value with an error" {
          let data = Data.ellipsoid [ Kernel.laplace 1.0 ] [ 1.0 ] (array2D [ [ 0.01 ] ]) 4.0
          expectInterval (bound (Data.withSupport 0.0 1.0 data) (kernel "1")) (0.8, 1.2 * exp 1.0)
      }

      test "C(2) from C(1) and C(3), by Cauchy and Schwarz" {
          let data = Data.band [ Kernel.laplace 1.0; Kernel.laplace 3.0 ] [ 1.0; 0.25 ] [ 1.0; 0.25 ]
          expectInterval (bound data (Kernel.laplace 2.0)) (0.25, 0.5)
      }

      test "windows as inputs, one of them empty" {
          let inputs = List.map kernel [ "window(0,1)"; "window(0,3)" ]
          let data = Data.band inputs [ 0.0; 2.0 ] [ 0.0; 5.0 ] |> Data.withSupport 0.0 3.0
          expectInterval (bound data (kernel "w")) (2.0, 15.0)
      }

      test "a root that vanishes at a threshold" {
          let data = Data.band [ kernel "1" ] [ 1.0 ] [ 1.0 ]
          expectInterval (bound data (kernel "sqrt(0.3^2-w^2)*window(0,0.3)")) (0.0, 0.3)
          expectInterval (bound (Data.withSupport 0.27 0.45 data) (kernel "sqrt(1-(0.27/w)^2)")) (0.0, 0.8)
      }

      test "a peak that only the prover sees" {
          let data = Data.band [ kernel "1" ] [ 1.0 ] [ 1.0 ] |> Data.withSupport 0.0 5.0
          expectInterval (bound data (kernel "1+exp(-((w^3-2)/1e-6)^2)")) (1.0, 2.0)
      }

      test "a plain function gives the same interval, marked as sampled" {
          let found = bound (Data.withSupport 1.0 2.0 (single 1.0 2.0)) (Kernel.ofFunction id)
          expectInterval found (exp 1.0, 4.0 * exp 2.0)
          Expect.isTrue (found.Lower.IsSampled && found.Upper.IsSampled && not found.IsProved) "not proved"
          Expect.stringContains (string found) "not proved" "and says so"
      }

      test "an infinite bound gives its reason, and leaves the other side finite" {
          for data, target, reason in
              [ single 1.0 2.0, "cauchy(1,1)", "decays more slowly"
                single 1.0 2.0, "1-exp(-exp(-2*w))", "finite support"
                single 1.0 infinity, "laplace(1)", "upper limit"
                Data.withSupport 0.0 1000.0 (single 1.0 2.0), "cauchy(1,1)", "range of doubles"
                Data.band [ kernel "window(0,1)" ] [ 1.0 ] [ 2.0 ], "window(0,2)", "no input" ] do
              let found = bound data (kernel target)
              Expect.stringContains (reasonOf found.Upper) reason target
              Expect.isTrue found.IsProved "an infinite bound is true"

          expectClose 1e-5 (bound (single 1.0 infinity) (Kernel.laplace 1.0)).LowerValue 1.0
      } ]

let private refusals =
    let badKernel result =
        match result with
        | Error(BoundsError.BadKernel message) -> message
        | _ -> failtest "It was not refused."

    let conflictOf data =
        match Bounds.check data with
        | Error(BoundsError.NoFit conflict) ->
            Verifier(data).Conflict conflict.Coefficients.Value |> orFail
            conflict
        | _ -> failtest "It was not refused."

    [ test "a pole, a signed input that nothing holds and a bad x are named" {
          let data = snd (ordinary 0)
          Expect.stringContains (badKernel (Bounds.bound data (kernel "1/(w^2-2)"))) "energy 1.41421" "pole"
          Expect.stringContains (badKernel (Bounds.bound data (kernel "hvp(0.1)"))) "energy 0." "pole at the start"

          Expect.stringContains
              (badKernel (Bounds.bound data (kernel "smear_gaussian(window(0,2)/(w-1),1)")))
              "energy 1"
              "weight"

          Expect.stringContains (badKernel (Bounds.scan data [ 1.0; -1.0 ] (kernel "gaussian(1,x)"))) "x = -1" "x"

          Expect.stringContains
              (badKernel (Bounds.check (Data.band [ kernel "pv(1,1)" ] [ 0.0 ] [ 1.0 ])))
              "both signs"
              "input"
      }

      test "a correlator that rises is refused with its least χ²" {
          // C(2) ≤ C(1), so the nearest fit to (1, 2) is (1.5, 1.5), at χ² = 2·(0.5/0.1)².
          let conflict =
              conflictOf (Data.ellipsoid (times 1 2 1.0) [ 1.0; 2.0 ] (array2D [ [ 0.01; 0.0 ]; [ 0.0; 0.01 ] ]) 6.0)

          expectClose 1e-6 conflict.BestChi2.Value 50.0
          Expect.isLessThan conflict.Value.Value 0.0 "the certificate's value"
      }

      forAll
          "a row that is far too high is among a few in conflict"
          30
          (Gen.zip seeds (Gen.choose (0, 39)))
          (fun (seed, row) ->
              let truth, inputs = spectrum (Random seed) 1.0 1.0, centers 40 -1.0 5.0 (fun c -> Kernel.cauchy c 1.0)
              let values = inputs |> Array.mapi (fun i input -> truth.Smear input * (if i = row then 2.0 else 1.0))
              let data = Data.band inputs (Array.map ((*) 0.95) values) (Array.map ((*) 1.05) values)
              let conflict = conflictOf data
              Expect.contains conflict.Inputs row "the row"
              Expect.isLessThanOrEqual conflict.Inputs.Count 4 "few"
              conflictOf (Data.subset conflict.Inputs data) |> ignore)

      test "a spectrum that fits only in plain doubles is no witness" {
          // The input is exp(w), but doubles round its exponent to 0.
          let input, spectrum = kernel "exp(sqrt(1e40+2e20*w+w^2)-1e20)", Spectrum([ 1.0 ], [ 1.0 ])
          Expect.equal (spectrum.Smear input) 1.0 "in doubles"

          for data in
              [ Data.band [ input ] [ 0.9 ] [ 1.1 ]; Data.ellipsoid [ input ] [ 1.0 ] (array2D [ [ 0.01 ] ]) 1.0 ] do
              Expect.isError (Verifier(data).Witness(kernel "0", spectrum, 0.0)) (string data)
      }

      test "a negative upper limit conflicts by itself" {
          let conflict = conflictOf (Data.band (times 1 2 1.0) [ 0.0; -2.0 ] [ 1.0; -1.0 ])
          Expect.sequenceEqual conflict.Inputs [ 1 ] "the row"
      }

      test "bad data name the argument" {
          let two, unit = times 1 2 1.0, array2D [ [ 1.0; 0.0 ]; [ 0.0; 1.0 ] ]

          for parameter, build in
              [ "lower", (fun () -> Data.band two [ 1.0; 3.0 ] [ 2.0; 2.0 ])
                "upper", (fun () -> Data.band two [ 1.0; 1.0 ] [ 2.0; nan ])
                "lower", (fun () -> Data.band two [ 1.0 ] [ 2.0; 2.0 ])
                "inputs", (fun () -> Data.band [] [] [])
                "inputs", (fun () -> Data.band [ Smearing.gaussian 1.0 ] [ 1.0 ] [ 2.0 ])
                "values", (fun () -> Data.ellipsoid two [ 1.0; infinity ] unit 1.0)
                "chi2", (fun () -> Data.ellipsoid two [ 1.0; 1.0 ] unit 0.0)
                "covariance", (fun () -> Data.ellipsoid two [ 1.0; 1.0 ] (array2D [ [ 1.0; 1.0 ]; [ 1.0; 1.0 ] ]) 1.0)
                "covariance", (fun () -> Data.ellipsoid two [ 1.0; 1.0 ] (array2D [ [ 1.0; 0.1 ]; [ 0.2; 1.0 ] ]) 1.0)
                "high", (fun () -> Data.withSupport 2.0 2.0 (snd (ordinary 0))) ] do
              Expect.throwsC (build >> ignore) (fun error ->
                  Expect.equal (error :?> ArgumentException).ParamName parameter error.Message)
      } ]

[<Tests>]
let tests = testList "bounds" (laws @ closedForms @ refusals)
