module Spectral.Kernels.Files.Tests.StatisticsTests

open System
open Expecto
open Spectral.Kernels

let private probabilities: float list = [ 0.01; 0.5; 0.68; 0.95; 0.9973; 1.0 - 1e-6; 1.0 - 1e-12; 1.0 - 1e-15 ]

/// P(χ² > x) for an even number of values is a finite Poisson sum.
let private chi2Tail (values: int) (x: float) : float =
    [ 1 .. values / 2 - 1 ]
    |> List.scan (fun term k -> term * x / 2.0 / float k) (exp (-x / 2.0))
    |> List.sum

/// P(T² > x) for an even number of values is a finite negative-binomial sum.
let private hotellingTail (values: int) (samples: int) (x: float) : float =
    let b, share = float (samples - values) / 2.0, x / (x + float (samples - 1))

    [ 1 .. values / 2 - 1 ]
    |> List.scan
        (fun term k -> term * share * (b + float (k - 1)) / float k)
        ((float (samples - 1) / (x + float (samples - 1))) ** b)
    |> List.sum

let private quadratic (matrix: float[,]) (direction: float[]) : float =
    Seq.sum
        [ for i in 0 .. direction.Length - 1 do
              for j in 0 .. direction.Length - 1 -> direction[i] * matrix[i, j] * direction[j] ]

[<Tests>]
let tests: Test =
    testList
        "statistics"
        [ test "the χ² limit leaves the stated tail" {
              for probability in probabilities do
                  for values in [ 2; 16; 100; 512 ] do
                      near 1e-8 (1.0 - probability) (chi2Tail values (Confidence.chi2 probability values))
          }

          test "Hotelling's limit leaves the stated tail, from one spare sample to a million" {
              for probability in probabilities do
                  for values in [ 2; 16; 100; 512 ] do
                      for samples in [ values + 1; values + 2; 2 * values + 7; 1_000_000 ] do
                          let limit = Confidence.hotelling probability values samples
                          near 1e-6 (1.0 - probability) (hotellingTail values samples limit)
          }

          test "one value from two samples has a Cauchy distribution" {
              for probability in probabilities do
                  near 1e-9 (tan (Math.PI / 2.0 * (1.0 - probability)) ** -2.0) (Confidence.hotelling probability 1 2)
          }

          test "limits refuse what has none" {
              Expect.throwsT<ArgumentException> (fun () -> Confidence.chi2 95.0 3 |> ignore) "a percentage"
              Expect.throwsT<ArgumentException> (fun () -> Confidence.hotelling 0.95 5 5 |> ignore) "too few samples"
          }

          test "the covariance of a small example" {
              let rows = [| [| 1.0; 2.0 |]; [| 2.0; 2.0 |]; [| 6.0; 5.0 |] |]

              for sampling, factor in
                  [ Sampling.Raw, 1.0 / 3.0; Sampling.Jackknife, 4.0 / 3.0; Sampling.Bootstrap, 1.0 ] do
                  allNear
                      1e-15
                      [ for entry in [ 7.0; 4.5; 4.5; 3.0 ] -> factor * entry ]
                      (Seq.cast (Statistics.covariance sampling rows))
          }

          test "samples that agree to twelve digits keep their variance" {
              let rows = Array.init 1000 (fun k -> [| 1.0 + float (k % 2) * pown 2.0 -40 |])
              near 1e-12 (pown 2.0 -82 / 999.0) (Statistics.covariance Sampling.Raw rows).[0, 0]
          }

          test "an SVD cut raises the small eigenvalue of a 2×2 matrix" {
              // The correlation 0.98 has eigenvalues 1.98 and 0.02, and the second becomes 0.198.
              let cut = Statistics.svdCut 0.1 (array2D [ [ 4.0; 5.88 ]; [ 5.88; 9.0 ] ])
              allNear 1e-13 [ 4.0 * 1.089; 6.0 * 0.891; 6.0 * 0.891; 9.0 * 1.089 ] (Seq.cast cut)
          }

          testPropertyWithConfig seeded "an SVD cut narrows no direction" (fun (seed: int) ->
              let random = Random seed
              let covariance = Statistics.covariance Sampling.Raw (Mock.noisy seed 7 5 0.1 Mock.decaying)
              let direction = Array.init 5 (fun _ -> Mock.normal random)

              quadratic (Statistics.svdCut (random.NextDouble()) covariance) direction
              >= (1.0 - 1e-12) * quadratic covariance direction)

          test "a value that is the sum of two others is found" {
              let rows = Mock.samples |> Array.map (fun row -> [| row[0]; row[1]; row[0] + row[1]; row[3] |])
              Expect.equal (Statistics.firstDependent (Statistics.covariance Sampling.Raw rows)) 2 "dependent"
              Expect.equal (Statistics.firstDependent (Statistics.covariance Sampling.Raw Mock.samples)) -1 "regular"
          }

          test "τ_int of a Markov chain is (1 + a)/2(1 − a), within the window and far past it" {
              for memory in [ 0.5; 0.9; 0.99 ] do
                  let series = Mock.markov (Random 3) memory 400_000
                  near 0.15 ((1.0 + memory) / (2.0 * (1.0 - memory))) (Statistics.autocorrelationTime [| series |])
          }

          test "independent samples are seldom called autocorrelated" {
              let random = Random 4
              let alarms = Array.init 2000 (fun _ -> Statistics.autocorrelationTime [| Mock.markov random 0.0 100 |])
              Expect.isLessThan (alarms |> Array.filter ((<) 0.5)).Length 10 "false alarms"
          } ]
