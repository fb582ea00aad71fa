module Spectral.Kernels.TransformTests.TransitionTests

open System
open System.Numerics
open Expecto
open FsCheck
open FsCheck.FSharp
open MathNet.Numerics
open Spectral.Kernels

/// An input width, the target's width over it, a centre and an energy.
let private cases (least: float) (most: float) : Gen<float * float * float * float> =
    Gen.map4 (fun a b c d -> a, b, c, d) (between 0.4 1.5) (between least most) (between 1.0 3.0) (between -1.0 5.0)

let private reproduces (source: Family) (target: Family) (x: float) (energy: float) : unit =
    let weight = transition x (Transform.between source target)
    let input = source.At 0.0
    let sum = overLine 1200 x 2.0 (fun alpha -> weight.Value alpha * input.Value(energy - alpha))
    near 2e-7 ((target.At x).Value energy) sum

let private fromCenters
    (name: string)
    (source: float -> Family)
    (least: float, most: float)
    (target: float -> Family)
    : Test =
    law $"{name}: the transition against the input is the target" 8 (cases least most) (fun (width, ratio, x, energy) ->
        reproduces (source width) (target (width * ratio)) x energy)

let private formula (text: float -> string) : float -> Family = text >> family

/// sech(d/s), whose poles are πs/2 from the real axis, shifted so that its transform is complex.
let private sech (s: float) : Family =
    let shape = kernel $"2/(exp((w-x-0.3)/{s})+exp(-(w-x-0.3)/{s}))"

    let transform (tau: float) =
        Complex.FromPolarCoordinates(Math.PI * s / cosh (0.5 * Math.PI * s * tau), -0.3 * tau)

    Family.ofFourier shape transform (0.5 * Math.PI * s)

let private exactMaps: Test list =
    [ fromCenters "Gaussian to Gaussian" Family.gaussian (1.1, 3.0) Family.gaussian
      fromCenters "Cauchy to Cauchy" Family.cauchy (1.3, 3.0) Family.cauchy
      fromCenters "Cauchy to Gaussian" Family.cauchy (0.4, 3.0) Family.gaussian
      fromCenters "Cauchy to principal value" Family.cauchy (1.3, 3.0) Family.principalValue
      fromCenters "principal value to Cauchy" Family.principalValue (1.3, 3.0) Family.cauchy
      fromCenters "Cauchy to Voigt" Family.cauchy (0.5, 2.0) (Family.voigt 0.7)
      fromCenters "Voigt to Gaussian" (Family.voigt 0.5) (1.3, 3.0) Family.gaussian
      fromCenters "a multiple of a Gaussian" Family.cauchy (0.5, 2.0) (formula (fun s -> $"-3*gaussian(2*x-1,{s})/2"))
      fromCenters
          "Cauchy to a Gaussian-smeared window"
          Family.cauchy
          (0.5, 2.0)
          (formula (fun s -> $"smear_gaussian(w^2/(1+w)*window(0.3,x),{s})"))
      fromCenters
          "Cauchy to a Cauchy-smeared window"
          Family.cauchy
          (1.3, 2.0)
          (formula (fun s -> $"smear_cauchy(w*window(0.3,x),{s})"))
      fromCenters
          "Gaussian to a Gaussian-smeared window"
          Family.gaussian
          (1.1, 2.0)
          (formula (fun s -> $"smear_gaussian(window(0.3,x)/(1+w),{s})"))
      fromCenters
          "Cauchy to a logistic window"
          Family.cauchy
          (0.45, 1.0)
          (formula (fun s -> $"logistic_window(0,x,{s})"))
      fromCenters
          "Cauchy to a logistic step"
          Family.cauchy
          (0.45, 1.0)
          (formula (fun s -> $"logistic_window(-inf,x,{s})"))
      fromCenters
          "Cauchy to a weighted erf window"
          Family.cauchy
          (0.7, 2.0)
          (formula (fun s -> $"w^2/(w^2+4)*erf_window(0,x,{s})"))
      fromCenters "Gaussian to an erf window" Family.gaussian (2.2, 3.0) (formula (fun s -> $"w*erf_window(0,x,{s})"))
      fromCenters "Gaussian to an erf step" Family.gaussian (1.6, 3.0) (formula (fun s -> $"erf_window(-inf,x,{s})"))
      fromCenters "Cauchy to a kernel given by its transform" Family.cauchy (0.9, 2.0) sech

      law
          "the Lévy mixture of Gaussians is the Cauchy or the Voigt kernel"
          20
          (cases 0.3 3.0)
          (fun (width, ratio, _, distance) ->
              let mixed (target: Family) (least: float) =
                  let weight = transition 0.0 (Transform.between Family.gaussianWidths target)
                  overHalfLine 2000 width (fun more -> weight.Value(least + more) * gaussianAt (least + more) distance)

              near 1e-10 (cauchyAt width distance) (mixed (Family.cauchy width) 0.0)
              let voigt = overLine 2000 0.0 1.0 (fun y -> gaussianAt ratio y * cauchyAt width (distance - y))
              near 1e-9 voigt (mixed (Family.voigt width ratio) ratio))

      law
          "the weights in time give the kernels of a_μ and Δα"
          6
          (Gen.zip (between 0.1 2.0) (between 0.3 3.0))
          (fun (scale, energy) ->
              for text in [ $"hvp({scale})"; $"delta_alpha({scale})" ] do
                  let weight = transition 0.0 (map "laplace" text)

                  let integrand (t: float) =
                      if t * energy > 80.0 then 0.0 else weight.Value t * exp (-t * energy)

                  near 1e-6 1.0 (overHalfLine 1000 1.0 integrand / (kernel text).Value energy)) ]

let private values: Test list =
    [ for x, width, expected in
          [ 0.0, 1.0, 1.10677996643855
            2.5, 1.5, -0.157034105511679
            40.0, 1.5, -0.00029855511377241
            1.0, 8.0, -5560058175447.42 ] do
          test $"Cauchy {width} to Gaussian at {x} has its value from arbitrary precision" {
              near (1e-12 * abs expected) expected ((transition 0.0 (map $"cauchy({width})" "gaussian(1)")).Value x)
          }

      test "nothing overflows into NaN" {
          for width in [ 1e-9; 30.0; 40.0; 1e3; 1e9 ] do
              for target in [ "gaussian(1)"; "voigt(1,1)"; "erf_window(0,3,1)" ] do
                  for alpha in [ 0.0; 1.0; 37.0; 1e3; 1e12; -1e200 ] do
                      Expect.isFalse
                          (Double.IsNaN((transition 0.0 (map $"cauchy({width})" target)).Value alpha))
                          $"{width} {alpha}"
      }

      test "equal widths are the identity" {
          Expect.equal (transition 2.5 (map "cauchy(1)" "cauchy(1)")).Point (Some(2.5, 1.0)) "smearing"
          near 1e-14 4.0 ((transition 3.0 (map "cauchy(1)" "smear_cauchy(w^2*window(0,x),1)")).Value 2.0)
      }

      law "the transition between normalised smearings is normalised" 20 (cases 1.2 3.0) (fun (width, ratio, x, _) ->
          let wider = width * ratio

          for source, target in
              [ Family.cauchy width, Family.cauchy wider
                Family.gaussian width, Family.gaussian wider
                Family.cauchy wider, Family.gaussian width
                Family.gaussian width, Family.voigt ratio wider ] do
              near 1e-8 1.0 (overLine 3000 x width (transition x (Transform.between source target)).Value)

          near
              1e-8
              1.0
              (overHalfLine
                  2000
                  width
                  (transition x (Transform.between Family.gaussianWidths (Family.cauchy width))).Value))

      law
          "a hard cutoff between Cauchy kernels has its closed form"
          30
          (cases 0.3 0.9)
          (fun (width, ratio, frequency, d) ->
              let cut =
                  Transform.between (Family.cauchy width) (Family.cauchy (width * ratio))
                  |> Transform.cutOff Cutoff.Hard frequency

              let a = width - width * ratio

              for d in [ d; 100.0 * d ] do
                  let expected =
                      (exp (a * frequency) * (a * cos (d * frequency) + d * sin (d * frequency)) - a) / (a * a + d * d)

                  near 1e-11 (expected / Math.PI) ((transition 0.0 cut).Value d))

      test "a far cutoff leaves an exact map as it is" {
          for cutoff in [ Cutoff.Hard; Cutoff.Smooth ] do
              for target in [ "gaussian(1)"; "pv(4)"; "smear_gaussian(w*window(1,x),1)"; "erf_window(0,x,2)" ] do
                  let exact = map "cauchy(1)" target
                  let frequency = if target.StartsWith "erf" && cutoff.IsHard then 9.0 else 15.0

                  near
                      1e-5
                      ((transition 2.0 exact).Value 0.7)
                      ((transition 2.0 (Transform.cutOff cutoff frequency exact)).Value 0.7)
      }

      law
          "the erfc bound is the bias that a hard cutoff leaves at an atom"
          10
          (cases 0.5 0.9)
          (fun (width, ratio, frequency, _) ->
              let sigma = width * ratio

              let cut =
                  Transform.between (Family.gaussian width) (Family.gaussian sigma)
                  |> Transform.cutOff Cutoff.Hard frequency

              let weight = transition 0.0 cut
              let reached = overLine 2000 0.0 1.0 (fun alpha -> weight.Value alpha * gaussianAt width alpha)
              let bound = (Transform.cutoffBias 2.0 cut).Value
              near 1e-9 (2.0 * (gaussianAt sigma 0.0 - reached)) bound
              near 1e-12 (2.0 * SpecialFunctions.Erfc(sigma * frequency / sqrt 2.0) * gaussianAt sigma 0.0) bound) ]

[<Tests>]
let tests: Test = testList "transitions" (exactMaps @ values)
