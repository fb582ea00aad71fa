namespace Spectral.Kernels.Methods

open System
open Spectral.Kernels.Numerics

/// A band in the inputs' units. Its limits are eased by a hair, so that a band that fits at all has an inside.
[<NoEquality; NoComparison>]
type internal Band =
    {
        Lower: float[]
        Upper: float[]
        /// How far a row can move, up to 1.
        Width: float[]
    }

/// A primal simplex that keeps only the square system of its atoms and of the rows that are at a limit. The weights
/// move by steps and are never solved for, so that they keep fitting however ill-conditioned that system is.
[<Sealed>]
type internal BandSimplex
    private (band: Band, atoms: ResizeArray<Atom>, weights: ResizeArray<float>, rows: ResizeArray<int>, sides: float[])
    =
    let count = band.Lower.Length
    let values = ResizeArray<float>()
    let qr = UpdatedQr()
    let activity = Array.zeroCreate<float> count
    let rates = Array.zeroCreate<float> count
    let mutable multipliers: float[] = [||]
    let mutable updates = 0

    /// The search for a fit starts from a column inside the band that no energy has, and drives its weight to zero.
    static let isArtificial (atom: Atom) : bool = Double.IsNaN atom.Energy

    let onRows (atom: Atom) : float[] =
        let entries = Array.zeroCreate<float> rows.Count

        for p in 0 .. rows.Count - 1 do
            entries[p] <- atom.Column[rows[p]]

        entries

    let refactor () : unit =
        qr.Reset rows.Count
        Array.Clear activity
        updates <- 0

        for j in 0 .. atoms.Count - 1 do
            qr.AddColumn(onRows atoms[j])
            Vectors.addScaled count weights[j] atoms[j].Column activity

    /// One step of refinement makes the small multipliers accurate beside the large ones.
    let solveDual () : unit =
        let solve (v: float[]) = qr.Unrotated(qr.SolveTransposed(rows.Count, v))
        let residuals = values.ToArray()
        multipliers <- solve (values.ToArray())

        for j in 0 .. atoms.Count - 1 do
            for p in 0 .. rows.Count - 1 do
                residuals[j] <- residuals[j] - multipliers[p] * atoms[j].Column[rows[p]]

        Vectors.addScaled rows.Count 1.0 (solve residuals) multipliers

    /// Less the rounding of its own terms.
    let gainOf (candidate: Candidate) : float =
        let mutable gain = candidate.Value

        for p in 0 .. rows.Count - 1 do
            let term = multipliers[p] * candidate.Atom.Column[rows[p]]
            gain <- gain - term - 4.0 * Round.Unit * abs term

        gain

    /// Harris's test: of the atoms and rows that stop the step first, give or take a tolerance, the one that moves
    /// fastest. It gives the step and the atom's place, or the complement of the row's index.
    let blocker (direction: float[]) : struct (float * int) =
        let noise = 1e-15 * (1.0 + Vectors.sumOfSizes 0 direction)
        let mutable most = infinity

        for j in 0 .. direction.Length - 1 do
            if direction[j] < -noise then
                most <- Math.Min(most, (weights[j] + 1e-16) / -direction[j])

        let slack (i: int) =
            if rates[i] > 0.0 then band.Upper[i] - activity[i] else activity[i] - band.Lower[i]

        for i in 0 .. count - 1 do
            if abs rates[i] > noise && sides[i] = 0.0 then
                let room = Math.Max(slack i + 1e-11 * band.Width[i], 0.0)

                if room < most * abs rates[i] then
                    most <- room / abs rates[i]

        let mutable fastest, step, found = noise, infinity, 0

        for j in 0 .. direction.Length - 1 do
            if -direction[j] > fastest && weights[j] / -direction[j] <= most then
                fastest <- -direction[j]
                step <- weights[j] / fastest
                found <- j

        for i in 0 .. count - 1 do
            if
                abs rates[i] > fastest
                && sides[i] = 0.0
                && slack i <= most * abs rates[i] * 1.000000000000001
                && slack i < infinity
            then
                fastest <- abs rates[i]
                step <- Math.Max(slack i, 0.0) / fastest
                found <- ~~~i

        struct (step, found)

    /// Moves so that the rows at a limit change as asked, with a new atom growing from zero or a row let go.
    let pivot (change: float[]) (entering: Candidate option) (released: int) (pool: ResizeArray<Candidate>) : bool =
        let direction = qr.Solve(rows.Count, qr.Rotated change)
        Array.Clear rates
        entering |> Option.iter (fun candidate -> candidate.Atom.Column.CopyTo(rates, 0))

        for j in 0 .. atoms.Count - 1 do
            Vectors.addScaled count direction[j] atoms[j].Column rates

        let side = if released >= 0 then sides[rows[released]] else 0.0

        if released >= 0 then
            sides[rows[released]] <- 0.0

        let struct (step, found) = blocker direction

        if step < infinity then
            Vectors.addScaled count step rates activity

            for j in 0 .. atoms.Count - 1 do
                weights[j] <- Math.Max(weights[j] + step * direction[j], 0.0)

            if released >= 0 then
                rows.RemoveAt released
                qr.RemoveRow released

            if found >= 0 then
                if not (isArtificial atoms[found]) then
                    pool.Add { Atom = atoms[found]; Value = values[found]; Gain = 0.0; Terms = 0.0 }

                atoms.RemoveAt found
                weights.RemoveAt found
                values.RemoveAt found
                qr.RemoveColumn found
            else
                let row = ~~~found
                rows.Add row
                sides[row] <- Math.CopySign(1.0, rates[row])
                qr.AddRow(Array.init atoms.Count (fun j -> atoms[j].Column[row]))

            for candidate in Option.toList entering do
                atoms.Add candidate.Atom
                weights.Add step
                values.Add candidate.Value
                qr.AddColumn(onRows candidate.Atom)

            updates <- updates + 1

            if updates > 50 + rows.Count then
                refactor ()

            solveDual ()
        elif released >= 0 then
            sides[rows[released]] <- side

        step < infinity

    let aim (value: Atom -> float) : unit =
        values.Clear()

        for atom in atoms do
            values.Add(if isArtificial atom then -1.0 else value atom)

        solveDual ()

    do
        refactor ()
        aim (fun _ -> 0.0)

    /// Every upper limit must be at least zero, so that the empty spectrum meets them all.
    static member Start(lower: float[], upper: float[], units: float[]) : BandSimplex =
        let scaled (limits: float[]) (absent: float) =
            Array.mapi (fun i limit -> if units[i] < infinity then limit / units[i] else absent) limits

        let low, high = scaled lower 0.0 |> Array.map (max 0.0), scaled upper infinity
        let width = Array.map2 (fun low high -> min 1.0 (high - low) + 1e-14) low high
        let ease (i: int) = 1e-10 * width[i] + 1e-14 * low[i]

        let band =
            { Lower = Array.mapi (fun i low -> if low > 1e-13 then low - min (ease i) (1e-10 * low) else -infinity) low
              Upper = Array.mapi (fun i high -> high + ease i) high
              Width = width }

        // Scattered about the middle of each row, so that no two rows reach their limits together.
        let inside =
            Array.mapi (fun i low -> low + (0.4 + 0.2 * (float i * 0.6180339887 % 1.0)) * (width[i] - 1e-14)) low

        let share (i: int) =
            if band.Lower[i] > 0.0 then band.Lower[i] / inside[i] else 0.0

        let first = Array.maxBy share [| 0 .. low.Length - 1 |]
        let sides = Array.zeroCreate<float> low.Length

        if share first > 0.0 then
            sides[first] <- -1.0
            let artificial = { Energy = nan; Norm = Scaled(1.0, 0.0); Column = inside }

            BandSimplex(
                band,
                ResizeArray [| artificial |],
                ResizeArray [| share first |],
                ResizeArray [| first |],
                sides
            )
        else
            BandSimplex(band, ResizeArray(), ResizeArray(), ResizeArray(), sides)

    interface IMaster with
        member _.Atoms = atoms
        member _.Weights = weights
        member _.Value = Vectors.dot atoms.Count (values.ToArray()) (weights.ToArray())
        member _.Fits = not (atoms.Exists isArtificial)
        member _.Aim(value) = aim value

        member _.Copy() =
            BandSimplex(band, ResizeArray atoms, ResizeArray weights, ResizeArray rows, Array.copy sides)

        /// A multiplier of the wrong sign is within the tolerance, but would cost all of a row that has no other limit.
        member _.Dual =
            let usable (p: int) (y: float) =
                if y * sides[rows[p]] < 0.0 && band.Width[rows[p]] >= 1.0 then 0.0 else y

            { Rows = rows.ToArray(); Multipliers = Array.mapi usable multipliers }

        member _.Improve(candidates, tolerance) =
            let pool = ResizeArray candidates
            let mutable progress, left = Progress.Stuck, 100 + 4 * count + 10 * pool.Count

            while left > 0 do
                let mutable best, entering, released = tolerance, -1, -1

                for c in 0 .. pool.Count - 1 do
                    let gain = gainOf pool[c]

                    if gain > best then
                        best <- gain
                        entering <- c

                for p in 0 .. rows.Count - 1 do
                    let wrongWay = -multipliers[p] * sides[rows[p]]

                    if wrongWay > best then
                        best <- wrongWay
                        released <- p

                left <- left - 1

                if released >= 0 then
                    let change = Array.init rows.Count (fun p -> if p = released then -sides[rows[p]] else 0.0)
                    let energy = atoms[atoms.Count - 1].Energy
                    progress <- if pivot change None released pool then Progress.Moved else Progress.Ray energy
                elif entering >= 0 then
                    let candidate = pool[entering]
                    pool.RemoveAt entering
                    let moved = pivot (Array.map (~-) (onRows candidate.Atom)) (Some candidate) -1 pool
                    progress <- if moved then Progress.Moved else Progress.Ray candidate.Atom.Energy

                if released < 0 && entering < 0 || progress.IsRay then
                    left <- 0

            progress
