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
type Spectrum private (oscillating: Spectrum option, energies: seq<float>, weights: seq<float>) =
    let places, sizes = Seq.toArray energies, Seq.toArray weights

    do
        if not (Array.forall Double.IsFinite places) then
            invalidArg (nameof energies) "The energies of a spectrum must be finite."

        if sizes.Length <> places.Length || not (Array.forall (fun x -> x >= 0.0 && x < infinity) sizes) then
            invalidArg (nameof weights) "A spectrum needs one finite weight for each energy, and none negative."

        if oscillating |> Option.exists (fun second -> isNull (box second) || second.Oscillating.IsSome) then
            invalidArg (nameof oscillating) "The oscillating part must be a spectrum without one of its own."

    new(energies: seq<float>, weights: seq<float>) = Spectrum(None, energies, weights)
    new(energies: seq<float>, weights: seq<float>, oscillating: Spectrum)= Spectrum(Some oscillating, energies, weights)

    member _.Oscillating: Spectrum option = oscillating

    member spectrum.Paired(targets: Targets) : (Spectrum * Kernel) list =
        (spectrum, targets.Main)
        :: Option.toList (Option.map2 (fun second target -> second, target) oscillating targets.Oscillating)

    member _.Energies: IReadOnlyList<float> = Array.AsReadOnly places
    member _.Weights: IReadOnlyList<float> = Array.AsReadOnly sizes

    member _.Smear(kernel: Kernel) =
        let mutable sum = 0.0

        for j in 0 .. places.Length - 1 do
            if sizes[j] > 0.0 then
                let value = Scaled.ofTerm places[j] kernel.Term
                let plain = value.Value

                // A far atom has a huge weight where the kernel underflows.
                if Double.IsNormal plain then
                    sum <- sum + sizes[j] * plain
                else
                    sum <- sum + value.Over(-log sizes[j])

        sum

    override _.ToString() =
        let atoms = Array.map2 (fun energy weight -> $"%.6g{weight} δ(ω − %.6g{energy})") places sizes
        let sum = if atoms.Length = 0 then "0" else String.concat " + " atoms

        match oscillating with
        | Some second -> $"{sum}, with ρ₋ = {second}"
        | None -> sum

[<Sealed>]
type Witness(spectrum: Spectrum, value: float, gap: float) =
    member _.Spectrum = spectrum
    member _.Value = value
    member _.Gap = gap

    override _.ToString() =
        $"ρ = {spectrum} gives %.7g{value}, %.2g{gap} from the bound"

[<Sealed>]
type SeriesEstimate(mean: float, error: float, tauInt: float) =
    member _.Mean = mean
    member _.Error = error
    member _.TauInt = tauInt

    override _.ToString() =
        $"%.7g{mean} ± %.2g{error}, with τ_int = %.2g{tauInt}"

[<Sealed>]
type Certificate(coefficients: IReadOnlyList<float>, witness: Witness option, series: SeriesEstimate option) =
    new(coefficients: IReadOnlyList<float>, witness: Witness option) = Certificate(coefficients, witness, None)
    member _.Series = series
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
        let up = Numerics.Outward.limit 1.0
        $"{Expression.printNumber estimate} ± {up propagated} (propagated) ± {up budget.BiasValue} (bias)"

[<Sealed>]
type Bound(at: float option, targets: Targets, lower: Limit, upper: Limit, budgets: (Budget * Budget) option) =
    static let valueOf (infinite: float) (limit: Limit) : float =
        match limit with
        | Limit.Proved(value, _)
        | Limit.Sampled(value, _, _) -> value
        | Limit.Unbounded _ -> infinite

    let mutable kernels = targets

    // A long scan keeps its one target, since each object that a row keeps costs the garbage collector more than making it.
    let filledIn () : Targets =
        if kernels.HasParameter then
            kernels <- targets.At at.Value

        kernels

    member _.WithTargets(targets: Targets) =
        Bound(at, targets, lower, upper, budgets)

    member _.Budget(side: Side) =
        budgets |> Option.map (if side.IsLower then fst else snd)

    member _.At = at

    member _.Target = (filledIn ()).Main
    member _.OscillatingTarget = (filledIn ()).Oscillating
    member _.Lower = lower
    member _.Upper = upper
    member _.LowerValue = valueOf -infinity lower
    member _.UpperValue = valueOf infinity upper
    member _.IsProved = not (lower.IsSampled || upper.IsSampled)

    override bound.ToString() =
        let status = if bound.IsProved then "proved" else "sampled, not proved"
        let lower, upper = Numerics.Outward.limit -1.0 bound.LowerValue, Numerics.Outward.limit 1.0 bound.UpperValue

        let quantity =
            match bound.OscillatingTarget with
            | Some second -> $"ρ₊[{bound.Target}] + ρ₋[{second}]"
            | None -> $"ρ[{bound.Target}]"

        $"{quantity} ∈ [{lower}, {upper}], {status}"

[<Sealed>]
type Fit(bestChi2: float option, allowedChi2: float, spectrum: Spectrum option) =
    member _.BestChi2 = bestChi2
    member _.Spectrum = spectrum
    member _.Warnings: IReadOnlyList<string> = Array.AsReadOnly(Doubts.ofFit bestChi2 allowedChi2)

    override fit.ToString() =
        match bestChi2 with
        | Some best ->
            $"A non-negative spectrum fits the data (best χ² %.6g{best})."
            + String.concat "" [ for warning in fit.Warnings -> $"\nWarning: {warning}" ]
        | None -> "A non-negative spectrum fits the data."

[<Sealed>]
type Conflict
    (chi2: (float * float) option, proof: (float * IReadOnlyList<float>) option, inputs: Lazy<int[]>, data: Data) =
    member _.Data = data
    member _.BestChi2 = Option.map fst chi2
    member _.Coefficients = Option.map snd proof
    member _.Value = Option.map fst proof
    member _.Inputs: IReadOnlyList<int> = Array.AsReadOnly inputs.Value

    member _.Assumptions: IReadOnlyList<Assumption> =
        let first = data.Inputs.Count - data.Assumptions.Count

        let rows =
            if data.Assumptions.Count = 0 then
                [||]
            else
                Array.filter (fun i -> i >= first) inputs.Value

        Array.AsReadOnly(rows |> Array.map (fun i -> data.Assumptions[i - first]))

    override conflict.ToString() =
        let assumed =
            if conflict.Assumptions.Count = 0 then
                ""
            else
                " with " + String.Join(" and ", conflict.Assumptions)

        let figures =
            match chi2 with
            | Some(best, allowed) -> $" (best χ² %.6g{best}, allowed %.6g{allowed})"
            | None -> ""

        if proof.IsSome then
            $"No non-negative spectrum fits the data{assumed}{figures}."
        else
            $"No non-negative spectrum was found to fit the data{assumed}{figures}, though that is unproved. They may miss by a rounding error, or span more decades than the solver can follow."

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
type Scan(data: Data, targets: Targets, method: Method, fit: Fit, rows: Bound[]) =
    let endCoefficients () : float[][] =
        [| for row in rows do
               for limit in [ row.Lower; row.Upper ] do
                   match limit with
                   | Limit.Proved(_, certificate)
                   | Limit.Sampled(_, certificate, _) -> Seq.toArray certificate.Coefficients
                   | Limit.Unbounded _ -> Array.zeroCreate data.Inputs.Count |]

    let warnings =
        lazy
            [| yield! fit.Warnings
               for holdout in Option.toList data.Holdout do
                   yield! Doubts.ofEnds holdout (endCoefficients ()) |]

    member _.Data = data
    member _.Target = targets.Main
    member _.OscillatingTarget = targets.Oscillating
    member _.Method = method
    member _.Warnings: IReadOnlyList<string> = Array.AsReadOnly warnings.Value
    member _.Fit = fit
    member _.Rows: IReadOnlyList<Bound> = Array.AsReadOnly rows

    member _.EndCovariance() =
        data.Holdout |> Option.map (fun holdout -> holdout.Covariance(endCoefficients ()))

    override _.ToString() =
        let shown = rows |> Array.truncate 50 |> Array.map string

        String.concat
            "\n"
            [ $"From {data}:"
              yield! shown
              if rows.Length > shown.Length then
                  $"… {rows.Length} rows in all"
              for warning in warnings.Value do
                  $"Warning: {warning}" ]
