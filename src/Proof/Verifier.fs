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

    let majorises (what: string) (combination: Combination) (sign: float) (targets: Targets) : Result<unit, string> =
        match prover.Failure(trees.Value, combination, sign, prover.OnChannels targets) with
        | None -> Ok()
        | Some(channel, verdict) ->
            let crossed = if channel.IsOscillating then $"{what} of the oscillating part" else what

            match verdict with
            | Verdict.Crosses energy -> Error $"the coefficients cross {crossed} {Place.inWords 8 energy}"
            | Verdict.Undecided energy ->
                Error $"the coefficients could not be shown to stay clear of {crossed} {Place.inWords 8 energy}"
            | Verdict.Holds -> Ok()

    let targetsOf (target: Kernel) (oscillating: Kernel option) : Targets =
        let targets = { Main = target; Oscillating = oscillating }

        if targets.HasParameter then
            invalidArg (nameof target) "The target holds x: give it a value first."

        if oscillating.IsSome && data.Oscillation.IsNone then
            invalidArg (nameof oscillating) "An oscillating target needs staggered data."

        targets

    let limit (targets: Targets) (side: Side) (value: float) (coefficients: seq<float>) : Result<unit, string> =
        let sign = if side.IsUpper then 1.0 else -1.0

        combinationOf sign coefficients
        |> Result.bind (fun combination ->
            if not targets.IsProvable then
                Error "the target is a plain function, of which nothing can be proved"
            elif Allowed.atMost data combination (sign * value) then
                guarded (fun () -> majorises "the target" combination sign targets)
            else
                let largest = Allowed.largest data combination
                Error $"the value {value} does not follow from the coefficients, which give {sign * largest}")

    let witness (targets: Targets) (spectrum: Spectrum) (value: float) : Result<unit, string> =
        guarded (fun () ->
            let terms =
                [ for measure, target in spectrum.Paired targets do
                      for energy, weight in Seq.zip measure.Energies measure.Weights ->
                          Spectrum([ energy ], [ weight ]).Smear target ]

            let reached, size = List.sum terms, List.sumBy abs terms

            match Agreement.fault data spectrum with
            | Some fault -> Error $"the witness {fault}"
            | None when size < infinity && abs (reached - value) <= witnessRounding * size + 1e-300 -> Ok()
            | None when not (size < infinity) -> Error "the witness gives the target no finite value"
            | None -> Error $"the witness gives the target the value {reached}, not {value}")

    member _.Limit(target: Kernel, side: Side, value: float, coefficients: seq<float>) =
        limit (targetsOf target None) side value coefficients

    member _.LimitOfBoth
        (target: Kernel, oscillating: Kernel option, side: Side, value: float, coefficients: seq<float>)
        =
        limit (targetsOf target oscillating) side value coefficients

    member _.Witness(target: Kernel, spectrum: Spectrum, value: float) =
        witness (targetsOf target None) spectrum value

    member _.WitnessOfBoth(target: Kernel, oscillating: Kernel option, spectrum: Spectrum, value: float) =
        witness (targetsOf target oscillating) spectrum value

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
                guarded (fun () -> majorises "zero" combination 1.0 Targets.zero)
            else
                let largest = Allowed.largest data combination
                Error $"the coefficients give the data a value of up to {largest}, which is not negative")
