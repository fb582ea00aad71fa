namespace Spectral.Kernels

open System
open Spectral.Kernels.Numerics
open Spectral.Kernels.Proof

[<Sealed>]
type Verifier(data: Data) =
    let prover = ChannelProver data
    let trees = new Threading.ThreadLocal<PieceTree[]>(fun () -> prover.NewTrees())

    /// A witness's value is a sum in plain doubles, so it may be off by this share of the sizes of its terms.
    let witnessRounding = 1e-9

    /// The same for the error and τ_int of a series.
    let seriesRounding = 1e-9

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

    let majorises (what: string) (combination: Combination) (sign: float) (target: Functional) : Result<unit, string> =
        match prover.Failure(trees.Value, combination, sign, prover.OnChannels target) with
        | None -> Ok()
        | Some(channel, verdict) ->
            let crossed = if data.Measures.Count > 1 then $"{what} of {channel.Measure}" else what

            match verdict with
            | Verdict.Crosses energy -> Error $"the coefficients cross {crossed} {Place.inWords 8 energy}"
            | Verdict.Undecided energy ->
                Error $"the coefficients could not be shown to stay clear of {crossed} {Place.inWords 8 energy}"
            | Verdict.Holds -> Ok()

    let ofKernels (target: Kernel) (oscillating: Kernel option) : Target =
        let resolved = ReleasedTargets.ofKernels data target oscillating

        if resolved.Quantity.HasParameter then
            invalidArg (nameof target) "The target holds x: give it a value first."

        resolved

    let limit (target: Functional) (side: Side) (value: float) (coefficients: seq<float>) : Result<unit, string> =
        let sign = if side.IsUpper then 1.0 else -1.0

        let isOfData (summand: Summand) =
            data.Measures |> Seq.exists (fun own -> own.Is summand.Measure && own.Size = summand.Measure.Size)

        combinationOf sign coefficients
        |> Result.bind (fun combination ->
            if not (List.forall isOfData target) then
                Error "the target is about a measure that these data do not have"
            elif not (Functional.isProvable target) then
                Error "the target is a plain function, of which nothing can be proved"
            elif Allowed.atMost data combination (sign * value) then
                guarded (fun () -> majorises "the target" combination sign target)
            else
                let largest = Allowed.largest data combination
                Error $"the value {value} does not follow from the coefficients, which give {sign * largest}")

    /// With D > 0, N/D ≤ r follows from N − rD ≤ 0. With D < 0 it follows from N − rD ≥ 0.
    let ratioLimit
        (target: Target)
        (least: float, ofDenominator: seq<float>)
        (side: Side)
        (value: float)
        (coefficients: seq<float>)
        =
        if not (abs least > 0.0 && Double.IsFinite value) then
            Error "the denominator is not shown to have one sign"
        else
            limit target.Denominator (if least > 0.0 then Side.Lower else Side.Upper) least ofDenominator
            |> Result.mapError (fun reason -> $"for the denominator, {reason}")
            |> Result.bind (fun () ->
                limit
                    (target.Excess value)
                    (if side.IsUpper = (least > 0.0) then Side.Upper else Side.Lower)
                    0.0
                    coefficients
                |> Result.mapError (fun reason -> $"for the numerator less {value} times the denominator, {reason}"))

    let witness (target: Target) (spectrum: Spectrum) (value: float) : Result<unit, string> =
        guarded (fun () ->
            match Agreement.fault data spectrum with
            | Some fault -> Error $"the witness {fault}"
            | None ->
                let isRatio = not target.Denominator.IsEmpty && Double.IsFinite value
                let terms = spectrum.Terms(data, (if isRatio then target.Excess value else target.Numerator))
                let miss, size = List.sum terms - (if isRatio then 0.0 else value), List.sumBy abs terms

                if not (size < infinity && Double.IsFinite(spectrum.Value(data, target))) then
                    Error "the witness gives the target no finite value"
                elif abs miss <= witnessRounding * size + 1e-300 then
                    Ok()
                else
                    Error $"the witness gives the target the value {spectrum.Value(data, target)}, not {value}")

    member _.LimitOf
        (target: Target, denominator: (float * seq<float>) option, side: Side, value: float, coefficients: seq<float>)
        =
        if target.Denominator.IsEmpty then
            limit target.Numerator side value coefficients
        else
            ratioLimit target (defaultArg denominator (0.0, Seq.empty)) side value coefficients

    member _.WitnessOf(target: Target, spectrum: Spectrum, value: float) = witness target spectrum value

    member verifier.Bound(bound: Bound) =
        ArgumentNullException.ThrowIfNull(bound, nameof bound)

        let denominator =
            bound.Denominator
            |> Option.bind (fun own ->
                let value, near = if own.LowerValue > 0.0 then own.LowerValue, own.Lower else own.UpperValue, own.Upper
                near.Evidence |> Option.map (fun found -> value, found.Coefficients :> seq<float>))

        let check (side: Side) (value: float) (limit: Limit) =
            match limit.Evidence with
            | Some found -> verifier.LimitOf(bound.Resolved, denominator, side, value, found.Coefficients)
            | None -> Ok()

        check Side.Lower bound.LowerValue bound.Lower
        |> Result.bind (fun () -> check Side.Upper bound.UpperValue bound.Upper)

    member _.Limit(target: Kernel, side: Side, value: float, coefficients: seq<float>) =
        limit (ofKernels target None).Numerator side value coefficients

    member _.LimitOfBoth
        (target: Kernel, oscillating: Kernel option, side: Side, value: float, coefficients: seq<float>)
        =
        limit (ofKernels target oscillating).Numerator side value coefficients

    member _.Witness(target: Kernel, spectrum: Spectrum, value: float) =
        witness (ofKernels target None) spectrum value

    member _.WitnessOfBoth(target: Kernel, oscillating: Kernel option, spectrum: Spectrum, value: float) =
        witness (ofKernels target oscillating) spectrum value

    member _.Fit(spectrum: Spectrum) =
        guarded (fun () ->
            Agreement.fault data spectrum |> Option.fold (fun _ fault -> Error $"the witness {fault}") (Ok()))

    member _.Series(side: Side, coefficients: seq<float>, mean: float, error: float, tau: float) =
        let sign = if side.IsUpper then 1.0 else -1.0

        combinationOf sign coefficients
        |> Result.bind (fun combination ->
            match data.Holdout |> Option.map (fun holdout -> Allowed.evaluation data holdout combination) with
            | None -> Error "the data hold no samples"
            | Some series ->
                let slack = seriesRounding * series.Error + 8.0 * series.Rounding + Round.Unit * abs mean

                if
                    abs (sign * series.Mean - mean) <= slack
                    && abs (series.Error - error) <= slack
                    && abs (series.Tau - tau) <= seriesRounding * series.Tau
                then
                    Ok()
                else
                    Error
                        $"the samples give the mean {sign * series.Mean}, the error {series.Error} and τ_int = {series.Tau}")

    member _.Conflict(coefficients: seq<float>) =
        combinationOf 1.0 coefficients
        |> Result.bind (fun combination ->
            if Allowed.atMost data combination -Double.Epsilon then
                guarded (fun () -> majorises "zero" combination 1.0 [])
            else
                let largest = Allowed.largest data combination
                Error $"the coefficients give the data a value of up to {largest}, which is not negative")
