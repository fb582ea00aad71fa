namespace Spectral.Kernels.Plots

open System
open System.IO
open Spectral.Kernels

[<Sealed>]
type Figure(draw: Spectrum option -> Drawing, truth: Spectrum option) =
    let drawing = lazy (draw truth)
    member _.Drawing: Drawing = drawing.Value
    member _.WithTruth(spectrum: Spectrum) : Figure = Figure(draw, Some spectrum)
    member _.Map(change: Drawing -> Drawing) : Figure = Figure(draw >> change, truth)
    override _.ToString() = drawing.Value.Title

[<AutoOpen>]
module private Arguments =
    let given (name: string) (argument: 'T) : 'T =
        ArgumentNullException.ThrowIfNull(argument, name)
        argument

    let some (name: string) (items: seq<'T>) : 'T list =
        match List.ofSeq (given name items) with
        | [] -> invalidArg name $"There are no {name} to draw."
        | all -> List.map (given name) all

    let named (name: string) (items: seq<string * 'T>) : (string * 'T) list =
        [ for label, item in some name items -> given name label, given name item ]

    let rowOf (row: int) (scan: Scan) : Bound =
        (given (nameof scan) scan).Rows
        |> Seq.tryItem row
        |> Option.defaultWith (fun () ->
            invalidArg (nameof row) $"There is no row {row}: the scan has {scan.Rows.Count}, from 0.")

    let grid (alphas: seq<float>) : float[] =
        let sorted = given (nameof alphas) alphas |> Seq.distinct |> Seq.sort |> Array.ofSeq

        if sorted.Length < 2 || not (Array.forall Double.IsFinite sorted) then
            invalidArg (nameof alphas) "A curve needs two values of α or more, all finite."

        sorted

    /// Each method's scans, with their input widths.
    let byMethod (comparison: Comparison) : (string * (float * Scan) list) list =
        let widthOf (route: Route) =
            route.InputWidth
            |> Option.defaultWith (fun () ->
                invalidArg (nameof comparison) $"{route.Name} has no input width. Compare routes over widths.")

        [ for name, group in (given (nameof comparison) comparison).Scans |> Seq.groupBy (fst >> _.Method.Name) ->
              name, [ for route, scan in group -> widthOf route, scan ] ]

[<RequireQualifiedAccess>]
module Plot =
    let private figure (draw: Spectrum option -> Drawing) : Figure = Figure(draw, None)

    let bands (scans: seq<string * Scan>) =
        named (nameof scans) scans |> BandFigures.ofScans |> BandFigures.bands |> figure

    let band (scan: Scan) =
        bands [ (given (nameof scan) scan).Method.Name, scan ]

    let aroundTruth (truth: Spectrum) (scans: seq<string * Scan>) =
        let series = BandFigures.ofScans (named (nameof scans) scans)
        Figure(Option.get >> BandFigures.aroundTruth series, Some(given (nameof truth) truth))

    let proof (row: int) (scan: Scan) =
        figure (ProofFigure.draw scan (rowOf row scan))

    let continuum (row: int) (scan: Scan) =
        let bound = rowOf row scan

        match bound.Extrapolation with
        | Some limit -> figure (fun _ -> ContinuumFigure.draw scan bound limit)
        | None -> invalidArg (nameof scan) "This scan takes no continuum limit."

    let weights (row: int) (scan: Scan) =
        let bound = rowOf row scan

        match bound.Budget Side.Upper, bound.Budget Side.Lower with
        | Some upper, Some lower -> figure (fun _ -> MapFigures.weights scan bound (upper, lower))
        | _ -> invalidArg (nameof scan) "Only a linear method has weights. For SIP, plot the proof."

    let trials (trials: Scan) =
        TuningFigures.ofTrials (given (nameof trials) trials) |> List.map figure

    let overWidths (row: int) (comparison: Comparison) =
        let sweepOf (name: string, scans: (float * Scan) list) : TuningFigures.Sweep =
            { Series =
                { Name = name
                  Scans = List.map snd scans
                  Rows = List.map (snd >> rowOf row) scans }
              Settings = List.map fst scans }

        byMethod comparison |> List.map sweepOf |> TuningFigures.overWidths |> figure

    let bestWidths (comparison: Comparison) =
        figure (BandFigures.bestWidths (byMethod comparison))

    let transitions (x: float) (alphas: seq<float>) (transforms: seq<Transform>) =
        let places = grid alphas

        let maps =
            [ for transform in some (nameof transforms) transforms ->
                  transform,
                  transform.Transition x
                  |> Option.defaultWith (fun () -> invalidArg (nameof transforms) (string transform)) ]

        figure (fun _ -> MapFigures.transitions x places maps)

    let splitting
        (lower: float -> float)
        (upper: float -> float)
        (x: float)
        (alphas: seq<float>)
        (transform: Transform)
        =
        let split = Splitting.ofBand lower upper x transform |> Result.defaultWith (invalidArg (nameof transform))

        if split.Transition.Point.IsSome then
            invalidArg (nameof transform) "The target is a multiple of one input, so there is no integrand."

        let places =
            given (nameof alphas) alphas
            |> Seq.filter (fun alpha -> not (alpha <= split.Transition.Low))
            |> grid

        figure (MapFigures.splitting (lower, upper) x places (transform, split))

    let overview (scan: Scan) =
        let row = (given (nameof scan) scan).Rows.Count / 2
        let bound = rowOf row scan

        [ band scan
          if bound.Extrapolation.IsSome then
              continuum row scan
          proof row scan
          if (bound.Budget Side.Upper).IsSome then
              weights row scan

              // Given coefficients belong to their own rows, and have no trials.
              match
                  Solve.bounds
                      (ScanOptions(Method = scan.Method, EveryTrial = true))
                      scan.Data
                      (Option.toList bound.At)
                      scan.Quantity
              with
              | Ok rows -> yield! trials rows
              | Error _ -> () ]

    let withTruth (truth: Spectrum) (figure: Figure) =
        (given (nameof figure) figure).WithTruth(given (nameof truth) truth)

    let withTitle (title: string) (figure: Figure) =
        ArgumentNullException.ThrowIfNull(title, nameof title)
        (given (nameof figure) figure).Map(fun drawing -> { drawing with Title = title })

    let withNote (note: string) (figure: Figure) =
        ArgumentNullException.ThrowIfNull(note, nameof note)
        (given (nameof figure) figure).Map(fun drawing -> { drawing with Caption = drawing.Caption @ [ note ] })

    let withLabels (x: string) (y: string) (figure: Figure) =
        ArgumentNullException.ThrowIfNull(x, nameof x)
        ArgumentNullException.ThrowIfNull(y, nameof y)

        (given (nameof figure) figure)
            .Map(fun drawing ->
                { drawing with
                    X.Label = x
                    Panels = { drawing.Panels.Head with Y.Label = y } :: drawing.Panels.Tail })

[<RequireQualifiedAccess>]
module Page =
    let html (title: string) (figures: seq<Figure>) =
        Html.page (given (nameof title) title) [ for figure in some (nameof figures) figures -> figure.Drawing ]

    let save (path: string) (title: string) (figures: seq<Figure>) =
        ArgumentException.ThrowIfNullOrEmpty(path, nameof path)
        File.WriteAllText(path, html title figures)
