/// The user says what a file holds, and a file that could hold two things is refused until then.
module Spectral.Kernels.Files.Tests.ChoiceTests

open System
open Expecto
open Spectral.Kernels.Files

let private rows: float[][] = Mock.samples

let private other: float[][] = Mock.noisy 2 40 8 0.05 (fun t -> 3.0 * Mock.decaying t)

let private spaced: float[] -> string = Disk.row " "

let private each (line: int -> float[] -> string) : string = Array.mapi line rows |> Disk.lines

let private eachValue (line: int -> int -> string) : string =
    each (fun k _ -> String.concat "\n" (List.init 8 (line k)))

let private byTime (line: int -> float[] -> string) : string =
    Array.transpose rows |> Array.mapi line |> Disk.lines

let private columns (roles: (string * string) list) : ReadOptions =
    ReadOptions(Columns = readOnlyDict roles)

let private where (column: string) (value: string) : ReadOptions =
    ReadOptions(Where = readOnlyDict [ column, value ])

let private axes (roles: string) : ReadOptions = ReadOptions(Axes = roles.Split ',')

/// A file, the option that its refusal names, and the choice under which it holds the samples.
let private ambiguous: (string * (unit -> string) * string * ReadOptions) list =
    let text (content: string) () = Disk.save content

    [ "times by samples", text (byTime (fun _ -> spaced)), "--axes", axes "time,sample"
      "an array of times by samples",
      (fun () -> Disk.npy [ 8; 40 ] (fun i -> rows[i[1]].[i[0]])),
      "--axes",
      axes "time,sample"
      "time, mean, error and samples",
      text (byTime (fun t values -> $"{t} {Array.average values} 0.001 {spaced values}")),
      "--columns",
      columns [ "time", "1"; "sample", "4:" ]
      "an array of time and samples",
      (fun () -> Disk.npy [ 8; 41 ] (fun i -> if i[1] = 0 then float i[0] else rows[i[1] - 1].[i[0]])),
      "--columns",
      columns [ "time", "1"; "sample", "2:" ]
      "real and imaginary parts",
      (fun () -> Disk.npy [ 40; 8; 2 ] (fun i -> if i[2] = 0 then rows[i[0]].[i[1]] else nan)),
      "--axes",
      axes "sample,time,0"
      "an axis of sources",
      (fun () -> Disk.npy [ 40; 2; 8 ] (fun i -> rows[i[0]].[i[2]] + (float i[1] - 0.5) * other[i[0]].[i[2]])),
      "--axes",
      axes "sample,mean,time"
      "a matrix",
      (fun () -> Disk.npy [ 40; 8; 2; 2 ] (fun i -> rows[i[0]].[i[1]] * [ 4.0; 1.0; 3.0; -4.0 ].[2 * i[2] + i[3]])),
      "--project",
      ReadOptions(Project = [| 1.0; -0.5 |])
      "keys that are numbers",
      text (each (fun k row -> $"0.01 {spaced row}\n0.02 {spaced other[k]}")),
      "--tag",
      ReadOptions(Tag = "0.01")
      "labels in runs",
      text (each (fun k _ -> $"0.5 {spaced other[k]}") + each (fun _ row -> $"0.25 {spaced row}")),
      "--where",
      where "1" "0.250"
      "configuration numbers that restart",
      text (each (fun k row -> $"{100 + 10 * (k % 20)} {spaced row}")),
      "--first-time -1",
      ReadOptions(FirstTime = -1)
      "a header with another quantity",
      text ("# cfg plaq C0 C1 C2 C3 C4 C5 C6 C7\n" + each (fun k row -> $"{k} {other[k].[0]} {spaced row}")),
      "--first-time -1",
      ReadOptions(FirstTime = -1)
      "a label before the time",
      text (
          each (fun k _ ->
              Disk.lines [ for t in 0..15 -> $"{t / 8} {t % 8} {(if t < 8 then other else rows).[k].[t % 8]}" ])
      ),
      "--where",
      where "1" "1"
      "a named label",
      text (
          "# px py pz flavour t real imag\n"
          + eachValue (fun k t -> $"0 0 0 u {t} {other[k].[t]} 0")
          + eachValue (fun k t -> $"0 0 0 s {t} {rows[k].[t]} 0")
      ),
      "--where flavour=",
      where "flavour" "s"
      "the sample's number last",
      text (eachValue (fun k t -> $"{t} {rows[k].[t]} {1e-9 * other[k].[t]} {k}")),
      "--columns",
      columns [ "time", "1"; "value", "2"; "sample", "4" ]
      "columns of unknown names",
      text ("slice pion run\n" + eachValue (fun k t -> $"{t} {rows[k].[t]} {k}")),
      "--columns",
      columns [ "time", "slice"; "value", "pion"; "sample", "run" ]
      "rows sorted by time",
      text (byTime (fun t values -> Disk.lines [ for k in 0..39 -> $"{t} {k} {values[k]}" ])),
      "--columns",
      columns [ "time", "1"; "sample", "2"; "value", "3" ] ]

let private mistakes: (ReadOptions * string) list =
    [ axes "sample", "one axis of time"
      axes "sample,time,0", "--axes names 3"
      axes "time,8", "'8' is not"
      columns [ "time", "9" ], "from 1 to 8"
      columns [ "colour", "1" ], "The roles are"
      columns [ "time", "1"; "value", "1" ], "one role"
      where "1" "7", "no row has '7' in column 1"
      ReadOptions(Project = [| 1.0 |]), "no matrix"
      ReadOptions(Project = [| 0.0 |]), "not all 0"
      ReadOptions(SourceTime = 8), "--source-time must" ]

let private files (text: float[] -> string) : string list =
    let folder = Disk.folder ()
    [ for k in 0..39 -> Disk.saveIn folder $"run.{10 * k}.dat" (Disk.utf8 (text rows[k])) ]

[<Tests>]
let tests: Test =
    testList
        "choices"
        [ for name, file, option, choice in ambiguous do
              test name {
                  let path = file ()
                  refused [ option ] defaults path
                  isMeanOf (Mock.fromOne rows) (read choice path).Data
              }

          for options, part in mistakes do
              test $"a mistake: {part}" { refused [ part ] options (Disk.saveRows rows) }

          test "a constant first column is read with a warning, also where the first time is given" {
              for constant, options in
                  List.allPairs [ 0.0; 1.0; 2.0; 0.01; -3.5 ] [ defaults; ReadOptions(FirstTime = 0) ] do
                  let set = rows |> Array.map (Array.updateAt 0 constant) |> Disk.saveRows |> read options
                  isMeanOf (Mock.fromOne rows) set.Data
                  mentions [ $"--where 1={constant}" ] (String.concat " " set.Warnings)

              let labelled = Disk.save (each (fun _ row -> $"0.01 {spaced row}"))
              isMeanOf (Mock.fromOne rows) (read (where "1" "0.01") labelled).Data
          }

          test "--axes takes no column of times or of configuration numbers for data" {
              for time in [ float; fun t -> 0.25 * float t ] do
                  let path = Disk.save (byTime (fun t values -> $"{time t} {spaced values}"))
                  refused [ "--columns time=1,sample=2:" ] (axes "time,sample") path
                  refused [ "--columns time=1,sample=2:" ] defaults path

              let numbered = Disk.save (each (fun k row -> $"{100 + 10 * k} {spaced row}"))
              isMeanOf (Mock.fromOne rows) (read (axes "sample,time") numbered).Data
          }

          test "--axes takes no column of times for the values" {
              let path = Disk.save (byTime (fun t values -> $"{t} {values[0]} {values[1]}"))
              refused [ "--columns time=1,value=2" ] (axes "time,0") path
          }

          test "labels that the options make a time get a warning" {
              let warnings (options: ReadOptions) (labels: int -> string) =
                  let path = Disk.save (each (fun k row -> $"{labels k} {spaced row}"))
                  String.concat " " (read options path).Warnings

              let afterOne = ReadOptions(FirstTime = -1)
              mentions [ "column 1"; "--first-time -1" ] (warnings (axes "sample,time") (fun k -> $"{k % 20}"))
              mentions [ "column 2"; "--first-time -2" ] (warnings afterOne (fun k -> $"{k % 20} {k / 20}"))
              mentions [ "--where 2=0.01" ] (warnings afterOne (fun k -> $"{7 * k % 40} 0.01"))

              Disk.save (each (fun k row -> $"3 {k % 2} {spaced row}"))
              |> refused [ "column 2"; "--first-time -2" ] (axes "sample,time")

              Expect.equal (warnings afterOne (fun k -> $"{7 * k % 40}")) "" "one label"
              Expect.equal (warnings (ReadOptions(FirstTime = -2)) (fun k -> $"{k % 20} {k / 20}")) "" "two labels"
          }

          test "numbered names that are not known to be times get a warning" {
              let warnings (options: ReadOptions) (name: int -> string) =
                  let header = String.concat " " (List.init 8 name)
                  String.concat " " (read options (Disk.save ($"# {header}\n" + Disk.table " " rows))).Warnings

              let fromTwo = ReadOptions(FirstTime = 2)
              mentions [ "'pion(2)'"; "t2, t3" ] (warnings defaults (fun k -> $"pion({k + 2})"))
              mentions [ "t2, t4" ] (warnings fromTwo (fun k -> $"pion_{2 * k + 2}"))
              Expect.equal (warnings fromTwo (fun k -> $"pion({k + 2})")) "" "once told"
              Expect.equal (warnings defaults (fun k -> if k = 0 then "contact" else $"C{k}")) "" "known times"
          }

          test "configuration numbers that restart are read, with a warning" {
              let long = eachValue (fun k t -> $"{k % 10} {t} {rows[k].[t]}")

              for text, options in
                  [ long, defaults
                    long, columns [ "sample", "1"; "time", "2"; "value", "3" ]
                    "cfg t value\n" + long, defaults
                    each (fun k row -> $"{k % 10} {spaced row}"), ReadOptions(FirstTime = -1)
                    "cfg 0 1 2 3 4 5 6 7\n" + each (fun k row -> $"{k % 10} {spaced row}"), axes "sample,time"
                    "cfg 0 1 2 3 4 5 6 7\n" + each (fun k row -> $"{k % 10} {spaced row}"), defaults ] do
                  let set = read options (Disk.save text)
                  isMeanOf (Mock.fromOne rows) set.Data
                  mentions [ "40 measurements have 10 configuration numbers" ] (String.concat " " set.Warnings)

              let labelled = "cfg t value mu\n" + eachValue (fun k t -> $"{k / 2} {t} {rows[k].[t]} {k % 2}")
              refused [ "--where mu=" ] (columns [ "sample", "cfg" ]) (Disk.save labelled)
          }

          test "measurements on one configuration are refused until they are averaged" {
              let header = "cfg t0 t1 t2 t3 t4 t5 t6 t7\n"

              for text in
                  [ header + each (fun k row -> $"{k / 2} {spaced row}")
                    "," + header.Replace(' ', ',') + each (fun k row -> $"{k} {k / 2} {spaced row}".Replace(' ', ','))
                    "cfg t value\n" + eachValue (fun k t -> $"{k / 2} {t} {rows[k].[t]}")
                    eachValue (fun k t -> $"{k / 2} {t} {rows[k].[t]}") ] do
                  refused [ "20 configuration numbers"; "try --bin 2." ] defaults (Disk.save text)
                  let set = read (ReadOptions(Bin = 2)) (Disk.save text)
                  isMeanOf (Mock.fromOne rows |> Array.chunkBySize 2 |> Array.map Mock.mean) set.Data
                  Expect.isFalse ((String.concat " " set.Warnings).Contains "configuration number") "no doubt is left"
                  isMeanOf (Mock.fromOne rows) (read (ReadOptions(Bin = 1)) (Disk.save text)).Data

              let secondSource = Array.map2 (Array.map2 (fun a b -> 0.9 * a + 0.1 * b)) rows (Array.rev rows)
              let appended = Array.append rows secondSource |> Array.mapi (fun k row -> $"{k % 40} {spaced row}")

              refused
                  [ "40 configuration numbers"; "not independent" ]
                  defaults
                  (Disk.save (header + Disk.lines appended))
          }

          test "a light correlator may be a column in each file" {
              let folder, light = Disk.folder (), Mock.noisy 3 30 8 0.002 (fun t -> exp (-0.03 * t))

              let paths =
                  [ for k in 0..29 -> Disk.saveIn folder $"c.{k}" (Disk.utf8 (Disk.lines (Array.map string light[k]))) ]

              isMeanOf (Mock.fromOne light) (DataReader.Read(paths, defaults)).Data
              let replicas = DataReader.Read(paths, ReadOptions(FirstTime = 1))
              mentions [ "--axes time" ] (String.concat " " replicas.Warnings)
          }

          test "a third column of an unknown name may be the errors" {
              let path = Disk.save "# t mean sigma\n1 0.5 0.25\n2 0.25 0.125\n"
              refused [ "--columns error=3" ] defaults path
              let set = read (columns [ "error", "3" ]) path
              hasMoments [| 0.5; 0.25 |] [| [| 0.0625; 0.0 |]; [| 0.0; 0.015625 |] |] set.Data
          }

          test "a row of units lies between a header and its data" {
              for text in
                  [ "config,t,value\n-,[a],[1/a^3]\n" + eachValue (fun k t -> $"{k},{t},{rows[k].[t]}")
                    "t1,t2,t3,t4,t5,t6,t7\nfm,fm,fm,fm,fm,fm,fm\n" + Disk.table "," (Mock.fromOne rows) ] do
                  isMeanOf (Mock.fromOne rows) (read defaults (Disk.save text)).Data
          }

          test "a header is obeyed among many other names" {
              let names = String.concat " " [ for k in 1..40 -> $"jk{k}" ]

              let set =
                  $"# t mean err {names}\n" + byTime (fun t values -> $"{t} {8 - t} 0.5 {spaced values}")
                  |> Disk.save
                  |> read defaults

              let values, covariance, _ = ellipsoid set.Data
              Expect.equal (values[0], covariance[0].[0]) (7.0, 0.25) "time 1"
          }

          test "an error column shows jackknife samples that were read as raw" {
              let errors = Mock.covariance rows |> Array.mapi (fun t row -> sqrt row[t])

              let path =
                  Mock.jackknife rows
                  |> Array.transpose
                  |> Array.mapi (fun t values -> $"{t} {errors[t]} {spaced values}")
                  |> Disk.lines
                  |> Disk.save

              let warnings (kind: SampleKind) =
                  (read
                      (ReadOptions(Columns = readOnlyDict [ "time", "1"; "error", "2"; "sample", "3:" ], Samples = kind))
                      path)
                      .Warnings

              mentions [ "stated as"; "--samples" ] (Seq.exactlyOne (warnings SampleKind.Raw))
              Expect.isEmpty (warnings SampleKind.Jackknife) "once told"
          }

          test "times wrap round the source" {
              let shifted = Mock.ring |> Array.map (Array.permute (fun t -> (t + 3) % 8)) |> Disk.saveRows
              let expected = read (ReadOptions(Period = 8.0)) (Disk.saveRows Mock.ring)

              Expect.equal
                  (ellipsoid (read (ReadOptions(Period = 8.0, SourceTime = 3)) shifted).Data)
                  (ellipsoid expected.Data)
                  "the data"

              refused [ "halves"; "try --source-time 3" ] (ReadOptions(Period = 8.0)) shifted
          }

          test "a file for each configuration holds a column, or t, re and im" {
              let parts (imaginary: int -> float) (row: float[]) =
                  Disk.lines [ for t in 0..7 -> $"{t} {row[t]} {imaginary t}" ]

              for text in [ Array.map string >> Disk.lines; parts (float >> cos >> (*) 1e-9) ] do
                  isMeanOf (Mock.fromOne rows) (DataReader.Read(files text, defaults)).Data

              refusedAll [ "means with errors"; "--columns" ] defaults (files (parts (fun _ -> 0.01)))
              let pairs = files (Array.map (fun value -> $"{value} 0.0") >> Disk.lines)
              refusedAll [ "--axes time,0" ] defaults pairs
              isMeanOf (Mock.fromOne rows) (DataReader.Read(pairs, axes "time,0")).Data
          }

          test "a covariance may be a list of entries, whole or a triangle" {
              let used = Mock.fromOne rows
              let covariance = Mock.covariance used

              let mean =
                  "t value\n" + Disk.lines (Mock.mean used |> Array.mapi (fun i value -> $"{2 * i + 2} {value}"))
                  |> Disk.save

              for index, keep in [ id, (fun _ _ -> true); (+) 1, (<=); (fun i -> 2 * i + 2), (>=) ] do
                  let entries =
                      [ for i, j in List.allPairs [ 0..6 ] [ 0..6 ] do
                            if keep i j then
                                $"{index i} {index j} {covariance[i].[j]}" ]

                  isMeanOf used (read (ReadOptions(Covariance = Disk.save (Disk.lines entries))) mean).Data
          } ]
