/// Each way of saving or typing, on each of the example files.
module Spectral.Kernels.Files.Tests.SpellingTests

open System
open System.Globalization
open System.IO
open System.Text
open System.Text.RegularExpressions
open Expecto
open Spectral.Kernels
open Spectral.Kernels.Files

let private numbers (data: Data) : float list =
    [ for input in data.Inputs -> input.Value 0.7
      match data.Region with
      | Region.Box(lower, upper) -> yield! Seq.append lower upper
      | Region.Ellipsoid(values, covariance, chi2) -> yield! [ yield! values; yield! Seq.concat covariance; chi2 ] ]

/// An example's name, and how to read a copy of it.
let private examples: (string * (string -> DataSet)) list =
    [ "band.csv", read defaults
      "formulas.csv", read defaults
      "samples.txt", read (ReadOptions(Period = 24.0))
      "keyed.data", read (ReadOptions(Period = 24.0, Tag = "local"))
      "time-rows.txt", read (ReadOptions(Period = 24.0))
      "mean.csv", read (ReadOptions(Covariance = Disk.example "mean.cov"))
      "mean.cov", fun path -> read (ReadOptions(Covariance = path)) (Disk.example "mean.csv") ]

/// Rewrites each cell of the lines that are not comments, and joins them anew.
let private recell (separator: string) (change: string -> string) (text: string) : string =
    let rewrite (line: string) =
        if line.StartsWith '#' then
            line
        else
            Regex.Split(line, @"[ ,](?![^(]*\))") |> Array.map change |> String.concat separator

    text.TrimEnd().Split '\n' |> Array.map rewrite |> Disk.lines

let private ifNumber (change: string -> string) (cell: string) : string =
    if Regex.IsMatch(cell, @"^-?\d.*\.") then change cell else cell

let private scientific (cell: string) : string =
    (float cell).ToString("E12", CultureInfo.InvariantCulture)

let private encoded (encoding: Encoding) (text: string) : byte[] =
    Array.append (encoding.GetPreamble()) (encoding.GetBytes text)

let private edits: (string * (string -> string)) list =
    [ "CRLF", _.Replace("\n", "\r\n")
      "CR", _.Replace("\n", "\r")
      "no last line end", _.TrimEnd()
      "empty rows", _.Replace("\n", "\n\n,,,\n  \n")
      "comments", fun text -> "# the mean correlator, 1 2 3\n" + text.Replace("\n", " # checked\n")
      "titles", fun text -> "Mean correlator\nEnsemble A, run 3\n\n" + text
      "a code fence", fun text -> $"```csv\n{text}```\n"
      "commas", recell "," id
      "commas and spaces", recell " , " id
      "tabs", recell "\t" id
      "semicolons and decimal commas", recell ";" (ifNumber _.Replace('.', ','))
      "tabs and decimal commas", recell "\t" (ifNumber _.Replace('.', ','))
      "quotes", recell "," (fun cell -> "\"" + cell.Trim '"' + "\"")
      "quoted decimal commas", recell "," (ifNumber (fun cell -> "\"" + cell.Replace('.', ',') + "\""))
      "a separator at each line's end", recell ";" id >> _.Replace("\n", ";\n")
      "Fortran exponents", recell "," (ifNumber (scientific >> _.Replace('E', 'D')))
      "Fortran exponents without a letter", recell "," (ifNumber (scientific >> _.Replace("E", "")))
      "a Unicode minus", _.Replace('-', '\u2212')
      "no-break spaces", _.Replace(" ", "\u00a0 ").Replace("\n", "\u00a0\n")
      "capitals and centre", _.Replace("center", "centre").ToUpperInvariant().Replace("LOCAL", "local") ]

let private encodings: (string * (string -> byte[])) list =
    [ "a byte-order mark", encoded Encoding.UTF8
      "UTF-16", encoded Encoding.Unicode
      "big-endian UTF-16", encoded Encoding.BigEndianUnicode
      "UTF-16 without a mark", encoded (UnicodeEncoding(false, false))
      "UTF-32", encoded Encoding.UTF32
      "a legacy code page", fun text -> Encoding.Latin1.GetBytes("Données à Orléans\n" + text.Replace('-', '\u0096'))
      "gzip", Disk.utf8 >> Disk.gzip
      "gzip in two members", fun text -> Array.collect (Disk.utf8 >> Disk.gzip) [| text[..99]; text[100..] |]
      for name, edit in edits do
          name, edit >> Disk.utf8 ]

let private withErrors: (string * float * float) list =
    [ "0.305(12)", 0.305, 0.012
      "-0.305(12)", -0.305, 0.012
      "3.05(12)e-7", 3.05e-7, 0.12e-7
      "3.05e-7(12)", 3.05e-7, 0.12e-7
      "12.3(1.5)", 12.3, 1.5
      "305(12)", 305.0, 12.0
      "0,305(12)", 0.305, 0.012
      "0.305 ± 0.012", 0.305, 0.012
      "0.305+/-0.012", 0.305, 0.012 ]

[<Tests>]
let tests: Test =
    testList
        "as saved and typed"
        [ for file, readCopy in examples do
              let clean = lazy (numbers (readCopy (Disk.example file)).Data)

              for name, encode in encodings do
                  test $"{file} with {name}" {
                      let copy = File.ReadAllText(Disk.example file) |> encode |> Disk.saveBytes "copy.dat"
                      Expect.equal (numbers (readCopy copy).Data) clean.Value "the numbers"
                  }

              test $"{file} in other locales" {
                  let expected, before = clean.Value, CultureInfo.CurrentCulture
                  let other = CultureInfo.InvariantCulture.Clone() :?> CultureInfo

                  other.NumberFormat <-
                      NumberFormatInfo(
                          NumberDecimalSeparator = ",",
                          NumberGroupSeparator = ".",
                          NegativeSign = "\u2212"
                      )

                  try
                      CultureInfo.CurrentCulture <- other
                      Expect.equal (numbers (readCopy (Disk.example file)).Data) expected "the numbers"
                  finally
                      CultureInfo.CurrentCulture <- before
              }

          for text, value, error in withErrors do
              test $"{text} is a value and its error" {
                  for file in [ $"t;value\n1;{text}\n"; $"t value\n1 {text}\n" ] do
                      hasMoments [| value |] [| [| error * error |] |] (read defaults (Disk.save file)).Data
              }

          testPropertyWithConfig seeded "every double is read back exactly" (fun (bits: int64) (shift: int) ->
              let number = BitConverter.Int64BitsToDouble(bits * 0x2545F4914F6CDD1DL + int64 shift)
              Double.IsNaN number || NumberText.Parse((string number).AsSpan()).Value = number)

          test "what only resembles a number is a word" {
              for text in
                  [ "1-"
                    "(1)"
                    "1-100"
                    "1.2.3"
                    "1,234.5"
                    "0.3(1)(2)"
                    "0.3()"
                    "0.3(-1)"
                    "1e"
                    "0x10"
                    "1 2"
                    "." ] do
                  Expect.equal (NumberText.Parse(text.AsSpan())).Kind CellKind.Word text
          } ]
