/// Bounds along an axis. Proved, sampled and infinite ones each have a look of their own.
module internal Spectral.Kernels.Plots.Ribbon

open System
open Spectral.Kernels

/// In the order of precedence: the stretch between two ends is drawn with the later of their statuses.
type private Status =
    | Proved
    | Infinite
    | Sampled

/// A bound at a place on the horizontal axis, drawn less an offset.
type PlacedBound = { X: float; Bound: Bound; Offset: float }

type private End = { At: float; Height: float; Status: Status }

/// Beyond this many, the dots would hide the curves.
[<Literal>]
let private MostDots = 60

/// An infinite end is drawn this many frames away, so that it stays out of sight when the reader zooms out.
[<Literal>]
let private FramesAway = 100.0

[<Literal>]
let private ArrowInset = 0.02

let placeAt (x: float) (bound: Bound) : PlacedBound = { X = x; Bound = bound; Offset = 0.0 }

let heights (placed: PlacedBound) : float list =
    [ placed.Bound.LowerValue - placed.Offset; placed.Bound.UpperValue - placed.Offset ]

let private statusOf (limit: Limit) : Status =
    match limit with
    | Limit.Proved _ -> Proved
    | Limit.Sampled _ -> Sampled
    | Limit.Unbounded _ -> Infinite

let private place (one: End) : Point = one.At, one.Height

/// The ranges of consecutive bounds between which every step has one status. Step i leads from bound i to i + 1.
let private runs (count: int) (judge: int -> Status) : (Status * int * int) list =
    let extend (step: int) (later: (Status * int * int) list) =
        match later with
        | (status, _, last) :: rest when status = judge step -> (status, step, last) :: rest
        | _ -> (judge step, step, step + 1) :: later

    List.foldBack extend [ 0 .. count - 2 ] []

let private piecesOf (status: Status) (piece: int -> int -> Point[]) (all: (Status * int * int) list) : seq<Point> =
    broken
        [ for kind, first, last in all do
              if kind = status then
                  piece first last ]

/// A curve joins two ends only where both are finite.
let private edgeRuns (ends: End[]) : (Status * int * int) list =
    runs ends.Length (fun i ->
        match ends[i].Status, ends[i + 1].Status with
        | Infinite, _
        | _, Infinite -> Infinite
        | left, right -> max left right)

/// The marks of one series, in a frame that shows these heights.
let marks (bottom: float, top: float) (series: int) (name: string) (placedBounds: PlacedBound list) : Mark list =
    let frame = top - bottom

    let endsOf (limit: Bound -> Limit) (value: Bound -> float) (far: float) =
        [| for placed in List.sortBy _.X placedBounds do
               let height = value placed.Bound - placed.Offset

               { At = placed.X
                 Height = if Double.IsFinite height then height else far
                 Status = statusOf (limit placed.Bound) } |]

    let lower = endsOf _.Lower _.LowerValue (bottom - FramesAway * frame)
    let upper = endsOf _.Upper _.UpperValue (top + FramesAway * frame)
    let worst (i: int) = max lower[i].Status upper[i].Status
    let areas = runs lower.Length (fun i -> max (worst i) (worst (i + 1)))

    let outline (first: int) (last: int) =
        Array.append upper[first..last] (Array.rev lower[first..last]) |> Array.map place

    let look (status: Status) (words: string) (texture: Texture) (stroke: Stroke) =
        let draw (ink: Ink) (points: seq<Point>) =
            mark $"{name}: {words}" (Colour.ofSeries series) ink points

        let having (ends: End[]) =
            ends |> Seq.filter (fun one -> one.Status = status)

        let arrows (glyph: Glyph) (height: float) (ends: End[]) =
            draw (Dots glyph) [ for one in having ends -> one.At, height ]

        let area = draw (Area texture) (piecesOf status outline areas)

        // The legend shows the first mark, and a pale fill would be hard to tell there.
        [ if texture <> Pale then
              area
          if lower.Length = 1 && worst 0 = status then
              draw (Curve stroke) (outline 0 0)
          if status <> Infinite then
              for ends in [ lower; upper ] do
                  draw (Curve stroke) (piecesOf status (fun i j -> Array.map place ends[i..j]) (edgeRuns ends))
          if lower.Length <= MostDots then
              match status with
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
    (series: (string * PlacedBound list) list)
    : Panel =
    let ribbons = series |> List.mapi (fun index (name, placedBounds) -> marks range index name placedBounds)
    panel TallPanel (linear label |> within range) (List.concat ribbons @ above)

/// As panelWithin, in a range that holds everything finite and has room where an end is infinite.
let panelOf (label: string) (above: Mark list) (series: (string * PlacedBound list) list) : Panel =
    let ends = series |> Seq.collect snd |> Seq.collect heights
    let others = above |> Seq.collect _.Points |> Seq.map snd
    let low, high = rangeOf (Seq.append ends others)

    let room (beyond: float) =
        if Seq.contains beyond ends then 0.3 * (high - low) else 0.0

    panelWithin (low - room -infinity, high + room infinity) label above series
