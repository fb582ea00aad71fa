namespace Spectral.Kernels.Methods

open System
open Spectral.Kernels

/// The grids of all channels, with what they share.
[<NoEquality; NoComparison>]
type internal Grids =
    {
        /// The scalar channels, among which each operator of a matrix has one.
        Channels: Grid[]
        Matrices: MatrixGrid[]
        /// Whether the data are a matrix's design for single intervals, which is not worth solving closely.
        IsRough: bool
        Blocks: Blocks
        Rows: RowScale[]
        Units: float[]
        Free: int[]
        /// Whether each row has a limit within reach, on the side of its unit's sign.
        IsLimited: bool[]
        /// A few limited rows. Their sum over their scales, with these weights, is nowhere far below the norm.
        Cover: int[]
        CoverWeights: float[]
        /// The limits of each row in its unit, the lesser first. A row that says nothing has none.
        Limits: float[] * float[]
        /// The ellipsoid's rows but for the free ones, and the Cholesky factor of their correlation matrix.
        Correlations: int[] * float[][]
    }

    /// How far a bound may lie from the optimum, as a share of the interval's width.
    member grids.Accuracy: float =
        if grids.IsRough then Tolerance.MatrixDesignAccuracy
        elif grids.Matrices.Length > 0 then Tolerance.MatrixAccuracy
        else Tolerance.Accuracy

    member grids.IsWritable(atom: Atom) : bool =
        grids.Channels[atom.Channel].IsWritable atom

    /// The index of an atom's matrix, if it is of one.
    member grids.MatrixOf(atom: Atom) : int =
        grids.Matrices |> Array.findIndex (fun matrix -> matrix.Holds atom)

/// An energy of a channel, with its largest limited input, and the largest of those that have one sign.
[<NoEquality; NoComparison>]
type private GridPoint = { Place: Atom; Top: int option; TopOfOneSign: int option }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Grids =
    /// The cover's sum is at least this share of the largest limited input.
    [<Literal>]
    let CoverShare = 0.25

    /// Picks the largest input wherever the inputs picked so far are too small, from high energies down. An input of
    /// both signs is picked only where none of one sign comes near it, and those then make up for its negative part.
    let private coverOf (columns: Columns[]) (start: int[]) (points: GridPoint[]) : int[] * float[] =
        let cover, weights = ResizeArray<int>(), Array.zeroCreate<float> columns[0].Count

        let add (weight: float) (i: int) =
            if weights[i] = 0.0 then
                cover.Add i

            weights[i] <- weights[i] + weight

        let entry (point: GridPoint) (i: int) =
            columns[point.Place.Channel].Entry(i, point.Place.Energy, point.Place.Norm)

        let entryOf (point: GridPoint) =
            Option.fold (fun _ i -> entry point i) 0.0

        Array.iter (add 1.0) start

        for point in points do
            if
                point.Top <> point.TopOfOneSign
                && weights[point.Top.Value] = 0.0
                && entryOf point point.TopOfOneSign < CoverShare * entryOf point point.Top
            then
                add 1.0 point.Top.Value

        for point in Array.rev points do
            let deficit = CoverShare * entryOf point point.Top - Seq.sumBy (fun i -> weights[i] * entry point i) cover

            match point.TopOfOneSign with
            | Some i when deficit > 0.0 && deficit < Tolerance.MostCoverWeight * entry point i ->
                add (max 1.0 (deficit / entry point i)) i
            | _ -> ()

        cover.ToArray(), cover |> Seq.map (Array.get weights) |> Seq.toArray

    let private ofScales (data: Data) (channels: Channel[]) (unscaled: Columns[], rows: RowScale[]) : Grids =
        let scales = rows |> Array.map (fun row -> abs row.Scale)
        let columns = unscaled |> Array.map (fun own -> own.With(scales, rows |> Array.map _.Scale))
        let hasLimit = rows |> Array.mapi (fun i row -> Scales.isLimited data.Blocks row.Scale i)
        let lasting = channels |> Array.map (fun channel -> Sweep.slowest channel (fun i -> scales[i] < infinity))
        let peaks = Array.zeroCreate<float> rows.Length

        let pointOf (atom: Atom) =
            let mutable top, topOfOneSign = -1, -1

            for i in 0 .. rows.Length - 1 do
                let entry = atom.Column[i]
                peaks[i] <- Math.Max(peaks[i], abs entry)

                if hasLimit[i] && entry > (if top < 0 then 0.0 else atom.Column[top]) then
                    top <- i

                if
                    hasLimit[i]
                    && entry > (if topOfOneSign < 0 then 0.0 else atom.Column[topOfOneSign])
                    && not rows[i].Sign.IsMixed
                then
                    topOfOneSign <- i

            let found (i: int) = if i < 0 then None else Some i

            { Place = { atom with Column = [||] }
              Top = found top
              TopOfOneSign = found topOfOneSign }

        let points =
            channels
            |> Array.mapi (fun c channel ->
                let found = ResizeArray<GridPoint>()
                Sweep.along channel columns[c] lasting[c] (pointOf >> found.Add)
                found.ToArray())

        // A limit that the other rows keep far out of reach, such as 1e30 for none, is as good as no limit.
        let isLimited =
            hasLimit
            |> Array.mapi (fun i has ->
                has
                && (peaks[i] > Tolerance.OutOfReach || i < data.Blocks.Correlated || Scales.isOffDiagonal channels[0] i))

        let holdsTail (i: int) =
            isLimited[i] && not rows[i].Sign.IsMixed

        let start =
            (channels, lasting)
            ||> Array.map2 (fun channel own ->
                if Option.forall holdsTail own then own else Sweep.slowest channel holdsTail)
            |> Array.choose id
            |> Array.distinct

        let cover, weights = coverOf columns start (Array.concat points)

        // A row whose limit the others never let it reach is measured by what it can reach.
        let unit (row: RowScale) (peak: float) =
            if max peak (abs row.Scale * peak) > 1e-200 then row.Scale * peak else row.Scale

        let units = Array.map2 unit rows peaks

        let free = [| 0 .. rows.Length - 1 |] |> Array.filter (fun i -> rows[i].FreeSize.IsSome)

        // What an atom adds to a free row must be cancelled closely only if that has two limits.
        let cancelled =
            [| for i in free do
                   if Scales.hasTwoLimits data.Blocks i then
                       i, rows[i].FreeSize.Value |]

        let correlated = [| 0 .. data.Blocks.Correlated - 1 |] |> Array.filter (fun i -> units[i] < infinity)

        let limits (i: int) =
            let first, second = data.Blocks.Lower[i] / units[i], data.Blocks.Upper[i] / units[i]
            if units[i] < infinity then min first second, max first second else -infinity, infinity

        let gridOf (c: int) (own: GridPoint[]) =
            Grid(
                channels[c],
                columns[c].With(scales, units),
                own |> Array.map _.Place.Energy,
                own |> Array.map _.Place.Norm,
                cancelled
            )

        let grids = Array.mapi gridOf points
        let starts = data.Channels |> Array.scan (fun start channel -> start + channel.Measure.Size) 0

        { Channels = grids
          Matrices =
            [| for c, channel in Array.indexed data.Channels do
                   if channel.Measure.Size > 1 then
                       MatrixGrid(c, channel, grids[starts[c] .. starts[c + 1] - 1]) |]
          IsRough = false
          Blocks = data.Blocks
          Rows = rows
          Units = units
          Free = free
          IsLimited = isLimited
          Cover = cover
          CoverWeights = weights
          Limits = Array.init units.Length limits |> Array.unzip
          Correlations =
            correlated,
            snd
                (if correlated.Length = data.Blocks.Correlated then
                     data.Blocks
                 else
                     Blocks.subset correlated data.Blocks)
                    .Whitening.Value }

    /// An error says why the inputs cannot be used.
    let ofData (dominated: int -> bool) (data: Data) : Result<Grids, string> =
        let channels = Scales.scalarChannels data
        Scales.ofData dominated data channels |> Result.map (ofScales data channels)
