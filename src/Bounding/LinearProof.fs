namespace Spectral.Kernels

open System
open Spectral.Kernels.Numerics
open Spectral.Kernels.Proof
open Spectral.Kernels.Methods
open Spectral.Kernels.Methods.Linear

/// Lifts one set of weights until the prover accepts them: for each end, and for the bias.
[<Sealed>]
type internal LinearProof
    (problem: Problem, prices: Prices, pricer: Pricer, trees: PieceTree[], objective: Objective, trial: Trial) =
    let data, grid, weights = problem.Data, prices.Grid, trial.Weights
    let units = grid.Columns.Units
    let estimate, spread = Tuner.propagate data.Blocks weights

    // The prover's sum of n terms and its Bernstein test are off by (n + 620) roundings, and each model by a few more.
    let mismatch = Mismatch(prices, objective, weights, float (2 * weights.Length + 2000) * Round.Unit)

    /// The share by which a correction is enlarged, at first and after each proof that does not close.
    let slacks = [ 1e-4; 1e-3; 1e-2; 0.1; 1.0; 100.0; 1e5; 1e9 ]

    /// Slacks are shares of the correction's cost plus this, so that they lift even weights that need no correction.
    let leastCost = 1e-3 * (if spread < infinity then spread else 0.0) + 1e-6 * abs estimate + 1e-290

    /// Samples wherever the combination seems to cross the target. True if there is such a place.
    let explore (sign: float, combination: Combination) : bool =
        let inUnits (i: int) (weight: float) =
            if units[i] < infinity then weight * units[i] else 0.0

        let dual =
            { Rows = combination.Indices
              Multipliers = Array.map2 inUnits combination.Indices combination.Weights }

        let peaks = pricer.Peaks(objective, sign, dual, ResizeArray(), 0.0, false)
        peaks |> Seq.iter (fun peak -> mismatch.Add peak.Atom)
        peaks.Count > 0

    let prove (sign: float, combination: Combination) : Verdict =
        if not (Combination.isFinite combination) then
            Verdict.Undecided nan
        elif objective.Target.IsProvable then
            problem.Prover.Majorises(trees, combination, sign, [| [| Form.one, objective.Target |] |])
        else
            Verdict.Holds

    /// Proposes claims at ever more slack until all are proved. Pricing finds most crossings sooner than the prover.
    let certify
        (signs: float list)
        (propose: float -> ('T * Combination list) option)
        : Result<'T * Combination list, string> =
        let rec attempt (slacks: float list) (looks: int) (last: Verdict) =
            match slacks |> List.tryHead |> Option.bind propose with
            | None -> Error(Lift.failure last)
            | Some(found, combinations) ->
                let claims = List.zip signs combinations

                if looks > 0 && List.contains true (List.map explore claims) then
                    attempt slacks (looks - 1) last
                else
                    match claims |> Seq.map prove |> Seq.tryFind (fun verdict -> not verdict.IsHolds) with
                    | None -> Ok(found, combinations)
                    | Some verdict ->
                        match verdict with
                        | Verdict.Crosses energy when energy < infinity ->
                            objective.Explore energy |> ignore
                            mismatch.Add(grid.Columns.At energy)
                        | _ -> ()

                        attempt slacks.Tail 3 verdict

        match signs |> List.tryPick (Obstacles.onChannel grid objective) with
        | Some reason -> Error reason
        | None -> attempt slacks 4 (Verdict.Undecided nan)

    let symmetric =
        lazy
            (certify [ 1.0; -1.0 ] (fun slack ->
                match mismatch.OneInput(mismatch.Need [ 1.0; -1.0 ]).Amounts with
                | [ input, amount ] ->
                    let inUnit = amount * (1.0 + slack) + slack * leastCost / max 1e-3 prices.Costs[input]
                    let factor = max Tolerance.LeastLift (inUnit / units[input])
                    Some((input, factor), List.map (Budgets.widened weights input factor) [ 1.0; -1.0 ])
                | _ -> None))

    let oneSided (sign: float) : Result<Combination, string> =
        certify [ sign ] (fun slack ->
            let correction = mismatch.Cheapest sign
            let lifted = mismatch.Corrected(sign, correction, 1.0 + slack)

            // A little of the cover keeps the margin open everywhere, the tail included.
            for i in prices.Cover do
                lifted[i] <-
                    lifted[i]
                    + slack * (correction.Cost + leastCost) / (float prices.Cover.Length * grid.Columns.Scales[i])

            if correction.Cost < infinity then Some((), [ Combination.ofDense lifted ]) else None)
        |> Result.map (snd >> List.head)

    let budget =
        lazy
            (let bias =
                match symmetric.Value with
                | Ok((input, factor), _) when Budgets.bias (Allowed.largest data) input factor < infinity ->
                    Bias.Bounded(Budgets.bias (Allowed.largest data) input factor, input, factor)
                | Ok _ -> Bias.Unbounded "the bias bound is past the range of doubles"
                | Error reason -> Bias.Unbounded reason

             let propagated = Budgets.propagated (Allowed.largest data) weights estimate

             Budget(
                 trial.Regulator,
                 trial.InputWidth,
                 weights,
                 estimate,
                 propagated,
                 Budgets.holderWidth data.Blocks weights,
                 bias,
                 trial.Stability
             ))

    member _.Budget: Budget = budget.Value

    /// The better of the one-sided lift and that of the bias.
    member _.Limit(sign: float) : Limit =
        let fromBias = symmetric.Value |> Result.map (fun (_, both) -> both[if sign > 0.0 then 0 else 1])
        let own = oneSided sign

        let proved =
            Result.toList own @ Result.toList fromBias
            |> List.map (fun combination -> Combination.largest data.Blocks combination, combination)
            |> List.filter (fst >> Double.IsFinite)
            |> List.sortBy fst

        match proved, own with
        | (largest, combination) :: _, _ ->
            let certificate = Certificate(Combination.coefficients weights.Length sign combination, None)

            // Adding zero turns −0 into 0.
            if objective.Target.IsProvable then
                Limit.Proved(sign * largest + 0.0, certificate)
            else
                Limit.Sampled(
                    sign * largest + 0.0,
                    certificate,
                    "the target is a plain function, which was only sampled"
                )
        | [], Error reason -> Limit.Unbounded reason
        | [], Ok _ ->
            Limit.Unbounded
                "an input with a weight has no limit on that side, or the bound is past the range of doubles"
