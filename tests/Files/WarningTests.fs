module Spectral.Kernels.Files.Tests.WarningTests

open System
open System.Text.RegularExpressions
open Expecto
open Spectral.Kernels.Files

let private warnings (options: ReadOptions) (path: string) : string =
    String.concat "\n" (read options path).Warnings

let private complexRows (imaginary: float -> float) : string =
    let cell (value: float) = $"({value}+{imaginary value}j)"
    Mock.samples |> Array.map (Array.map cell >> String.concat " ") |> Disk.lines |> Disk.save

[<Tests>]
let tests: Test =
    testList
        "warnings"
        [ test "the examples give none" {
              Expect.equal (warnings (ReadOptions(Period = 24.0)) (Disk.example "samples.txt")) "" "samples"

              Expect.equal
                  (warnings (ReadOptions(Covariance = Disk.example "mean.cov")) (Disk.example "mean.csv"))
                  ""
                  "mean"
          }

          test "autocorrelation gets a bin that restores the errors" {
              let random = Random 5

              let path =
                  Array.init 4 (fun t ->
                      Mock.markov random 0.8 20_000 |> Array.map (fun noise -> exp (-float t) * (1.0 + 0.05 * noise)))
                  |> Array.transpose
                  |> Disk.saveRows

              let bin = int (Regex.Match(warnings defaults path, @"τ_int.*--bin (\d+)").Groups[1].Value)
              let _, covariance, _ = ellipsoid (read (ReadOptions(Bin = bin)) path).Data
              // The variance of the mean is 2 τ_int = 9 times that of independent samples.
              near 0.15 (0.05 * exp -1.0 * sqrt (9.0 / 20_000.0)) (sqrt covariance[0].[0])
          }

          test "autocorrelation is found where only every fourth sample carries the noise" {
              let random = Random 5

              let series (t: int) =
                  Mock.markov random 0.9 1500
                  |> Array.collect (fun noise -> [| 0.4 * noise; 0.0; 0.0; 0.0 |])
                  |> Array.map (fun noise -> exp (-float t) * (1.0 + noise + 0.02 * Mock.normal random))

              mentions
                  [ "autocorrelated"; "--bin" ]
                  (Array.init 3 series |> Array.transpose |> Disk.saveRows |> warnings defaults)
          }

          for name, width, period, expected in
              [ "a forgotten period", 24, Nullable(), "try --period 24."
                "a wrong period", 24, Nullable 48.0, "try --period 24."
                "a forgotten period of folded data", 13, Nullable(), "Check --period"
                "the right period", 24, Nullable 24.0, ""
                "the right period of folded data", 13, Nullable 24.0, "" ] do
              test $"the times left out judge {name}" {
                  let options =
                      ReadOptions(FirstTime = 0, Samples = SampleKind.Raw, Period = period, Times = TimeRange(1.0, 4.0))

                  let found = Mock.noisy 2 200 width 0.02 (Mock.periodic 24.0) |> Disk.saveRows |> warnings options

                  if expected = "" then
                      Expect.equal found "" "the warnings"
                  else
                      mentions [ "after 4"; expected ] found
              }

          test "files of two sources on the same configurations are refused, and those of two streams are not" {
              let folderOf (rows: float[][]) =
                  let folder = Disk.folder ()

                  [ for k, row in Array.indexed rows ->
                        Disk.saveIn folder $"pion.{4 * k}" (Disk.utf8 (Disk.table " " [| row |])) ]

              let first, other = Mock.noisy 1 80 8 0.05 Mock.decaying, Mock.noisy 2 80 8 0.05 Mock.decaying
              let alike = Array.map2 (Array.map2 (fun a b -> 0.8 * a + 0.2 * b)) first other
              refusedAll [ "same configuration number"; "average them" ] defaults (folderOf first @ folderOf alike)

              isMeanOf
                  (Mock.fromOne (Array.append first other))
                  (DataReader.Read(folderOf first @ folderOf other, defaults)).Data
          }

          test "resampled samples read as raw" {
              let path = Disk.saveRows (Mock.jackknife Mock.samples)
              mentions [ "--samples jackknife" ] (warnings defaults path)
              Expect.equal (warnings (ReadOptions(Samples = SampleKind.Raw, FirstTime = 0)) path) "" "once confirmed"

              mentions
                  [ "the name" ]
                  (Disk.table " " Mock.samples |> Disk.utf8 |> Disk.saveBytes "pion_boot.txt" |> warnings defaults)
          }

          test "a file joined to itself, but not rejected updates" {
              mentions [ "40 of the 80" ] (warnings defaults (Disk.saveRows (Array.append Mock.samples Mock.samples)))
              let rejected = Mock.samples |> Array.collect (Array.create 2) |> Disk.saveRows
              Expect.isFalse ((warnings defaults rejected).Contains "repeat") "repeats"
          }

          test "half a period of columns may start at 0 or 1" {
              let path = Disk.saveRows Mock.samples
              mentions [ "--first-time 1" ] (warnings (ReadOptions(Period = 16.0)) path)
              Expect.equal (warnings (ReadOptions(Period = 16.0, FirstTime = 0)) path) "" "once confirmed"
          }

          test "bootstrap samples hide the number of configurations" {
              mentions
                  [ "--chi2" ]
                  (warnings (ReadOptions(Samples = SampleKind.Bootstrap)) (Disk.saveRows Mock.samples))
          }

          test "an imaginary part, unless it is noise or rounding" {
              let random = Random 6
              mentions [ "imaginary" ] (warnings defaults (complexRows (fun value -> 0.1 * value)))

              Expect.equal
                  (warnings (ReadOptions(FirstTime = 0)) (complexRows (fun value -> 1e-9 * value)))
                  ""
                  "rounding"

              Expect.equal
                  (warnings (ReadOptions(FirstTime = 0)) (complexRows (fun value -> value * Mock.normal random)))
                  ""
                  "noise"
          }

          test "halves that may differ" {
              let tilted (t: float) =
                  Mock.periodic 16.0 t * (if t = 3.0 then 1.035 else 1.0)

              let path = Disk.saveRows (Mock.noisy 8 100 16 0.05 tilted)
              mentions [ "halves"; "t = 3" ] (warnings (ReadOptions(Period = 16.0)) path)
          }

          test "the first time is said to be assumed, unless the file or the user states it" {
              let plain = Disk.table " " Mock.samples

              for header in [ ""; "0 1 2 3 4 5 6 7\n" ] do
                  mentions [ "time 0"; "--first-time" ] (warnings defaults (Disk.save (header + plain)))

              Expect.equal (warnings (ReadOptions(FirstTime = 0)) (Disk.save plain)) "" "by the user"
              Expect.equal (warnings defaults (Disk.save ("t0 t1 t2 t3 t4 t5 t6 t7\n" + plain))) "" "by the file"
          }

          test "a step that hides an oscillation, but not one that only thins" {
              let stepped (part: float) =
                  Mock.noisy 9 200 17 0.02 (fun t -> Mock.decaying t - part * cos (Math.PI * t) * exp (-0.6 * t))
                  |> Disk.saveRows
                  |> warnings (ReadOptions(FirstTime = 0, Times = TimeRange(2.0, 16.0, 2.0)))

              mentions [ "--oscillating -1" ] (stepped 0.2)
              mentions [ "--oscillating 1" ] (stepped -0.2)
              Expect.equal (stepped 0.0) "" "none"
          }

          test "a peak after the first times" {
              let path = Disk.saveRows (Mock.noisy 9 60 16 0.02 (fun t -> Mock.decaying (abs (t - 4.0))))
              mentions [ "peak at time 4" ] (warnings (ReadOptions(Times = TimeRange(5.0, 15.0))) path)
          }

          test "a source away from time 0, where the file states its times" {
              let ring = Mock.noisy 9 60 16 0.02 (Mock.periodic 16.0)
              let inside = Mock.noisy 9 60 16 0.02 (fun t -> Mock.decaying (abs (t - 3.0)))
              let header = String.concat " " [ for t in 1..16 -> $"t{t}" ] + "\n"

              for rows, peak in [ ring, 1; inside, 4 ] do
                  let path = Disk.save (header + Disk.table " " rows)
                  let times = TimeRange(5.0, 8.0)
                  mentions [ $"peak at time {peak}"; "--source-time" ] (warnings (ReadOptions(Times = times)) path)
                  Expect.equal (warnings (ReadOptions(Times = times, SourceTime = peak)) path) "" "once told"
                  Expect.isFalse ((warnings (ReadOptions(Times = times)) path).Contains "--first-time") "it is stated"
          }

          test "short autocorrelated chains are folded, and are not said to oscillate" {
              for seed in 1..150 do
                  let random, count = Random seed, 20 + 10 * (seed % 5)

                  let chain (t: int) =
                      Mock.markov random 0.95 count
                      |> Array.map (fun noise -> Mock.periodic 24.0 (float t) * (1.0 + 0.05 * noise))

                  let set = Array.init 24 chain |> Array.transpose |> Disk.saveRows |> read (ReadOptions(Period = 24.0))
                  Expect.isFalse ((String.concat " " (set.Advise())).Contains "data oscillate") $"seed {seed}"
          }

          test "an oscillation is named in an autocorrelated chain too" {
              let random = Random 5

              let chain (t: int) =
                  let exact = Mock.decaying (float t) - 0.3 * cos (Math.PI * float t) * exp (-0.9 * float t)
                  Mock.markov random 0.8 1000 |> Array.map (fun noise -> exact * (1.0 + 0.05 * noise))

              let set = Array.init 13 chain |> Array.transpose |> Disk.saveRows |> read defaults
              mentions [ "--oscillating -1" ] (String.concat " " (set.Advise()))
          }

          test "a chain that is too short for its bin is not told to bin" {
              let random = Random 3

              let path =
                  Array.init 4 (fun t -> Mock.markov random 0.99 60 |> Array.map (fun x -> exp (0.1 * x - float t)))
                  |> Array.transpose
                  |> Disk.saveRows

              mentions [ "more configurations" ] (warnings defaults path)
          }

          test "errors taken as independent" {
              let path = Disk.save "t,value,error\n1,0.5,0.01\n2,0.25,0.01\n"
              mentions [ "independent" ] (warnings defaults path)
              Expect.equal (warnings (ReadOptions(Errors = ErrorKind.Sigma)) path) "" "once confirmed"
          }

          test "a correlation matrix given as the covariance" {
              let options = ReadOptions(Covariance = Disk.save "1 0.5\n0.5 1\n")
              mentions [ "correlation" ] (warnings options (Disk.save "t,value\n1,0.5\n2,0.25\n"))
              mentions [ "line 2"; "0.01" ] (warnings options (Disk.save "t,value,error\n1,0.5,0.01\n2,0.25,0.01\n"))
          }

          test "a header that may count columns from 1" {
              for header in [ "1 2 3 4 5 6 7 8\n"; "V1 V2 V3 V4 V5 V6 V7 V8\n" ] do
                  mentions [ "--first-time" ] (warnings defaults (Disk.save (header + Disk.table " " Mock.samples)))
          } ]
