module Kernels.LawTests.OwnMapTests

open System
open System.Numerics
open Expecto
open Spectral.Kernels
open Spectral.Kernels.Laws
open Kernels.LawTests.OwnKernelTests

let private isNormalised (family: Family) : bool =
    [ "gaussian("; "cauchy("; "voigt(" ] |> List.exists (fun name -> $"{family}".StartsWith name)

/// Every exact map of the catalogue. Fewer cases serve, since some transitions are integrals themselves.
let private catalogue: TransformLaws list =
    [ for map in Transform.catalogue () do
          if map.Existence.IsExact then
              let laws = TransformLaws(map).With(LawOptions(Cases = 30))
              let laws = if map.Source = Family.euclideanTime then laws.ForEnergies(0.1, 10.0) else laws
              if isNormalised map.Source && isNormalised map.Target then laws.Normalised() else laws ]

let sech: string = "4/pi/(exp((w-x)/0.5)+exp((x-w)/0.5))"

let sechTransform (tau: float) : Complex =
    Complex(1.0 / cosh (0.25 * Math.PI * tau), 0.0)

let private claimed: TransformLaws list =
    [ TransformLaws("cauchy(0.3)", sech, sechTransform, 0.25 * Math.PI).Normalised()
      TransformLaws("cauchy(0.2)", "cauchy(0.5)").Transition(fun x alpha -> cauchy 0.3 (alpha - x)).Normalised()
      TransformLaws("laplace", "1/(w+x)").Transition(fun x t -> exp (-x * t))
      TransformLaws("w*exp(-x*w)", "exp(-x*w)-exp(-4*w)")
          .Transition((fun x t -> if t > x then 1.0 else 0.0), 0.0, 4.0)
          .ForEnergies(0.0, 10.0) ]

[<Tests>]
let tests: Test =
    testList
        "own maps"
        [ for laws in catalogue @ claimed do
              testList $"{laws}" [ for law in laws.Laws -> testCase law.Name law.Assert ] ]
