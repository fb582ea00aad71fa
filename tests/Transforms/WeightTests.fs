/// Each method's weights against its definition, solved another way.
module Spectral.Kernels.TransformTests.WeightTests

open System
open Expecto
open MathNet.Numerics
open MathNet.Numerics.LinearAlgebra
open Spectral.Kernels

let private spectrum: Spectrum = Spectrum([ 0.5; 0.9; 1.6 ], [ 1.0; 2.0; 1.5 ])
let private times: float list = [ 2.0 .. 7.0 ]
let private low: float = 0.3
let private correlator: Data = correlatorOf spectrum 0.01 times |> Data.withSupport low infinity

let private ofTimes (entry: float -> float) : Matrix<float> =
    CreateMatrix.Dense(times.Length, times.Length, fun i j -> entry (times[i] + times[j]))

let private gram: Matrix<float> = ofTimes (fun t -> exp (-t * low) / t)

let private covariance: Matrix<float> =
    match correlator.Region with
    | Region.Ellipsoid(_, rows, _) -> CreateMatrix.Dense(times.Length, times.Length, fun i j -> rows[i][j])
    | Region.Box _ -> failtest "not an ellipsoid"

let private noise: Matrix<float> = covariance / spectrum.Smear(Kernel.laplace 2.0) ** 2.0

/// ∫ exp(−tω) gaussian(0.8, width) dω from the support's start.
let private overlaps (width: float) : Vector<float> =
    CreateVector.DenseOfEnumerable
        [ for t in times ->
              0.5
              * exp (0.5 * (width * t) ** 2.0 - 0.8 * t)
              * SpecialFunctions.Erfc((low - 0.8 + width * width * t) / (sqrt 2.0 * width)) ]

let private weightsOf (method: Method) (regulator: float) (target: Kernel) : float[] =
    Seq.toArray (budgetOf (boundBy (Method.withRegulator regulator method) correlator 0.8 target)).Weights

let private agree (expected: seq<float>) (actual: float[]) : unit =
    Expect.equal actual.Length (Seq.length expected) "count"
    Seq.iter2 (near (1e-7 * Seq.max (Seq.map abs expected))) expected actual

[<Tests>]
let tests: Test =
    testList
        "weights"
        [ for width in [ 0.3; 1e-4 ] do
              let target = Smearing.gaussian width

              test $"Tikhonov solves its normal equations, for width {width}" {
                  agree
                      ((gram + 1e-6 * CreateMatrix.DenseIdentity 6).Solve(overlaps width))
                      (weightsOf Method.tikhonov 1e-6 target)
              }

              test $"HLT solves its normal equations, for width {width}" {
                  agree ((gram + 0.1 * noise).Solve(overlaps width)) (weightsOf Method.hlt 0.1 target)
              }

          test "the truncated SVD keeps the Gram matrix's largest eigenvectors" {
              let system = gram.Evd Symmetricity.Symmetric

              let term (k: int) =
                  let v = system.EigenVectors.Column k
                  v * (v.DotProduct(overlaps 0.3) / system.EigenValues[k].Real)

              agree (term 5 + term 4 + term 3) (weightsOf Method.svd 3.0 (Smearing.gaussian 0.3))
          }

          test "Backus and Gilbert's kernel has the least spread at unit area" {
              let d = low - 0.8
              let spread = ofTimes (fun t -> exp (-t * low) * (d * d / t + 2.0 * d / t ** 2.0 + 2.0 / t ** 3.0))
              let areas = CreateVector.DenseOfEnumerable [ for t in times -> exp (-t * low) / t ]
              let free = (spread + 0.1 * noise).Solve areas
              agree (free / free.DotProduct areas) (weightsOf Method.backusGilbert 0.1 (Smearing.gaussian 0.3))
          }

          test "Chebyshev's kernel meets the target at its nodes" {
              let weights = weightsOf Method.chebyshev 5.0 (Smearing.gaussian 0.3)

              for j in 1..5 do
                  let energy = low - log (0.5 + 0.5 * cos (Math.PI * (2.0 * float j - 1.0) / 10.0))

                  near
                      1e-9
                      (gaussianAt 0.3 (energy - 0.8))
                      (Seq.sum (Seq.map2 (fun g t -> g * exp (-t * energy)) weights times))
          }

          test "RK takes trapezoid weights on uneven centres in any order" {
              let weights =
                  (budgetOf (boundBy Method.rk (toyBand [ 1.0 ] [ 2.0; 0.0; 3.5; 0.5 ]) 1.0 (Smearing.cauchy 3.0)))
                      .Weights

              agree
                  [ for d, share in [ 1.0, 1.5; 1.0, 0.25; 2.5, 0.75; 0.5, 1.0 ] -> share * cauchyAt 2.0 d ]
                  (Seq.toArray weights)
          }

          test "the estimates' covariance is that of the weights" {
              let scan =
                  succeeded (
                      Bounds.scanBy
                          (Method.withRegulator 0.1 Method.hlt)
                          correlator
                          [ 0.6; 0.8 ]
                          (Smearing.gaussian 0.3)
                  )

              let g = CreateMatrix.DenseOfRows [ for row in scan.Rows -> (budgetOf row).Weights :> seq<float> ]
              let expected = g * covariance * g.Transpose()

              agree
                  (expected.ToRowMajorArray())
                  (Seq.toArray (Seq.cast<float> (DiscreteMap.covarianceOf Side.Upper scan).Value))

              near 1e-9 (sqrt (12.0 * expected[1, 1])) (budgetOf scan.Rows[1]).Propagated
          } ]
