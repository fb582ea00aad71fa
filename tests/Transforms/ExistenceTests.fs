module Spectral.Kernels.TransformTests.ExistenceTests

open System
open System.Numerics
open Expecto
open FsCheck.FSharp
open Spectral.Kernels

/// Table I of Jay and Saccardi, on both sides of each condition, and the conditions for smooth windows.
let private table: (string * string * bool) list =
    [ "laplace", "hvp(0.105)", true
      "laplace", "delta_alpha(2)", true
      "laplace", "cauchy(1)", false
      "laplace", "gaussian(1)", false
      "cauchy(1)", "cauchy(1.5)", true
      "cauchy(1)", "cauchy(1)", true
      "cauchy(1)", "cauchy(0.999)", false
      "cauchy(5)", "gaussian(0.01)", true
      "cauchy(1)", "pv(1.001)", true
      "cauchy(1)", "pv(1)", false
      "cauchy(3)", "smear_gaussian(w^2*window(0,x),0.1)", true
      "cauchy(1)", "smear_cauchy(w^2*window(0,x),1)", true
      "cauchy(1)", "smear_cauchy(w^2*window(0,x),0.9)", false
      "gaussian(1)", "gaussian(1)", true
      "gaussian(1)", "gaussian(1.1)", true
      "gaussian(1)", "gaussian(0.9)", false
      "gaussian(0.01)", "cauchy(100)", false
      "gaussian(1)", "smear_gaussian(window(0,1)/(1+w),1)", true
      "gaussian(1)", "smear_gaussian(window(0,1)/(1+w),0.9)", false
      "gaussian(1)", "smear_cauchy(window(0,1),9)", false
      "gaussian(any)", "cauchy(0.3)", true
      "cauchy(any)", "gaussian(1)", false
      "gaussian(1)", "voigt(0.1,1)", true
      "voigt(2,1)", "gaussian(1)", false
      "cauchy(1)", "logistic_window(0,x,0.32)", true
      "cauchy(1)", "logistic_window(0,x,0.31)", false
      "cauchy(1)", "logistic_window(0,x,2)/(w^2+0.81)", false
      "gaussian(0.01)", "logistic_window(0,x,5)", false
      "cauchy(9)", "erf_window(0,x,0.1)", true
      "gaussian(1)", "erf_window(-inf,x,1.42)", true
      "gaussian(1)", "erf_window(-inf,x,1.41)", false
      "gaussian(1)", "erf_window(0,x,2.01)", true
      "gaussian(1)", "erf_window(0,x,1.99)", false
      "cauchy(1)", "window(0,x)", false ]

let private refusal (transform: Transform) : string * string list =
    match transform.Existence with
    | Existence.Missing(reason, methods) -> reason, methods
    | other -> failtest $"{other}"

[<Tests>]
let tests: Test =
    testList
        "existence"
        [ for source, target, exists in table do
              test $"{source} to {target}" {
                  Expect.equal (map source target).Existence.IsExact exists (string (map source target))
                  Expect.equal ((map source target).Transition 1.0).IsSome exists "a transition kernel"
              }

          test "a missing map gives its reason and the methods that suit the inputs" {
              let reason, methods = refusal (map "cauchy(2)" "cauchy(0.5)")
              Expect.stringContains reason "exp(1.5|τ|), grows" "reason"
              Expect.contains methods "tikhonov" "band"
              Expect.contains (snd (refusal (map "laplace" "gaussian(1)"))) "hlt" "correlator"
          }

          law
              "a user's kernel needs its singularity beyond the Cauchy width"
              50
              (Gen.two (between 0.1 3.0))
              (fun (width, distance) ->
                  let given =
                      Family.ofFourier
                          (Smearing.cauchy distance)
                          (fun tau -> Complex(exp (-distance * tau), 0.0))
                          distance

                  Expect.equal
                      (Transform.between (Family.cauchy width) given).Existence.IsExact
                      (distance > width)
                      "Cauchy"

                  Expect.isTrue (Transform.between (Family.gaussian width) given).Existence.IsMissing "Gaussian")

          test "every family of the catalogue reads back from its text" {
              for transform in Transform.catalogue () do
                  Expect.equal (map (string transform.Source) (string transform.Target)) transform "map"
          }

          test "a smearing is the same family however it is written" {
              Expect.equal (family "gaussian(x, 0.5)") (Family.gaussian 0.5) "kernel text"
              Expect.equal (Family.ofKernel (Smearing.principalValue 2.0)) (family " pv( 2 ) ") "name and width"
          }

          test "a bad width is refused" {
              for text in [ "cauchy(0)"; "gaussian(-1)"; "pv(nan)"; "voigt(1)"; "gaussian(wide)"; ""; "lorentz(1)" ] do
                  Expect.isError (Family.parse text) text

              Expect.throwsT<ArgumentException>
                  (fun () -> Transform.cutOff Cutoff.Hard 0.0 (map "pv(1)" "pv(1)") |> ignore)
                  "cutoff"
          } ]
