/// From a proposal to coefficients that the prover accepts. The optimum touches the target, so it is lifted off it.
module internal Spectral.Kernels.Lift

open System
open Spectral.Kernels.Numerics
open Spectral.Kernels.Proof
open Spectral.Kernels.Methods

/// Terms in any order, with each row at most twice, as a combination. It uses up the arrays.
let private merged (rows: int[]) (weights: float[]) : Combination =
    Array.Sort(rows, weights)
    let mutable kept = 0

    for j in 0 .. rows.Length - 1 do
        if j + 1 < rows.Length && rows[j + 1] = rows[j] then
            weights[j + 1] <- weights[j + 1] + weights[j]
        elif weights[j] <> 0.0 then
            rows[kept] <- rows[j]
            weights[kept] <- weights[j]
            kept <- kept + 1

    { Indices = rows.AsSpan(0, kept).ToArray()
      Weights = weights.AsSpan(0, kept).ToArray() }

/// The dual plus enough of the cover to make up the shortfall, plus a share of each of its own terms. For an input of one
/// sign that share raises the kernel; for any other the cover stands in. The cover may decay faster than a row without
/// an upper limit, so such a row's multiplier is raised too, but never past zero. A free row stays at exactly zero.
let lifted (grids: Grids) (dual: Dual) (shortfall: float) (boost: float) : Combination =
    let delta = boost * Tolerance.LiftSafety * shortfall / Grids.CoverShare
    let share = min 1.0 (boost * Tolerance.RoundingShare + delta / Vectors.sumOfSizes 0 dual.Multipliers)
    let count = dual.Rows.Length + grids.Cover.Length
    let rows, weights = Array.zeroCreate<int> count, Array.zeroCreate<float> count
    let mutable cover = delta

    for j in 0 .. dual.Rows.Length - 1 do
        let row, y = dual.Rows[j], dual.Multipliers[j]
        let isMixed = grids.Rows[row].Sign.IsMixed
        let raised = if isMixed then y else y + share * abs y
        let weight = (if grids.IsLimited[row] then raised else min 0.0 (raised + delta)) / grids.Units[row]
        // Rounding may leave a multiplier just on the side where its row has no limit.
        weights[j] <- if Scales.isLimited grids.Blocks weight row then weight else 0.0
        rows[j] <- row

        if isMixed then
            cover <-
                cover
                + boost * Tolerance.RoundingShare * abs y
                + (if grids.IsLimited[row] then 0.0 else delta / Grids.CoverShare)

    for k in 0 .. grids.Cover.Length - 1 do
        let scale = grids.Rows[grids.Cover[k]].Scale
        rows[dual.Rows.Length + k] <- grids.Cover[k]

        weights[dual.Rows.Length + k] <-
            Math.CopySign(max (grids.CoverWeights[k] * cover / abs scale) Tolerance.LeastLift, scale)

    merged rows weights

[<Literal>]
let private MostTries = 20

/// Lifts four times as far after each proof that fails, and from the seventh on by ever larger factors. An error is the
/// prover's last verdict.
let untilProved
    (grids: Grids)
    (prove: Combination -> Verdict)
    (dual: Dual)
    (shortfall: float)
    : Result<Combination, Verdict> =
    let rec attempt (tries: int) (boost: float) (last: Verdict) =
        let combination = lifted grids dual shortfall boost

        if tries = MostTries || not (Combination.isFinite combination) then
            Error last
        else
            match prove combination with
            | Verdict.Holds -> Ok combination
            | verdict -> attempt (tries + 1) (boost * Math.ScaleB(4.0, max 0 (tries - 6) * max 0 (tries - 6))) verdict

    attempt 0 4.0 (Verdict.Undecided nan)

/// Why there is no finite bound, from the prover's last verdict.
let failure (verdict: Verdict) : string =
    match verdict with
    | Verdict.Undecided energy
    | Verdict.Crosses energy when Double.IsFinite energy -> $"no finite bound could be proved near energy %.6g{energy}"
    | Verdict.Undecided energy when Double.IsInfinity energy ->
        $"the kernels' order {Place.inWords 6 energy} cannot be decided; write the target's decay as a factor, or state a finite support"
    | _ -> "the bound is past the range of doubles"
