namespace Spectral.Kernels.Methods

open Spectral.Kernels.Numerics

/// An ellipsoid as a ball of squared radius Chi2 about Center, reached by whitening.
[<NoEquality; NoComparison>]
type internal Ball =
    {
        /// The ellipsoid's rows but for the free ones. Whatever value those have, the others fill this ball.
        Rows: int[]
        /// What a unit of each row of the ellipsoid adds to the whitened values: nothing, for a free row.
        Images: float[][]
        /// Where each image is not zero. None where the rows are few, or all of one correlator, and that saves nothing.
        Extents: Extent[] option
        Center: float[]
        Chi2: float
    }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Ball =
    /// The least room inside the ball, as a share of χ₀², which keeps a step to its surface defined.
    [<Literal>]
    let private LeastRoom = 1e-14

    /// The most rows for which the whole of Q is quicker.
    [<Literal>]
    let private FewRows = 100

    let private image (count: int) (images: float[][]) (extents: Extent[] option) (values: float[]) : float[] =
        let sum = Array.zeroCreate<float> count

        match extents with
        | None -> Vectors.combine count images.Length values images sum
        | Some own ->
            for i in 0 .. images.Length - 1 do
                if values[i] <> 0.0 then
                    Extent.addScaled own[i] values[i] images[i] sum

        sum

    /// A spectrum has far fewer atoms than a matrix or a study has rows, so those keep only a part of Q.
    let newFactors (ball: Ball) : IFactors =
        if ball.Extents.IsSome then ThinQr() else UpdatedQr()

    let ofGrids (grids: Grids) : Ball =
        let rows, factor = grids.Correlations
        let images = Array.create grids.Blocks.Correlated (Array.zeroCreate<float> rows.Length)

        for place in 0 .. rows.Length - 1 do
            let unit = Array.zeroCreate<float> rows.Length
            unit[place] <- grids.Units[rows[place]] / sqrt (grids.Blocks.Covariance[rows[place]][rows[place]])
            images[rows[place]] <- Cholesky.whiten factor unit

        let isOneCorrelator = grids.Channels |> Array.forall (fun grid -> Seq.forall grid.Columns.Sees rows)

        let extents =
            if rows.Length <= FewRows || isOneCorrelator then
                None
            else
                Some(Array.map Extent.ofVector images)

        // The centre goes through the same matrix as the atoms, so that the errors of that matrix cancel between them.
        { Rows = rows
          Images = images
          Extents = extents
          Center =
            image
                rows.Length
                images
                extents
                (Array.init images.Length (fun i -> grids.Blocks.Lower[i] / grids.Units[i]))
          Chi2 = grids.Blocks.Chi2 }

    let whitened (ball: Ball) (atom: Atom) : float[] =
        image ball.Rows.Length ball.Images ball.Extents atom.Column

    /// The multipliers of the rows, from the whitened ones.
    let multipliers (ball: Ball) (normal: float[]) : float[] =
        let found = Array.zeroCreate<float> ball.Images.Length

        match ball.Extents with
        | None -> Vectors.dots ball.Rows.Length found.Length ball.Images normal found
        | Some own -> own |> Array.iteri (fun i extent -> found[i] <- Extent.dot extent ball.Images[i] normal)

        if found.Length = ball.Rows.Length then found else Array.map (fun i -> found[i]) ball.Rows

    /// With the whitened columns QR, the offset b of the centre and the objective k, the best move that ignores all else
    /// is R⁻¹(Qᵀb + μu), where u = R⁻ᵀk and μ takes it to the surface. While a fit is sought k is zero. Returns that
    /// move, or None where the objective is flat, with Qᵀ times the whitened dual, and the least χ² of these columns.
    let optimum
        (ball: Ball)
        (qr: IFactors)
        (offset: float[])
        (objective: float[])
        (fitting: bool)
        : struct (float[] option * float[] * float) =
        let rotated = qr.Rotated offset
        let size, count = objective.Length, rotated.Length
        let u = qr.SolveTransposed(size, objective)
        let scale = Vectors.sumOfSizes 0 u
        let mutable residual, squares = 0.0, 0.0

        for i in size .. count - 1 do
            residual <- residual + rotated[i] * rotated[i]

        for j in 0 .. size - 1 do
            squares <- squares + (u[j] / scale) * (u[j] / scale)

        let room = sqrt (System.Math.Max(ball.Chi2 - residual, LeastRoom * ball.Chi2))

        let inverseMu =
            if fitting then 1.0
            elif scale > Tolerance.LeastLift then scale * sqrt squares / room
            else 0.0

        let move = Array.zeroCreate<float> size

        for j in 0 .. size - 1 do
            move[j] <- rotated[j] + u[j] / inverseMu

        for i in 0 .. count - 1 do
            rotated[i] <- if i < size then u[i] else -rotated[i] * inverseMu

        struct ((if inverseMu > 0.0 then Some(qr.Solve(size, move)) else None), rotated, residual)
