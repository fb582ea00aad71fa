/// The statistics of several data sets and of a split mean, against closed forms and simulation.
module Spectral.Kernels.Files.Tests.StudyTests

open System
open Expecto
open MathNet.Numerics.Distributions
open Spectral.Kernels

let private times: float list = [ 1.0 .. 4.0 ]

let private draw (seed: int) (count: int) : float[][] =
    Mock.noisy seed count 4 0.05 Mock.decaying

let private raw (rows: float[][]) : Correlator =
    Correlator.ofSamples Sampling.Raw times rows

let private numbered (numbers: int list) (rows: float[][]) : Correlator =
    raw rows |> Correlator.numbered (List.map int64 numbers)

let private mean (values: seq<float>) : Correlator =
    Correlator.ofMean times values (Array2D.init 4 4 (fun i j -> 1e-4 * 0.7 ** float (abs (i - j))))

let private quantiles: Test list =
    [ test "known covariances, and one ensemble, have their closed forms" {
          near 1e-14 (Confidence.chi2 0.95 12) (Confidence.independent 0.95 [ 5, None; 7, None ])
          near 1e-14 (Confidence.hotelling 0.9 5 30) (Confidence.independent 0.9 [ 5, Some 30 ])
      }

      test "with many samples the sum is a χ² variable, and the grid errs upward by little" {
          let ratio = Confidence.independent 0.95 (List.replicate 8 (20, Some 1_000_000)) / Confidence.chi2 0.95 160
          Expect.isTrue (1.0 < ratio && ratio < 1.003) $"{ratio}"
      }

      test "the quantile of a sum with a heavy tail agrees with simulation" {
          let random = MathNet.Numerics.Random.MersenneTwister 1

          let chi2 (freedom: int) =
              ChiSquared.Sample(random, float freedom)

          let hotelling values samples =
              float (samples - 1) * chi2 values / chi2 (samples - values)

          let limit = Confidence.independent 0.95 [ 10, Some 13; 3, Some 40; 6, None ]
          let within = Seq.init 100_000 (fun _ -> hotelling 10 13 + hotelling 3 40 + chi2 6) |> Seq.filter ((>=) limit)
          near 0.003 0.95 (float (Seq.length within) / 1e5)
      } ]

let private studies: Test list =
    let first, second = draw 1 30, draw 2 30

    [ test "sets on one ensemble are paired by their configuration numbers" {
          [ "V", "e", numbered [ 1..30 ] first; "A", "e", numbered [ 30..-1..1 ] (Array.rev second) ]
          |> Study.toData 0.95
          |> isMeanOf (Array.map2 Array.append first second)
      }

      test "independent ensembles share one ellipsoid, and no covariance" {
          let data = Study.toData 0.95 [ "V", "a", raw first; "A", "b", raw second ]
          let _, covariance, chi2 = ellipsoid data
          near 1e-12 (Mock.covariance second).[1].[2] (covariance[5][6])
          Expect.equal (covariance[1][6]) 0.0 "between the ensembles"
          Expect.equal chi2 (Confidence.independent 0.95 [ 4, Some 30; 4, Some 30 ]) "the size"
      }

      test "sets that cannot be paired are refused by name" {
          for other, cause in
              [ numbered ([ 1..29 ] @ [ 31 ]) second, "V has the configuration 30, and A lacks it"
                numbered [ 0..30 ] (draw 2 31), "A has the configuration 0, and V lacks it"
                raw (draw 2 29), "V has 30 samples where A has 29"
                Correlator.ofSamples Sampling.Jackknife times second, "A has jackknife samples"
                Correlator.binned 2 (raw second), "A has bins of 2"
                mean (Mock.mean second), "how the two are correlated" ] do
              Expect.throwsC
                  (fun () -> Study.toSingle 0.95 [ "V", "e", numbered [ 1..30 ] first; "A", "e", other ] |> ignore)
                  (fun error -> mentions [ "share the ensemble 'e'"; cause ] error.Message)
      }

      test "a matrix is folded element by element, from samples and from their mean alike" {
          let random = Random 3

          let entry (t: int) (i: int) (j: int) =
              float (2 + i + j) * cosh (0.3 * float (t - 2)) + random.NextDouble()

          let samples = Array.init 40 (fun _ -> Array.init 4 (fun t -> Array2D.init 2 2 (entry t)))
          let flat = samples |> Array.map (Array.collect (Seq.cast<float> >> Seq.toArray))
          let values = Mock.mean flat |> Array.chunkBySize 4 |> Array.map (Array.chunkBySize 2 >> array2D)

          let folded (sample: float[,][]) =
              [| for t in [ 1; 2 ] do
                     for i, j in [ 0, 0; 0, 1; 1, 1 ] ->
                         (sample[t][i, j] + sample[t][j, i] + sample[4 - t][i, j] + sample[4 - t][j, i]) / 4.0 |]

          for correlator in
              [ Correlator.ofMatrixSamples Sampling.Raw [ 0.0 .. 3.0 ] samples
                Correlator.ofMatrixMean [ 0.0 .. 3.0 ] values (array2D (Mock.covariance flat)) ] do
              correlator
              |> Correlator.withPeriod 4.0
              |> Correlator.toData 0.95
              |> isMeanOf (Array.map folded samples)
      } ]

let private splitMeans: Test list =
    [ test "the parts of a split mean are uncorrelated, and the held-out one has the error that it states" {
          let random = MathNet.Numerics.Random.MersenneTwister 2
          let unit = [| 1.0 |]
          let pulls = Array.init 4000 (fun _ -> Normal.Sample(random, 0.0, 1.0))

          let split (pull: float) =
              let data = Correlator.ofMean unit [ 5.0 + 0.1 * pull ] (array2D [ [ 0.01 ] ]) |> Correlator.toSingle 0.95
              let found = data.Holdout.Value.Evaluate unit
              data.Design.Value.Lower[0], (found.Mean - 5.0) / found.Error

          let designed, held = Array.map split pulls |> Array.unzip
          let meanSquare = Array.averageBy (fun (pull: float) -> pull * pull)

          // The noise adds a quarter of the variance. Given the pulls, the standard error is 0.014.
          near 0.04 ((meanSquare pulls + 0.25) / 1.25) (meanSquare held)

          Expect.isLessThan
              (abs (MathNet.Numerics.Statistics.Correlation.Pearson(designed, held)))
              0.05
              "the correlation"
      }

      test "the noise is the same each time, and differs between ensembles even where their means do not" {
          let same = mean [ 1.0; 0.7; 0.5; 0.4 ]

          let held () =
              fst (limits (Study.toSingle 0.95 [ "rho", "a", same; "rho", "b", same ]))

          Expect.equal (held ()) (held ()) "again"
          Expect.notEqual (Array.take 4 (held ())) (Array.skip 4 (held ())) "the ensembles"
      }

      test "bootstrap samples are split as their mean, with an allowance for their own number" {
          let rows = draw 5 40
          let data = Correlator.ofSamples Sampling.Bootstrap times rows |> Correlator.toSingle 0.95
          let error = sqrt (1.25 * 40.0 * (Mock.covariance rows).[0].[0]) * 39.0 / 36.0
          near 1e-9 error (data.Holdout.Value.Evaluate [| 1.0; 0.0; 0.0; 0.0 |]).Error
      } ]

[<Tests>]
let tests: Test = testList "studies" (quantiles @ studies @ splitMeans)
