/// The same numbers in each layout of text.
module Spectral.Kernels.Files.Tests.LayoutTests

open System
open System.IO
open System.Security.Cryptography
open Expecto
open Spectral.Kernels
open Spectral.Kernels.Files

let private rows: float[][] = Mock.samples

let private each (line: int -> float[] -> string) : string = Array.mapi line rows |> Disk.lines

let private eachValue (line: int -> int -> float -> string) : string =
    each (fun k -> Array.mapi (line k) >> String.concat "\n")

let private spaced: float[] -> string = Disk.row " "

let private commas: float[] -> string = Disk.row ","

let private layouts: (string * string) list =
    [ "plain rows", Disk.table " " rows
      "aligned rows", each (fun _ row -> "   " + Disk.row "  \t " row)
      "spaces and decimal commas", (Disk.table " " rows).Replace('.', ',')
      "a title of as many words", "Sample rows of pions on the coarse lattice\n" + Disk.table " " rows
      "a header of names", "t0,t1,t2,t3,t4,t5,t6,t7\n" + Disk.table "," rows
      "a header of numbers", "0,1,2,3,4,5,6,7\n" + Disk.table "," rows
      "columns in reverse", "C(7),C(6),C(5),C(4),C(3),C(2),C(1),C(0)\n" + each (fun _ -> Array.rev >> commas)
      "a header from time 1", "1,2,3,4,5,6,7\n" + Disk.table "," (Mock.fromOne rows)
      "a commented header from time 1", "# t=1 t=2 t=3 t=4 t=5 t=6 t=7\n" + Disk.table " " (Mock.fromOne rows)
      "a header of another letter", "G(1) G(2) G(3) G(4) G(5) G(6) G(7)\n" + Disk.table " " (Mock.fromOne rows)
      "a commented header with an index",
      "# cfg tau=1 tau=2 tau=3 tau=4 tau=5 tau=6 tau=7\n" + each (fun k row -> $"{k} {spaced row[1..]}")
      "a header with a word for time 0", "contact C1 C2 C3 C4 C5 C6 C7\n" + Disk.table " " rows
      "a comment of as many words",
      "# time slices of the pion correlator at zero momentum\n" + each (fun k row -> $"{k} {spaced row}")
      "the index of pandas", ",0,1,2,3,4,5,6,7\n" + each (fun k row -> $"{k},{commas row}")
      "the row names of R", "V1 V2 V3 V4 V5 V6 V7 V8\n" + each (fun k row -> $"\"{k + 1}\" {spaced row}")
      "configuration numbers", each (fun k row -> $"{900 + 20 * k} {spaced row}")
      "named configuration numbers", "cfg 0 1 2 3 4 5 6 7\n" + each (fun k row -> $"{k % 7} {spaced row}")
      "labels", each (fun k row -> $"cfg{k} {spaced row}")
      "a key", each (fun _ row -> $"pion {spaced row}")
      "a key and a list", each (fun _ row -> "pion [" + Disk.row ", " row + "]")
      "an unused time missing", each (fun _ row -> $"nan {spaced row[1..]}")
      "complex numbers", each (fun _ -> Array.map (fun value -> $"({value}-1e-15j)") >> String.concat " ")
      "time and value", eachValue (fun _ t value -> $"{t} {value}")
      "time and value under counts", "40 8 8 2 3\n" + eachValue (fun _ t value -> $"{t} {value}")
      "time, real and imaginary part", eachValue (fun _ t value -> $"{t} {value} 0.0")
      "configuration, time and value", eachValue (fun k t value -> $"{k} {t} {value}")
      "named time and value", "value,config,t,unit\n" + eachValue (fun k t value -> $"{value},{k},{t},a") ]

let private bands: (string * string) list =
    [ "plain", "kernel,center,width,lower,upper\ncauchy,-1,2,0.25,0.75\ngaussian,3,0.5,-0.5,1.5"
      "in any order, with an index and a note",
      ",upper,note,lower,Width (GeV),centre,kernel\n0,0.75,\"a, b\",0.25,2,-1,cauchy\n1,1.5,,-0.5,0.5,3,gaussian"
      "under a commented header", "# kernel center width lower upper\ncauchy -1 2 0.25 0.75\ngaussian 3 0.5 -0.5 1.5"
      "joined with both headers",
      "kernel,x,width,lower,upper\ncauchy,-1,2,0.25,0.75\nkernel,x,width,lower,upper\ngaussian,3,0.5,-0.5,1.5"
      "as values and errors", "kernel,center,width,value,error\ncauchy,-1,2,0.5,0.25\ngaussian,3,0.5,0.5,1"
      "as errors in brackets", "kernel,center,width,value\ncauchy,-1,2,0.50(25)\ngaussian,3,0.5,0.5(1.0)"
      "as kernel text", "kernel,center,lower,upper\n2/pi/((w-x)^2+4),-1,0.25,0.75\ngaussian(3,0.5),,-0.5,1.5" ]

let private isTheBand (data: Data) : unit =
    Expect.equal (limits data) ([| 0.25; -0.5 |], [| 0.75; 1.5 |]) "the limits"

    allNear
        1e-14
        [ 2.0 / Math.PI / 13.0; exp -2.0 / sqrt (Math.PI / 2.0) ]
        [ for input in data.Inputs -> input.Value 2.0 ]

[<Tests>]
let tests: Test =
    testList
        "layouts"
        [ for name, text in layouts do
              test $"samples with {name}" {
                  let set = read defaults (Disk.save text)
                  isMeanOf (Mock.fromOne rows) set.Data

                  allNear
                      1e-14
                      [ for t in 1.0 .. 7.0 -> exp (-0.5 * t) ]
                      [ for input in set.Data.Inputs -> input.Value 0.5 ]
              }

          for name, text in bands do
              test $"a band {name}" { isTheBand (read (ReadOptions(Errors = ErrorKind.Hard)) (Disk.save text)).Data }

          test "a header may skip times" {
              let set =
                  read defaults (Disk.save ("0,1,2,3,5,7\n" + Disk.table "," (Mock.columns [ 0; 1; 2; 3; 5; 7 ] rows)))

              isMeanOf (Mock.columns [ 1; 2; 3; 5; 7 ] rows) set.Data
              Expect.sequenceEqual set.Labels [ "t = 1"; "t = 2"; "t = 3"; "t = 5"; "t = 7" ] "the labels"
          }

          test "a header may state times that are not whole" {
              let header = String.concat " " [ for t in 0..7 -> $"tau={0.25 * float t}" ]
              let set = read defaults (Disk.save ($"# {header}\n" + Disk.table " " rows))
              Expect.sequenceEqual set.Times [ 0.25..0.25..1.75 ] "the times"
          }

          test "large values may be printed as integers" {
              let large = rows |> Array.map (Array.map (fun value -> float ((1e6 * value).ToString "G6")))
              isMeanOf (Mock.fromOne large) (read defaults (Disk.saveRows large)).Data
          }

          test "keys interleave, and may differ in length" {
              let set =
                  each (fun k row -> $"plaquette 0.{k}1\npion {spaced row}\nkaon {spaced row[..3]}")
                  |> Disk.save
                  |> read (ReadOptions(Tag = "pion"))

              isMeanOf (Mock.fromOne rows) set.Data
              Expect.equal set.Format "gvar text, tag pion" "the format"
          }

          test "a mean's covariance is in the order of its rows" {
              let reversed = rows |> Array.map Array.rev
              let mean = Mock.mean reversed |> Array.mapi (fun i value -> $"{7 - i} {value}") |> Disk.lines
              let indexed = Mock.covariance reversed |> Array.mapi (fun i row -> $"{i},{commas row}") |> Disk.lines

              for header in [ "t value\n"; "" ] do
                  for covariance in
                      [ Disk.saveRows (Mock.covariance reversed); Disk.save (",0,1,2,3,4,5,6,7\n" + indexed) ] do
                      isMeanOf
                          (Mock.fromOne rows)
                          (read (ReadOptions(Covariance = covariance)) (Disk.save (header + mean))).Data
          }

          test "times need not be integers" {
              let set =
                  Disk.save "0.1 8 0.5\n0.2 4 0.5\n0.3 2 0.25\n0.4 1 0.25\n"
                  |> read (ReadOptions(Times = TimeRange(0.1, 0.4, 0.2)))

              Expect.sequenceEqual set.Times [ 0.1; 0.3 ] "the times"
              hasMoments [| 8.0; 2.0 |] [| [| 0.25; 0.0 |]; [| 0.0; 0.0625 |] |] set.Data
          }

          test "a correlator may have limits, and an upper limit may be infinite" {
              let set = read defaults (Disk.save "t,lower,upper\n2,-1,3\n1,2,inf\n")
              Expect.equal (limits set.Data) ([| 2.0; -1.0 |], [| infinity; 3.0 |]) "by rising time"
          }

          test "bands join, and their labels name the file" {
              let header = "kernel,center,width,lower,upper\n"

              let paths =
                  [ Disk.save (header + "cauchy,-1,2,0.25,0.75"); Disk.save (header + "\ngaussian,3,0.5,-0.5,1.5") ]

              let set = DataReader.Read(paths, defaults)
              isTheBand set.Data
              Expect.equal set.Labels[1] $"{paths[1]}, line 3" "the label"
          }

          test "files of samples are replicas, which no bin straddles" {
              let set = DataReader.Read([ Disk.saveRows rows[..20]; Disk.saveRows rows[21..] ], ReadOptions(Bin = 2))
              let bins = Array.append rows[..19] rows[21..38] |> Array.chunkBySize 2 |> Array.map Mock.mean
              isMeanOf (Mock.fromOne bins) set.Data

              Expect.equal
                  set.Samples
                  "40 raw samples of 2 replicas, in 19 bins of 2 (2 left out at the end)"
                  "what was understood"
          }

          test "the sources are the files as stored" {
              let path = Disk.saveBytes "rows.gz" (Disk.table " " rows |> Disk.utf8 |> Disk.gzip)
              let hash = Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes path))
              Expect.sequenceEqual (read defaults path).Sources [ SourceFile("rows.gz", hash) ] "one file"
              let mean = read (ReadOptions(Covariance = Disk.example "mean.cov")) (Disk.example "mean.csv")

              Expect.sequenceEqual
                  [ for source in mean.Sources -> source.Name ]
                  [ "mean.csv"; "mean.cov" ]
                  "with a covariance"
          } ]
