namespace Spectral.Kernels

open System
open Spectral.Kernels.Numerics
open Spectral.Kernels.Proof
open Spectral.Kernels.Methods
open Spectral.Kernels.Witnesses

/// All that does not depend on the target: the grid, a spectrum that fits, and the inputs' Taylor tables.
[<NoEquality; NoComparison>]
type internal Problem =
    {
        Data: Data
        Grid: Grid
        Tables: Tables
        /// Never changed: each run of targets works on a copy.
        Start: IMaster
        /// A start whose weights are all within the range of doubles, if there is one.
        WritableStart: Lazy<IMaster option>
        Fit: Fit
    }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Problem =
    /// The named kernels exist at every energy, so only a formula is searched for poles.
    let private isNamed (kernel: Kernel) : bool =
        match kernel.Expression with
        | Expression.Call((Name.Gaussian | Name.Cauchy | Name.Laplace), _) -> true
        | _ -> false

    /// Why a kernel cannot be used on the support, if it cannot.
    let unsuitable (support: Support) (kernel: Kernel) : string option =
        try
            if isNamed kernel || not kernel.IsProvable then
                None
            else
                Prover.findPole support kernel.Term
                |> Option.map (fun energy ->
                    let shown = Math.Round(energy, 15).ToString("G6", Globalization.CultureInfo.InvariantCulture)

                    if Singularity.isRoundedRoot { Lo = support.Low; Hi = support.High } energy kernel.Term then
                        $"{kernel} takes a root of a number that rounding may leave below zero, at energy {shown}. Write sqrt(z) as sqrt(max(0,z))."
                    else
                        $"{kernel} has a pole, or no value, at energy {shown}. Leave that energy out of the support {support}.")
        with :? ArgumentException as error ->
            Some $"{kernel}: {error.Message}"

    /// The solvers count on inputs that are not negative. The prover does not.
    let private unsuitableInput (support: Support) (input: Kernel) : string option =
        let negative () =
            match Prover.majorises support (Tables [| input |]) Combination.empty -1.0 (Tables [| input |]) with
            | Verdict.Crosses energy ->
                Some $"The input {input} is negative near energy %.6g{energy}, and inputs must not be."
            | _ -> None

        if isNamed input then None else unsuitable support input |> Option.orElseWith negative

    let private negativeRow (data: Data) : int option =
        seq { data.Blocks.Correlated .. data.Blocks.Count - 1 }
        |> Seq.tryFind (fun i -> data.Blocks.Upper[i] < 0.0)

    let private bestChi2 (data: Data) (master: IMaster) : float option =
        if data.Blocks.Correlated > 0 then Some -master.Value else None

    let private fits (data: Data) : bool =
        (fst (Sip.seekFit data (Grid.ofData data) (fun _ -> true) (Some []))).Fits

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

    let private zero () : Tables = Tables [| Kernel.op_Implicit 0.0 |]

    let private refutes (data: Data) (combination: Combination) : bool =
        Combination.largest data.Blocks combination < 0.0

    let private conflict (data: Data) (master: IMaster) (found: Combination option) (inputs: Lazy<int[]>) : Conflict =
        let claim (proved: Combination) =
            Combination.largest data.Blocks proved, Combination.coefficients data.Inputs.Count 1.0 proved

        Conflict(
            bestChi2 data master |> Option.map (fun best -> best, data.Blocks.Chi2),
            Option.map claim found,
            inputs
        )

    /// Looks for a fit until there is one, or a proof that there is none. Where that proof fails, it looks again.
    let private settle (data: Data) (grid: Grid) (tables: Tables) : Result<IMaster, Conflict> =
        let nothing, refutes, conflict = zero (), refutes data, conflict data

        let prove (combination: Combination) =
            Prover.majorises data.Support tables combination 1.0 nothing

        let rec look (left: int) (crossings: float list option) =
            let master, proposal = Sip.seekFit data grid (fun _ -> true) crossings

            match negativeRow data, proposal with
            | Some row, _ ->
                let alone = Some { Indices = [| row |]; Weights = [| 1.0 |] } |> Option.filter (prove >> _.IsHolds)
                Error(conflict master alone (lazy [| row |]))
            | None, _ when master.Fits -> Ok master
            | None, Proposal.Unbounded _ -> Error(conflict master None (lazy [| 0 .. data.Inputs.Count - 1 |]))
            | None, Proposal.Near(dual, shortfall) ->
                let combination, inputs = Lift.lifted grid dual shortfall 1.0, lazy (fewestInConflict data dual.Rows)

                match prove combination with
                | Verdict.Holds when refutes combination -> Error(conflict master (Some combination) inputs)
                | Verdict.Crosses energy when left > 0 -> look (left - 1) (Some(energy :: defaultArg crossings []))
                | _ when crossings.IsNone -> look left (Some [])
                | _ ->
                    let looser = Lift.untilProved grid prove dual shortfall |> Result.toOption
                    Error(conflict master (Option.filter refutes looser) inputs)

        look 12 None

    let ofData (data: Data) : Result<Problem, BoundsError> =
        match data.Inputs |> Seq.tryPick (unsuitableInput data.Support) with
        | Some message -> Error(BoundsError.BadKernel message)
        | None ->
            let grid, tables = Grid.ofData data, Tables data.Inputs

            match settle data grid tables with
            | Error conflict -> Error(BoundsError.NoFit conflict)
            | Ok master ->
                let writable = lazy (Some(fst (Sip.seekFit data grid isWritable (Some []))) |> Option.filter _.Fits)

                let spectrum =
                    spectrumOf data grid isWritable master
                    |> Option.orElseWith (fun () -> Option.bind (spectrumOf data grid isWritable) writable.Value)

                Ok
                    { Data = data
                      Grid = grid
                      Tables = tables
                      Start = master
                      WritableStart = writable
                      Fit = Fit(bestChi2 data master, spectrum) }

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

            let holds = Prover.majorises data.Support problem.Tables difference 1.0 (zero ())
            let found = Some difference |> Option.filter (fun found -> holds.IsHolds && refutes data found)
            Some(conflict data problem.Start found (lazy difference.Indices))
        | _ -> None
