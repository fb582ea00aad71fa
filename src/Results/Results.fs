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

    member limit.Evidence =
        match limit with
        | Proved(_, certificate)
        | Sampled(_, certificate, _) -> Some certificate
        | Unbounded _ -> None

[<RequireQualifiedAccess; NoEquality; NoComparison>]
type Bias =
    | Bounded of value: float * input: int * factor: float
    | Unbounded of reason: string

[<Sealed>]
type Stability(distance: float, balance: float, statistical: float, systematic: float option) =
    member _.Distance = distance
    member _.Balance = balance
    member _.Statistical = statistical
    member _.Systematic = systematic

[<Sealed>]
type Budget
    (
        regulator: float option,
        inputWidth: float option,
        weights: float[],
        estimate: float,
        propagated: float,
        holderWidth: float,
        bias: Bias,
        stability: Stability option
    ) =
    member _.Stability = stability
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

[<NoEquality; NoComparison>]
type internal BoundParts =
    { At: float option
      Target: Target
      Lower: Limit
      Upper: Limit
      Budgets: (Budget * Budget) option
      Denominator: Bound option
      Extrapolation: Extrapolation option }

and [<Sealed>] Bound(parts: BoundParts) =
    static let valueOf (infinite: float) (limit: Limit) : float =
        match limit with
        | Limit.Proved(value, _)
        | Limit.Sampled(value, _, _) -> value
        | Limit.Unbounded _ -> infinite

    let mutable filled = parts.Target

    new(at: float option, target: Target, lower: Limit, upper: Limit) =
        Bound
            { At = at
              Target = target
              Lower = lower
              Upper = upper
              Budgets = None
              Denominator = None
              Extrapolation = None }

    member _.Parts = parts

    // A long scan keeps its one target, since each object that a row keeps costs the garbage collector more than making it.
    member _.Resolved =
        if Functional.hasParameter filled.Summands then
            filled <- parts.Target.At parts.At.Value

        filled

    member _.Budget(side: Side) =
        parts.Budgets |> Option.map (if side.IsLower then fst else snd)

    member _.At = parts.At
    member _.Quantity = Option.fold (fun (family: Quantity) x -> family.At x) parts.Target.Quantity parts.At
    member bound.Target = fst (ReleasedTargets.kernelsOf bound.Resolved)
    member bound.OscillatingTarget = snd (ReleasedTargets.kernelsOf bound.Resolved)
    member _.Lower = parts.Lower
    member _.Upper = parts.Upper
    member _.Denominator = parts.Denominator
    member _.Extrapolation = parts.Extrapolation
    member _.LowerValue = valueOf -infinity parts.Lower
    member _.UpperValue = valueOf infinity parts.Upper
    member _.IsProved = not (parts.Lower.IsSampled || parts.Upper.IsSampled)

    override bound.ToString() =
        let status = if bound.IsProved then "proved" else "sampled, not proved"
        let lower, upper = Outward.limit -1.0 bound.LowerValue, Outward.limit 1.0 bound.UpperValue
        $"{ { bound.Resolved with Quantity = bound.Quantity } } ∈ [{lower}, {upper}], {status}"

and [<Sealed>] Extrapolation(spacings: float[], weights: float[], ensembles: Bound[], misfit: float, freedom: int) =
    /// An ansatz is doubted if one that holds would miss by so much less often than this.
    static let rareMisfit = 0.01

    member _.Spacings: IReadOnlyList<float> = Array.AsReadOnly spacings
    member _.Weights: IReadOnlyList<float> = Array.AsReadOnly weights
    member _.Ensembles: IReadOnlyList<Bound> = Array.AsReadOnly ensembles
    member _.Chi2 = misfit
    member _.Freedom = freedom

    member _.Fits = if freedom = 0 then None else Some(misfit <= Confidence.chi2 (1.0 - rareMisfit) freedom)

    override extrapolation.ToString() =
        match extrapolation.Fits with
        | None -> "the ansatz has as many parameters as there are ensembles, so it cannot be tested"
        | Some true when misfit = 0.0 -> "the ansatz fits, but only in that a curve of it passes through every interval"
        | Some true -> $"the ansatz fits (χ² %.3g{misfit} with {freedom} spare)"
        | Some false -> $"the ansatz does not fit (χ² %.3g{misfit} with {freedom} spare)"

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
type Scan(data: Data, target: Target, method: Method, fit: Fit, rows: Bound[]) =
    let endCoefficients () : float[][] =
        [| for row in rows do
               for limit in [ row.Lower; row.Upper ] do
                   match limit.Evidence with
                   | Some certificate -> Seq.toArray certificate.Coefficients
                   | None -> Array.zeroCreate data.Inputs.Count |]

    let warnings =
        lazy
            [| yield! fit.Warnings
               for holdout in Option.toList data.Holdout do
                   yield! Doubts.ofEnds holdout (endCoefficients ())

               if
                   rows
                   |> Array.exists (fun row ->
                       row.Extrapolation |> Option.exists (fun limit -> limit.Fits = Some false))
               then
                   "The ensembles do not follow the ansatz of the continuum limit, and the bound rests on it. "
                   + "Add a term to it, or leave out the coarsest ensemble." |]

    member _.Data = data
    member _.Quantity = target.Quantity
    member _.Resolved = target
    member _.Target = fst (ReleasedTargets.kernelsOf target)
    member _.OscillatingTarget = snd (ReleasedTargets.kernelsOf target)
    member _.Method = method
    member _.Warnings: IReadOnlyList<string> = Array.AsReadOnly warnings.Value
    member _.Fit = fit
    member _.Rows: IReadOnlyList<Bound> = Array.AsReadOnly rows

    member _.EndCovariance() =
        data.Holdout
        |> Option.filter (fun _ -> not target.Quantity.IsRatio)
        |> Option.map (fun holdout -> holdout.Covariance(endCoefficients ()))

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
