namespace Spectral.Kernels.Methods

open System
open Spectral.Kernels
open Spectral.Kernels.Numerics

/// An ellipsoid as a ball of squared radius Chi2 about Center, reached by whitening.
[<NoEquality; NoComparison>]
type internal Ball =
    {
        /// The Cholesky factor of the correlation matrix.
        Factor: float[][]
        /// Each input's unit over its error.
        Precision: float[]
        Center: float[]
        Chi2: float
    }

/// An active-set method. With the whitened columns A = QR, the centre b and the objective k, the best weights that
/// ignore their signs are R⁻¹(Qᵀb + μu), where u = R⁻ᵀk and μ takes them to the ball's surface. It steps toward those,
/// and drops an atom that reaches zero. With μ = 0 this is Lawson and Hanson's non-negative least squares.
[<Sealed>]
type internal EllipsoidActiveSet private (ball: Ball, atoms: ResizeArray<Atom>, weights: ResizeArray<float>) =
    let count = ball.Center.Length
    let allRows = Array.init count id
    let values = ResizeArray<float>(Array.zeroCreate<float> atoms.Count)
    let qr = UpdatedQr()
    let mutable fitting = true
    let mutable chi2 = infinity
    /// The dual, whitened.
    let mutable normal: float[] = [||]
    let mutable updates = 0

    let whitened (atom: Atom) : float[] =
        let scaled = Array.zeroCreate<float> count

        for i in 0 .. count - 1 do
            scaled[i] <- atom.Column[i] * ball.Precision[i]

        Cholesky.whiten ball.Factor scaled

    let columns = atoms.ConvertAll whitened

    let refactor () : unit =
        qr.Reset count
        updates <- 0

        for column in columns do
            qr.AddColumn column

    /// Moves the weights along a direction, by at most the given step, and drops the atom that stops it, if one does.
    let stepAlong (direction: float[]) (most: float) : bool =
        let mutable step, blocking = most, -1

        for j in 0 .. atoms.Count - 1 do
            if direction[j] < 0.0 && weights[j] <= step * -direction[j] then
                step <- weights[j] / -direction[j]
                blocking <- j

        for j in 0 .. (if step < infinity then atoms.Count - 1 else -1) do
            weights[j] <- Math.Max(weights[j] + step * direction[j], 0.0)

        if blocking >= 0 then
            atoms.RemoveAt blocking
            weights.RemoveAt blocking
            values.RemoveAt blocking
            columns.RemoveAt blocking
            qr.RemoveColumn blocking

        blocking >= 0

    let rec settle () : unit =
        let size = atoms.Count
        let rotated = qr.Rotated ball.Center
        let u = qr.SolveTransposed(size, values.ToArray())
        let scale = Vectors.sumOfSizes 0 u
        let mutable residual, squares = 0.0, 0.0

        for i in size .. count - 1 do
            residual <- residual + rotated[i] * rotated[i]

        for j in 0 .. size - 1 do
            squares <- squares + (u[j] / scale) * (u[j] / scale)

        let room = sqrt (Math.Max(ball.Chi2 - residual, 1e-14 * ball.Chi2))

        let inverseMu =
            if fitting then 1.0
            elif scale > 1e-305 then scale * sqrt squares / room
            else 0.0

        let direction = Array.zeroCreate<float> size

        // Where the objective is flat on these atoms, the weights stay where they are.
        if inverseMu > 0.0 then
            for j in 0 .. size - 1 do
                direction[j] <- rotated[j] + u[j] / inverseMu

            qr.Solve(size, direction) |> ignore

            for j in 0 .. size - 1 do
                direction[j] <- direction[j] - weights[j]

        if stepAlong direction 1.0 then
            settle ()
        else
            for i in 0 .. count - 1 do
                rotated[i] <- if i < size then u[i] else -rotated[i] * inverseMu

            normal <- qr.Unrotated rotated
            chi2 <- residual

    /// A column that the others span replaces one of them, which leaves the fit as it is.
    let add (candidate: Candidate) (column: float[]) : unit =
        let size = atoms.Count
        atoms.Add candidate.Atom
        weights.Add 0.0
        values.Add candidate.Value
        columns.Add column
        qr.AddColumn column
        updates <- updates + 1

        if size = count || abs (qr.R(size, size)) <= Tolerance.Noise * Vectors.sumOfSizes 0 column then
            let direction = qr.Solve(size, Array.init (size + 1) (fun i -> if i < size then -qr.R(i, size) else 1.0))

            if not (stepAlong direction infinity) then
                stepAlong (Array.init (size + 1) (fun j -> if j = size then -1.0 else 0.0)) 1.0 |> ignore

        if updates > Tolerance.MostUpdates + count then
            refactor ()

        settle ()

    do
        refactor ()
        settle ()

    static member Start(blocks: Blocks, units: float[]) : EllipsoidActiveSet =
        let errors, factor = Blocks.whitening blocks.Covariance

        let ball =
            { Factor = factor
              Precision = Array.map2 (/) units errors
              Center = Cholesky.whiten factor (Array.map2 (/) blocks.Lower errors)
              Chi2 = blocks.Chi2 }

        EllipsoidActiveSet(ball, ResizeArray(), ResizeArray())

    interface IMaster with
        member _.Atoms = atoms
        member _.Weights = weights
        member _.Value = if fitting then -chi2 else Vectors.dot atoms.Count (values.ToArray()) (weights.ToArray())
        member _.Fits = not fitting || chi2 <= ball.Chi2

        member _.Confirm() = None

        // The weights are solved for at every step.
        member _.Refine() = ()

        member _.Copy() =
            EllipsoidActiveSet(ball, ResizeArray atoms, ResizeArray weights)

        member _.Dual =
            let multipliers = Cholesky.whitenTransposed ball.Factor (Array.copy normal)

            for i in 0 .. count - 1 do
                multipliers[i] <- multipliers[i] * ball.Precision[i]

            { Rows = allRows; Multipliers = multipliers }

        member _.Aim(value) =
            fitting <- false

            for j in 0 .. atoms.Count - 1 do
                values[j] <- value atoms[j]

            settle ()

        member _.Improve(candidates, tolerance) =
            let pool = candidates.ConvertAll(fun candidate -> candidate, whitened candidate.Atom)
            let mutable progress = Progress.Stuck

            while pool.Count > 0 do
                let mutable best, entering = tolerance, -1

                for c in 0 .. pool.Count - 1 do
                    let gain = (fst pool[c]).Value - Vectors.dot count normal (snd pool[c])

                    if gain > best then
                        best <- gain
                        entering <- c

                if entering < 0 then
                    pool.Clear()
                else
                    let candidate, column = pool[entering]
                    pool.RemoveAt entering
                    add candidate column

                    if atoms.Exists(fun atom -> obj.ReferenceEquals(atom, candidate.Atom)) then
                        progress <- Progress.Moved

            progress
