namespace Spectral.Kernels.Methods.Linear

open System
open System.Collections.Generic
open Spectral.Kernels
open Spectral.Kernels.Numerics
open Spectral.Kernels.Methods

/// A path at one setting, with what it seems to give. Less is better in each score.
[<NoEquality; NoComparison>]
type internal Trial =
    {
        Regulator: float option
        InputWidth: float option
        Weights: float[]
        Propagated: float
        Upper: Lazy<float>
        /// Minus the lower bound.
        Lower: Lazy<float>
        Total: Lazy<float>
        Stability: Stability option
    }

/// Chooses regulators from sampled mismatches. Only the chosen ones are proved.
module internal Tuner =
    /// Tries a path at a setting. None where its weights are past the range of doubles.
    type Attempt = RegulatorPath -> float option -> Trial option

    /// How often the step about the best setting is halved.
    [<Literal>]
    let private Halvings = 2

    /// g·data and its half-width, in plain doubles. An input with one infinite limit counts at the other.
    let propagate (blocks: Blocks) (weights: float[]) : float * float =
        let lower, upper, dot = blocks.Lower, blocks.Upper, Vectors.dot blocks.Correlated weights
        let mutable estimate, spread = dot lower, sqrt (blocks.Chi2 * max 0.0 (dot (Array.map dot blocks.Covariance)))

        for i in blocks.Correlated .. weights.Length - 1 do
            if weights[i] <> 0.0 then
                let low = if Double.IsFinite lower[i] then lower[i] else min 0.0 upper[i]
                estimate <- estimate + weights[i] * (if upper[i] < infinity then 0.5 * low + 0.5 * upper[i] else low)
                spread <- spread + abs weights[i] * 0.5 * (upper[i] - lower[i])

        estimate, spread

    /// An end that no coefficients can bound scores infinity.
    let attempt (data: Data) (prices: Prices) (objective: Objective) : Attempt =
        let isOpen (sign: float) =
            (Obstacles.onChannel prices.Grid objective sign).IsSome

        let openAbove, openBelow = isOpen 1.0, isOpen -1.0

        fun path regulator ->
            let weights = path.Weights(defaultArg regulator nan)
            let estimate, propagated = propagate data.Blocks weights
            let mismatch = lazy (Mismatch(prices, objective, weights, 0.0))

            let side (sign: float) =
                match mismatch.Value.Cheapest sign with
                | correction when correction.Cost < infinity ->
                    let center, spread = propagate data.Blocks (mismatch.Value.Corrected(sign, correction, 1.0))
                    center + spread
                | _ -> infinity

            let total () =
                propagated + mismatch.Value.OneInput(mismatch.Value.Need [ 1.0; -1.0 ]).Cost

            if Array.forall Double.IsFinite weights && Double.IsFinite estimate && not (Double.IsNaN propagated) then
                Some
                    { Regulator = regulator
                      InputWidth = path.InputWidth
                      Weights = weights
                      Propagated = propagated
                      Upper = lazy (if openAbove then infinity else side 1.0)
                      Lower = lazy (if openBelow then infinity else side -1.0)
                      Total = lazy (if openAbove || openBelow then infinity else total ())
                      Stability = Option.map2 (fun (analysis: Analysis) xi -> analysis.At xi) path.Analysis regulator }
            else
                None

    /// The trials of one path that matter to these scores. The propagated error grows as the damping is taken away, so
    /// the search ends once that alone is several times the best half-width so far.
    let private search
        (attempt: float option -> Trial option)
        (scores: (Trial -> float) list)
        (path: RegulatorPath)
        : Trial list =
        let tried = SortedList<float, Trial>()
        let best = Array.create scores.Length infinity

        let visit (setting: float) : bool =
            match (if tried.ContainsKey setting then None else attempt (Some setting)) with
            | Some found when not (found.Propagated > 4.0 * abs (Array.average best)) ->
                scores |> List.iteri (fun k score -> best[k] <- Double.MinNumber(best[k], score found))
                tried.Add(setting, found)
                true
            | Some _ -> false
            | None -> true

        let refine (score: Trial -> float) : unit =
            let mutable ratio = path.Settings[1] / path.Settings[0]

            for _ in 1..Halvings do
                let center = (tried |> Seq.minBy (fun pair -> score pair.Value)).Key
                ratio <- sqrt ratio
                List.iter (visit >> ignore) [ center * ratio; center / ratio ]

        if path.Settings.Length = 0 then
            Option.toList (attempt None)
        else
            let mutable misses = 0

            for setting in path.Settings do
                if misses < 4 then
                    misses <- if visit setting then 0 else misses + 1

            if path.IsContinuous && path.Settings.Length > 1 && tried.Count > 0 then
                scores
                |> List.iteri (fun k score ->
                    if best[k] < infinity then
                        refine score)

            List.ofSeq tried.Values

    let private everySetting (method: Method) (attempt: Attempt) (path: RegulatorPath) : Trial list =
        let chosen = path.Analysis |> Option.toList |> List.collect _.Chosen
        let ladder = Seq.append path.Settings (List.except path.Settings chosen) |> Seq.sort
        let settings: seq<float> = if method.Regulators.Count > 0 then method.Regulators else ladder

        if Seq.isEmpty settings then
            Option.toList (attempt path None)
        else
            List.choose (Some >> attempt path) (List.ofSeq settings)

    /// Every setting, for both ends.
    let survey (method: Method) (attempt: Attempt) (paths: RegulatorPath list) : (Trial * Trial) list =
        [ for path in paths |> List.sortBy _.InputWidth do
              for trial in everySetting method attempt path -> trial, trial ]

    /// The best trials for the lower and the upper end. An end that is infinite at every setting takes the other end's.
    /// Where the bias is always infinite, symmetric tuning goes by the interval's width.
    let tune (method: Method) (attempt: Attempt) (paths: RegulatorPath list) : (Trial * Trial) list =
        let lower (trial: Trial) = trial.Lower.Value
        let upper (trial: Trial) = trial.Upper.Value
        let total (trial: Trial) = trial.Total.Value
        let both (trial: Trial) = trial, trial

        let trialsFor (scores: (Trial -> float) list) =
            [ for path in paths do
                  yield!
                      if method.Regulators.Count > 0 then
                          everySetting method attempt path
                      else
                          search (attempt path) scores path ]

        let best (score: Trial -> float) (trials: Trial list) =
            trials |> List.filter (fun trial -> score trial < infinity) |> List.sortBy score |> List.tryHead

        let byEnds () =
            let trials = trialsFor [ lower; upper ]

            match best lower trials, best upper trials with
            | Some below, Some above when method.Tuning.IsSides -> [ below, above ]
            | Some below, Some _ -> [ both (defaultArg (best (fun trial -> lower trial + upper trial) trials) below) ]
            | Some only, None
            | None, Some only -> [ both only ]
            | None, None -> trials |> List.sortBy _.Propagated |> List.truncate 1 |> List.map both

        match paths with
        | [ { Analysis = Some analysis } as path ] ->
            let candidates: seq<float> =
                if method.Regulators.Count > 0 then method.Regulators else [ analysis.Chosen.Head ]

            attempt path (Some(Seq.minBy analysis.Imbalance candidates)) |> Option.toList |> List.map both
        | _ ->
            match (if method.Tuning.IsSymmetric then best total (trialsFor [ total ]) else None) with
            | Some trial -> [ both trial ]
            | None -> byEnds ()
