/// From a proposal to coefficients that the prover accepts. The optimum touches the target, so it is lifted off it.
module internal Spectral.Kernels.Lift

open System
open Spectral.Kernels.Numerics
open Spectral.Kernels.Proof
open Spectral.Kernels.Methods

/// The dual plus enough of the cover to make up the shortfall, plus a share of each of its own terms. Inputs are not
/// negative, so all of that raises the kernel. The cover may decay faster than a row without an upper limit, so such
/// a row's multiplier is raised too, but never past zero.
let lifted (grid: Grid) (dual: Dual) (shortfall: float) (boost: float) : Combination =
    let columns = grid.Columns
    let delta = boost * Tolerance.LiftSafety * shortfall / Grid.CoverShare
    let share = min 1.0 (boost * Tolerance.RoundingShare + delta / Vectors.sumOfSizes 0 dual.Multipliers)
    let weights = Array.zeroCreate<float> columns.Count

    for j in 0 .. dual.Rows.Length - 1 do
        let row, y = dual.Rows[j], dual.Multipliers[j]
        let raised = y + share * abs y
        weights[row] <- (if columns.HasUpperLimit row then raised else min 0.0 (raised + delta)) / columns.Units[row]

    for row in grid.Cover do
        weights[row] <- weights[row] + max (delta / columns.Scales[row]) Tolerance.LeastLift

    Combination.ofDense weights

[<Literal>]
let private MostTries = 20

/// Lifts four times as far after each proof that fails, and from the seventh on by ever larger factors. An error is the
/// prover's last verdict.
let untilProved
    (grid: Grid)
    (prove: Combination -> Verdict)
    (dual: Dual)
    (shortfall: float)
    : Result<Combination, Verdict> =
    let rec attempt (tries: int) (boost: float) (last: Verdict) =
        let combination = lifted grid dual shortfall boost

        if tries = MostTries || not (Array.forall Double.IsFinite combination.Weights) then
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
    | Verdict.Undecided energy when energy = infinity ->
        "the kernels' order at high energy cannot be decided; write the target's decay as a factor, or state a finite support"
    | _ -> "the bound is past the range of doubles"
