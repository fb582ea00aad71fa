namespace Spectral.Kernels

open System
open Spectral.Kernels.Proof
open Spectral.Kernels.Methods

/// Bounds one target after another on one thread, each side starting from its own last optimum.
[<Sealed>]
type internal Run(problem: Problem) =
    let data, grids, prover = problem.Data, problem.Grids, problem.Prover
    let pricers = Pricers grids
    let lowest, highest = Follower(grids, pricers, problem.Start, -1.0), Follower(grids, pricers, problem.Start, 1.0)
    let trees = prover.NewTrees()
    let isWritable = Predicate<Atom> grids.IsWritable
    let mutable spent: Objectives option = None

    /// How many features that pricing missed the prover may point out, for one bound.
    let mostDiscoveries = 12

    /// An atom may stand in for the one at infinity if their values differ by less than this share of the bound.
    let standInError = 1e-8

    /// A witness within this share of the interval's width is not worth a second search.
    let smallGap = 1e-5

    let witness
        (master: IMaster)
        (target: Functional, objective: Objectives, sign: float)
        (other: float)
        (value: float)
        : Witness option =
        let isFarEnough (atom: Atom) =
            let change = objective.Value(sign, { atom with Energy = infinity }) - objective.Value(sign, atom)
            abs change <= standInError * min (abs master.Value) (abs (master.Value - other))

        let ofMaster (master: IMaster) =
            Witnesses.spectrumOf data (grids, problem.FreeRows) isFarEnough master
            |> Option.map (fun spectrum -> spectrum, List.sum (spectrum.Terms(data, target)))
            |> Option.filter (snd >> Double.IsFinite)
            |> Option.map (fun (spectrum, reached) -> Witness(spectrum, reached, max 0.0 (sign * (value - reached))))

        let amongWritable () =
            problem.WritableStart.Value
            |> Option.bind (fun start ->
                let master = start.Copy()
                Sip.maximise grids pricers master (objective, sign) true other (ResizeArray()) |> ignore
                ofMaster master)

        match ofMaster master with
        | Some found when master.Atoms.TrueForAll isWritable -> Some found
        | Some found when found.Gap <= smallGap * abs (master.Value - other) -> Some found
        | found -> Option.toList found @ Option.toList (amongWritable ()) |> List.sortBy _.Gap |> List.tryHead

    let limit (target: Functional) (terms: (Form * Kernel)[][]) (objective: Objectives) (sign: float) : Limit =
        let side, opposite = if sign > 0.0 then highest, lowest else lowest, highest
        let master, isProvable = side.Master, Functional.isProvable target
        let other = Sip.valueAt objective sign opposite.Master

        let prove (combination: Combination) =
            if isProvable then prover.Majorises(trees, combination, sign, terms) else Verdict.Holds

        // A target of one sign needs no input to be bounded by zero.
        let zeroIsBetter (largest: float) =
            isProvable && master.Value <= 0.0 && not (largest <= 0.0) && (prove Combination.empty).IsHolds

        let zero = Combination.empty, 0.0

        let valued (combination: Combination) =
            combination, Combination.largest data.Blocks combination

        let rec solve (discoveries: int) (proposal: Proposal) : Result<Combination * float, string> =
            match proposal with
            | Proposal.Unbounded _ when isProvable && (prove Combination.empty).IsHolds -> Ok zero
            | Proposal.Unbounded reason -> Error reason
            | Proposal.Near(dual, shortfall) ->
                let combination, largest = valued (Lift.lifted grids dual shortfall 1.0)

                if zeroIsBetter largest then
                    Ok zero
                else
                    match prove combination with
                    | Verdict.Holds -> Ok(combination, largest)
                    | Verdict.Crosses energy when discoveries < mostDiscoveries && objective.Explore energy ->
                        Sip.maximise grids pricers master (objective, sign) false other (ResizeArray())
                        |> solve (discoveries + 1)
                    | _ ->
                        match Lift.untilProved grids prove dual shortfall |> Result.map valued with
                        | Ok looser -> Ok(if zeroIsBetter (snd looser) then zero else looser)
                        | Error _ when isProvable && (prove Combination.empty).IsHolds -> Ok zero
                        | Error verdict ->
                            Error(defaultArg (Obstacles.unheldTail grids objective sign) (Lift.failure verdict))

        match solve 0 (side.Next(objective, other)) with
        | Error reason -> Limit.Unbounded reason
        | Ok(combination, largest) ->
            // Adding zero turns −0 into 0.
            let value = sign * largest + 0.0

            if Double.IsFinite value then
                let coefficients = Combination.coefficients data.Inputs.Count sign combination
                let certificate = Certificate(coefficients, witness master (target, objective, sign) other value)

                if isProvable then
                    Limit.Proved(value, certificate)
                else
                    Limit.Sampled(value, certificate, "the target is a plain function, which was only sampled")
            else
                Limit.Unbounded "the bound is past the range of doubles"

    /// The limit for each sign in turn: 1 for the upper, and −1 for the lower.
    member _.Limits(target: Functional, signs: float list) : Limit list =
        for pricer in pricers.Scalars do
            pricer.Source.KeepOnly(lowest.Master.Atoms, highest.Master.Atoms)

        let terms = prover.OnChannels target
        let objective = Objectives(grids, terms, spent)
        spent <- Some objective
        List.map (limit target terms objective) signs
