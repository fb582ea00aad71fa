namespace Spectral.Kernels

open System
open System.Runtime.CompilerServices
open Spectral.Kernels.Numerics
open Spectral.Kernels.Proof
open Spectral.Kernels.Methods
open Spectral.Kernels.Witnesses

/// All that does not depend on the target: the grids, a spectrum that fits, and the inputs' Taylor tables.
[<NoEquality; NoComparison>]
type internal Problem =
    {
        Data: Data
        Grids: Grids
        FreeRows: FreeRow[]
        Prover: ChannelProver
        /// Never changed: each run of targets works on a copy.
        Start: IMaster
        /// A start whose weights are all within the range of doubles, if there is one.
        WritableStart: Lazy<IMaster option>
        Fit: Fit
    }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Problem =
    /// Why a kernel, as one channel sees it, cannot be used there, if it cannot. Only a formula is searched for poles.
    let private unsuitableOn (data: Data) (channel: Channel) (seen: Kernel) : string option =
        let kernel = if channel.IsReflected then seen.Reflected else seen

        try
            if Scales.isNamed seen.Expression || not seen.IsProvable then
                None
            else
                Prover.findPole channel.Span seen.Term
                |> Option.map (fun energy ->
                    let support = if channel.IsOscillating then data.Oscillation.Value.Support else data.Supports
                    let rounded = Math.Round(channel.Turned energy, 15)
                    let shown = rounded.ToString("G6", Globalization.CultureInfo.InvariantCulture)

                    if
                        Singularity.isRoundedRoot { Lo = channel.Span.Low; Hi = channel.Span.High } energy seen.Term
                    then
                        $"{kernel} takes a root of a number that rounding may leave below zero, at energy {shown}. Write sqrt(z) as sqrt(max(0,z))."
                    else
                        $"{kernel} has a pole, or no value, at energy {shown}. Leave that energy out of the support {support}.")
        with :? ArgumentException as error ->
            Some $"{kernel}: {error.Message}"

    /// Why the targets cannot be used on the support, if they cannot.
    let unsuitable (data: Data) (targets: Targets) : string option =
        data.Channels |> Array.tryPick (fun channel -> unsuitableOn data channel (channel.Target targets))

    let private unsuitableInput (data: Data) (channel: Channel) : string option =
        Seq.zip channel.Inputs channel.Factors
        |> Seq.tryPick (fun (input, factor) -> if factor = 0.0 then None else unsuitableOn data channel input)

    /// A row of the box whose limits have the other sign than its input, with its input's sign.
    let private impossibleRow (grids: Grids) : Combination option =
        seq { grids.Blocks.Correlated .. grids.Blocks.Count - 1 }
        |> Seq.tryPick (fun i ->
            match grids.Rows[i].Sign with
            | InputSign.Positive when grids.Blocks.Upper[i] < 0.0 -> Some { Indices = [| i |]; Weights = [| 1.0 |] }
            | InputSign.Negative when grids.Blocks.Lower[i] > 0.0 -> Some { Indices = [| i |]; Weights = [| -1.0 |] }
            | _ -> None)

    let private fits (data: Data) : bool =
        Grids.ofData (fun _ -> false) data
        |> Result.forall (fun grids -> (fst (Sip.seekFit grids false (Some []))).Fits)

    /// Drops inputs, in ever smaller blocks, for as long as the rest still conflict.
    let private fewestInConflict (data: Data) (suspects: int[]) : int[] =
        let mutable kept, block = Array.sort suspects, suspects.Length / 2

        while block >= 1 do
            let mutable stop = kept.Length

            while stop > 0 do
                let start = max 0 (stop - block)
                let rest = Array.removeManyAt start (stop - start) kept

                if rest.Length > 0 && not (fits (Data.subset rest data)) then
                    kept <- rest

                stop <- start

            block <- if kept.Length > 32 * block then 0 else block / 2

        kept

    let private refutes (data: Data) (combination: Combination) : bool =
        Combination.largest data.Blocks combination < 0.0

    let private conflict (data: Data) (master: IMaster) (found: Combination option) (inputs: Lazy<int[]>) : Conflict =
        let claim (proved: Combination) =
            Combination.largest data.Blocks proved, Combination.coefficients data.Inputs.Count 1.0 proved

        Conflict(master.Chi2 |> Option.map (fun best -> best, data.Blocks.Chi2), Option.map claim found, inputs, data)

    /// Looks for a fit until there is one, or a proof that there is none. Where that proof fails, it looks again.
    let private settle (data: Data) (grids: Grids) (prover: ChannelProver) : Result<IMaster, Conflict> =
        let prove, refutes, conflict = prover.IsNonNegative, refutes data, conflict data

        let rec look (left: int) (crossings: float list option) =
            let master, proposal = Sip.seekFit grids false crossings

            match impossibleRow grids, proposal with
            | Some row, _ -> Error(conflict master (Some row |> Option.filter (prove >> _.IsHolds)) (lazy row.Indices))
            | None, _ when master.Fits -> Ok master
            | None, Proposal.Unbounded _ -> Error(conflict master None (lazy [| 0 .. data.Inputs.Count - 1 |]))
            | None, Proposal.Near(dual, shortfall) ->
                let combination, inputs = Lift.lifted grids dual shortfall 1.0, lazy (fewestInConflict data dual.Rows)

                match prove combination with
                | Verdict.Holds when refutes combination -> Error(conflict master (Some combination) inputs)
                | Verdict.Crosses energy when left > 0 -> look (left - 1) (Some(energy :: defaultArg crossings []))
                | _ when crossings.IsNone -> look left (Some [])
                | _ ->
                    let looser = Lift.untilProved grids prove dual shortfall |> Result.toOption
                    Error(conflict master (Option.filter refutes looser) inputs)

        look 12 None

    let private ofGrids (data: Data) (grids: Grids) : Result<Problem, BoundsError> =
        let prover = ChannelProver data

        match settle data grids prover with
        | Error conflict -> Error(BoundsError.NoFit conflict)
        | Ok master ->
            let writable = lazy (Some(fst (Sip.seekFit grids true (Some []))) |> Option.filter _.Fits)
            let free = grids.Free |> Array.map (fun row -> FreeRow(grids, row))
            let written = spectrumOf data (grids, free) grids.IsWritable

            Ok
                { Data = data
                  Grids = grids
                  FreeRows = free
                  Prover = prover
                  Start = master
                  WritableStart = writable
                  Fit =
                    Fit(
                        master.Chi2,
                        data.Blocks.Chi2,
                        written master |> Option.orElseWith (fun () -> Option.bind written writable.Value)
                    ) }

    let private prepare (data: Data) : Result<Problem, BoundsError> =
        match data.Channels |> Array.tryPick (unsuitableInput data) with
        | Some message -> Error message
        | None -> Grids.ofData (fun _ -> false) data
        |> Result.mapError BoundsError.BadKernel
        |> Result.bind (ofGrids data)

    let private prepared = ConditionalWeakTable<Data, Result<Problem, BoundsError> ref>()

    /// A program may hold thousands of data sets, and must not be made to hold the tables of them all.
    [<Literal>]
    let private MostPrepared = 8

    /// The latest are kept while their data live, since the inputs' tables cost more than a further bound does.
    let ofData (data: Data) : Result<Problem, BoundsError> =
        let makeRoomAndPrepare (data: Data) =
            if Seq.length prepared >= MostPrepared then
                prepared.Clear()

            ref (prepare data)

        prepared.GetValue(data, makeRoomAndPrepare).Value

    /// A row is free only if weight far out costs nothing. Where the target dominates there it does cost, so the rows
    /// are measured again.
    let forTargets (targets: Targets) (problem: Problem) : Problem =
        let dominated = lazy (Objectives(problem.Grids, targets).Channels |> Array.map _.DominatesFarOut)

        if problem.Grids.Free.Length > 0 && Array.contains true dominated.Value then
            match Grids.ofData (Array.get dominated.Value) problem.Data with
            | Ok grids when grids.Free <> problem.Grids.Free ->
                ofGrids problem.Data grids |> Result.defaultValue problem
            | _ -> problem
        else
            problem

    /// Data that miss by less than the solver's rounding seem to fit. Where that makes two proved ends cross, the
    /// difference of their kernels, rounded up, is nowhere negative and so shows the conflict.
    let crossing (problem: Problem) (bound: Bound) : Conflict option =
        match bound.Lower, bound.Upper with
        | Limit.Proved(low, below), Limit.Proved(high, above) when low > high ->
            let data = problem.Data

            let difference =
                Seq.map2 (fun a b -> if a = b then 0.0 else Round.addUp a -b) above.Coefficients below.Coefficients
                |> Seq.toArray
                |> Combination.ofDense

            let holds = problem.Prover.IsNonNegative difference
            let found = Some difference |> Option.filter (fun found -> holds.IsHolds && refutes data found)
            Some(conflict data problem.Start found (lazy difference.Indices))
        | _ -> None
