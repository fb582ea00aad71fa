namespace Spectral.Kernels

open System

[<NoEquality; NoComparison>]
type internal Measurements =
    | Samples of sampling: Sampling * rows: float[][]
    | Mean of values: float[] * covariance: float[,]

[<NoEquality; NoComparison>]
type internal CorrelatorChoices = { Period: float option; Used: float[] option; Bin: int; SvdCut: float option }

[<Sealed>]
type Correlator internal (times: float[], measurements: Measurements, choices: CorrelatorChoices) =
    member internal _.Times = times
    member internal _.Measurements = measurements
    member internal _.Choices = choices

    member internal _.With(changed: CorrelatorChoices) =
        Correlator(times, measurements, changed)

    override _.ToString() =
        match measurements with
        | Samples(_, rows) -> $"Correlator: {rows.Length} samples of {times.Length} times"
        | Mean _ -> $"Correlator: mean and covariance of {times.Length} times"

[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Correlator =
    let private checkedTimes (times: seq<float>) : float[] =
        let copy = Array.ofSeq times

        if copy.Length = 0 || copy |> Array.exists (fun t -> not (Double.IsFinite t)) then
            invalidArg (nameof times) "There must be times, and each must be finite."

        if Array.sort copy |> Array.pairwise |> Array.exists (fun (a, b) -> Folding.sameTime a b) then
            invalidArg (nameof times) "No time may occur twice."

        copy

    let private create (times: float[]) (measurements: Measurements) : Correlator =
        Correlator(times, measurements, { Period = None; Used = None; Bin = 1; SvdCut = None })

    let ofSamples (sampling: Sampling) (times: seq<float>) (samples: seq<#seq<float>>) : Correlator =
        let times = checkedTimes times
        let rows = [| for sample in samples -> Array.ofSeq sample |]

        match rows |> Array.tryFindIndex (fun row -> row.Length <> times.Length) with
        | Some k -> invalidArg (nameof samples) $"Sample {k} has {rows[k].Length} values for {times.Length} times."
        | None -> create times (Samples(sampling, rows))

    let ofMean (times: seq<float>) (values: seq<float>) (covariance: float[,]) : Correlator =
        let times, mean = checkedTimes times, Array.ofSeq values

        if mean.Length <> times.Length then
            invalidArg (nameof values) $"There are {mean.Length} values for {times.Length} times."

        if covariance.GetLength 0 <> times.Length || covariance.GetLength 1 <> times.Length then
            invalidArg (nameof covariance) $"The covariance must have {times.Length} rows and columns."

        covariance
        |> Array2D.iteri (fun i j entry ->
            if abs (entry - covariance[j, i]) > 1e-6 * sqrt covariance[i, i] * sqrt covariance[j, j] then
                invalidArg (nameof covariance) $"The covariance is not symmetric at row {i}, column {j}.")

        create times (Mean(mean, Array2D.copy covariance))

    let withPeriod (period: float) (correlator: Correlator) : Correlator =
        if not (period > 0.0 && Double.IsFinite period && period >= Array.max correlator.Times) then
            invalidArg (nameof period) "The period must be positive, and no less than the last time."

        correlator.With { correlator.Choices with Period = Some period }

    let atTimes (times: seq<float>) (correlator: Correlator) : Correlator =
        let used = checkedTimes times |> Array.sort

        match used |> Array.tryFind (fun time -> Folding.find correlator.Times time < 0) with
        | Some time -> invalidArg (nameof times) $"The correlator has no time {time}."
        | None -> correlator.With { correlator.Choices with Used = Some used }

    let binned (size: int) (correlator: Correlator) : Correlator =
        match correlator.Measurements with
        | _ when size < 1 -> invalidArg (nameof size) "A bin holds one sample or more."
        | Samples(Sampling.Raw, _) ->
            correlator.With { correlator.Choices with Bin = Checked.(*) correlator.Choices.Bin size }
        | _ -> invalidArg (nameof correlator) "Only raw samples can be binned. Bin before resampling."

    let withSvdCut (fraction: float) (correlator: Correlator) : Correlator =
        if not (fraction >= 0.0 && fraction <= 1.0) then
            invalidArg (nameof fraction) "An SVD cut lies between 0 and 1."

        correlator.With { correlator.Choices with SvdCut = Some fraction }

    let private usedTimes (correlator: Correlator) : float[] =
        let half = defaultArg correlator.Choices.Period infinity / 2.0

        let inFirstHalf (time: float) =
            time <= half || Folding.sameTime time half

        match correlator.Choices.Used with
        | Some used when Array.forall inFirstHalf used -> used
        | Some _ -> invalidArg (nameof correlator) $"Folded data have no times past half of the period, {half}."
        | None -> correlator.Times |> Array.filter (fun time -> time > 0.0 && inFirstHalf time) |> Array.sort

    let private fold (correlator: Correlator) (time: float) : Fold =
        let column = Folding.find correlator.Times time

        match correlator.Choices.Period with
        | None -> { Column = column; Mirror = column }
        | Some period ->
            match Folding.pair period correlator.Times column with
            | { Mirror = -1 } -> invalidArg (nameof correlator) $"Time {time} lacks its mirror image, {period - time}."
            | pair -> pair

    /// The mean, its covariance, and the number of configurations where that is known.
    let private estimate (correlator: Correlator) (folds: Fold[]) : float[] * float[,] * int option =
        match correlator.Measurements with
        | Mean(values, covariance) -> Folding.sample folds values 0, Folding.covariance folds covariance, None
        | Samples(sampling, rows) ->
            let samples =
                rows |> Array.map (fun row -> Folding.sample folds row 0) |> Statistics.bin correlator.Choices.Bin

            if samples.Length <= folds.Length then
                invalidArg
                    (nameof correlator)
                    $"The covariance of {folds.Length} times from {samples.Length} samples is singular. Use fewer times."

            let configurations = if sampling = Sampling.Bootstrap then None else Some samples.Length
            Statistics.mean samples, Statistics.covariance sampling samples, configurations

    let private ellipsoid (limit: int -> int option -> float) (correlator: Correlator) : Data =
        let times = usedTimes correlator

        if times.Length = 0 then
            invalidArg (nameof correlator) "There is no positive time to use."

        let mean, measured, configurations = estimate correlator (Array.map (fold correlator) times)

        times
        |> Array.iteri (fun i time ->
            if not (Double.IsFinite mean[i] && Double.IsFinite measured[i, i] && measured[i, i] > 0.0) then
                invalidArg (nameof correlator) $"Time {time} needs a finite value and a positive variance.")

        let covariance = Option.foldBack Statistics.svdCut correlator.Choices.SvdCut measured

        match Statistics.firstDependent covariance with
        | -1 ->
            let input =
                correlator.Choices.Period |> Option.map Kernel.periodicLaplace |> Option.defaultValue Kernel.laplace

            Data.ellipsoid (Array.map input times) mean covariance (limit times.Length configurations)
        | i -> invalidArg (nameof correlator) $"The covariance is not positive definite from time {times[i]} on."

    let toData (confidence: float) (correlator: Correlator) : Data =
        let limit (values: int) (configurations: int option) =
            match configurations with
            | Some samples -> Confidence.hotelling confidence values samples
            | None -> Confidence.chi2 confidence values

        ellipsoid limit correlator

    let toDataWithin (chi2: float) (correlator: Correlator) : Data = ellipsoid (fun _ _ -> chi2) correlator
