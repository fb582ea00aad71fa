/// Every named kernel keeps its laws, against closed forms written out here.
module Kernels.LawTests.OwnKernelTests

open System
open System.Numerics
open Expecto
open MathNet.Numerics
open Spectral.Kernels
open Spectral.Kernels.Laws

let gaussian (width: float) (d: float) : float =
    exp (-0.5 * (d / width) ** 2.0) / (sqrt (2.0 * Math.PI) * width)

let cauchy (width: float) (d: float) : float =
    width / Math.PI / (d * d + width * width)

let private step (z: float) : float = 0.5 * SpecialFunctions.Erfc -z

let private alpha: float = 1.0 / 137.035999074

let private hvp (mass: float) (w: float) : float =
    let integrand (y: float) =
        y * y * (1.0 - y) / (y * y + (1.0 - y) * (w / mass) ** 2.0)

    8.0 * alpha ** 2.0 / w ** 3.0 * Integrate.DoubleExponential(integrand, 0.0, 1.0, 1e-18)

let private smearings: KernelLaws list =
    [ for width in [ 1e-4; 0.3; 500.0 ] do
          KernelLaws(Smearing.gaussian width)
              .SameAs(fun x w -> gaussian width (w - x))
              .Positive()
              .Normalised()
              .Fourier(fun tau -> Complex(exp (-0.5 * (width * tau) ** 2.0), 0.0))

          KernelLaws(Smearing.cauchy width)
              .SameAs(fun x w -> cauchy width (w - x))
              .Positive()
              .Normalised()
              .Fourier(fun tau -> Complex(exp (-width * tau), 0.0))

          KernelLaws(Smearing.principalValue width)
              .SameAs(fun x w -> (w - x) / ((w - x) ** 2.0 + width ** 2.0))
              .Fourier(fun tau -> Complex(0.0, -Math.PI * exp (-width * tau))) ]

let private semigroups: KernelLaws list =
    [ KernelLaws("cauchy(0,x)").Normalised().Semigroup((+))
      KernelLaws("gaussian(0,x)").Normalised().Semigroup(fun a b -> sqrt (a * a + b * b)) ]

let private ofCorrelators: KernelLaws list =
    [ KernelLaws("laplace(x)").SameAs(fun t w -> exp (-t * w))
      KernelLaws("laplace(x,16)").SameAs(fun t w -> exp (-t * w) + exp ((t - 16.0) * w))
      KernelLaws("cauchy_like(x,0.05,1)").SameAs(fun x w -> exp -w * cauchy 0.05 (exp -w - exp -x))
      KernelLaws("hvp(x)").SameAs(hvp)
      KernelLaws("delta_alpha(x)").SameAs(fun q w -> 8.0 * Math.PI * alpha * q * q / (w ** 3.0 * (w * w + q * q))) ]
    |> List.map _.Positive().ForEnergies(0.1, infinity)

let private windows: KernelLaws list =
    [ KernelLaws("window(x-0.5,x+0.5)")
          .SameAs(fun x w -> if x - 0.5 <= w && w <= x + 0.5 then 1.0 else 0.0)
          .Normalised()
          .Fourier(fun tau -> Complex(Trig.Sinc(0.5 * tau / Math.PI), 0.0))
      KernelLaws("logistic_window(0,x,0.2)")
          .SameAs(fun x w -> 1.0 / (1.0 + exp (-w / 0.2)) / (1.0 + exp ((w - x) / 0.2)))
      KernelLaws("erf_window(0,x,0.2)").SameAs(fun x w -> step (w / 0.2) * step ((x - w) / 0.2))
      KernelLaws("smear_gaussian(window(0,x),0.3)/x")
          .SameAs(fun x w -> (step (w / (0.3 * sqrt 2.0)) - step ((w - x) / (0.3 * sqrt 2.0))) / x)
          .Normalised()
      KernelLaws("smear_cauchy(window(0,x),0.3)/x")
          .SameAs(fun x w -> (atan (w / 0.3) - atan ((w - x) / 0.3)) / (Math.PI * x))
          .Normalised() ]
    |> List.map _.Positive()

let private testsOf (laws: KernelLaws) : Test =
    testList $"{laws}" [ for law in laws.Laws -> testCase law.Name law.Assert ]

[<Tests>]
let tests: Test = testList "own kernels" (List.map testsOf (smearings @ semigroups @ ofCorrelators @ windows))
