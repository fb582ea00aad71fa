namespace Spectral.Kernels

open System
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
    let private unsuitableOn (channel: Channel) (seen: Kernel) : string option =
        let kernel = if channel.IsReflected then seen.Reflected else seen

        try
            if Scales.isNamed seen.Expression || not seen.IsProvable then
                None
            else
                Prover.findPole channel.Span seen.Term
                |> Option.map (fun energy ->
                    let rounded = Math.Round(channel.Turned energy, 15)
                    let shown = rounded.ToString("G6", Globalization.CultureInfo.InvariantCulture)

                    if
                        Singularity.isRoundedRoot { Lo = channel.Span.Low; Hi = channel.Span.High } energy seen.Term
                    then
                        $"{kernel} takes a root of a number that rounding may leave below zero, at energy {shown}. Write sqrt(z) as sqrt(max(0,z))."
                    else
                        $"{kernel} has a pole, or no value, at energy {shown}. Leave that energy out of the support {channel.Measure.Support}.")
        with :? ArgumentException as error ->
            Some $"{kernel}: {error.Message}"

    /// Why a target cannot be used on the support, if it cannot.
    let unsuitable (data: Data) (target: Functional) : string option =
        data.Channels
        |> Array.tryPick (fun channel -> channel.Target target |> Array.tryPick (snd >> unsuitableOn channel))

    let private unsuitableInput (channel: Channel) : string option =
        Seq.zip channel.Inputs channel.Factors
        |> Seq.tryPick (fun (input, factor) -> if factor = 0.0 then None else unsuitableOn channel input)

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

    /// Drops groups of rows, in ever smaller blocks, for as long as the rest still conflict.
    let private fewestOf (data: Data) (groups: int[][]) (suspects: int[]) : int[] =
        let mutable kept, block = groups, groups.Length / 2
        let mutable rows = suspects

        while block >= 1 do
            let mutable stop = kept.Length

            while stop > 0 do
                let start = max 0 (stop - block)
                let rest = Array.except (Array.concat kept[start .. stop - 1]) rows

                if rest.Length > 0 && not (fits (Data.subset rest data)) then
                    kept <- Array.removeManyAt start (stop - start) kept
                    rows <- rest

                stop <- start

            block <- if kept.Length > 32 * block then 0 else block / 2

        rows

    /// A few rows that conflict by themselves. A matrix loses whole operators, and then whole times.
    let private fewestInConflict (data: Data) (suspects: int[]) : int[] =
        let measureOf (i: int) =
            data.Factors |> Array.findIndex (fun factors -> factors[i] <> 0.0)

        let by (keys: int -> 'Key list) (rows: int[]) =
            let groups = rows |> Seq.collect (fun i -> [ for key in keys i -> key, i ]) |> Seq.groupBy fst
            fewestOf data [| for _, own in groups -> own |> Seq.map snd |> Seq.toArray |] rows

        if data.Measures |> Seq.forall (fun measure -> measure.Size = 1) then
            by List.singleton (Array.sort suspects)
        else
            Array.sort suspects
            |> by (fun i -> [ measureOf i, fst data.Elements[i]; measureOf i, snd data.Elements[i] ])
            |> by (fun i -> [ measureOf i, data.Inputs[i] ])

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

    let private prepare (isDesign: bool) (data: Data) : Result<Problem, BoundsError> =
        match data.Channels |> Array.tryPick unsuitableInput with
        | Some message -> Error message
        | None -> Grids.ofData (fun _ -> false) data
        |> Result.mapError BoundsError.BadKernel
        |> Result.bind (fun grids -> ofGrids data { grids with IsRough = isDesign && grids.Matrices.Length > 0 })

    /// For the data on which single intervals choose their coefficients.
    let ofDesign (data: Data) : Result<Problem, BoundsError> = prepare true data

    /// The inputs' tables cost more than a further bound does, so the data keep them. They do so weakly, since a program
    /// may hold thousands of data sets.
    let ofData (data: Data) : Result<Problem, BoundsError> =
        match data.Prepared.Target with
        | :? Problem as known -> Ok known
        | _ ->
            let found = prepare false data
            Result.iter (fun problem -> data.Prepared.Target <- problem) found
            found

    /// A row is free only if weight far out costs nothing. Where the target dominates there it does cost, so the rows
    /// are measured again.
    let forTarget (target: Functional) (problem: Problem) : Problem =
        let dominated =
            lazy
                (Objectives(problem.Grids, problem.Prover.OnChannels target, None).Channels
                 |> Array.map _.DominatesFarOut)

        if problem.Grids.Free.Length > 0 && Array.contains true dominated.Value then
            match Grids.ofData (Array.get dominated.Value) problem.Data with
            | Ok grids when grids.Free <> problem.Grids.Free ->
                ofGrids problem.Data { grids with IsRough = problem.Grids.IsRough } |> Result.defaultValue problem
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
