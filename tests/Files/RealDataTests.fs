/// Real lattice data in ../shared/cases, against statistics computed elsewhere. Skipped without that folder.
module Spectral.Kernels.Files.Tests.RealDataTests

open System.IO
open System.Text.Json
open Expecto
open Spectral.Kernels.Files

let private case (name: string) : string =
    let path = Path.Combine(Disk.repository, "..", "shared", "cases", name)
    if File.Exists path then path else skiptest "../shared/cases is not there"

let private correlators: (string * ReadOptions) list =
    [ "etas.data", ReadOptions(Period = 64.0, Times = TimeRange(2.0, 32.0))
      "etas-Ds.h5", ReadOptions(Period = 64.0, Times = TimeRange(2.0, 32.0, 2.0), Tag = "Ds")
      "charmonium.json.gz", ReadOptions(Period = 64.0, Times = TimeRange(1.0, 12.0), Element = MatrixElement(0, 0))
      "f_P.json.gz", ReadOptions(Times = TimeRange(8.0, 17.0)) ]

let private numbers (list: JsonElement) : float[] =
    [| for number in list.EnumerateArray() -> number.GetDouble() |]

[<Tests>]
let tests: Test =
    testList
        "real data"
        [ for name, options in correlators do
              test name {
                  use document = JsonDocument.Parse(File.ReadAllText(case "correlators.json"))
                  let stored = document.RootElement.GetProperty name
                  let errors = numbers (stored.GetProperty "errors")

                  let covariance =
                      [| for row in stored.GetProperty("correlation").EnumerateArray() -> numbers row |]
                      |> Array.mapi (fun i -> Array.mapi (fun j entry -> entry * errors[i] * errors[j]))

                  let set = read options (case name)
                  hasMoments (numbers (stored.GetProperty "mean")) covariance set.Data

                  let expected =
                      [ if name <> "charmonium.json.gz" then
                            "--first-time"
                        // The Ds is staggered, and its even times alone are only compared here.
                        if options.Tag = "Ds" then
                            "--oscillating -1"
                        // Its last times are at the boundary of a Schrödinger functional.
                        if name = "f_P.json.gz" then
                            "The times after 17" ]

                  Expect.equal set.Warnings.Count expected.Length "warnings"
                  mentions expected (String.concat " " set.Warnings)
              } ]
