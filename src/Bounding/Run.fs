namespace Spectral.Kernels

open System
open Spectral.Kernels.Proof
open Spectral.Kernels.Methods

/// Bounds one target after another on one thread, each side starting from its own last optimum.
[<Sealed>]
type internal Run(problem: Problem) =
    let data, grids, prover = problem.Data, problem.Grids, problem.Prover
    let pricers = Array.map Pricer grids.Channels
    let lowest, highest = Follower(grids, pricers, problem.Start, -1.0), Follower(grids, pricers, problem.Start, 1.0)

    let splitsBelow, splitsAbove = prover.NewMemory(), prover.NewMemory()

    /// How many features that pricing missed the prover may point out, for one bound.
    let mostDiscoveries = 12

    /// An atom may stand in for the one at infinity if their values differ by less than this share of the bound.
    let standInError = 1e-8

    /// A witness within this share of the interval's width is not worth a second search.
    let smallGap = 1e-5

    let witness (master: IMaster) (objective: Objectives, sign: float) (other: float) (value: float) : Witness option =
        let isFarEnough (atom: Atom) =
            let change = objective.Value(sign, { atom with Energy = infinity }) - objective.Value(sign, atom)
            abs change <= standInError * min (abs master.Value) (abs (master.Value - other))

        let ofMaster (master: IMaster) =
            Witnesses.spectrumOf data grids isFarEnough master
            |> Option.map (fun spectrum ->
                spectrum,
                spectrum.Paired objective.Targets |> List.sumBy (fun (measure, target) -> measure.Smear target))
            |> Option.filter (snd >> Double.IsFinite)
            |> Option.map (fun (spectrum, reached) -> Witness(spectrum, reached, max 0.0 (sign * (value - reached))))

        let amongWritable () =
            problem.WritableStart.Value
            |> Option.bind (fun start ->
                let master = start.Copy()
                Sip.maximise grids pricers master (objective, sign) true other (ResizeArray()) |> ignore
                ofMaster master)

        match ofMaster master with
        | Some found when master.Atoms.TrueForAll(fun atom -> grids.IsWritable atom) -> Some found
        | Some found when found.Gap <= smallGap * abs (master.Value - other) -> Some found
        | found -> Option.toList found @ Option.toList (amongWritable ()) |> List.sortBy _.Gap |> List.tryHead

    let limit (side: Follower) (objective: Objectives) (targets: Tables[]) (opposite: Follower) : Limit =
        let master, sign, isProvable = side.Master, side.Sign, objective.Targets.IsProvable
        let other = Sip.valueAt objective sign opposite.Master

        let prove (combination: Combination) =
            if isProvable then
                let memory = if sign > 0.0 then splitsAbove else splitsBelow
                prover.Majorises(Some memory, combination, sign, targets)
            else
                Verdict.Holds

        // A target of one sign needs no input to be bounded by zero.
        let zeroIsBetter (combination: Combination) =
            isProvable
            && master.Value <= 0.0
            && not (Combination.largest data.Blocks combination <= 0.0)
            && (prove Combination.empty).IsHolds

        let rec solve (discoveries: int) (proposal: Proposal) : Result<Combination, string> =
            match proposal with
            | Proposal.Unbounded _ when isProvable && (prove Combination.empty).IsHolds -> Ok Combination.empty
            | Proposal.Unbounded reason -> Error reason
            | Proposal.Near(dual, shortfall) ->
                let combination = Lift.lifted grids dual shortfall 1.0

                if zeroIsBetter combination then
                    Ok Combination.empty
                else
                    match prove combination with
                    | Verdict.Holds -> Ok combination
                    | Verdict.Crosses energy when discoveries < mostDiscoveries && objective.Explore energy ->
                        Sip.maximise grids pricers master (objective, sign) false other (ResizeArray())
                        |> solve (discoveries + 1)
                    | _ ->
                        match Lift.untilProved grids prove dual shortfall with
                        | Ok looser -> Ok(if zeroIsBetter looser then Combination.empty else looser)
                        | Error _ when isProvable && (prove Combination.empty).IsHolds -> Ok Combination.empty
                        | Error verdict -> Error(Lift.failure verdict)

        match solve 0 (side.Next(objective, other)) with
        | Error reason -> Limit.Unbounded reason
        | Ok combination ->
            // Adding zero turns −0 into 0.
            let value = sign * Combination.largest data.Blocks combination + 0.0

            if Double.IsFinite value then
                let coefficients = Combination.coefficients data.Inputs.Count sign combination
                let certificate = Certificate(coefficients, witness master (objective, sign) other value)

                if isProvable then
                    Limit.Proved(value, certificate)
                else
                    Limit.Sampled(value, certificate, "the target is a plain function, which was only sampled")
            else
                Limit.Unbounded "the bound is past the range of doubles"

    member _.Bound(at: float option, targets: Targets) : Bound =
        let objective, tables = Objectives(grids, targets), prover.Tabulate targets
        let upper = limit highest objective tables lowest
        let lower = limit lowest objective tables highest
        Bound(at, targets, lower, upper, None)
