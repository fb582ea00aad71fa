/// Bounds along an axis. Proved, sampled and infinite ones each have a look of their own.
module internal Spectral.Kernels.Plots.Ribbon

open System
open Spectral.Kernels

/// By rising doubt about the stretch between two ends.
type private Standing =
    | Proved
    | Infinite
    | Sampled

/// A bound at a place on the horizontal axis, drawn less an offset.
type Station = { X: float; Bound: Bound; Offset: float }

type private End = { At: float; Height: float; Standing: Standing }

/// Beyond this many, the dots would hide the curves.
[<Literal>]
let private MostDots = 60

/// An infinite end is drawn this many frames away, so that it stays out of sight when the reader zooms out.
[<Literal>]
let private FramesAway = 100.0

[<Literal>]
let private ArrowInset = 0.02

let station (x: float) (bound: Bound) : Station = { X = x; Bound = bound; Offset = 0.0 }

let heights (station: Station) : float list =
    [ station.Bound.LowerValue - station.Offset; station.Bound.UpperValue - station.Offset ]

let private standingOf (limit: Limit) : Standing =
    match limit with
    | Limit.Proved _ -> Proved
    | Limit.Sampled _ -> Sampled
    | Limit.Unbounded _ -> Infinite

let private place (one: End) : Point = one.At, one.Height

/// The ranges of consecutive stations whose steps are judged alike. A step is judged by the index at which it starts.
let private runs (count: int) (judge: int -> Standing) : (Standing * int * int) list =
    let extend (step: int) (later: (Standing * int * int) list) =
        match later with
        | (standing, _, last) :: rest when standing = judge step -> (standing, step, last) :: rest
        | _ -> (judge step, step, step + 1) :: later

    List.foldBack extend [ 0 .. count - 2 ] []

let private piecesOf
    (standing: Standing)
    (piece: int -> int -> Point[])
    (all: (Standing * int * int) list)
    : seq<Point> =
    broken
        [ for kind, first, last in all do
              if kind = standing then
                  piece first last ]

/// A curve joins two ends only where both are finite.
let private edgeRuns (ends: End[]) : (Standing * int * int) list =
    runs ends.Length (fun i ->
        match ends[i].Standing, ends[i + 1].Standing with
        | Infinite, _
        | _, Infinite -> Infinite
        | left, right -> max left right)

/// The marks of one series, in a frame that shows these heights.
let marks (bottom: float, top: float) (series: int) (name: string) (stations: Station list) : Mark list =
    let frame = top - bottom

    let endsOf (limit: Bound -> Limit) (value: Bound -> float) (far: float) =
        [| for station in List.sortBy _.X stations do
               let height = value station.Bound - station.Offset

               { At = station.X
                 Height = if Double.IsFinite height then height else far
                 Standing = standingOf (limit station.Bound) } |]

    let lower = endsOf _.Lower _.LowerValue (bottom - FramesAway * frame)
    let upper = endsOf _.Upper _.UpperValue (top + FramesAway * frame)
    let worst (i: int) = max lower[i].Standing upper[i].Standing
    let areas = runs lower.Length (fun i -> max (worst i) (worst (i + 1)))

    let outline (first: int) (last: int) =
        Array.append upper[first..last] (Array.rev lower[first..last]) |> Array.map place

    let look (standing: Standing) (words: string) (texture: Texture) (stroke: Stroke) =
        let draw (ink: Ink) (points: seq<Point>) =
            mark $"{name}: {words}" (Colour.ofSeries series) ink points

        let having (ends: End[]) =
            ends |> Seq.filter (fun one -> one.Standing = standing)

        let arrows (symbol: Symbol) (height: float) (ends: End[]) =
            draw (Dots symbol) [ for one in having ends -> one.At, height ]

        let area = draw (Area texture) (piecesOf standing outline areas)

        // The legend shows the first mark, and a pale fill would be hard to tell there.
        [ if texture <> Pale then
              area
          if lower.Length = 1 && worst 0 = standing then
              draw (Curve stroke) (outline 0 0)
          if standing <> Infinite then
              for ends in [ lower; upper ] do
                  draw (Curve stroke) (piecesOf standing (fun i j -> Array.map place ends[i..j]) (edgeRuns ends))
          if lower.Length <= MostDots then
              match standing with
              | Proved -> draw (Dots(Filled series)) (having (Array.append lower upper) |> Seq.map place)
              | Sampled -> draw (Dots(Hollow series)) (having (Array.append lower upper) |> Seq.map place)
              | Infinite ->
                  arrows ArrowUp (top - ArrowInset * frame) upper
                  arrows ArrowDown (bottom + ArrowInset * frame) lower
          if texture = Pale then
              area ]

    // Equally strong fills would mix to grey where they overlap.
    look Proved "proved" (if series = 0 then Plain else Pale) Solid
    @ look Sampled "sampled, not proved" Stippled Dashed
    @ look Infinite "no finite limit" Hatched Dotted

/// Named series in one panel, with any further marks above them.
let panelWithin
    (range: float * float)
    (label: string)
    (above: Mark list)
    (series: (string * Station list) list)
    : Panel =
    let ribbons = series |> List.mapi (fun index (name, stations) -> marks range index name stations)
    panel TallPanel (linear label |> within range) (List.concat ribbons @ above)

/// As panelWithin, in a range that holds everything finite and has room where an end is infinite.
let panelOf (label: string) (above: Mark list) (series: (string * Station list) list) : Panel =
    let ends = series |> Seq.collect snd |> Seq.collect heights
    let others = above |> Seq.collect _.Points |> Seq.map snd
    let low, high = rangeOf (Seq.append ends others)

    let room (beyond: float) =
        if Seq.contains beyond ends then 0.3 * (high - low) else 0.0

    panelWithin (low - room -infinity, high + room infinity) label above series
