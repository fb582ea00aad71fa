/// From a proposal to coefficients that the prover accepts. The optimum touches the target, so it is lifted off it.
module internal Spectral.Kernels.Lift

open System
open System.Collections
open System.Collections.Generic
open Spectral.Kernels.Numerics
open Spectral.Kernels.Proof
open Spectral.Kernels.Methods

/// The share of each term that stays clear of the prover's own rounding errors.
[<Literal>]
let private RoundingShare = 4e-14

/// The dual plus enough of the cover to make up the shortfall, plus a share of each of its own terms. Inputs are not
/// negative, so all of that raises the kernel. A multiplier keeps its sign unless its row has an upper limit.
let lifted (grid: Grid) (dual: Dual) (shortfall: float) (boost: float) : Combination =
    let columns = grid.Columns
    let delta = boost * 1.5 * shortfall / Grid.CoverShare
    let share = min 1.0 (boost * RoundingShare + delta / Vectors.sumOfSizes 0 dual.Multipliers)
    let indices, weights = ResizeArray<int>(), ResizeArray<float>()

    for j in 0 .. dual.Rows.Length - 1 do
        let y = dual.Multipliers[j]

        if y <> 0.0 then
            indices.Add dual.Rows[j]
            weights.Add((y + share * abs y) / columns.Units[dual.Rows[j]])

    for row in grid.Cover do
        let weight = max (delta / columns.Limits[row]) 1e-305

        match indices.IndexOf row with
        | -1 ->
            indices.Add row
            weights.Add weight
        | place -> weights[place] <- weights[place] + weight

    // In the order of the inputs, as a verifier will sum them, and with no zero.
    let dense = SortedList<int, float>(indices.Count)

    for j in 0 .. indices.Count - 1 do
        if weights[j] <> 0.0 then
            dense.Add(indices[j], weights[j])

    { Indices = Seq.toArray dense.Keys; Weights = Seq.toArray dense.Values }

/// Lifts further, and at last by leaps, until the proof closes. An error is the prover's last verdict.
let untilProved
    (grid: Grid)
    (prove: Combination -> Verdict)
    (dual: Dual)
    (shortfall: float)
    : Result<Combination, Verdict> =
    let rec attempt (tries: int) (boost: float) (last: Verdict) =
        let combination = lifted grid dual shortfall boost

        if tries = 20 || not (Array.forall Double.IsFinite combination.Weights) then
            Error last
        else
            match prove combination with
            | Verdict.Holds -> Ok combination
            | verdict -> attempt (tries + 1) (boost * Math.ScaleB(4.0, max 0 (tries - 6) * max 0 (tries - 6))) verdict

    attempt 0 4.0 (Verdict.Undecided nan)

/// sign·combination with one number for every input, without storing the zeros.
let coefficients (count: int) (sign: float) (combination: Combination) : IReadOnlyList<float> =
    let item (index: int) =
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(uint index, uint count, nameof index)
        let place = Array.BinarySearch(combination.Indices, index)
        if place >= 0 then sign * combination.Weights[place] else 0.0

    { new IReadOnlyList<float> with
        member _.Count = count

        member _.Item
            with get index = item index

        member _.GetEnumerator() : IEnumerator<float> = (Seq.init count item).GetEnumerator()

        member _.GetEnumerator() : IEnumerator =
            (Seq.init count item :> IEnumerable).GetEnumerator() }
