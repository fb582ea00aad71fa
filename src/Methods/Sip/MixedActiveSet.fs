namespace Spectral.Kernels.Methods

open System
open Spectral.Kernels.Numerics

/// An active-set method for an ellipsoid beside a box. It starts from a spectrum inside the box, and never leaves it.
/// The weights move only in ways that keep the held rows at their limits, and among those as for an ellipsoid alone.
/// A move stops at an atom that reaches zero, which is dropped, or at a row that reaches a limit, which is then held.
[<Sealed>]
type internal MixedActiveSet(ball: Ball, band: Band, start: Vertex) =
    let count = ball.Center.Length
    let atoms, weights = ResizeArray start.Atoms, ResizeArray start.Weights
    let values = ResizeArray<float>(Array.zeroCreate<float> atoms.Count)
    let columns = atoms.ConvertAll(fun atom -> Ball.whitened ball atom)
    let rows, sides = ResizeArray start.Rows, ResizeArray start.Sides

    let limited =
        [| 0 .. band.Lower.Length - 1 |]
        |> Array.filter (fun i -> band.Lower[i] > -infinity || band.Upper[i] < infinity)

    /// The factors of the held rows, transposed, and of the whitened columns of the moves that they leave.
    let held, moving = UpdatedQr(), UpdatedQr()
    let mutable fitting = true
    let mutable chi2 = infinity
    /// The dual of the ellipsoid, whitened, and of the held rows.
    let mutable normal: float[] = [||]
    let mutable multipliers: float[] = [||]
    let mutable ray: Atom option = None

    let combined (length: int) (amounts: float[]) (vector: int -> float[]) : float[] =
        let sum = Array.zeroCreate<float> length
        amounts |> Array.iteri (fun j amount -> Vectors.addScaled length amount (vector j) sum)
        sum

    let onRows (amounts: float[]) : float[] =
        Master.activity atoms amounts (Array.zeroCreate band.Lower.Length)

    /// An orthonormal basis of the moves that keep the held rows.
    let freeMoves () : float[][] =
        held.Reset atoms.Count

        for row in rows do
            held.AddColumn(Array.init atoms.Count (fun j -> atoms[j].Column[row]))

        [| for k in rows.Count .. atoms.Count - 1 ->
               held.Unrotated(Array.init atoms.Count (fun j -> if j = k then 1.0 else 0.0)) |]

    /// Moves the weights along a direction, by at most the given step. True if an atom or a row stopped it.
    let stepAlong (direction: float[]) (most: float) : bool =
        let noise = Tolerance.Noise * Vectors.sumOfSizes 0 direction
        let activity, rates = onRows (weights.ToArray()), onRows direction
        let mutable step, blocker = most, Blocker.Nothing

        for j in 0 .. atoms.Count - 1 do
            if -direction[j] > noise && weights[j] <= step * -direction[j] then
                step <- weights[j] / -direction[j]
                blocker <- Blocker.Atom j

        for i in limited do
            let room =
                Math.Max(0.0, if rates[i] > 0.0 then band.Upper[i] - activity[i] else activity[i] - band.Lower[i])

            if abs rates[i] > noise && room < step * abs rates[i] && not (rows.Contains i) then
                step <- room / abs rates[i]
                blocker <- Blocker.Row(i, Math.CopySign(1.0, rates[i]))

        for j in 0 .. (if step < infinity then atoms.Count - 1 else -1) do
            weights[j] <- Math.Max(weights[j] + step * direction[j], 0.0)

        match blocker with
        | Blocker.Atom j ->
            atoms.RemoveAt j
            weights.RemoveAt j
            values.RemoveAt j
            columns.RemoveAt j
        | Blocker.Row(row, side) ->
            rows.Add row
            sides.Add side
        | Blocker.Nothing -> ()

        not blocker.IsNothing

    /// A move that the ellipsoid does not see goes uphill until something stops it. If nothing does it is a ray.
    let slide (direction: float[]) : unit =
        let slope = Vectors.dot atoms.Count direction (values.ToArray())
        let terms = Seq.map2 (fun a b -> abs (a * b)) direction values |> Seq.sum
        let uphill = if slope < 0.0 then Array.map (~-) direction else direction

        if not (stepAlong uphill infinity) then
            if abs slope > Tolerance.Negligible * terms then
                ray <- Some atoms[Array.IndexOf(uphill, Array.max uphill)]

            stepAlong (Array.map (~-) uphill) infinity |> ignore

    /// Adds the moves' columns to the factors, up to the first that the earlier ones span.
    let firstDependent (moves: float[][]) : int option =
        let sizes = Array.init atoms.Count (fun j -> 1.0 + Vectors.sumOfSizes 0 columns[j])
        moving.Reset count

        seq { 0 .. moves.Length - 1 }
        |> Seq.tryFind (fun k ->
            moving.AddColumn(combined count moves[k] (fun j -> columns[j]))

            k = count
            || abs (moving.R(k, k)) <= Tolerance.Noise * Vectors.dot atoms.Count (Array.map abs moves[k]) sizes)

    /// Each step that is stopped leaves one move fewer, so this ends.
    let rec settle () : unit =
        let moves = freeMoves ()

        let along (amounts: float[]) =
            combined atoms.Count amounts (Array.get moves)

        match firstDependent moves with
        | Some k ->
            let before = atoms.Count - rows.Count
            slide (along (moving.Solve(k, Array.init (k + 1) (fun i -> if i < k then -moving.R(i, k) else 1.0))))

            if atoms.Count - rows.Count < before then
                settle ()
        | None ->
            let offset = Array.map2 (-) ball.Center (combined count (weights.ToArray()) (fun j -> columns[j]))
            let slopes = moves |> Array.map (Vectors.dot atoms.Count (values.ToArray()))
            let struct (best, dual, residual) = Ball.optimum ball moving offset slopes fitting

            if best |> Option.exists (fun amounts -> stepAlong (along amounts) 1.0) then
                settle ()
            else
                normal <- moving.Unrotated dual
                chi2 <- residual
                let left = Array.init atoms.Count (fun j -> values[j] - Vectors.dot count normal columns[j])
                multipliers <- Array.truncate rows.Count (held.Solve(rows.Count, held.Rotated left))

    let gainOf (candidate: Candidate, column: float[]) : float =
        let mutable gain = candidate.Value - Vectors.dot count normal column

        for p in 0 .. rows.Count - 1 do
            gain <- gain - multipliers[p] * candidate.Atom.Column[rows[p]]

        gain

    /// Lets in the atom, or lets go of the row, that gains most, if that is more than the tolerance.
    let improveOnce (pool: ResizeArray<Candidate * float[]>) (tolerance: float) : bool =
        let best (gains: seq<float>) =
            Seq.indexed gains
            |> Seq.fold (fun top next -> if snd next > snd top then next else top) (-1, tolerance)

        match best (Seq.map gainOf pool), best (Seq.map2 (fun y side -> -y * side) multipliers sides) with
        | (-1, _), (-1, _) -> false
        | (_, gain), (place, wrongWay) when wrongWay > gain ->
            rows.RemoveAt place
            sides.RemoveAt place
            true
        | (place, _), _ ->
            let candidate, column = pool[place]
            pool.RemoveAt place
            atoms.Add candidate.Atom
            weights.Add 0.0
            values.Add candidate.Value
            columns.Add column
            true

    do settle ()

    interface IMaster with
        member _.Atoms = atoms
        member _.Weights = weights
        member _.Activity = onRows (weights.ToArray())
        member _.Value = if fitting then -chi2 else Master.value values weights
        member _.Fits = not fitting || chi2 <= ball.Chi2
        member _.Chi2 = Some chi2
        member _.Confirm() = None

        member _.Dual =
            { Rows = Array.append ball.Rows (rows.ToArray())
              Multipliers = Array.append (Ball.multipliers ball normal) multipliers }

        // The shortest move that puts the held rows back on their limits.
        member _.Refine() =
            let activity, drift = onRows (weights.ToArray()), Array.zeroCreate<float> atoms.Count

            for p in 0 .. rows.Count - 1 do
                drift[p] <- (if sides[p] > 0.0 then band.Upper[rows[p]] else band.Lower[rows[p]]) - activity[rows[p]]

            let move = held.Unrotated(held.SolveTransposed(rows.Count, drift))

            if Vectors.sumOfSizes 0 move < Tolerance.Negligible then
                move |> Array.iteri (fun j change -> weights[j] <- Math.Max(weights[j] + change, 0.0))

        member _.Copy() =
            MixedActiveSet(
                ball,
                band,
                { start with
                    Atoms = atoms.ToArray()
                    Weights = weights.ToArray()
                    Rows = rows.ToArray()
                    Sides = sides.ToArray() }
            )

        member _.Aim(value, _) =
            fitting <- false
            ray <- None

            for j in 0 .. atoms.Count - 1 do
                values[j] <- value atoms[j]

            settle ()
            false

        member _.Improve(candidates, tolerance) =
            let pool = candidates.ConvertAll(fun candidate -> candidate, Ball.whitened ball candidate.Atom)
            let before = atoms.ToArray(), rows.ToArray()
            let mutable left = Tolerance.MostUpdates + pool.Count + 2 * limited.Length

            while left > 0 && ray.IsNone && improveOnce pool tolerance do
                settle ()
                left <- left - 1

            let isSame =
                (fst before).Length = atoms.Count
                && Seq.forall2 LanguagePrimitives.PhysicalEquality (fst before) atoms
                && snd before = rows.ToArray()

            match ray with
            | Some atom -> Progress.Ray atom
            | None -> if isSame then Progress.Stuck else Progress.Moved
