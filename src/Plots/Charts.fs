/// Turns a drawing into Plotly's description of it.
module internal Spectral.Kernels.Plots.Charts

open System
open Plotly.NET
open Plotly.NET.LayoutObjects
open Plotly.NET.TraceObjects

[<Literal>]
let private PanelGap = 22

[<Literal>]
let private ToolbarHeight = 32

[<Literal>]
let private LegendRow = 24

[<Literal>]
let private BottomMargin = 55

/// Plotly reads tags and entities in every label. Its SVG export decodes entities once more, so a zero-width space
/// follows each ampersand.
let private asText (text: string) : string =
    text.Replace("&", "&amp;\u200B").Replace("<", "&lt;").Replace(">", "&gt;")
    |> String.map (fun letter -> if Char.IsControl letter then ' ' else letter)

let private translucent (opacity: float) (colour: string) : Color =
    let rgb = Convert.FromHexString(colour.Substring 1)
    Color.fromString (FormattableString.Invariant $"rgba({rgb[0]},{rgb[1]},{rgb[2]},{opacity})")

let private lineOf (colour: Color) (stroke: Stroke) : Line =
    let dash =
        match stroke with
        | Solid -> StyleParam.DrawingStyle.Solid
        | Dashed -> StyleParam.DrawingStyle.Dash
        | Dotted -> StyleParam.DrawingStyle.Dot

    Line.init (Color = colour, Dash = dash, Width = 1.6, Simplify = false)

let private shapes: StyleParam.MarkerSymbol[] =
    [| StyleParam.MarkerSymbol.Circle
       StyleParam.MarkerSymbol.Square
       StyleParam.MarkerSymbol.Diamond
       StyleParam.MarkerSymbol.Cross
       StyleParam.MarkerSymbol.X |]

let private markerOf (colour: Color) (glyph: Glyph) : Marker =
    let shape, size, inside =
        match glyph with
        | Filled series -> shapes[series % shapes.Length], 4, colour
        | Hollow series -> shapes[series % shapes.Length], 7, Color.fromString "white"
        | ArrowUp -> StyleParam.MarkerSymbol.TriangleUp, 8, colour
        | ArrowDown -> StyleParam.MarkerSymbol.TriangleDown, 8, colour
        | Star -> StyleParam.MarkerSymbol.Star, 13, colour

    Marker.init (Symbol = shape, Size = size, Color = inside, Outline = Line.init (Color = colour, Width = 1.0))

let private areaStyle (colour: string) (texture: Texture) : Trace2D -> Trace2D =
    let patterned (shape: StyleParam.PatternShape) =
        0.0, Pattern.init (Shape = shape, FGColor = translucent 0.6 colour, Size = 8, Solidity = 0.12)

    let opacity, pattern =
        match texture with
        | Plain -> 0.25, Pattern.init ()
        | Pale -> 0.12, Pattern.init ()
        | Hatched -> patterned StyleParam.PatternShape.DiagonalAscending
        | Stippled -> patterned StyleParam.PatternShape.Dots

    Trace2DStyle.Scatter(
        Mode = StyleParam.Mode.Lines,
        Line = Line.init (Width = 0.0, Simplify = false),
        Fill = StyleParam.Fill.ToSelf,
        FillColor = translucent opacity colour,
        FillPattern = pattern,
        HoverInfo = StyleParam.HoverInfo.Skip
    )

let private traceOf (panel: int) (rank: int) (isListed: bool) (mark: Mark) : Trace =
    let colour = Color.fromString mark.Colour

    let style: Trace2D -> Trace2D =
        match mark.Ink with
        | Curve stroke -> Trace2DStyle.Scatter(Mode = StyleParam.Mode.Lines, Line = lineOf colour stroke)
        | Dots glyph -> Trace2DStyle.Scatter(Mode = StyleParam.Mode.Markers, Marker = markerOf colour glyph)
        | Area texture -> areaStyle mark.Colour texture

    Trace2D.initScatter (
        Trace2DStyle.Scatter(
            X = Array.map fst mark.Points,
            Y = Array.map snd mark.Points,
            Name = asText mark.Name,
            LegendGroup = mark.Name,
            ShowLegend = isListed,
            LegendRank = rank,
            YAxis = StyleParam.LinearAxisId.Y(panel + 1)
        )
        >> style
    )

/// Over a few decades Plotly would also label 2 and 5, which crowds a short panel.
let private decadeTicks (axis: Axis) (values: seq<float>) : IConvertible option =
    let shown = axis.Range |> Option.fold (fun _ (low, high) -> seq [ low; high ]) values
    let low, high = rangeOf (Seq.map log10 shown)
    if axis.IsLog && high - low > 2.0 then Some(ceil ((high - low) / 7.0)) else None

let private axisOf (axis: Axis) (values: seq<float>) : LinearAxis =
    let place = if axis.IsLog then log10 else id

    LinearAxis.init (
        Title = Title.init (Text = asText axis.Label, Standoff = 10),
        ?DTick = decadeTicks axis values,
        AutoMargin = StyleParam.TickAutoMargin.All,
        AxisType = (if axis.IsLog then StyleParam.AxisType.Log else StyleParam.AxisType.Linear),
        ?Range = (axis.Range |> Option.map (fun (low, high) -> StyleParam.Range.MinMax(place low, place high))),
        ExponentFormat = StyleParam.ExponentFormat.Power,
        Ticks = StyleParam.TickOptions.Outside,
        ShowLine = true,
        GridColor = Color.fromString "#eeeeee",
        ZeroLineColor = Color.fromString "#bbbbbb"
    )

let private layoutOf (entries: int) (drawing: Drawing) : Layout =
    let tops = drawing.Panels |> List.scan (fun top panel -> top + panel.Height + PanelGap) 0
    let height = List.last tops - PanelGap
    let topMargin = ToolbarHeight + LegendRow * (1 + (entries - 1) / 3)
    let share (pixels: int) = 1.0 - float pixels / float height

    let withPanel (layout: Layout) (index: int, panel: Panel) =
        let domain = StyleParam.Range.MinMax(share (tops[index] + panel.Height), share tops[index])
        let values = panel.Marks |> Seq.collect _.Points |> Seq.map snd
        let axis = axisOf panel.Y values |> LinearAxis.style (Domain = domain)
        layout |> Layout.setLinearAxis (StyleParam.SubPlotId.YAxis(index + 1), axis)

    let legend =
        Legend.init (
            Orientation = StyleParam.Orientation.Horizontal,
            X = 0.0,
            Y = share -6,
            YAnchor = StyleParam.YAnchorPosition.Bottom
        )

    let x =
        drawing.Panels
        |> Seq.collect _.Marks
        |> Seq.collect _.Points
        |> Seq.map fst
        |> axisOf drawing.X
        |> LinearAxis.style (Anchor = StyleParam.LinearAxisId.Y drawing.Panels.Length, ZeroLine = false)

    let frame =
        Layout.init (
            Height = height + topMargin + BottomMargin,
            Margin = Margin.init (Left = 80, Right = 20, Top = topMargin, Bottom = BottomMargin),
            Font = Font.init (Family = StyleParam.FontFamily.Custom "Helvetica, Arial, sans-serif", Size = 13.0),
            ShowLegend = true
        )
        |> Layout.setLegend (StyleParam.SubPlotId.Legend 1, legend)
        |> Layout.setLinearAxis (StyleParam.SubPlotId.XAxis 1, x)

    List.fold withPanel frame (List.indexed drawing.Panels)

/// The traces and the layout, as JSON.
let json (drawing: Drawing) : string =
    let marks =
        [ for index, panel in List.indexed drawing.Panels do
              for mark in panel.Marks do
                  if mark.Points.Length > 0 then
                      index, mark ]
        |> List.indexed

    // The first mark of each name stands for it in the legend.
    let listed = marks |> List.distinctBy (fun (_, (_, mark)) -> mark.Name) |> List.map fst

    // Areas lie below every curve, whatever their place in the legend.
    let traces =
        marks
        |> List.sortBy (fun (_, (_, mark)) -> not mark.Ink.IsArea)
        |> List.map (fun (rank, (panel, mark)) -> traceOf panel rank (List.contains rank listed) mark)

    ChartJson.write traces (layoutOf listed.Length drawing)
