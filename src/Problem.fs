namespace Spectral.Kernels

open System
open Spectral.Kernels.Numerics
open Spectral.Kernels.Proof
open Spectral.Kernels.Methods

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
    /// Whether a unit of the atom has a weight that a double can hold.
    let isWritable (atom: Atom) : bool =
        atom.Energy < infinity && atom.Norm.LogSize > -690.0

    /// The atom that stands in for one at infinity: the first past the grid that is far enough, or the last writable.
    let private standIn (grid: Grid) (isFarEnough: Atom -> bool) : Atom =
        let rec outward (doublings: int) (atom: Atom) =
            let next = lazy (grid.Columns.At(atom.Energy + (atom.Energy - grid.Support.Low)))

            if doublings = 60 || isFarEnough atom || not (isWritable next.Value) then
                atom
            else
                outward (doublings + 1) next.Value

        let last = grid.Norms |> Array.tryFindIndexBack (fun norm -> norm.LogSize > -690.0)
        outward (if grid.AtInfinity.IsSome then 0 else 60) (grid.Columns.At grid.Energies[defaultArg last 0])

    /// A lower limit may be so far below what its row can reach that the simplex overlooks it. Where the row has no
    /// other limit to measure that by, a speck of weight at its peak meets it.
    let private specks (data: Data) (grid: Grid) (master: IMaster) : (Atom * float) list =
        match data.Limits with
        | Limits.Ellipsoid _ -> []
        | Limits.Box(lower, upper) ->
            [ for i in 0 .. lower.Length - 1 do
                  let needed = lower[i] / grid.Columns.Units[i]

                  if upper[i] = infinity && needed > 0.0 && needed < 1e-9 then
                      let reached =
                          Seq.fold2
                              (fun sum (atom: Atom) weight -> sum + weight * atom.Column[i])
                              0.0
                              master.Atoms
                              master.Weights

                      if reached < 0.999999 * needed then
                          let row = grid.Row i
                          let peak = grid.Columns.At grid.Energies[Array.IndexOf(row, Array.max row)]
                          peak, needed / peak.Column[i] ]

    /// A master's atoms as a spectrum. Those that cannot be written get a stand-in, and the spectrum must still fit.
    let spectrumOf (data: Data) (grid: Grid) (isFarEnough: Atom -> bool) (master: IMaster) : Spectrum option =
        let energies, weights = ResizeArray<float>(), ResizeArray<float>()
        let mutable moved = false

        for own, weight in Seq.append (Seq.zip master.Atoms master.Weights) (specks data grid master) do
            if weight > 0.0 then
                let atom = if isWritable own then own else standIn grid isFarEnough

                moved <-
                    moved || not (isWritable own || own.Energy = infinity && atom.Energy >= Array.last grid.Energies)

                energies.Add atom.Energy
                weights.Add(Scaled(weight / atom.Norm.Mantissa, -atom.Norm.Log).Value)

        let places, sizes = energies.ToArray(), weights.ToArray()
        Array.Sort(places, sizes)

        if Array.forall Double.IsFinite sizes then
            Some(Spectrum(places, sizes))
            |> Option.filter (fun spectrum -> not moved || (Agreement.fault data spectrum).IsNone)
        else
            None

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
        match data.Limits with
        | Limits.Box(_, upper) -> upper |> Array.tryFindIndex (fun limit -> limit < 0.0)
        | Limits.Ellipsoid _ -> None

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

    /// Looks for a fit until there is one, or a proof that there is none. Where that proof fails, it looks again.
    let private settle (data: Data) (grid: Grid) (tables: Tables) : Result<IMaster, Conflict> =
        let zero = Tables [| Kernel.op_Implicit 0.0 |]

        let prove (combination: Combination) =
            Prover.majorises data.Support tables combination 1.0 zero

        let refutes (combination: Combination) =
            Combination.largest data.Limits combination < 0.0

        let conflict (master: IMaster) (found: Combination option) (inputs: Lazy<int[]>) =
            let claim (proved: Combination) =
                Combination.largest data.Limits proved, Combination.coefficients data.Inputs.Count 1.0 proved

            match data.Limits with
            | Limits.Box _ -> Conflict(None, Option.map claim found, inputs)
            | Limits.Ellipsoid(_, _, allowed) -> Conflict(Some(-master.Value, allowed), Option.map claim found, inputs)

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
                      Fit = Fit((if data.Limits.IsEllipsoid then Some -master.Value else None), spectrum) }
