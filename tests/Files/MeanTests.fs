/// A mean correlator in the forms that name neither t nor value.
module Spectral.Kernels.Files.Tests.MeanTests

open Expecto
open Spectral.Kernels.Files

let private mean: float[] = Mock.mean Mock.samples
let private covariance: float[][] = Mock.covariance Mock.samples

[<Tests>]
let tests: Test =
    testList
        "means"
        [ for name, rows in [ "row", [| mean |]; "column", Array.transpose [| mean |] ] do
              test $"a bare {name} of values goes with a covariance" {
                  let values, matrix = Disk.saveRows rows, Disk.saveRows covariance
                  let set = read (ReadOptions(Covariance = matrix, FirstTime = 3)) values
                  Expect.sequenceEqual set.Times [ 3.0 .. 10.0 ] "times"
                  hasMoments mean covariance set.Data
                  mentions [ "--first-time" ] (Seq.head (read (ReadOptions(Covariance = matrix)) values).Warnings)
              }

          for header in [ "# t C(t) dC(t)"; "# t corr dcorr"; "# t G(t) error"; "t avg std" ] do
              test $"the header {header} names a value and its error" {
                  let set = read defaults (Disk.save $"{header}\n1 0.5 0.25\n2 0.3 0.125\n")
                  hasMoments [| 0.5; 0.3 |] [| [| 0.0625; 0.0 |]; [| 0.0; 0.015625 |] |] set.Data
              }

          test "a covariance is not taken for samples" {
              refused [ "is a covariance" ] defaults (Disk.example "mean.cov")

              refused
                  [ "is a covariance" ]
                  (ReadOptions(Covariance = Disk.example "mean.csv"))
                  (Disk.example "mean.cov")
          } ]
