/// The option --plot, in a process of its own.
module Spectral.Kernels.PlotTests.CommandTests

open System
open System.IO
open System.Text.RegularExpressions
open Expecto

let private target: string list = [ "--target"; "gaussian"; "--width"; "1"; "--at"; "0.5,2.5" ]

let private withBand (name: string) (work: string -> unit) : unit =
    inFolder (fun folder ->
        File.WriteAllText(Path.Combine(folder, name), bandFile)
        work folder)

let private titles (path: string) : string list =
    [ for found in Regex.Matches(File.ReadAllText path, "<h2>(.*?)</h2>") -> found.Groups[1].Value ]

let private pages: (string list * string list) list =
    [ [ "bound" ], [ "Bounds on ρ[gaussian(x,1)]"; "Why the bound on ρ[gaussian(2.5,1)] holds" ]
      [ "bound"; "--method"; "rk" ], [ "Bounds on"; "Why"; "The weights of rk"; "against the input width" ]
      [ "bound"; "--method"; "tikhonov"; "--trials" ],
      [ "(0.5,1)] against the regulator"; "(2.5,1)] against the regulator" ]
      [ "compare"; "--method"; "sip,rk" ], [ "Bounds on" ]
      [ "compare"; "--method"; "sip,rk"; "--each-width" ], [ "Bounds on"; "against the input width" ] ]

[<Tests>]
let tests: Test =
    testList
        "--plot"
        [ for arguments, expected in pages do
              test (String.concat " " arguments + " replaces the page, and prints what it prints without one") {
                  withBand "band.csv" (fun folder ->
                      let command, page = arguments @ "band.csv" :: target, Path.Combine(folder, "page.html")
                      File.WriteAllText(page, "old")
                      let plotted = kernels folder (command @ [ "--plot"; "page.html" ])
                      Expect.equal plotted { kernels folder command with Exit = 0 } "the run"
                      Expect.hasLength (titles page) expected.Length "figures"
                      List.iter2 (fun title part -> Expect.stringContains title part "title") (titles page) expected
                      Expect.hasLength (Directory.GetFiles folder) 2 "no draft is left")
              }

          for cause, options in
              [ "is the input", [ "--plot"; "band.html" ]
                "the same file", [ "--plot"; "out.html"; "--output"; "./out.html" ]
                "ends in .html", [ "--plot"; "band.png" ]
                "does not exist", [ "--plot"; "nowhere/page.html" ] ] do
              test $"a bad place is refused before the scan: {cause}" {
                  withBand "band.html" (fun folder ->
                      let refused = kernels folder ([ "bound"; "band.html" ] @ target @ options)
                      Expect.equal (refused.Exit, refused.Output) (2, "") "refused"
                      Expect.stringContains refused.Error cause "cause"

                      Expect.equal
                          (Directory.GetFiles folder |> Array.map File.ReadAllText)
                          [| bandFile |]
                          "nothing changed")
              }

          test "the plotting libraries are needed for a plot alone, and a failed plot leaves the old page" {
              withBand "band.csv" (fun folder ->
                  for file in Directory.GetFiles AppContext.BaseDirectory do
                      if not (Regex.IsMatch(Path.GetFileName file, "Plot|Giraffe|Newtonsoft|DynamicObj")) then
                          File.Copy(file, Path.Combine(folder, Path.GetFileName file))

                  let command, page =
                      [ "kernels.dll"; "bound"; "band.csv" ] @ target, Path.Combine(folder, "page.html")

                  File.WriteAllText(page, "old")
                  Expect.equal (run folder "dotnet" command).Exit 0 "without a plot"

                  Expect.stringContains
                      (run folder "dotnet" (command @ [ "--plot"; page ])).Error
                      "Spectral.Kernels.Plots"
                      "with one"

                  Expect.equal (File.ReadAllText page) "old" "the old page")
          } ]
