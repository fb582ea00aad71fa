namespace Spectral.Kernels.Methods

open System
open System.Runtime.CompilerServices
open Spectral.Kernels.Numerics

/// What stops a step of the simplex.
[<Struct; RequireQualifiedAccess; NoComparison>]
type internal Blocker =
    | Atom of place: int
    | Row of row: int * side: float
    | Nothing

/// While a fit is sought the band is widened. The widening is then the weight of the first atom, which is no energy.
[<RequireQualifiedAccess>]
type internal Phase =
    | Widened
    | Fitting

/// How far the QR factors have come from a fresh factorisation.
[<Struct; RequireQualifiedAccess>]
type internal Factors =
    | Updated of times: int
    | Inaccurate

/// A spectrum, and the rows that it holds at a limit, each on its side: 1 for the upper limit, −1 for the lower.
[<NoEquality; NoComparison>]
type internal Vertex = { Phase: Phase; Atoms: Atom[]; Weights: float[]; Rows: int[]; Sides: float[] }

/// A primal simplex that keeps only the square system of its atoms and of the rows at a limit. The weights move by
/// steps and are never solved for, so that they keep fitting however ill-conditioned that system is.
/// A fit is found by widening the band until the empty spectrum fits, and closing it again.
[<Sealed>]
type internal BandSimplex private (band: Band, start: Vertex, firstWatched: int[]) =
    let count = band.Lower.Length
    let atoms, weights, rows = ResizeArray<Atom>(), ResizeArray<float>(), ResizeArray<int>()
    let sides = Array.zeroCreate<float> count
    /// The rows that can stop a step, in order.
    let mutable watched = firstWatched
    /// The last vertex known to fit every row, with its atoms' values.
    let mutable confirmed = start, [||]
    let values = ResizeArray<float>()
    let mutable qr = UpdatedQr()
    let mutable spare = UpdatedQr()
    let activity = Array.zeroCreate<float> count
    let rates = Array.zeroCreate<float> count
    /// What may stop the present step, with its step and its speed.
    let near = ResizeArray<struct (float * float * Blocker)>()
    let mutable multipliers: float[] = [||]
    let mutable phase = start.Phase
    let widener = if start.Phase.IsWidened then box start.Atoms[0] else null
    let mutable factors = Factors.Updated 0
    /// How often the pivots ran out for this objective. It happens when rounding makes them cycle.
    let mutable exhausted = 0

    let isWidening (atom: Atom) : bool = obj.ReferenceEquals(atom, widener)

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    let entry (atom: Atom) (row: int) : float =
        if isWidening atom then -sides[row] * band.WideningRate[row] else atom.Column[row]

    let onRows (atom: Atom) : float[] =
        let entries = Array.zeroCreate<float> rows.Count

        for p in 0 .. entries.Length - 1 do
            entries[p] <- entry atom rows[p]

        entries

    let refactor () : unit =
        qr.Reset rows.Count
        Array.Clear activity
        factors <- Factors.Updated 0

        for j in 0 .. atoms.Count - 1 do
            qr.AddColumn(onRows atoms[j])
            Vectors.addScaled count weights[j] atoms[j].Column activity

    /// One step of refinement makes the small multipliers accurate beside the large ones.
    let solveDual () : unit =
        let solve (v: float[]) =
            qr.Unrotated(qr.SolveTransposed(rows.Count, v))

        let residuals = values.ToArray()
        multipliers <- solve (values.ToArray())

        for j in 0 .. atoms.Count - 1 do
            let atom, multipliers = atoms[j], multipliers
            let mutable residual = residuals[j]

            for p in 0 .. multipliers.Length - 1 do
                residual <- residual - multipliers[p] * entry atom rows[p]

            residuals[j] <- residual

        Vectors.addScaled rows.Count 1.0 (solve residuals) multipliers

    /// What a unit of the candidate gains at least, given the rounding of this sum.
    let gainOf (candidate: Candidate) : float =
        let multipliers, column = multipliers, candidate.Atom.Column
        let mutable gain = candidate.Value

        for p in 0 .. multipliers.Length - 1 do
            let term = multipliers[p] * column[rows[p]]
            gain <- gain - term - 4.0 * Round.Unit * abs term

        gain

    /// Harris's test: of the atoms and rows that stop the step first, to within a tolerance, the one that moves fastest.
    let harris (direction: float[]) (noise: float) : struct (float * Blocker) =
        let widening = if phase.IsWidened then weights[0] else 0.0
        let closing = if phase.IsWidened then -direction[0] else 0.0
        let mutable most = infinity
        near.Clear()

        for j in 0 .. direction.Length - 1 do
            if -direction[j] > noise then
                most <- Math.Min(most, (weights[j] + Tolerance.WeightOvershoot) / -direction[j])
                near.Add(struct (weights[j] / -direction[j], -direction[j], Blocker.Atom j))

        // Where every row is watched and none is widened, those that are out of reach are passed over four at a time.
        let skips = phase.IsFitting && watched.Length = count
        let mutable place = if skips then Band.nextInReach band activity rates most 0 else 0

        while place < watched.Length do
            let i = watched[place]
            let rate = band.WideningRate[i]
            let up, down = closing * rate + rates[i], closing * rate - rates[i]
            let above = band.Upper[i] + widening * rate - activity[i]
            let below = activity[i] - band.Lower[i] + widening * rate

            if above < most * up && up > noise && sides[i] = 0.0 then
                most <- Math.Min(most, Math.Max(above + Tolerance.RowOvershoot * band.Width[i], 0.0) / up)
                near.Add(struct (Math.Max(above, 0.0) / up, up, Blocker.Row(i, 1.0)))

            if below < most * down && down > noise && sides[i] = 0.0 then
                most <- Math.Min(most, Math.Max(below + Tolerance.RowOvershoot * band.Width[i], 0.0) / down)
                near.Add(struct (Math.Max(below, 0.0) / down, down, Blocker.Row(i, -1.0)))

            place <- if skips then Band.nextInReach band activity rates most (place + 1) else place + 1

        let mutable fastest, found = 0.0, struct (infinity, Blocker.Nothing)

        for struct (step, speed, candidate) in near do
            if step <= most && speed > fastest then
                fastest <- speed
                found <- struct (step, candidate)

        found

    /// Speeds within the direction's rounding are ignored, unless the step is so long that they would add up.
    let blocker (direction: float[]) : struct (float * Blocker) =
        let noise = Tolerance.Noise * (1.0 + Vectors.sumOfSizes 0 direction)
        let struct (step, found) = harris direction noise

        if step * noise > Tolerance.Drift then
            harris direction Tolerance.Noise
        else
            struct (step, found)

    let dropAtom (place: int) (pool: ResizeArray<Candidate>) : unit =
        if isWidening atoms[place] then
            phase <- Phase.Fitting
        else
            pool.Add { Atom = atoms[place]; Value = values[place]; Gain = 0.0; Terms = 0.0 }

        atoms.RemoveAt place
        weights.RemoveAt place
        values.RemoveAt place
        qr.RemoveColumn place

    let holdRow (row: int) (side: float) : unit =
        let entries = Array.zeroCreate<float> atoms.Count
        rows.Add row
        sides[row] <- side

        for j in 0 .. atoms.Count - 1 do
            entries[j] <- entry atoms[j] row

        qr.AddRow entries

    /// The factors hold an atom's entries only to the rounding of its largest entry. If that is in the row that is
    /// released, the others are too inaccurate to go on with.
    let releaseRow (place: int) : unit =
        let row = rows[place]
        rows.RemoveAt place
        qr.RemoveRow place

        for atom in atoms do
            let mutable rest = 0.0

            for other in rows do
                rest <- rest + abs (entry atom other)

            if abs atom.Column[row] > Tolerance.Dominance * rest then
                factors <- Factors.Inaccurate

    /// Moves so that the rows at a limit change as asked, with a new atom growing from zero or a row let go.
    /// False if nothing stops the move.
    let pivot (change: float[]) (entering: Candidate option) (released: int) (pool: ResizeArray<Candidate>) : bool =
        let direction = qr.Solve(rows.Count, qr.Rotated change)
        let side = if released >= 0 then sides[rows[released]] else 0.0
        Master.activity atoms direction rates |> ignore

        match entering with
        | Some candidate -> Vectors.addScaled count 1.0 candidate.Atom.Column rates
        | None -> sides[rows[released]] <- 0.0

        let struct (step, found) = blocker direction

        if step < infinity then
            Vectors.addScaled count step rates activity

            for j in 0 .. atoms.Count - 1 do
                weights[j] <- Math.Max(weights[j] + step * direction[j], 0.0)

            if released >= 0 then
                releaseRow released

            match found with
            | Blocker.Atom place -> dropAtom place pool
            | Blocker.Row(row, side) -> holdRow row side
            | Blocker.Nothing -> ()

            match entering with
            | Some candidate ->
                atoms.Add candidate.Atom
                weights.Add step
                values.Add candidate.Value
                qr.AddColumn(onRows candidate.Atom)
            | None -> ()

            match factors with
            | Factors.Updated times when times < Tolerance.MostUpdates + rows.Count ->
                factors <- Factors.Updated(times + 1)
            | _ -> refactor ()

            solveDual ()
        elif released >= 0 then
            sides[rows[released]] <- side

        step < infinity

    let vertex () : Vertex =
        let held = rows.ToArray()

        { Phase = phase
          Atoms = atoms.ToArray()
          Weights = weights.ToArray()
          Rows = held
          Sides = Array.map (Array.get sides) held }

    let restore (saved: Vertex, savedValues: float[]) : unit =
        phase <- saved.Phase
        Master.refill atoms saved.Atoms
        Master.refill weights saved.Weights
        Master.refill values savedValues
        Master.refill rows saved.Rows
        Array.Clear sides

        for p in 0 .. saved.Rows.Length - 1 do
            sides[saved.Rows[p]] <- saved.Sides[p]

        refactor ()
        solveDual ()

    let limitOf (row: int) : float =
        if sides[row] > 0.0 then band.Upper[row] else band.Lower[row]

    /// Puts these atoms in place of the present ones, with the same rows at their limits. Their weights have to be solved
    /// for, so nothing changes unless every row is seen to fit as closely as after a step.
    let leap (expected: ResizeArray<Atom>) : bool =
        let trial, limits = spare, Array.zeroCreate<float> rows.Count
        trial.Reset rows.Count

        for p in 0 .. rows.Count - 1 do
            limits[p] <- limitOf rows[p]
            trial.AddColumn(onRows expected[p])

        let found = trial.Solve(rows.Count, trial.Rotated limits)
        let mutable fits = true

        for weight in found do
            fits <- fits && weight >= 0.0 && weight < infinity

        if fits then
            let isNear (row: int) (limit: float) =
                abs (rates[row] - limit) <= Tolerance.RowOvershoot * band.Width[row] + Tolerance.Noise * abs limit

            Master.activity expected found rates |> ignore
            let mutable row = Vectors.nextOutside band.Lower band.Upper rates 0

            while row < count && sides[row] <> 0.0 do
                row <- Vectors.nextOutside band.Lower band.Upper rates (row + 1)

            fits <- row = count

            for p in 0 .. rows.Count - 1 do
                fits <- fits && isNear rows[p] limits[p]

        if fits then
            Master.refill atoms expected
            Master.refill weights found
            rates.CopyTo(activity, 0)
            spare <- qr
            qr <- trial
            factors <- Factors.Updated 0

        fits

    /// Makes the best move that gains more than the tolerance, if there is one.
    let improveOnce (pool: ResizeArray<Candidate>) (tolerance: float) : Progress =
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

        if released >= 0 then
            let change = Array.zeroCreate<float> rows.Count
            change[released] <- -sides[rows[released]]

            if pivot change None released pool then
                Progress.Moved
            else
                Progress.Ray atoms[atoms.Count - 1]
        elif entering >= 0 then
            let candidate = pool[entering]
            let change = onRows candidate.Atom

            for p in 0 .. change.Length - 1 do
                change[p] <- -change[p]

            pool.RemoveAt entering

            if pivot change (Some candidate) -1 pool then
                Progress.Moved
            else
                Progress.Ray candidate.Atom
        else
            Progress.Stuck

    do
        confirmed <- start, start.Atoms |> Array.mapi (fun j _ -> if j = 0 && start.Phase.IsWidened then -1.0 else 0.0)
        restore confirmed

    /// The cover's rows are always watched, so that they keep the weights bounded.
    static member Start(band: Band, cover: int[]) : BandSimplex =
        let needed = band.WideningRate |> Array.mapi (fun i rate -> max band.Lower[i] -band.Upper[i] / rate)
        let first = Array.IndexOf(needed, Array.max needed)

        // Pricing samples about the atoms at finite energies only, and this one lies nowhere on the support.
        let widening =
            { Channel = 0
              Energy = infinity
              Norm = Scaled(1.0, 0.0)
              Column = Array.zeroCreate needed.Length
              Direction = None }

        let start =
            if needed[first] > 0.0 then
                { Phase = Phase.Widened
                  Atoms = [| widening |]
                  Weights = [| needed[first] |]
                  Rows = [| first |]
                  Sides = [| (if band.Lower[first] > 0.0 then -1.0 else 1.0) |] }
            else
                { Phase = Phase.Fitting
                  Atoms = [||]
                  Weights = [||]
                  Rows = [||]
                  Sides = [||] }

        BandSimplex(band, start, Band.firstWatched band (Array.append [| first |] cover))

    member _.Vertex: Vertex = vertex ()

    interface IMaster with
        member _.Atoms = atoms
        member _.Weights = weights
        member _.Activity = Master.activity atoms (weights.ToArray()) rates
        member _.Value = Master.value values weights
        member _.Fits = phase.IsFitting
        member _.Chi2 = None
        member _.Dual = { Rows = rows.ToArray(); Multipliers = Array.copy multipliers }

        member _.Copy() = BandSimplex(band, vertex (), watched)

        // Iterative refinement puts the rows at a limit back on it. An ill-conditioned system may make others worse.
        member _.Refine() =
            refactor ()

            for _ in 1..3 do
                let before, missed = weights.ToArray(), Band.worstMiss band activity

                let drift (row: int) = limitOf row - activity[row]
                let step = qr.Solve(rows.Count, qr.Rotated(Array.map drift (rows.ToArray())))

                let place (weight: int -> float) =
                    Array.iteri (fun j _ -> weights[j] <- weight j) before
                    refactor ()

                place (fun j -> Math.Max(before[j] + step[j], 0.0))

                if not (Band.worstMiss band activity < missed) then
                    place (Array.get before)

        member _.Aim(value, expected) =
            let hasLeapt = expected.Count > 0 && expected.Count = rows.Count && leap expected
            exhausted <- 0

            for j in 0 .. atoms.Count - 1 do
                values[j] <- value atoms[j]

            solveDual ()

            if watched.Length < count then
                confirmed <- vertex (), values.ToArray()

            hasLeapt

        member _.Confirm() =
            let widening = if phase.IsWidened then weights[0] else 0.0

            match (if watched.Length < count then Band.missed band watched activity widening else [||]) with
            | [||] -> None
            | missed ->
                let givenUp = ResizeArray<Candidate>()

                while atoms.Count > 0 do
                    dropAtom (atoms.Count - 1) givenUp

                watched <- Array.sort (Array.append watched missed)
                restore confirmed
                Some givenUp

        member _.Improve(candidates, tolerance) =
            let pool = ResizeArray candidates
            let mutable progress, left = Progress.Stuck, 100 + 4 * count + 10 * pool.Count

            while left > 0 do
                let move = improveOnce pool tolerance
                progress <- if move.IsStuck then progress else move
                exhausted <- exhausted + (if move.IsMoved && left = 1 then 1 else 0)
                left <- if move.IsMoved then left - 1 else 0

            if exhausted >= 5 && progress.IsMoved then Progress.Stuck else progress
