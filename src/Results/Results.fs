namespace Spectral.Kernels

open System
open System.Collections.Generic
open System.Globalization
open Spectral.Kernels.Numerics

[<RequireQualifiedAccess>]
type Side =
    | Lower
    | Upper

[<Sealed>]
type Spectrum(energies: seq<float>, weights: seq<float>) =
    let places, sizes = Seq.toArray energies, Seq.toArray weights

    do
        if not (Array.forall Double.IsFinite places) then
            invalidArg (nameof energies) "The energies of a spectrum must be finite."

        if sizes.Length <> places.Length || not (Array.forall (fun x -> x >= 0.0 && x < infinity) sizes) then
            invalidArg (nameof weights) "A spectrum needs one finite weight for each energy, and none negative."

    member _.Energies: IReadOnlyList<float> = Array.AsReadOnly places
    member _.Weights: IReadOnlyList<float> = Array.AsReadOnly sizes

    member _.Smear(kernel: Kernel) =
        let mutable sum = 0.0

        for j in 0 .. places.Length - 1 do
            if sizes[j] > 0.0 then
                let value = Scaled.ofTerm places[j] kernel.Term

                // A far atom has a huge weight where the kernel underflows.
                if Double.IsNormal value.Value then
                    sum <- sum + sizes[j] * value.Value
                else
                    sum <- sum + value.Over(-log sizes[j])

        sum

    override _.ToString() =
        let atoms = Array.map2 (fun energy weight -> $"%.6g{weight} δ(ω − %.6g{energy})") places sizes
        if atoms.Length = 0 then "0" else String.concat " + " atoms

[<Sealed>]
type Witness(spectrum: Spectrum, value: float, gap: float) =
    member _.Spectrum = spectrum
    member _.Value = value
    member _.Gap = gap

    override _.ToString() =
        $"ρ = {spectrum} gives %.7g{value}, %.2g{gap} from the bound"

[<Sealed>]
type Certificate(coefficients: IReadOnlyList<float>, witness: Witness option) =
    member _.Coefficients = coefficients
    member _.Witness = witness

    override _.ToString() =
        $"""{coefficients.Count} coefficients, with {if witness.IsSome then "a" else "no"} witness"""

[<RequireQualifiedAccess; NoEquality; NoComparison>]
type Limit =
    | Proved of value: float * certificate: Certificate
    | Sampled of value: float * certificate: Certificate * reason: string
    | Unbounded of reason: string

[<RequireQualifiedAccess; NoEquality; NoComparison>]
type Bias =
    | Bounded of value: float * input: int * factor: float
    | Unbounded of reason: string

[<Sealed>]
type Budget
    (
        regulator: float option,
        inputWidth: float option,
        weights: float[],
        estimate: float,
        propagated: float,
        holderWidth: float,
        bias: Bias
    ) =
    member _.Regulator = regulator
    member _.InputWidth = inputWidth
    member _.Weights: IReadOnlyList<float> = Array.AsReadOnly weights
    member _.Estimate = estimate
    member _.Propagated = propagated
    member _.HolderWidth = holderWidth
    member _.Bias = bias

    member _.BiasValue =
        match bias with
        | Bias.Bounded(value, _, _) -> value
        | Bias.Unbounded _ -> infinity

    member budget.Total =
        if propagated + budget.BiasValue < infinity then
            Round.addUp propagated budget.BiasValue
        else
            infinity

    // The estimate keeps every digit, since its rounding could exceed both errors.
    override budget.ToString() =
        let up = Expression.printOutward 1.0
        $"{Expression.printNumber estimate} ± {up propagated} (propagated) ± {up budget.BiasValue} (bias)"

[<Sealed>]
type Bound(at: float option, target: Kernel, lower: Limit, upper: Limit, budgets: (Budget * Budget) option) =
    static let valueOf (infinite: float) (limit: Limit) : float =
        match limit with
        | Limit.Proved(value, _)
        | Limit.Sampled(value, _, _) -> value
        | Limit.Unbounded _ -> infinite

    let mutable kernel = target

    new(at: float option, target: Kernel, lower: Limit, upper: Limit) = Bound(at, target, lower, upper, None)

    member _.WithTarget(target: Kernel) =
        Bound(at, target, lower, upper, budgets)

    member _.Budget(side: Side) =
        budgets |> Option.map (if side.IsLower then fst else snd)

    member _.At = at

    // A long scan keeps its one target, since each object that a row keeps costs the garbage collector more than making it.
    member _.Target =
        if kernel.HasParameter then
            kernel <- target.At at.Value

        kernel

    member _.Lower = lower
    member _.Upper = upper
    member _.LowerValue = valueOf -infinity lower
    member _.UpperValue = valueOf infinity upper
    member _.IsProved = not (lower.IsSampled || upper.IsSampled)

    override bound.ToString() =
        let status = if bound.IsProved then "proved" else "sampled, not proved"
        let lower, upper = Expression.printOutward -1.0 bound.LowerValue, Expression.printOutward 1.0 bound.UpperValue
        $"ρ[{bound.Target}] ∈ [{lower}, {upper}], {status}"

[<Sealed>]
type Fit(bestChi2: float option, spectrum: Spectrum option) =
    member _.BestChi2 = bestChi2
    member _.Spectrum = spectrum

    override _.ToString() =
        match bestChi2 with
        | Some best -> $"A non-negative spectrum fits the data (best χ² %.6g{best})."
        | None -> "A non-negative spectrum fits the data."

[<Sealed>]
type Conflict(chi2: (float * float) option, proof: (float * IReadOnlyList<float>) option, inputs: Lazy<int[]>) =
    member _.BestChi2 = Option.map fst chi2
    member _.Coefficients = Option.map snd proof
    member _.Value = Option.map fst proof
    member _.Inputs: IReadOnlyList<int> = Array.AsReadOnly inputs.Value

    override _.ToString() =
        let figures =
            match chi2 with
            | Some(best, allowed) -> $" (best χ² %.6g{best}, allowed %.6g{allowed})"
            | None -> ""

        if proof.IsSome then
            $"No non-negative spectrum fits the data{figures}."
        else
            $"No non-negative spectrum was found to fit the data{figures}, though that is unproved. They may miss by a rounding error, or span more decades than the solver can follow."

[<RequireQualifiedAccess; NoEquality; NoComparison>]
type BoundsError =
    | NoFit of conflict: Conflict
    | BadKernel of message: string
    | BadMethod of message: string

    override error.ToString() =
        match error with
        | NoFit conflict -> conflict.ToString()
        | BadKernel message
        | BadMethod message -> message

[<Sealed>]
type Scan(data: Data, target: Kernel, method: Method, fit: Fit, rows: Bound[]) =
    member _.Data = data
    member _.Target = target
    member _.Method = method
    member _.Fit = fit
    member _.Rows: IReadOnlyList<Bound> = Array.AsReadOnly rows

    override _.ToString() =
        let shown = rows |> Array.truncate 50 |> Array.map string

        String.concat
            "\n"
            [ $"From {data}:"
              yield! shown
              if rows.Length > shown.Length then
                  $"… {rows.Length} rows in all" ]
