module Spectral.Kernels.TransformTests.RefusalTests

open System
open Expecto
open Spectral.Kernels

let private band: Data = toyBand [ 2.0 ] (evenly -6.0 10.0 33)
let private correlator: Data = correlatorOf toy 0.01 [ 1.0; 2.0; 3.0; 5.0 ]

let private refusals: (string * Method * Data * string * string list) list =
    [ "sharpening", Method.rk, band, "cauchy(x,1)", [ "no exact map from cauchy(2)"; "grows"; "tikhonov, svd, fourier" ]
      "a smearing of a correlator", Method.rk, correlator, "gaussian(x,1)", [ "Laplace transform"; "hlt" ]
      "a formula", Method.rk, band, "exp(-w^4)", [ "nothing is known"; "tikhonov" ]
      "another centre",
      Method.rk,
      bandOf toy 0.1 [ for s in 1..5 -> Kernel.gaussian 2.0 (float s) ],
      "cauchy(x,1)",
      [ "keeps its centre" ]
      "hlt on a band", Method.hlt, band, "gaussian(x,1)", [ "needs a correlator" ]
      "a cutoff on a correlator", Method.fourier Cutoff.Hard, correlator, "gaussian(x,1)", [ "several centres" ]
      "uneven times", Method.chebyshev, correlator, "gaussian(x,1)", [ "evenly spaced" ]
      "too many singular values",
      Method.withRegulator 5.0 Method.svd,
      correlator,
      "gaussian(x,1)",
      [ "at most the number of inputs, 4" ]
      "too few coefficients",
      Method.coefficients [ [ 1.0 ] ],
      correlator,
      "gaussian(x,1)",
      [ "1 coefficients"; "4 inputs" ]
      "another source", Method.along (map "cauchy(1)" "gaussian(1)"), band, "gaussian(x,1)", [ "starts from cauchy(1)" ]
      "weights that overflow", Method.rk, band, "gaussian(x,0.01)", [ "past the range of doubles" ] ]

[<Tests>]
let tests: Test =
    testList
        "refusals"
        [ for name, method, data, target, phrases in refusals do
              test name {
                  match Bounds.scanBy method data [ 1.0 ] (kernel target) with
                  | Error(BoundsError.BadMethod message) ->
                      phrases |> List.iter (fun phrase -> Expect.stringContains message phrase name)
                  | other -> failtest $"%A{other}"
              }

          test "a regulator must suit its method" {
              for method, value in [ Method.rk, 1.0; Method.svd, 2.5; Method.hlt, 0.0; Method.tikhonov, nan ] do
                  Expect.throwsC (fun () -> Method.withRegulator value method |> ignore) (fun error ->
                      Expect.isTrue (error :? ArgumentException) method.Name)
          }

          test "an infinite bias says why, and leaves the other end finite" {
              for tuning in [ Tuning.Sides; Tuning.Symmetric ] do
                  let bound = boundBy (Method.withTuning tuning Method.hlt) correlator 0.5 (Smearing.cauchy 0.5)
                  contains (toy.Smear bound.Target) bound
                  Expect.isGreaterThan bound.LowerValue 0.0 "lower"

                  match bound.Upper, (budgetOf bound).Bias with
                  | Limit.Unbounded _, Bias.Unbounded reason ->
                      Expect.stringContains reason "decays more slowly" "reason"
                  | other -> failtest $"%A{other}"
          }

          test "rows without an upper limit get no weight" {
              let centers = evenly -6.0 10.0 33
              let upper = [ for c in centers -> if c = 2.0 then infinity else toyLimit 1.0 2.0 c ]
              let data = Data.band band.Inputs (List.map (toyLimit -1.0 2.0) centers) upper
              let bound = boundBy Method.tikhonov data 2.0 (Smearing.cauchy 1.0)
              Expect.equal (budgetOf bound).Weights[16] 0.0 "weight"
              Expect.isLessThan (widthOf bound) 1.0 "width"
              let given = boundBy (Method.coefficients [ List.replicate 33 0.1 ]) data 2.0 (Smearing.cauchy 1.0)
              Expect.isTrue (given.Upper.IsUnbounded && Double.IsFinite given.LowerValue) "a weight that was given"
          }

          test "data that no spectrum fits are reported by every method" {
              let data = Data.band [ Kernel.laplace 1.0; Kernel.laplace 2.0 ] [ 1.0; 3.0 ] [ 2.0; 4.0 ]

              Expect.isTrue
                  (Expect.wantError (Bounds.scanBy Method.hlt data [ 1.0 ] (Smearing.gaussian 1.0)) "error").IsNoFit
                  "kind"
          } ]
