/// Bounds against the scanned parameter.
module internal Spectral.Kernels.Plots.BandFigures

open System
open Spectral.Kernels

/// The bounds of one band, and the scans that they come from.
type Series = { Name: string; Scans: Scan list; Rows: Bound list }

[<Literal>]
let Smeared = "smeared spectral function ρ[κ]"

[<Literal>]
let private TruthPoints = 400

let ofScans (named: (string * Scan) list) : Series list =
    [ for name, group in List.groupBy fst named do
          let scans = List.map snd group
          { Name = name; Scans = scans; Rows = scans |> List.collect (_.Rows >> List.ofSeq) } ]

/// What every figure of bounds says of them.
let caption (series: Series list) : string list =
    Words.sources [ for one in series -> one.Name, one.Scans ]
    @ List.collect (fun one -> Words.exceptions one.Name one.Rows) series

/// Targets without x stand side by side.
let private placeOf (series: int) (row: Bound) : float = defaultArg row.At (float (series + 1))

let private stations (offset: Bound -> float) (series: Series list) : (string * Ribbon.Station list) list =
    [ for index, one in List.indexed series ->
          one.Name,
          [ for row in one.Rows -> { Ribbon.station (placeOf index row) row with Offset = offset row } ] ]

let private truthMarks (series: Series list) (truth: Spectrum) : Mark list =
    let valueAt (target: Kernel) (x: float) =
        try
            truth.Smear(target.At x)
        with :? ArgumentException ->
            // A target that is valid at the scanned values need not be so between them.
            nan

    let curves, singles =
        List.zip series (stations (fun _ -> 0.0) series)
        |> List.groupBy (fun (one, _) -> one.Scans |> List.map _.Target |> List.distinct)
        |> List.map (fun (targets, group) -> targets, group |> List.collect (snd >> snd))
        |> List.partition (fun (targets, all) ->
            targets.Length = 1 && targets.Head.HasParameter && all |> List.exists (fun s -> s.X <> all.Head.X))

    [ for targets, all in curves do
          let scanned = [| for station in all -> station.X |]
          let xs = evenly TruthPoints (Array.min scanned) (Array.max scanned) |> Array.append scanned
          truthMark (Curve Solid) (graph (valueAt targets.Head) (xs |> Array.distinct |> Array.sort))
      truthMark (Dots Star) [ for station in List.collect snd singles -> station.X, truth.Smear station.Bound.Target ] ]

let private drawing (series: Series list) (panels: Panel list) : Drawing =
    let rows = List.collect _.Rows series
    let hasCentres = rows |> List.exists _.At.IsSome

    { Title =
        match series |> List.collect _.Scans |> List.map _.Target |> List.distinct with
        | [ target ] -> $"Bounds on ρ[{target}]"
        | _ -> "Bounds on ρ[κ]"
      Caption =
        [ yield! caption series
          if series |> List.exists (fun one -> one.Rows.Length > 1) then
              "The bounds hold at the scanned values of x. Straight lines join them, to guide the eye." ]
      X = if hasCentres then linear "centre x" else linear "series (the target has no x)" |> within (0.0, float series.Length + 1.0)
      Panels = panels }

let private bandPanel (series: Series list) (truth: Spectrum option) : Panel =
    let above = truth |> Option.map (truthMarks series) |> Option.defaultValue []
    Ribbon.panelOf Smeared above (stations (fun _ -> 0.0) series)

let bands (series: Series list) (truth: Spectrum option) : Drawing =
    drawing series [ bandPanel series truth ]

/// The bands, and below them the same less the truth.
let aroundTruth (series: Series list) (truth: Spectrum) : Drawing =
    let shifted = stations (fun row -> truth.Smear row.Target) series
    let zero = truthMark (Curve Solid) [ for station in shifted |> List.collect snd |> List.sortBy _.X -> station.X, 0.0 ]

    drawing series [ bandPanel series (Some truth); { Ribbon.panelOf "bound − truth" [ zero ] shifted with Height = ShortPanel } ]

let widthOf (bound: Bound) : float = bound.UpperValue - bound.LowerValue

/// For each method, its narrowest interval at each x, and below it the input width that gave it.
let bestWidths (methods: (string * (float * Scan) list) list) (truth: Spectrum option) : Drawing =
    let best (scans: (float * Scan) list) =
        [ for row in 0 .. (snd scans.Head).Rows.Count - 1 ->
              [ for width, scan in scans -> width, scan.Rows[row] ]
              |> List.minBy (fun (_, bound) -> widthOf bound, bound.UpperValue, -bound.LowerValue) ]

    let series =
        [ for name, scans in methods -> { Name = name; Scans = List.map snd scans; Rows = List.map snd (best scans) } ]

    let widths =
        [ for index, (name, scans) in List.indexed methods do
              let points = List.sort [ for width, row in best scans -> placeOf index row, width ]

              for ink in [ Dots(Filled index); Curve Dotted ] do
                  mark $"{name}: best input width" (Colour.ofSeries index) ink points ]

    drawing series [ bandPanel series truth; panel ShortPanel (linear "best input width") widths ]
