namespace Spectral.Kernels.Methods

open System
open Spectral.Kernels.Numerics

/// An active-set method for an ellipsoid alone. It steps toward the best weights that ignore their signs, and drops an
/// atom that reaches zero. While a fit is sought this is Lawson and Hanson's non-negative least squares.
[<Sealed>]
type internal EllipsoidActiveSet private (ball: Ball, atoms: ResizeArray<Atom>, weights: ResizeArray<float>) =
    let count = ball.Center.Length
    let values = ResizeArray<float>(Array.zeroCreate<float> atoms.Count)
    let mutable qr = Ball.newFactors ball
    let mutable spare = Ball.newFactors ball
    let mutable fitting = true
    let mutable chi2 = infinity
    /// The dual, whitened.
    let mutable normal: float[] = [||]
    let mutable updates = 0

    let columns = atoms.ConvertAll(fun atom -> Ball.whitened ball atom)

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
        let struct (best, dual, residual) = Ball.optimum ball qr ball.Center (values.ToArray()) fitting

        // Where the objective is flat on these atoms, the weights stay where they are.
        let direction = if best.IsSome then best.Value else weights.ToArray()

        for j in 0 .. atoms.Count - 1 do
            direction[j] <- direction[j] - weights[j]

        if stepAlong direction 1.0 then
            settle ()
        else
            normal <- qr.Unrotated dual
            chi2 <- residual

    /// Whether the columns before this one span it.
    let isSpanned (factors: IFactors) (place: int) (column: float[]) : bool =
        place >= count || abs (factors.R(place, place)) <= Tolerance.Noise * Vectors.sumOfSizes 0 column

    /// A column that the others span replaces one of them, which leaves the fit as it is.
    let add (candidate: Candidate) (column: float[]) : unit =
        let size = atoms.Count
        atoms.Add candidate.Atom
        weights.Add 0.0
        values.Add candidate.Value
        columns.Add column
        qr.AddColumn column
        updates <- updates + 1

        if isSpanned qr size column then
            let direction = qr.Solve(size, Array.init (size + 1) (fun i -> if i < size then -qr.R(i, size) else 1.0))

            if not (stepAlong direction infinity) then
                stepAlong (Array.init (size + 1) (fun j -> if j = size then -1.0 else 0.0)) 1.0 |> ignore

        if updates > Tolerance.MostUpdates + count then
            refactor ()

        settle ()

    /// Solves on these atoms afresh, and leaves out those whose weights come out negative, the worst first. Nothing changes
    /// unless the rest are independent and fit.
    let leap (value: Atom -> float) (expected: ResizeArray<Atom>) : bool =
        let trial = spare

        let kept, images, gains =
            ResizeArray expected, ResizeArray<float[]> expected.Count, ResizeArray<float> expected.Count

        let mutable isIndependent = true
        trial.Reset count

        for j in 0 .. kept.Count - 1 do
            images.Add(Ball.whitened ball kept[j])
            gains.Add(value kept[j])
            trial.AddColumn images[j]
            isIndependent <- isIndependent && not (isSpanned trial j images[j])

        let rec solve () : bool =
            match Ball.optimum ball trial ball.Center (gains.ToArray()) false with
            | struct (Some best, dual, residual) when residual < ball.Chi2 && Vectors.sumOfSizes 0 best < infinity ->
                let mutable least = 0

                for j in 1 .. best.Length - 1 do
                    if best[j] < best[least] then
                        least <- j

                if best[least] >= 0.0 then
                    Master.refill atoms kept
                    Master.refill columns images
                    Master.refill values gains
                    Master.refill weights best
                    spare <- qr
                    qr <- trial
                    updates <- 0
                    normal <- qr.Unrotated dual
                    chi2 <- residual
                    true
                else
                    kept.RemoveAt least
                    images.RemoveAt least
                    gains.RemoveAt least
                    trial.RemoveColumn least
                    kept.Count > 0 && solve ()
            | _ -> false

        isIndependent && solve ()

    do
        refactor ()
        settle ()

    static member Start(ball: Ball) : EllipsoidActiveSet =
        EllipsoidActiveSet(ball, ResizeArray(), ResizeArray())

    interface IMaster with
        member _.Atoms = atoms
        member _.Weights = weights
        member _.Activity = Master.activity atoms (weights.ToArray()) (Array.zeroCreate ball.Images.Length)
        member _.Value = if fitting then -chi2 else Master.value values weights
        member _.Fits = not fitting || chi2 <= ball.Chi2
        member _.Chi2 = Some chi2

        member _.Confirm() = None

        // The weights are solved for at every step.
        member _.Refine() = ()

        member _.Copy() =
            EllipsoidActiveSet(ball, ResizeArray atoms, ResizeArray weights)

        member _.Dual = { Rows = ball.Rows; Multipliers = Ball.multipliers ball normal }

        member _.Aim(value, expected) =
            fitting <- false
            let hasLeapt = expected.Count > 0 && leap value expected

            if not hasLeapt then
                for j in 0 .. atoms.Count - 1 do
                    values[j] <- value atoms[j]

                settle ()

            hasLeapt

        member _.Improve(candidates, tolerance) =
            let pool = ResizeArray<struct (Candidate * float[])> candidates.Count
            let mutable progress = Progress.Stuck

            for candidate in candidates do
                pool.Add(struct (candidate, Ball.whitened ball candidate.Atom))

            while pool.Count > 0 do
                let mutable best, entering = tolerance, -1

                for c in 0 .. pool.Count - 1 do
                    let struct (candidate, column) = pool[c]
                    let gain = candidate.Value - Vectors.dot count normal column

                    if gain > best then
                        best <- gain
                        entering <- c

                if entering < 0 then
                    pool.Clear()
                else
                    let struct (candidate, column) = pool[entering]
                    pool.RemoveAt entering
                    add candidate column

                    if atoms.Count > 0 && obj.ReferenceEquals(atoms[atoms.Count - 1], candidate.Atom) then
                        progress <- Progress.Moved

            progress
