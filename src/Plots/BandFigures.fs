/// Bounds against the scanned parameter.
module internal Spectral.Kernels.Plots.BandFigures

open System
open System.Text.RegularExpressions
open Spectral.Kernels

/// The bounds of one band, and the scans that they come from.
type Series = { Name: string; Scans: Scan list; Rows: Bound list }

[<Literal>]
let Smeared = "smeared spectral function ρ[κ]"

[<Literal>]
let private TruthPoints = 400

let ofScans (named: (string * Scan) list) : Series list =
    if named |> List.distinctBy (fun (_, scan) -> scan.Rows[0].At.IsSome) |> List.length > 1 then
        invalidArg "scans" "Some scans have values of x and some have none, so they share no axis."

    [ for name, group in List.groupBy fst named do
          let scans = List.map snd group

          { Name = name
            Scans = scans
            Rows = scans |> List.collect (_.Rows >> List.ofSeq) } ]

/// What every figure of bounds says of them.
let caption (series: Series list) : string list =
    Captions.sources [ for one in series -> one.Name, one.Scans ]
    @ List.collect (fun one -> Captions.exceptions one.Name one.Rows) series

/// Where x cannot tell the series apart, they stand side by side.
let private areSideBySide (series: Series list) : bool =
    match series |> List.collect _.Rows |> List.map _.At |> List.distinct with
    | [ Some _ ] -> series.Length > 1
    | places -> places = [ None ]

let private placedBounds
    (offset: Data -> Bound -> float)
    (series: Series list)
    : (string * Ribbon.PlacedBound list) list =
    let sideBySide = areSideBySide series

    [ for index, one in List.indexed series do
          let place (row: Bound) =
              if sideBySide then float (index + 1) else row.At.Value

          one.Name,
          [ for row in one.Rows -> { Ribbon.placeAt (place row) row with Offset = offset one.Scans.Head.Data row } ] ]

let private truthMarks (series: Series list) (truth: Spectrum) : Mark list =
    let valueAt (scan: Scan) (x: float) =
        try
            truth.Value(scan.Data, scan.Resolved.At x)
        with :? ArgumentException ->
            // A target that is valid at the scanned values need not be so between them.
            nan

    let curves, singles =
        List.zip series (placedBounds (fun _ _ -> 0.0) series)
        |> List.groupBy (fun (one, _) ->
            one.Scans |> List.map (_.Resolved.Summands >> List.map _.Kernel) |> List.distinct)
        |> List.map (fun (targets, group) ->
            targets.Length, (fst group.Head).Scans.Head, group |> List.collect (snd >> snd))
        |> List.partition (fun (targets, _, all) ->
            targets = 1 && all |> List.exists (fun s -> s.Bound.At <> all.Head.Bound.At))

    [ for _, scan, all in curves do
          let scanned = [| for placed in all -> placed.X |]
          let xs = evenly TruthPoints (Array.min scanned) (Array.max scanned) |> Array.append scanned
          truthMark (Curve Solid) (graph (valueAt scan) (xs |> Array.distinct |> Array.sort))
      truthMark
          (Dots Star)
          [ for _, scan, all in singles do
                for placed in all -> placed.X, DataFacts.valueOf scan.Data truth placed.Bound ] ]

let private isCentredOnX (target: Kernel) : bool =
    Regex.IsMatch(string target, @"^(gaussian|cauchy|pv|cauchy_like)\(x,[^()]*\)$")

let private drawing (series: Series list) (panels: Panel list) : Drawing =
    let scans = series |> List.collect _.Scans
    let targets = scans |> List.collect (_.Resolved.Summands >> List.map _.Kernel)

    { Title =
        match List.distinct [ for scan in scans -> string scan.Resolved ] with
        | [ quantity ] -> $"Bounds on {quantity}"
        | _ -> "Bounds on ρ[κ]"
      Caption =
        [ yield! caption series
          if series |> List.exists (fun one -> one.Rows.Length > 1) then
              "There are bounds at the scanned values of x alone. Straight lines join them, to guide the eye." ]
      X =
        if areSideBySide series then
            let place = series.Head.Rows.Head.At |> Option.fold (fun _ x -> $", at x = {short x}") ""

            let label =
                if series.Length = 1 then
                    "the one target, which holds no x"
                else
                    $"number in the legend{place}"

            linear label |> within (0.0, float series.Length + 1.0)
        else
            linear (if List.forall isCentredOnX targets then "centre x" else "x")
      Panels = panels }

let private bandPanel (series: Series list) (truth: Spectrum option) : Panel =
    let above = truth |> Option.map (truthMarks series) |> Option.defaultValue []
    Ribbon.panelOf Smeared above (placedBounds (fun _ _ -> 0.0) series)

let bands (series: Series list) (truth: Spectrum option) : Drawing =
    drawing series [ bandPanel series truth ]

/// The bands, and below them the same less the truth.
let aroundTruth (series: Series list) (truth: Spectrum) : Drawing =
    let shifted = placedBounds (fun data -> DataFacts.valueOf data truth) series

    let zero =
        truthMark (Curve Solid) [ for placed in shifted |> List.collect snd |> List.sortBy _.X -> placed.X, 0.0 ]

    drawing
        series
        [ bandPanel series (Some truth)
          { Ribbon.panelOf "bound − truth" [ zero ] shifted with Height = ShortPanel } ]

let widthOf (bound: Bound) : float = bound.UpperValue - bound.LowerValue

/// For each method, its narrowest interval at each x, and below it the input width that gave it.
let bestWidths (methods: (string * (float * Scan) list) list) (truth: Spectrum option) : Drawing =
    let best (scans: (float * Scan) list) =
        [ for row in 0 .. (snd scans.Head).Rows.Count - 1 ->
              [ for width, scan in scans -> width, scan.Rows[row] ]
              |> List.minBy (fun (_, bound) -> widthOf bound, bound.UpperValue, -bound.LowerValue) ]

    let chosen, series =
        List.unzip
            [ for name, scans in methods do
                  let widths, rows = List.unzip (best scans)
                  widths, { Name = name; Scans = List.map snd scans; Rows = rows } ]

    let widths =
        [ for index, (name, places) in List.indexed (placedBounds (fun _ _ -> 0.0) series) do
              let points = List.zip [ for place in places -> place.X ] chosen[index] |> List.sort

              for ink in [ Dots(Filled index); Curve Dotted ] do
                  mark $"{name}: best input width" (Colour.ofSeries index) ink points ]

    drawing series [ bandPanel series truth; panel ShortPanel (linear "best input width") widths ]
