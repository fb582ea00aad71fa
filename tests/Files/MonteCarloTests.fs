/// Thermal data as the programs of quantum Monte Carlo save them.
module Spectral.Kernels.Files.Tests.MonteCarloTests

open System
open System.Text.RegularExpressions
open Expecto
open Spectral.Kernels
open Spectral.Kernels.Files

let private beta: float = 10.0
let private fermion: ReadOptions = ReadOptions(Thermal = ThermalKind.Fermion)
let private boson: ReadOptions = ReadOptions(Thermal = ThermalKind.Boson)

let private save (header: string) (rows: seq<float list>) : string =
    Disk.save (header + "\n" + Disk.lines (Seq.map (Disk.row " ") rows))

/// The frequency and the two parts of 1/(iωₙ − 0.5).
let private pole (n: int) : float list =
    let nu = float (2 * n + 1) * Math.PI / beta
    [ nu; -0.5 / (0.25 + nu * nu); -nu / (0.25 + nu * nu) ]

let private poles: float list list = List.init 4 pole

/// A fermion's state at 0.5, and a boson's, at a time.
let private green (t: float) : float =
    exp (-0.5 * t) / (1.0 + exp (-0.5 * beta))

let private susceptibility (t: float) : float =
    0.5 * cosh (0.5 * (t - beta / 2.0)) / sinh (0.25 * beta)

/// The frequency, and the Fourier transform of the boson's data by the midpoint rule.
let private transformed (n: int) : float list =
    let omega, step = 2.0 * Math.PI * float n / beta, beta / 20_000.0
    let times = Seq.init 20_000 (fun k -> (float k + 0.5) * step)
    [ omega; step * (times |> Seq.sumBy (fun t -> cos (omega * t) * susceptibility t)) ]

let private hasErrors (values: float list) (errors: float list) (set: DataSet) : unit =
    let row (i: int) (error: float) =
        Array.init errors.Length (fun j -> if i = j then error * error else 0.0)

    hasMoments (List.toArray values) (List.mapi row errors |> List.toArray) set.Data

let private hasPoles (realError: float) (imaginaryError: float) (set: DataSet) : unit =
    hasErrors (List.collect List.tail poles) (List.collect (fun _ -> [ realError; imaginaryError ]) poles) set

/// The value that the refusal says to try for this option.
let private advised (option: string) (options: ReadOptions) (path: string) : string =
    let message =
        try
            failtest $"It was read as {(read options path).Format}."
        with :? InputException as error ->
            error.Message

    mentions [ $"try {option} " ] message
    Regex.Match(message, $@"try {option} (\S+)\.$").Groups[1].Value

let private errorTests: Test list =
    [ test "each part has its own error, in columns or in a second file" {
          let own = save "frequency re im im_error re_error" [ for row in poles -> row @ [ 0.5; 0.25 ] ]
          hasPoles 0.25 0.5 (read fermion own)
          refused [ "im-error" ] fermion (save "frequency re im re-error" [ for row in poles -> row @ [ 0.5 ] ])
          let values = save "frequency re im" poles

          for errors, second in
              [ save "" [ for row in poles -> [ row.Head; 0.25; 0.5 ] ], 0.5
                save "" [ for _ in poles -> [ 0.25; 0.5 ] ], 0.5
                save "" [ for k in 0..3 -> [ (if k = 2 then 1e-9 else 0.0); 0.25; 0.125 ] ], 0.125
                save "# wn im_err re_err" [ for row in poles -> [ row.Head; 0.5; 0.25 ] ], 0.5
                save "" [ for row in poles -> [ Math.Round(row.Head, 5); 0.25 ] ], 0.25
                save "" [ for _ in poles -> [ 0.25 ] ], 0.25 ] do
              let set = read (ReadOptions(Thermal = ThermalKind.Fermion, ErrorFile = errors)) values
              hasPoles 0.25 second set
              Expect.equal set.Sources.Count 2 "both files are recorded"
      }

      test "a file of errors that belongs to other data is refused" {
          let refuses (parts: string list) (errors: float list list) =
              let options = ReadOptions(Thermal = ThermalKind.Fermion, ErrorFile = save "" errors)
              refused parts options (save "frequency re im" poles)

          refuses [ "4 rows" ] [ for row in poles.Tail -> [ row.Head; 0.25 ] ]
          refuses [ "belong together" ] [ for row in poles -> [ 2.0 * row.Head; 0.25 ] ]
          refuses [ "belong together" ] [ for row in List.rev poles -> [ row.Head; 0.25; 0.5 ] ]
          refuses [ " with "; "positive" ] [ for row in poles -> [ row.Head; 0.25; -0.5 ] ]
          let onePart = save "frequency re-error" [ for row in poles -> [ row.Head; 0.25 ] ]
          let options = ReadOptions(Thermal = ThermalKind.Fermion, ErrorFile = onePart)
          refused [ "one part alone" ] options (save "frequency re im" poles)
      }

      test "one error serves every value, and never replaces the file's own" {
          hasPoles 0.25 0.25 (read (ReadOptions(Thermal = ThermalKind.Fermion, Error = 0.25)) (save "wn re im" poles))
          let options, rows = ReadOptions(Error = 0.25, Scale = 2.0), [ for t in 1.0 .. 5.0 -> [ t; green t ] ]

          for header in [ ""; "t G" ] do
              hasErrors [ for row in rows -> 2.0 * row[1] ] (List.replicate 5 0.5) (read options (save header rows))

          let withThird = [ for row in rows -> row @ [ 0.125 ] ]
          refused [ "--error"; "of its own" ] options (save "t G error" withThird)
          refused [ "--columns time=1,value=2" ] options (save "" withThird)
          refused [ "--error"; "samples" ] options (Disk.saveRows Mock.samples)
          refused [ "one of them" ] (ReadOptions(Error = 1.0, Covariance = "c")) (save "" rows)
          refused [ "positive" ] (ReadOptions(Error = 0.0)) (save "" rows)
      }

      test "an imaginary part beside a mean is held against its error" {
          let warnings (imaginary: float) =
              let path = save "t re im error" [ for t in 1.0 .. 5.0 -> [ t; green t; imaginary; 1e-4 ] ]
              let set = read (ReadOptions(Errors = ErrorKind.Sigma)) path
              hasErrors [ for t in 1.0 .. 5.0 -> green t ] (List.replicate 5 1e-4) set
              String.concat " " set.Warnings

          mentions [ "imaginary"; "0.001 ± 0.0001" ] (warnings 1e-3)
          Expect.equal (warnings 2e-4) "" "noise"
      } ]

let private timeTests: Test list =
    [ test "every Nth time counts from the first that is asked for" {
          let set = read (ReadOptions(Times = TimeRange(2.0, 7.0), Every = 2)) (Disk.saveRows Mock.samples)
          isMeanOf (Mock.columns [ 2; 4; 6 ] Mock.samples) set.Data
          refused [ "--every" ] (ReadOptions(Every = 0)) (Disk.saveRows Mock.samples)
      }

      test "every second time does not hide an oscillation" {
          let rows = Mock.noisy 1 100 16 0.01 (fun t -> Mock.decaying t * (1.0 - 0.4 * cos (Math.PI * t)))
          let set = read (ReadOptions(Every = 2)) (Disk.saveRows rows)
          mentions [ "--every"; "--oscillating -1" ] (String.concat " " set.Warnings)
      }

      test "advice for too many times keeps the whole range" {
          for count in [ 513; 1025; 20_001 ] do
              let times = List.init count (fun k -> beta * float k / float (count - 1))
              let path = save "tau G error" [ for t in times -> [ t; green t; 1e-4 ] ]
              let every = advised "--every" (ReadOptions(Thermal = ThermalKind.Fermion, Period = beta)) path
              let set = read (ReadOptions(Thermal = ThermalKind.Fermion, Period = beta, Every = int every)) path
              Expect.equal (Seq.head set.Times, Seq.last set.Times) (0.0, beta) "the ends"
      }

      test "advice for thermal samples leaves fewer times than samples, over the whole range" {
          let path = Disk.saveRows (Mock.noisy 1 40 601 0.01 (fun t -> green (t / 60.0)))
          let every = advised "--every" (ReadOptions(Thermal = ThermalKind.Fermion, Period = 600.0)) path
          let set = read (ReadOptions(Thermal = ThermalKind.Fermion, Period = 600.0, Every = int every)) path
          Expect.equal (Seq.last set.Times) 600.0 "the last time"
          refused [ "singular"; "--every" ] (ReadOptions(Thermal = ThermalKind.Fermion, Period = 600.0, Every = 2)) path
      }

      test "times that were rounded are folded as the slices of their period" {
          let period, rows = 10.0 / 3.0, Mock.ring
          let folded = rows |> Array.map (fun row -> [| for t in 1..4 -> (row[t] + row[8 - t]) / 2.0 |])

          let saved (format: string) =
              let names = [ for k in 0..7 -> "tau=" + (period * float k / 8.0).ToString format ]
              Disk.save (String.concat " " names + "\n" + Disk.table " " rows)

          for format, range in [ "F6", null; "G6", null; "F6", TimeRange(0.416667, 1.666667, 0.416667) ] do
              let set = read (ReadOptions(Thermal = ThermalKind.Boson, Period = period, Times = range)) (saved format)
              isMeanOf folded set.Data
              allNear 1e-15 [ for k in 1..4 -> period * float k / 8.0 ] set.Times

          refused [ "other half" ] (ReadOptions(Thermal = ThermalKind.Boson, Period = 3.334)) (saved "F6")
      }

      test "a first time that contradicts the header is named" {
          let warnings (first: int) (header: string) =
              let path = Disk.save (header + "\n" + Disk.table " " (Mock.fromOne Mock.samples))
              String.concat " " (read (ReadOptions(FirstTime = first)) path).Warnings

          mentions [ "'t1'"; "time 3" ] (warnings 3 "t1 t2 t3 t4 t5 t6 t7")
          mentions [ "'C0'"; "time 1" ] (warnings 1 "C0 C1 C2 C3 C4 C5 C6")
          Expect.equal (warnings 1 "t1 t2 t3 t4 t5 t6 t7") "" "they agree"
          Expect.equal (warnings 1 "0 1 2 3 4 5 6") "" "the numbers of pandas state no times"
      } ]

let private frequencyTests: Test list =
    [ test "the lowest frequencies are kept, in whatever order they stand" {
          let path = save "wn re im error" [ for n in 599..-1..-600 -> pole n @ [ 0.25 ] ]
          hasPoles 0.25 0.25 (read (ReadOptions(Thermal = ThermalKind.Fermion, Frequencies = 4)) path)
          let count = int (advised "--frequencies" fermion path)
          let set = read (ReadOptions(Thermal = ThermalKind.Fermion, Frequencies = count)) path
          Expect.equal set.Data.Inputs.Count (2 * count) "the advice works"
          refused [ "600 of its" ] (ReadOptions(Thermal = ThermalKind.Fermion, Frequencies = 601)) path
          refused [ "--every" ] (ReadOptions(Thermal = ThermalKind.Fermion, Every = 2)) path
      }

      test "a table without a header is told its columns" {
          for row, second in
              [ (fun values -> values @ [ 0.25 ]), 0.25
                (fun values -> values @ [ 0.25; 0.5 ]), 0.5
                (fun values -> 1.0 :: values @ [ 0.25; 0.5 ]), 0.5 ] do
              for period in [ Nullable(); Nullable beta ] do
                  let path = save "" (List.map row poles)
                  let pairs = advised "--columns" (ReadOptions(Thermal = ThermalKind.Fermion, Period = period)) path
                  let columns = readOnlyDict [ for pair in pairs.Split ',' -> pair.Split('=')[0], pair.Split('=')[1] ]
                  hasPoles 0.25 second (read (ReadOptions(Thermal = ThermalKind.Fermion, Columns = columns)) path)
      }

      test "times in the middle of their slices are no frequencies" {
          let times = [ 0.25..0.5..9.75 ]
          let path = save "" [ for t in times -> [ t; green t; 0.25 ] ]

          Expect.sequenceEqual
              (read (ReadOptions(Thermal = ThermalKind.Fermion, Period = beta)) path).Times
              times
              "times"
      }

      test "a boson's inputs at frequencies are the Fourier transform of those at times" {
          let rows = List.init 5 transformed

          for path in
              [ save "frequency re error" [ for row in rows -> row @ [ 0.25 ] ]
                save "frequency re im error" [ for row in rows -> row @ [ 0.125; 0.25 ] ] ] do
              let set = read boson path
              hasErrors (List.map List.last rows) (List.replicate 5 0.25) set
              allNear 1e-6 (List.map List.last rows) [ for input in set.Data.Inputs -> input.Value 0.5 ]
      }

      test "what is no boson's data at frequencies is refused" {
          let rows = List.init 5 transformed

          let changed (change: int -> float list -> float list) =
              save "frequency re im error" (rows |> List.mapi (fun n row -> change n row @ [ 1e-3 ]))

          refused [ "indices" ] boson (changed (fun n row -> [ float n; row[1]; 0.0 ]))
          refused [ "fermion's" ] boson (changed (fun n row -> [ (pole n).Head; row[1]; 0.0 ]))
          refused [ "try --scale -1" ] boson (changed (fun _ row -> [ row[0]; -row[1]; 0.0 ]))
          refused [ "line 2"; "imaginary" ] boson (changed (fun _ row -> row @ [ 0.1 ]))
          let otherBeta = ReadOptions(Thermal = ThermalKind.Boson, Period = 12.0)
          refused [ "line 3"; "--period" ] otherBeta (changed (fun _ row -> row @ [ 0.0 ]))
          refused [ "frequency=1,re=2,error=3"; "--period" ] boson (save "" [ for row in rows -> row @ [ 1e-3 ] ])
      }

      test "samples are not read at frequencies" {
          let columns = readOnlyDict [ "frequency", "1"; "sample", "2:" ]
          let options = ReadOptions(Thermal = ThermalKind.Boson, Period = beta, Columns = columns)
          refused [ "Matsubara" ] options (save "" poles)
          let samples = Correlator.ofSamples Sampling.Raw [ 0.0 .. 7.0 ] Mock.samples

          Expect.throwsT<ArgumentException>
              (fun () -> Correlator.withModel Model.bosonMatsubara samples |> ignore)
              "arrays"
      } ]

[<Tests>]
let tests: Test = testList "Monte Carlo files" (errorTests @ timeTests @ frequencyTests)
