/// What a figure shows, as plain values. Text here is never markup.
[<AutoOpen>]
module internal Spectral.Kernels.Plots.Drawing

open System

type Stroke =
    | Solid
    | Dashed
    | Dotted

type Glyph =
    /// Each series has a shape of its own, so that colour is never the only difference.
    | Filled of series: int
    | Hollow of series: int
    | ArrowUp
    | ArrowDown
    | Star

type Texture =
    | Plain
    | Pale
    | Hatched
    | Stippled

type Ink =
    | Curve of Stroke
    | Dots of Glyph
    | Area of Texture

type Point = float * float

/// Marks of one name share an entry in the legend. A point that is not finite breaks a curve or an area.
type Mark = { Name: string; Colour: string; Ink: Ink; Points: Point[] }

type Axis = { Label: string; IsLog: bool; Range: (float * float) option }

/// Panels are stacked, and share their horizontal axis. The height is in pixels.
type Panel = { Y: Axis; Height: int; Marks: Mark list }

type Drawing = { Title: string; Caption: string list; X: Axis; Panels: Panel list }

[<RequireQualifiedAccess>]
module Colour =
    // Okabe and Ito's palette for colour-blind readers, less its yellow, which is faint on white.
    let private palette: string[] = [| "#0072B2"; "#D55E00"; "#009E73"; "#CC79A7"; "#E69F00"; "#56B4E9" |]

    let ofSeries (series: int) : string = palette[series % palette.Length]
    let black: string = "#000000"
    let grey: string = "#777777"

[<Literal>]
let TallPanel = 330

[<Literal>]
let ShortPanel = 170

/// For a value that describes a figure. A bound is never printed this way, since it must round outward.
let short (value: float) : string =
    value.ToString("G4", Globalization.CultureInfo.InvariantCulture)

let linear (label: string) : Axis =
    { Label = label; IsLog = false; Range = None }

let logarithmic (label: string) : Axis =
    { Label = label; IsLog = true; Range = None }

let within (range: float * float) (axis: Axis) : Axis = { axis with Range = Some range }

let panel (height: int) (y: Axis) (marks: Mark list) : Panel =
    { Y = y; Height = height; Marks = marks }

let mark (name: string) (colour: string) (ink: Ink) (points: seq<Point>) : Mark =
    { Name = name; Colour = colour; Ink = ink; Points = Array.ofSeq points }

let truthMark (ink: Ink) (points: seq<Point>) : Mark = mark "truth" Colour.black ink points

/// Pieces as one sequence of points, with a break after each.
let broken (pieces: seq<#seq<Point>>) : seq<Point> =
    pieces |> Seq.collect (fun piece -> Seq.append piece [ nan, nan ])

/// A vertical line from the floor to each point.
let stems (floor: float) (points: seq<Point>) : seq<Point> =
    broken [ for x, y in points -> [ x, floor; x, y ] ]

let graph (f: float -> float) (xs: float[]) : Point[] = xs |> Array.map (fun x -> x, f x)

let evenly (count: int) (low: float) (high: float) : float[] =
    Array.init count (fun i -> low + (high - low) * float i / float (count - 1))

/// A range that holds the finite values, with a little room at both ends.
let rangeOf (values: seq<float>) : float * float =
    match values |> Seq.filter Double.IsFinite |> Array.ofSeq with
    | [||] -> 0.0, 1.0
    | finite ->
        let low, high = Array.min finite, Array.max finite

        let room =
            if high > low then 0.07 * (high - low)
            elif high <> 0.0 then 0.5 * abs high
            else 1.0

        low - room, high + room
