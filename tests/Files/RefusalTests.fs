/// Bad or ambiguous input ends in a message with the place, the cause and the way out.
module Spectral.Kernels.Files.Tests.RefusalTests

open System
open System.IO
open Expecto
open Spectral.Kernels.Files

let private rows: float[][] = Mock.samples

let private plain: string = Disk.table " " rows

let private band (row: string) : string =
    $"kernel,center,width,lower,upper\ncauchy,0,1,0.1,0.9\n{row}\n"

let private withRow (index: int) (row: float[]) : string =
    Disk.table " " (Array.updateAt index row rows)

let private timeRows (prefix: int -> string) : string =
    Disk.lines
        [ for k in 0..39 do
              for t in 0..7 -> $"{prefix k}{t} {rows[k].[t]}" ]

let private texts: (string * string * string list) list =
    [ "an empty file", "", [ "empty" ]
      "a header alone", "t,value\n", [ "no data" ]
      "lower above upper", band "cauchy,1,1,0.9,0.1", [ "line 3"; "above" ]
      "a limit of NaN", band "cauchy,1,1,nan,0.1", [ "line 3"; "NaN" ]
      "a width of zero", band "cauchy,1,0,0.1,0.9", [ "line 3"; "positive" ]
      "a misspelt kernel", band "cuachy,1,1,0.1,0.9", [ "line 3"; "'cuachy'" ]
      "kernel text with a width", band "exp(-x*w),1,1,0.1,0.9", [ "line 3"; "no width" ]
      "kernel text without its center", band "exp(-x*w),,,0.1,0.9", [ "line 3"; "center" ]
      "a center that spoils its kernel", band "gaussian(1,x),-1,,0.1,0.9", [ "line 3"; "cannot be built" ]
      "decimal commas between commas", band "cauchy,1,1,0,1,0,9", [ "line 3"; "semicolons" ]
      "a spreadsheet's error", band "#REF!,1,1,0.1,0.9", [ "line 3"; "#REF!" ]
      "two columns of one meaning", "t,value,mean,error\n1,2,3,4\n", [ "line 1"; "'value' and 'mean'" ]
      "a lower limit alone", "kernel,center,width,lower\ncauchy,0,1,2\n", [ "line 1"; "upper" ]
      "errors of unknown meaning", "kernel,center,width,value,error\ncauchy,0,1,2,1\n", [ "--errors hard" ]
      "values without errors", "t,value\n1,0.5\n2,0.25\n", [ "--covariance" ]
      "an error of zero", "t,value,error\n1,0.5,0.1\n2,0.25,0\n", [ "line 3"; "positive" ]
      "a time given twice", "t,value,error\n1,0.5,0.1\n2,0.2,0.1\n1,0.4,0.1\n", [ "line 4"; "line 2" ]
      "commas that may mark thousands", "t;value;error\n1;12,345;1,200\n", [ "line 2"; "thousands" ]
      "two decimal marks", "t;value;error\n1;1.234;0,5\n", [ "'1.234'"; "'0,5'" ]
      "a short row", withRow 39 rows[39].[..4], [ "line 40"; "5 values" ]
      "NaN at a used time", withRow 16 (Array.updateAt 5 nan rows[16]), [ "line 17"; "time 5"; "--times" ]
      "a sample of zeros", withRow 2 (Array.zeroCreate 8), [ "line 3"; "zero" ]
      "a damaged first row", "0.3 x" + plain.Substring(plain.IndexOf ' ' + 1), [ "line 1"; "not a number" ]
      "a damaged header", "0 1 2 3 3 5 6 7\n" + plain, [ "line 1"; "integers" ]
      "a column that is no time", "t0 t1 t2 t3 t4 t5 t6 plaq\n" + plain, [ "'plaq'" ]
      "an empty first column", Disk.lines [ for row in rows -> "," + Disk.row "," row ], [ "--first-time" ]
      "unordered integers first",
      Disk.lines [ for k in 0..39 -> $"{k % 9} " + Disk.row " " rows[k] ],
      [ "column 1"; "header" ]
      "times down the rows", Disk.table " " (Array.transpose rows), [ "--axes time,sample" ]
      "a list of lists", "pion [[1.5, 2.5], [3.5, 4.5]]\n", [ "data.txt" ]
      "several keys", "pion 1.5 0.5\nkaon 1.5 0.5\npion 1.25 0.25\n", [ "pion, kaon"; "--tag" ]
      "as many samples as times", Disk.table " " rows[..6], [ "7 samples"; "--times 1:3" ]
      "a time that never varies", Disk.table " " (rows |> Array.map (Array.updateAt 2 0.5)), [ "t = 2"; "vary" ]
      "a time that copies another",
      Disk.table " " (rows |> Array.map (fun row -> Array.updateAt 5 row[3] row)),
      [ "t = 5"; "--period" ]
      "a skipped time row", timeRows (fun _ -> "") |> _.Replace($"3 {rows[1].[3]}\n", ""), [ "line 12"; "time 3" ]
      "a last sample cut short", timeRows (fun _ -> "") + "0 1.5\n", [ "line 321"; "1 of the 8" ]
      "fewer samples than announced", "41 8 8 2 3\n" + timeRows (fun _ -> ""), [ "line 1"; "41" ]
      "two correlators in one column",
      "meson t value\n" + timeRows (fun k -> if k < 20 then "pion " else "kaon "),
      [ "'meson'" ]
      "too many times", Disk.table " " (Mock.noisy 1 3 600 0.1 (fun _ -> 1.0)), [ "512"; "try --every" ]
      "too many band rows", band (String.replicate 20_000 "cauchy,0,1,0.1,0.9\n"), [ "line 20002"; "20000" ] ]

let private badOptions: (ReadOptions * string) list =
    [ ReadOptions(Period = 0.0), "--period must"
      ReadOptions(Period = 6.0), "past the period"
      ReadOptions(Period = 10.0), "lacks its other half, 9"
      ReadOptions(Period = 8.0, Times = TimeRange(1.0, 6.0)), "end at 4"
      ReadOptions(Times = TimeRange(1.0, 9.0)), "times 0 to 7"
      ReadOptions(Times = TimeRange(5.0, 2.0)), "run upward"
      ReadOptions(Times = TimeRange(1.0, 7.0, 1.5)), "no time 2.5"
      ReadOptions(Times = TimeRange(1.0, 7.0, 1e-300)), "no time"
      ReadOptions(Confidence = 95.0), "0.95"
      ReadOptions(Confidence = 0.9, Chi2 = 3.0), "one of them"
      ReadOptions(Chi2 = nan), "--chi2"
      ReadOptions(Bin = 0), "--bin must"
      ReadOptions(Bin = 8), "5 bins"
      ReadOptions(Bin = 2, Samples = SampleKind.Jackknife), "before resampling"
      ReadOptions(Scale = 0.0), "--scale must"
      ReadOptions(Scale = 1e300), "double precision"
      ReadOptions(SvdCut = 2.0), "--svd-cut"
      ReadOptions(Support = EnergyRange(2.0, 1.0)), "--support"
      ReadOptions(Supports = [| EnergyRange(0.0, 2.0); EnergyRange(1.0, 3.0) |]), "overlap"
      ReadOptions(Oscillating = 2), "1 or -1"
      ReadOptions(Oscillating = 1, Period = 15.0), "even period"
      ReadOptions(OscillatingSupport = [| EnergyRange(0.0, 2.0) |]), "Give their sign"
      ReadOptions(Thermal = ThermalKind.Boson), "inverse temperature"
      ReadOptions(Thermal = ThermalKind.Fermion, Period = 8.0, Oscillating = 1), "no oscillating part"
      ReadOptions(Thermal = ThermalKind.Fermion, Period = 8.0, SourceTime = 1), "change sign"
      ReadOptions(Assume = [| "rho[1] < 1" |]), "--assume: "
      ReadOptions(Element = MatrixElement(0, 1)), "diagonal"
      ReadOptions(Element = MatrixElement(1, 1)), "no matrix"
      ReadOptions(Tag = "pion"), "--tag does not apply"
      ReadOptions(Covariance = "any"), "--covariance does not apply"
      ReadOptions(InputWidth = 1.0), "--input-width does not apply" ]

let private covariances: (string * string * string list) list =
    [ "of another size", "1 0 0\n0 1 0\n0 0 1\n", [ "3×3"; "2 rows" ]
      "that is indefinite", "1 2\n2 1\n", [ "line 2"; "positive" ]
      "that is singular", "4 2\n2 1\n", [ "line 2"; "--svd-cut" ]
      "with a negative variance", "-1 0\n0 1\n", [ "line 1"; "positive" ]
      "that is a triangle", "1 0\n0.5 1\n", [ "line 2"; "symmetric" ] ]

[<Tests>]
let tests: Test =
    testList
        "refusals"
        [ for name, text, parts in texts do
              test name { refused ("data.txt" :: parts) defaults (Disk.save text) }

          for options, part in badOptions do
              test $"options: {part}" { refused [ part ] options (Disk.save plain) }

          for name, matrix, parts in covariances do
              test $"a covariance {name}" {
                  let options = ReadOptions(Covariance = Disk.saveBytes "matrix.cov" (Disk.utf8 matrix))
                  refused ("matrix.cov" :: parts) options (Disk.save "t,value\n1,0.5\n2,0.25\n")
              }

          test "options of a correlator on a band" {
              for options in [ ReadOptions(Period = 8.0); ReadOptions(Bin = 2); ReadOptions(Confidence = 0.9) ] do
                  refused [ "does not apply" ] options (Disk.example "band.csv")
          }

          test "what is no data file" {
              refused [ "no such file" ] defaults (Path.Combine(Disk.folder (), "absent"))
              refused [ "folder" ] defaults (Disk.folder ())
              refused [ "neither text" ] defaults (Disk.saveBytes "raw.bin" (BitConverter.GetBytes 0.5))
              refusedAll [ "one kind" ] defaults [ Disk.save "t,value,error\n1,2,3\n"; Disk.save plain ]
          }

          test "over 2 GB once decompressed, with little memory" {
              let path =
                  Array.create 201 (Disk.gzip (Array.create 10_000_000 48uy))
                  |> Array.concat
                  |> Disk.saveBytes "large.gz"

              let before = GC.GetAllocatedBytesForCurrentThread()
              refused [ "2 GB" ] defaults path
              Expect.isLessThan (GC.GetAllocatedBytesForCurrentThread() - before) 100_000_000L "bytes allocated"
          } ]
