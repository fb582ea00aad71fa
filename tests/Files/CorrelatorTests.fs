module Spectral.Kernels.Files.Tests.CorrelatorTests

open System
open Expecto
open Spectral.Kernels
open Spectral.Kernels.Files

let private times: float list = [ 0.0 .. 7.0 ]

let private raw: Correlator = Correlator.ofSamples Sampling.Raw times Mock.ring

let private folded: float[][] =
    Mock.ring |> Array.map (fun row -> [| (row[2] + row[6]) / 2.0; (row[3] + row[5]) / 2.0 |])

let private covariance: float[,] = array2D (Mock.covariance Mock.ring)

let private bad: (string * (unit -> unit)) list =
    let ofRows (rows: float[][]) =
        Correlator.ofSamples Sampling.Raw times rows |> Correlator.toData 0.95

    [ "a ragged row", fun () -> ofRows [| [| 1.0 |] |] |> ignore
      "too few samples", fun () -> ofRows Mock.ring[..6] |> ignore
      "NaN", fun () -> ofRows (Array.updateAt 3 (Array.create 8 nan) Mock.ring) |> ignore
      "a repeated time", fun () -> Correlator.atTimes [ 1.0; 1.0 ] raw |> ignore
      "an absent time", fun () -> Correlator.atTimes [ 9.0 ] raw |> ignore
      "a period before the last time", fun () -> Correlator.withPeriod 6.0 raw |> ignore
      "halves that differ",
      fun () ->
          Correlator.ofSamples Sampling.Raw times Mock.samples
          |> Correlator.withPeriod 8.0
          |> Correlator.toData 0.95
          |> ignore
      "a missing half", fun () -> raw |> Correlator.withPeriod 10.0 |> Correlator.toData 0.95 |> ignore
      "a time past the fold",
      fun () -> raw |> Correlator.withPeriod 8.0 |> Correlator.atTimes [ 5.0 ] |> Correlator.toData 0.95 |> ignore
      "bins of jackknife samples",
      fun () -> Correlator.ofSamples Sampling.Jackknife times Mock.ring |> Correlator.binned 2 |> ignore
      "an asymmetric covariance",
      fun () -> Correlator.ofMean [ 1.0; 2.0 ] [ 2.0; 1.0 ] (array2D [ [ 1.0; 0.5 ]; [ 0.0; 1.0 ] ]) |> ignore ]

[<Tests>]
let tests: Test =
    testList
        "arrays"
        [ test "samples are folded, and get periodic inputs and Hotelling's limit" {
              let data = raw |> Correlator.atTimes [ 3.0; 2.0 ] |> Correlator.withPeriod 8.0 |> Correlator.toData 0.95
              let _, _, chi2 = ellipsoid data
              isMeanOf folded data
              near 1e-12 (39.0 * (0.05 ** (-2.0 / 38.0) - 1.0)) chi2
              near 1e-14 (exp -1.0 + exp -3.0) (data.Inputs[0].Value 0.5)
          }

          test "a mean is folded with its covariance, and gets the χ² limit" {
              let mean = Correlator.ofMean times (Mock.mean Mock.ring) covariance
              let data = mean |> Correlator.withPeriod 8.0 |> Correlator.atTimes [ 2.0; 3.0 ] |> Correlator.toData 0.95
              let _, _, chi2 = ellipsoid data
              isMeanOf folded data
              near 1e-12 (-2.0 * log 0.05) chi2
          }

          test "jackknife samples give the errors of the raw ones" {
              Correlator.ofSamples Sampling.Jackknife times (Mock.jackknife Mock.ring)
              |> Correlator.toDataWithin 9.0
              |> isMeanOf (Mock.fromOne Mock.ring)
          }

          test "bins are means of whole runs" {
              let bins = Mock.ring[..38] |> Array.chunkBySize 3 |> Array.map Mock.mean
              raw |> Correlator.binned 3 |> Correlator.toData 0.95 |> isMeanOf (Mock.fromOne bins)
          }

          test "a full SVD cut leaves no correlation" {
              let _, cut, _ = raw |> Correlator.withSvdCut 1.0 |> Correlator.toData 0.95 |> ellipsoid
              Expect.isLessThan (abs cut[0].[1]) (1e-12 * cut[0].[0]) "off the diagonal"
              Expect.isGreaterThan cut[0].[0] covariance[1, 1] "on it"
          }

          test "a cut and a given χ₀² admit few samples, for a caller as for a file" {
              let few = Mock.ring[..4]
              let read = DataReader.FromSamples(array2D few, ReadOptions(SvdCut = 0.01, Chi2 = 20.0))

              let called =
                  Correlator.ofSamples Sampling.Raw times few
                  |> Correlator.withSvdCut 0.01
                  |> Correlator.toDataWithin 20.0

              Expect.equal (ellipsoid called) (ellipsoid read.Data) "the ellipsoids"
          }

          test "the readers take arrays with the options of a file" {
              let options = ReadOptions(Period = 8.0, Times = TimeRange(2.0, 3.0))
              isMeanOf folded (DataReader.FromSamples(array2D Mock.ring, options)).Data
              isMeanOf folded (DataReader.FromMean(times, Mock.mean Mock.ring, covariance, options)).Data
          }

          for name, call in bad do
              test $"{name} is refused" { Expect.throwsT<ArgumentException> call name } ]
