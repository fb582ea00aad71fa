/// Each law fails where it is broken, by a hair where that can be, and says where.
module Kernels.LawTests.BrokenLawTests

open System
open System.Numerics
open Expecto
open Spectral.Kernels.Laws
open Kernels.LawTests.OwnKernelTests
open Kernels.LawTests.OwnMapTests

let private resultOf (name: string) (laws: seq<Law>) : LawResult =
    (laws |> Seq.find (fun law -> law.Name = name)).Check()

let private hair: float = 1.0 + 1e-5

let private breaches: (string * string * seq<Law> * string) list =
    [ "positivity", "an odd kernel", KernelLaws("pv(x,0.3)").Positive().Laws, "the kernel is -"
      "positivity", "a narrow dip", KernelLaws("cauchy(0,1)-1e-5*gaussian(7,1e-5)").Positive().Laws, "energy = 7:"
      "positivity", "no value", KernelLaws(fun w -> sqrt (w - 1.0)).Positive().Laws, "NaN"

      "normalisation", "a hair", KernelLaws("1.00001*cauchy(x,0.3)").Normalised().Laws, "is 1.00001, but should be 1"
      "normalisation", "a lost tail", KernelLaws("cauchy(x,0.3)").ForEnergies(0.0, infinity).Normalised().Laws, "0.90"
      "normalisation", "no integral", KernelLaws("1/sqrt(1+w^2)").Normalised().Laws, "does not settle"

      "enclosure contains value",
      "a hair in the width",
      KernelLaws("gaussian(x,0.3)").SameAs(fun x w -> gaussian (0.3 * hair) (w - x)).Laws,
      "but its enclosure there is"
      "enclosure contains value", "a root of a negative", KernelLaws("sqrt(w-x)").Laws, "NaN"

      "Fourier transform",
      "a hair in the width",
      KernelLaws("cauchy(x,0.3)").Fourier(fun tau -> Complex(exp (-0.3 * hair * tau), 0.0)).Laws,
      "real part"
      "Fourier transform",
      "the other sign",
      KernelLaws("pv(x,0.3)").Fourier(fun tau -> Complex(0.0, Math.PI * exp (-0.3 * tau))).Laws,
      "imaginary part"

      "semigroup",
      "Gaussian widths do not add",
      KernelLaws("gaussian(0,x)").Semigroup((+)).Laws,
      "at x = 1, second x = 1, energy = 0: the convolution is 0.2820947918, but should be 0.1994711402"
      "semigroup", "a hair", KernelLaws("cauchy(0,x)").Semigroup(fun a b -> hair * (a + b)).Laws, "the convolution"

      "bounds contain a known spectrum",
      "another width",
      KernelLaws("gaussian(x,0.3)").SameAs(fun x w -> gaussian 0.31 (w - x)).Laws,
      "the spectrum gives"
      "bounds contain a known spectrum", "a pole", KernelLaws("1/(w-x)").Laws, "there is no bound"

      let widened (width: float) (factor: float) =
          TransformLaws("cauchy(0.2)", "cauchy(0.5)").Transition(fun x a -> factor * cauchy width (a - x)).Normalised()

      "transition reproduces target", "a hair in the width", (widened (0.3 * hair) 1.0).Laws, "but should be"
      "normalisation", "a hair in a transition", (widened 0.3 hair).Laws, "is 1.00001, but should be 1"
      "bounds contain a known spectrum", "a heavy transition", (widened 0.3 1.01).Laws, "the lower limit"
      "bounds contain a known spectrum", "a light transition", (widened 0.3 0.99).Laws, "the upper limit"
      "transition reproduces target", "no map", TransformLaws("cauchy(2)", "cauchy(1)").Laws, "has no exact map"

      "transition reproduces target",
      "a wrong transform",
      TransformLaws("cauchy(0.3)", sech, (fun tau -> sechTransform (hair * tau)), 0.25 * Math.PI).Laws,
      "but should be" ]

[<Tests>]
let tests: Test =
    testList
        "broken laws"
        [ for law, how, laws, words in breaches do
              test $"{law}: {how}" {
                  let result = resultOf law laws
                  Expect.isFalse result.Holds $"{result}"
                  Expect.stringContains $"{result}" words "the cause"
              } ]
