/// Small problems, scratch folders, and what a page tells Plotly to draw.
[<AutoOpen>]
module Spectral.Kernels.PlotTests.Common

open System
open System.Diagnostics
open System.IO
open System.Net
open System.Text.Json
open System.Text.Json.Nodes
open System.Text.RegularExpressions
open Expecto
open Spectral.Kernels
open Spectral.Kernels.Plots
open Paper.Models

let succeeded (result: Result<'T, 'E>) : 'T =
    result |> Result.defaultWith (box >> string >> failtest)

let near (tolerance: float) (expected: float) (actual: float) : unit =
    if not (abs (actual - expected) <= tolerance) then
        failtest $"Expected {expected} to within {tolerance}, but got {actual}."

let gaussianAt (width: float) (distance: float) : float =
    exp (-0.5 * (distance / width) ** 2.0) / (sqrt (2.0 * Math.PI) * width)

let cauchyAt (width: float) (distance: float) : float =
    width / Math.PI / (distance ** 2.0 + width ** 2.0)

/// The toy spectrum, smeared by a formula that is not the library's.
let toySmeared (shape: float -> float) (x: float) : float = shape (x - 0.5) + 2.0 * shape (x - 4.0)

let toyScan (method: Method) (at: float list) : Scan =
    Bounds.scanBy method (cauchyBand 60 1.5) at (Smearing.gaussian 1.0) |> succeeded

/// A plain function in the target leaves its bounds sampled.
let sampledScan () : Scan =
    Smearing.gaussian 1.0 * Kernel.ofFunction (fun _ -> 1.2)
    |> Bounds.scan (cauchyBand 60 1.5) (evenly 11 0.0 5.0)
    |> succeeded

/// The upper bound is infinite where the target decays more slowly than exp(−ω): at x = 0.5 and 0.75.
let partlyInfiniteScan () : Scan =
    Kernel.parse "exp(-x*w)"
    |> succeeded
    |> Bounds.scan (noisyCorrelator 1 |> Data.withSupport 0.27 infinity) [ 0.5; 0.75; 1.25; 1.5; 2.5 ]
    |> succeeded

/// Panels count from 1, at the top. Breaks in a curve are left out of its points.
type Trace = { Name: string; Panel: int; Json: JsonNode; Points: (float * float) list }

let private traceOf (json: JsonNode) : Trace =
    let numbers (axis: string) =
        [ for item in json[axis].AsArray() ->
              if item.GetValueKind() = JsonValueKind.Number then item.GetValue<float>() else nan ]

    { Name = string json["name"]
      Panel = max 1 (int ("0" + (string json["yaxis"]).TrimStart 'y'))
      Json = json
      Points = List.zip (numbers "x") (numbers "y") |> List.filter (fun (x, y) -> Double.IsFinite(x + y)) }

type Drawn(figure: Figure) =
    let page = Page.html "" [ figure ]

    let inside (pattern: string) =
        Regex.Match(page, pattern).Groups[1].Value

    let json = JsonNode.Parse(inside "<script type=\"application/json\">(.*?)</script>")
    member val Traces: Trace list = [ for trace in json["data"].AsArray() -> traceOf trace ]
    member val Caption: string = WebUtility.HtmlDecode(inside "<figcaption>(.*?)</figcaption>")
    member _.Layout: JsonNode = json["layout"]

    member private this.Named (name: string) (keep: Trace -> bool) : Trace list =
        match
            this.Traces
            |> List.filter (fun trace -> trace.Name.StartsWith(name, StringComparison.Ordinal) && keep trace)
        with
        | [] -> failtest $"{name} is not drawn so among %A{this.Traces |> List.map _.Name |> List.distinct}."
        | found -> found

    member this.Areas(name: string) : Trace list =
        this.Named name (fun trace -> not (isNull trace.Json["fill"]))

    member this.Dots(name: string) : Trace list =
        this.Named name (fun trace -> string trace.Json["mode"] = "markers")

    member this.Curves(name: string, panel: int) : Trace list =
        this.Named name (fun trace ->
            trace.Panel = panel && string trace.Json["mode"] = "lines" && isNull trace.Json["fill"])

    member this.Curve(name: string, panel: int) : (float * float) list =
        (List.exactlyOne (this.Curves(name, panel))).Points

let inFolder (work: string -> 'T) : 'T =
    let folder = Directory.CreateTempSubdirectory "kernels-plots-"

    try
        work folder.FullName
    finally
        folder.Delete true

type Run = { Exit: int; Output: string; Error: string }

let run (folder: string) (program: string) (arguments: string list) : Run =
    let start =
        ProcessStartInfo(
            program,
            arguments,
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true
        )

    use child = Process.Start start
    let output, error = child.StandardOutput.ReadToEndAsync(), child.StandardError.ReadToEndAsync()

    if not (child.WaitForExit(TimeSpan.FromMinutes 5.0)) then
        child.Kill true
        failtest $"{program} hangs."

    { Exit = child.ExitCode; Output = output.Result; Error = error.Result }

/// Runs the command that was built beside these tests, or the file that KERNELS_COMMAND names.
let kernels (folder: string) (arguments: string list) : Run =
    match Environment.GetEnvironmentVariable "KERNELS_COMMAND" with
    | null
    | "" -> run folder "dotnet" (Path.Combine(AppContext.BaseDirectory, "kernels.dll") :: arguments)
    | file -> run folder file arguments

/// The toy's band at two widths, as the text of a file.
let bandFile: string =
    [ "kernel,center,width,lower,upper"
      for width, center in List.allPairs [ 1.0; 1.5 ] (evenly 33 -6.0 10.0) do
          FormattableString.Invariant $"cauchy,{center},{width},{cauchyLower width center},{cauchyUpper width center}" ]
    |> String.concat "\n"
