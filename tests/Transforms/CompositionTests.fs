module Spectral.Kernels.TransformTests.CompositionTests

open System
open Expecto
open FsCheck
open FsCheck.FSharp
open Spectral.Kernels

let private families: Gen<Family> =
    Gen.zip (Gen.elements [ Family.cauchy; Family.gaussian; Family.principalValue; Family.voigt 0.5 ]) (between 0.1 3.0)
    |> Gen.map (fun (create, width) -> create width)

let private steps (source: Family) (target: Family) : Gen<Transform> =
    let plain = Transform.between source target

    Gen.oneof
        [ Gen.constant plain
          Gen.map2
              (fun cutoff at -> Transform.cutOff cutoff at plain)
              (Gen.elements [ Cutoff.Hard; Cutoff.Smooth ])
              (between 1.0 4.0) ]

let private chains: Gen<Transform * Transform * Transform> =
    Gen.four families |> Gen.bind (fun (a, b, c, d) -> Gen.zip3 (steps a b) (steps b c) (steps c d))

/// The two steps' kernels, convolved numerically, against the fused map's.
let private semigroup (name: string) (smearing: float -> Family) : Test =
    law $"the {name} semigroup" 30 (Gen.zip (Gen.three (between 0.3 1.5)) (between -3.0 3.0)) (fun ((a, b, c), d) ->
        let first, second =
            Transform.between (smearing a) (smearing (a + b)),
            Transform.between (smearing (a + b)) (smearing (a + b + c))

        let one, other = transition 0.0 first, transition 0.0 second

        near
            1e-9
            (overLine 3000 0.0 1.0 (fun y -> other.Value y * one.Value(d - y)))
            ((transition 0.0 (first >=> second)).Value d))

let private discretised (inputs: seq<Kernel>) (at: float list) (transform: Transform) : DiscreteMap =
    succeeded (DiscreteMap.ofTransform inputs at transform)

let private limitsOf (data: Data) : seq<float> * seq<float> =
    match data.Region with
    | Region.Box(lower, upper) -> lower, upper
    | Region.Ellipsoid _ -> failtest "not a band"

[<Tests>]
let tests: Test =
    testList
        "composition"
        [ semigroup "Cauchy" Family.cauchy
          semigroup "Gaussian" Family.gaussian

          law "the identity changes nothing" 100 chains (fun (step, _, _) ->
              Expect.equal (Transform.identity step.Source >=> step) step "left"
              Expect.equal (step >=> Transform.identity step.Target) step "right")

          law "composition is associative" 100 chains (fun (a, b, c) ->
              Expect.equal ((a >=> b) >=> c) (a >=> (b >=> c)) "chain")

          test "a fused map may exist where a step does not" {
              let sharpen = map "cauchy(2)" "cauchy(1)"
              Expect.isTrue sharpen.Existence.IsMissing "step"
              Expect.equal (sharpen >=> map "cauchy(1)" "gaussian(1)") (map "cauchy(2)" "gaussian(1)") "fused"
          }

          test "a regulated step keeps its cutoff through fusion" {
              let first = Transform.cutOff Cutoff.Smooth 2.0 (map "cauchy(2)" "cauchy(1)")
              let second = map "cauchy(1)" "gaussian(1)"
              let one, other = transition 0.0 first, transition 0.0 second
              let convolved = List.sum [ for y in evenly -300.0 300.0 3001 -> 0.2 * other.Value y * one.Value(0.6 - y) ]
              Expect.isTrue (first >=> second).Existence.IsRegulated "existence"
              near 1e-5 convolved ((transition 0.0 (first >=> second)).Value 0.6)
          }

          test "steps that do not meet cannot be composed" {
              let first, second = map "cauchy(2)" "cauchy(3)", map "cauchy(1)" "gaussian(1)"

              Expect.stringContains
                  (Expect.wantError (Transform.compose first second) "value")
                  "ends at cauchy(3)"
                  "reason"

              Expect.throwsT<ArgumentException> (fun () -> first >=> second |> ignore) "operator"
              let matrix = discretised [ Kernel.cauchy 0.0 2.0; Kernel.cauchy 1.0 2.0 ] [ 0.0; 1.0 ] first
              Expect.isError (DiscreteMap.compose matrix matrix) "matrices"
          }

          law
              "RK through the product of two discretised maps lies inside RK through each in turn"
              15
              (Gen.zip3 (between 0.5 2.0) (between 0.6 1.5) (between 0.5 2.5))
              (fun (width, sigma, frequency) ->
                  let data = toyBand [ width ] (evenly -8.0 12.0 61)
                  let toGaussian = Transform.between (Family.cauchy width) (Family.gaussian sigma)

                  let sharpen =
                      Transform.between toGaussian.Target (Family.gaussian (0.8 * sigma))
                      |> Transform.cutOff Cutoff.Hard frequency

                  let first = discretised data.Inputs (evenly -4.0 8.0 31) toGaussian
                  let second = discretised first.Outputs (evenly 0.0 5.0 6) sharpen
                  let lower, upper = (first >=> second).Split(limitsOf data)
                  let middleLower, middleUpper = first.Split(limitsOf data)
                  let outerLower, outerUpper = second.Split(middleLower, middleUpper)

                  for j in 0..5 do
                      Expect.isTrue
                          (outerLower[j] < lower[j] && lower[j] < upper[j] && upper[j] < outerUpper[j])
                          $"row {j}")

          test "a Tikhonov step fuses with an exact one, and the product proves a tighter bound than the steps" {
              let data = toyBand [ 2.0 ] (evenly -8.0 12.0 81)

              let sharpened =
                  succeeded (
                      Bounds.scanBy
                          (Method.withRegulator 0.01 Method.tikhonov)
                          data
                          (evenly -3.0 8.0 23)
                          (Smearing.cauchy 1.0)
                  )

              let first = DiscreteMap.ofScan Side.Upper sharpened
              let fused = first >=> discretised first.Outputs [ 2.5 ] (map "cauchy(1)" "gaussian(1)")
              let direct = boundBy (Method.coefficients fused.Rows) data 2.5 (Smearing.gaussian 1.0)

              let middle =
                  Data.band
                      first.Outputs
                      [ for row in sharpened.Rows -> row.LowerValue ]
                      [ for row in sharpened.Rows -> row.UpperValue ]

              contains (toy.Smear(Kernel.gaussian 2.5 1.0)) direct

              Expect.isLessThan
                  (widthOf direct)
                  (widthOf (boundBy Method.rk middle 2.5 (Smearing.gaussian 1.0)))
                  "width"
          }

          test "a covariance is carried as KΣKᵀ" {
              let inputs = [ Kernel.laplace 1.0; Kernel.laplace 2.0 ]
              let matrix = DiscreteMap.create inputs inputs [ [ 1.0; 2.0 ]; [ 0.0; -1.0 ] ]

              Expect.equal
                  (matrix.Covariance(array2D [ [ 4.0; 1.0 ]; [ 1.0; 3.0 ] ]))
                  (array2D [ [ 20.0; -7.0 ]; [ -7.0; 3.0 ] ])
                  "matrix"
          } ]
