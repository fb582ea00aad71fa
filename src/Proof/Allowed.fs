/// The largest value that the data allow a combination of inputs: over their region, or by Student's limit.
module internal Spectral.Kernels.Proof.Allowed

open System
open Spectral.Kernels
open Spectral.Kernels.Numerics

/// The series of the measured rows, moved up by the most that the hard limits allow the other rows.
let evaluation (data: Data) (holdout: Holdout) (combination: Combination) : Evaluation =
    let measured, hard =
        Array.zip combination.Indices combination.Weights
        |> Array.partition (fun (i, _) -> i < holdout.Size)

    let dense = Array.zeroCreate<float> holdout.Size
    measured |> Array.iter (fun (i, weight) -> dense[i] <- weight)
    let series = holdout.Evaluate dense
    let beside = Combination.largest data.Blocks { Indices = Array.map fst hard; Weights = Array.map snd hard }
    { series with Mean = (point series.Mean +. point beside).Hi }

/// The mean plus this distance, rounded up. Whatever overflowed on the way gives ∞.
let above (series: Evaluation) (distance: float) : float =
    if Double.IsFinite series.Mean && Double.IsFinite distance then
        Round.addUp series.Mean distance
    else
        infinity

let largest (data: Data) (combination: Combination) : float =
    match data.Holdout with
    | None -> Combination.largest data.Blocks combination
    | Some holdout ->
        let series = evaluation data holdout combination
        above series (series.Reach holdout.Confidence)

/// Whether the largest value is at most this one. Over a region, a close call is settled in exact arithmetic.
let atMost (data: Data) (combination: Combination) (value: float) : bool =
    largest data combination <= value
    || (data.Holdout.IsNone && Exact.atMost data.Blocks combination value)
