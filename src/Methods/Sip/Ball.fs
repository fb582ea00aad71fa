namespace Spectral.Kernels.Methods

open Spectral.Kernels
open Spectral.Kernels.Numerics

/// An ellipsoid as a ball of squared radius Chi2 about Center, reached by whitening.
[<NoEquality; NoComparison>]
type internal Ball =
    {
        /// The ellipsoid's rows but for the free ones. Whatever value those have, the others fill this ball.
        Rows: int[]
        /// The Cholesky factor of the correlation matrix.
        Factor: float[][]
        /// Each input's unit over its error.
        Precision: float[]
        Center: float[]
        Chi2: float
    }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Ball =
    /// The least room inside the ball, as a share of χ₀², which keeps a step to its surface defined.
    [<Literal>]
    let private LeastRoom = 1e-14

    let ofGrids (grids: Grids) : Ball =
        let rows = [| 0 .. grids.Blocks.Correlated - 1 |] |> Array.filter (fun i -> grids.Units[i] < infinity)
        let kept = Blocks.subset rows grids.Blocks
        let errors, factor = Blocks.whitening kept.Covariance

        { Rows = rows
          Factor = factor
          Precision = Array.map2 (fun i error -> grids.Units[i] / error) rows errors
          Center = Cholesky.whiten factor (Array.map2 (/) kept.Lower errors)
          Chi2 = kept.Chi2 }

    let whitened (ball: Ball) (atom: Atom) : float[] =
        let scaled = Array.zeroCreate<float> ball.Rows.Length

        for i in 0 .. scaled.Length - 1 do
            scaled[i] <- atom.Column[ball.Rows[i]] * ball.Precision[i]

        Cholesky.whiten ball.Factor scaled

    /// The multipliers of the rows, from the whitened ones.
    let multipliers (ball: Ball) (normal: float[]) : float[] =
        let found = Cholesky.whitenTransposed ball.Factor (Array.copy normal)

        for i in 0 .. found.Length - 1 do
            found[i] <- found[i] * ball.Precision[i]

        found

    /// With the whitened columns QR, the offset b of the centre and the objective k, the best move that ignores all else
    /// is R⁻¹(Qᵀb + μu), where u = R⁻ᵀk and μ takes it to the surface. While a fit is sought k is zero. Returns that
    /// move, or None where the objective is flat, with Qᵀ times the whitened dual, and the least χ² of these columns.
    let optimum
        (ball: Ball)
        (qr: UpdatedQr)
        (offset: float[])
        (objective: float[])
        (fitting: bool)
        : struct (float[] option * float[] * float) =
        let size, count = objective.Length, offset.Length
        let rotated = qr.Rotated offset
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
