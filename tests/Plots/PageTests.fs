/// Pages as a browser shows them.
module Spectral.Kernels.PlotTests.PageTests

open System
open System.IO
open System.Xml.Linq
open Expecto
open Spectral.Kernels
open Spectral.Kernels.Plots

/// Labels hold a zero-width space after each ampersand.
let private visible (text: string) : string = text.Replace("\u200B", "")

let private svgTexts (figure: Browser.SeenFigure) : string list =
    let root = XDocument.Parse(figure.Svg).Root
    Expect.equal root.Name.LocalName "svg" "the saved file"
    [ for text in root.Descendants(root.Name.Namespace + "text") -> visible text.Value ]

let private hostile: string list =
    [ "</script><script>injected()</script>"
      "<img src=x onerror=injected()>"
      "<!--<script>"
      "<b>bold</b><br><a href='#'>link</a>"
      "a&b &amp; &lt;b&gt; &nosuch; &#60;"
      "\"quoted' \\u003c $\\alpha$ %{x} `${injected()}`" ]

[<Tests>]
let tests: Test =
    testList
        "in Chromium"
        [ test "every figure of the paper draws offline, labels its axes, and saves itself as SVG" {
              let page = Browser.visit (fun () -> Page.html Paper.Figures.title (Paper.Figures.all ()))
              Expect.equal page.Title Paper.Figures.title "title"
              let numbers = [ for figure in page.Figures -> figure.Title.Substring(0, "Figure 1".Length) ]
              Expect.equal (List.distinct numbers) [ for number in 1..9 -> $"Figure {number}" ] "all nine"

              for figure in page.Figures do
                  Expect.isGreaterThanOrEqual figure.Traces (max 1 figure.Panels) figure.Title
                  Expect.hasLength figure.AxisLabels (figure.Panels + 1) $"a label for each axis of {figure.Title}"
                  Expect.stringContains ((String.concat " " figure.Caption).ToLowerInvariant()) "assume" figure.Title
                  Expect.stringEnds figure.FileName ".svg" figure.Title
                  Expect.containsAll (svgTexts figure) (Array.append figure.AxisLabels figure.Legend) figure.Title
          }

          test "infinite and sampled bands are patterned, on the page and in the SVG, and a proved one is not" {
              let scans = [ toyScan Method.sip [ 0.0; 1.0 ]; partlyInfiniteScan (); sampledScan () ]
              let page = Browser.visit (fun () -> Page.html "" (List.map Plot.band scans))

              Expect.equal
                  [ for figure in page.Figures ->
                        List.ofArray figure.Legend, figure.Patterns > 0, figure.Svg.Contains "<pattern" ]
                  [ [ "sip: proved" ], false, false
                    [ "sip: proved"; "sip: no finite limit" ], true, true
                    [ "sip: sampled, not proved" ], true, true ]
                  "legends and patterns"
          }

          test "markup in any text stays text" {
              let scan = toyScan Method.sip [ 0.0; 1.0 ]

              let figureOf (text: string) =
                  Plot.bands [ text, scan ] |> Plot.withTitle text |> Plot.withNote text |> Plot.withLabels text text

              let title = "</title>" + String.concat " " hostile
              let page = Browser.visit (fun () -> Page.html title (List.map figureOf hostile))
              Expect.equal page.Title title "the page's title"

              for text, figure in List.zip hostile (List.ofArray page.Figures) do
                  let labels = [ text + ": proved"; text; text ]

                  Expect.equal
                      (figure.Title, Array.last figure.Caption, figure.Markup)
                      (text, text, 0)
                      "title and caption"

                  Expect.equal
                      (Seq.append figure.Legend figure.AxisLabels |> Seq.map visible |> List.ofSeq)
                      labels
                      "labels"

                  Expect.containsAll (svgTexts figure) labels "labels in the SVG"
          }

          test "the probe notices markup that was not escaped" {
              let page () =
                  Page.html "" [ Plot.band (toyScan Method.sip [ 0.0 ]) ]

              let seen = Browser.watch (fun () -> (page ()).Replace("<h2>", "<h2><img src=x onerror=injected()>"))
              Expect.contains seen.Faults "text ran as a script" "the script"
              Expect.exists seen.Faults (fun fault -> fault.StartsWith "tried to load") "the request"
              Expect.isGreaterThan seen.Figures[0].Markup 0 "the element"
          }

          test "a file's name and a formula stay text through the command" {
              // Windows allows no angle brackets in a name.
              let name =
                  if OperatingSystem.IsWindows() then
                      "a&amp;b 'c'.csv"
                  else
                      "<img src=x onerror=injected()><!--&amp;\".csv"

              let formula = "w^2*gaussian(x,1)/(1+w)"

              let page =
                  Browser.visit (fun () ->
                      inFolder (fun folder ->
                          File.WriteAllText(Path.Combine(folder, name), bandFile)

                          let command =
                              kernels
                                  folder
                                  [ "bound"; name; "--target"; formula; "--at"; "1,2"; "--plot"; "page.html" ]

                          Expect.equal command.Exit 0 command.Error
                          File.ReadAllText(Path.Combine(folder, "page.html"))))

              Expect.equal
                  (page.Title, page.Figures[0].Title)
                  ($"Bounds from {name}", $"Bounds on ρ[{formula}]")
                  "titles"

              for figure in page.Figures do
                  Expect.contains figure.Caption $"Data: {name} (band)." "caption"
                  Expect.equal figure.Markup 0 "markup"
          } ]
