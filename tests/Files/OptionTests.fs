module Spectral.Kernels.Files.Tests.OptionTests

open Expecto
open Spectral.Kernels.Files

let private rows: float[][] = Mock.ring

let private used: float[][] = Mock.fromOne rows

let private folded: float[][] =
    rows |> Array.map (fun row -> Array.init 5 (fun t -> (row[t] + row[(8 - t) % 8]) / 2.0))

let private readRows (options: ReadOptions) (samples: float[][]) : DataSet = read options (Disk.saveRows samples)

let private band: string =
    "kernel,center,width,value,error\ncauchy,0,1,4,1\ncauchy,0,2,3,0.5\ncauchy,1,2,2,0.25\n"

[<Tests>]
let tests: Test =
    testList
        "options"
        [ test "each sample is folded, unless the file is folded already" {
              for samples in [ rows; folded ] do
                  let set = readRows (ReadOptions(Period = 8.0)) samples
                  isMeanOf (Mock.fromOne folded) set.Data

                  allNear
                      1e-14
                      [ for t in 1.0 .. 4.0 -> exp -t + exp (t - 8.0) ]
                      [ for input in set.Data.Inputs -> input.Value 1.0 ]
          }

          test "time 0 is its own mirror image" {
              isMeanOf folded (readRows (ReadOptions(Period = 8.0, Times = TimeRange(0.0, 4.0))) rows).Data
          }

          test "errors without their correlation are not folded" {
              let set = Disk.save "t,value,error\n1,4,1\n2,2,1\n3,6,1\n" |> read (ReadOptions(Period = 4.0))
              hasMoments [| 4.0; 2.0 |] [| [| 1.0; 0.0 |]; [| 0.0; 1.0 |] |] set.Data
          }

          test "a step may end short of the range" {
              isMeanOf
                  (Mock.columns [ 2; 4; 6 ] rows)
                  (readRows (ReadOptions(Times = TimeRange(2.0, 7.0, 2.0))) rows).Data
          }

          test "the first time shifts the columns, also under the header of pandas" {
              for header in [ ""; "0 1 2 3 4 5 6\n" ] do
                  let set = Disk.save (header + Disk.table " " used) |> read (ReadOptions(FirstTime = 1, Period = 8.0))
                  isMeanOf (Mock.fromOne folded) set.Data
          }

          test "jackknife samples give the raw errors and limit" {
              let set =
                  readRows
                      (ReadOptions(Samples = SampleKind.Jackknife, Times = TimeRange(1.0, 2.0)))
                      (Mock.jackknife rows)

              isMeanOf (Mock.columns [ 1; 2 ] rows) set.Data
              near 1e-12 (39.0 * (0.05 ** (-2.0 / 38.0) - 1.0)) set.Chi2.Value
          }

          test "bootstrap samples scatter like the mean, and get the χ² limit" {
              let set =
                  readRows
                      (ReadOptions(Samples = SampleKind.Bootstrap, Times = TimeRange(1.0, 2.0), Confidence = 0.99))
                      rows

              let two = Mock.columns [ 1; 2 ] rows
              hasMoments (Mock.mean two) (Mock.scaled 40.0 (Mock.covariance two)) set.Data
              near 1e-12 (-2.0 * log 0.01) set.Chi2.Value
          }

          test "bins count as the samples" {
              let set = readRows (ReadOptions(Bin = 2)) (rows |> Array.collect (Array.create 2))
              isMeanOf used set.Data
              Expect.equal set.Chi2Origin "95% confidence, Hotelling with 40 samples" "the limit"
          }

          test "the scale multiplies values and errors, and a negative one swaps limits" {
              isMeanOf (Mock.scaled -3.0 used) (readRows (ReadOptions(Scale = -3.0)) rows).Data
              let set = Disk.save "t,lower,upper\n1,-inf,-1\n" |> read (ReadOptions(Scale = -2.0))
              Expect.equal (limits set.Data) ([| 2.0 |], [| infinity |]) "the limits"
          }

          test "the inverse spacing changes the kernels alone" {
              let set = readRows (ReadOptions(Period = 8.0, InverseSpacing = 2.0, Support = EnergyRange(0.3, 5.0))) rows
              isMeanOf (Mock.fromOne folded) set.Data
              near 1e-14 (exp -0.5 + exp -3.5) (set.Data.Inputs[0].Value 1.0)

              Expect.equal
                  (set.Times[0], set.Data.Support.Low, set.Data.Support.High)
                  (1.0, 0.3, 5.0)
                  "time and support"
          }

          test "an SVD cut with a given χ₀² admits few samples, and warns" {
              let set = readRows (ReadOptions(SvdCut = 0.01, Chi2 = 20.0)) rows[..4]
              let _, covariance, _ = ellipsoid set.Data
              Expect.isGreaterThan covariance[0].[0] (Mock.covariance used[..4]).[0].[0] "a variance"
              mentions [ "no confidence" ] (String.concat " " set.Warnings)
              refused [ "5 samples"; "--times" ] (ReadOptions(SvdCut = 0.01)) (Disk.saveRows rows[..4])
          }

          test "one width of a band keeps its own rows, errors and covariance" {
              let covariance = Disk.save "1 0.1 0.1\n0.1 0.25 0.05\n0.1 0.05 0.0625\n"
              let sigma = read (ReadOptions(InputWidth = 2.0, Errors = ErrorKind.Sigma)) (Disk.save band)
              let correlated = read (ReadOptions(InputWidth = 2.0, Covariance = covariance)) (Disk.save band)
              hasMoments [| 3.0; 2.0 |] [| [| 0.25; 0.0 |]; [| 0.0; 0.0625 |] |] sigma.Data
              hasMoments [| 3.0; 2.0 |] [| [| 0.25; 0.05 |]; [| 0.05; 0.0625 |] |] correlated.Data
              Expect.sequenceEqual sigma.Labels [ "line 3"; "line 4" ] "the labels"
              refused [ "one of 1, 2" ] (ReadOptions(InputWidth = 3.0)) (Disk.save band)
          } ]
