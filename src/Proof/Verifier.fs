namespace Spectral.Kernels

open System
open Spectral.Kernels.Proof

[<Sealed>]
type Verifier(data: Data) =
    let inputs = Tables data.Inputs
    let splits = new Threading.ThreadLocal<SplitMemory * SplitMemory>(fun () -> SplitMemory(), SplitMemory())

    /// A witness's value is a sum in plain doubles, so it may be off by this share of the sizes of its terms.
    let witnessRounding = 1e-9

    let combinationOf (sign: float) (coefficients: seq<float>) : Result<Combination, string> =
        let dense = coefficients |> Seq.map (fun c -> sign * c) |> Seq.toArray

        if dense.Length <> data.Inputs.Count then
            Error $"there are {dense.Length} coefficients for {data.Inputs.Count} inputs"
        elif not (Array.forall Double.IsFinite dense) then
            Error "a coefficient is not a finite number"
        else
            Ok(Combination.ofDense dense)

    /// Making a kernel's term throws where it smears a weight with a pole. That fails the claim like any other fault.
    let guarded (check: unit -> Result<unit, string>) : Result<unit, string> =
        try
            check ()
        with :? ArgumentException as error ->
            Error error.Message

    let majorises (what: string) (combination: Combination) (sign: float) (target: Kernel) : Result<unit, string> =
        let memory = if sign > 0.0 then fst splits.Value else snd splits.Value

        match Prover.majorisesAgain memory data.Support inputs combination sign (Tables [| target |]) with
        | Verdict.Holds -> Ok()
        | Verdict.Crosses energy -> Error $"the coefficients cross {what} near energy %.8g{energy}"
        | Verdict.Undecided energy when energy = infinity ->
            Error $"the coefficients could not be shown to stay clear of {what} at high energy"
        | Verdict.Undecided energy ->
            Error $"the coefficients could not be shown to stay clear of {what} near energy %.8g{energy}"

    let requireFixed (target: Kernel) : unit =
        if target.HasParameter then
            invalidArg (nameof target) "The target holds x: give it a value first."

    member _.Limit(target: Kernel, side: Side, value: float, coefficients: seq<float>) =
        requireFixed target
        let sign = if side.IsUpper then 1.0 else -1.0

        combinationOf sign coefficients
        |> Result.bind (fun combination ->
            let largest = Combination.largest data.Blocks combination

            if not target.IsProvable then
                Error "the target is a plain function, of which nothing can be proved"
            elif largest <= sign * value || Exact.atMost data.Blocks combination (sign * value) then
                guarded (fun () -> majorises "the target" combination sign target)
            else
                Error $"the value {value} does not follow from the coefficients, which give {sign * largest}")

    member _.Witness(target: Kernel, spectrum: Spectrum, value: float) =
        requireFixed target

        guarded (fun () ->
            let reached = spectrum.Smear target

            let ofAtom (energy: float) (weight: float) =
                abs (Spectrum([ energy ], [ weight ]).Smear target)

            let size = Seq.map2 ofAtom spectrum.Energies spectrum.Weights |> Seq.sum

            match Agreement.fault data spectrum with
            | Some fault -> Error $"the witness {fault}"
            | None when size < infinity && abs (reached - value) <= witnessRounding * size + 1e-300 -> Ok()
            | None when not (size < infinity) -> Error "the witness gives the target no finite value"
            | None -> Error $"the witness gives the target the value {reached}, not {value}")

    member _.Conflict(coefficients: seq<float>) =
        combinationOf 1.0 coefficients
        |> Result.bind (fun combination ->
            let largest = Combination.largest data.Blocks combination

            if largest < 0.0 || Exact.atMost data.Blocks combination -Double.Epsilon then
                guarded (fun () -> majorises "zero" combination 1.0 (Kernel.op_Implicit 0.0))
            else
                Error $"the coefficients give the data a value of up to {largest}, which is not negative")
