namespace Spectral.Kernels

open System

[<NoEquality; NoComparison>]
type internal CorrelatorChoices =
    { Model: Model option
      Period: float option
      Used: float[] option
      Bin: int
      SvdCut: float }

[<Sealed>]
type Correlator internal (times: float[], measured: Measured, choices: CorrelatorChoices) =
    member internal _.Times = times
    member internal _.Measured = measured
    member internal _.Choices = choices

    member internal _.With(changed: CorrelatorChoices) = Correlator(times, measured, changed)

    override _.ToString() =
        match measured with
        | Measured.Samples set -> $"Correlator: {set.Count 1} samples of {times.Length} times"
        | Measured.Mean _ -> $"Correlator: mean and covariance of {times.Length} times"

[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Correlator =
    /// As a share of the product of the two errors: a matrix may have been stored with six digits.
    [<Literal>]
    let private Asymmetry = 1e-6

    let private checkedTimes (times: seq<float>) : float[] =
        let copy = Array.ofSeq times

        if copy.Length = 0 || copy |> Array.exists (fun t -> not (Double.IsFinite t)) then
            invalidArg (nameof times) "There must be times, and each must be finite."

        if Array.sort copy |> Array.pairwise |> Array.exists (fun (a, b) -> Folding.sameTime a b) then
            invalidArg (nameof times) "No time may occur twice."

        copy

    let private create (times: float[]) (measured: Measured) : Correlator =
        Correlator(times, measured, { Model = None; Period = None; Used = None; Bin = 1; SvdCut = 0.0 })

    let ofSamples (sampling: Sampling) (times: seq<float>) (samples: seq<#seq<float>>) : Correlator =
        let times = checkedTimes times
        let rows = [| for sample in samples -> Array.ofSeq sample |]

        match rows |> Array.tryFindIndex (fun row -> row.Length <> times.Length) with
        | Some k -> invalidArg (nameof samples) $"Sample {k} has {rows[k].Length} values for {times.Length} times."
        | None ->
            let replica = { Rows = Array.concat rows; Count = rows.Length; Numbers = [||] }
            create times (Measured.Samples(SampleSet(sampling, times.Length, [| [| replica |] |], null, [||])))

    let ofMean (times: seq<float>) (values: seq<float>) (covariance: float[,]) : Correlator =
        let times, mean = checkedTimes times, Array.ofSeq values

        if mean.Length <> times.Length then
            invalidArg (nameof values) $"There are {mean.Length} values for {times.Length} times."

        if covariance.GetLength 0 <> times.Length || covariance.GetLength 1 <> times.Length then
            invalidArg (nameof covariance) $"The covariance must have {times.Length} rows and columns."

        covariance
        |> Array2D.iteri (fun i j entry ->
            if abs (entry - covariance[j, i]) > Asymmetry * sqrt covariance[i, i] * sqrt covariance[j, j] then
                invalidArg (nameof covariance) $"The covariance is not symmetric at row {i}, column {j}.")

        let copy = Array2D.copy covariance
        create times (Measured.Mean(mean, Func<int, int, float>(fun i j -> copy[i, j])))

    let withPeriod (period: float) (correlator: Correlator) : Correlator =
        if not (period > 0.0 && Double.IsFinite period && period >= Array.max correlator.Times) then
            invalidArg (nameof period) "The period must be positive, and no less than the last time."

        correlator.With { correlator.Choices with Period = Some period }

    let withModel (model: Model) (correlator: Correlator) : Correlator =
        ArgumentNullException.ThrowIfNull(model, nameof model)

        match model.Propagation with
        | Propagation.Matsubara
        | Propagation.BosonMatsubara ->
            invalidArg (nameof model) "A correlator has times. For frequencies, use Model.ellipsoid."
        | Propagation.Periodic period
        | Propagation.Fermion period
        | Propagation.Boson period when period < Array.max correlator.Times ->
            invalidArg (nameof model) "The period must be no less than the last time."
        | _ -> correlator.With { correlator.Choices with Model = Some model }

    let private modelOf (choices: CorrelatorChoices) : Model =
        match choices.Model, choices.Period with
        | None, None -> Model.vacuum
        | None, Some period -> Model.periodic period
        | Some model, None -> model
        | Some model, Some period when Folding.period model = period -> model
        | Some _, Some _ -> invalidArg "correlator" "A model states its own period. Give the period there alone."

    let atTimes (times: seq<float>) (correlator: Correlator) : Correlator =
        let used = checkedTimes times |> Array.sort

        match used |> Array.tryFind (fun time -> Folding.find correlator.Times time < 0) with
        | Some time -> invalidArg (nameof times) $"The correlator has no time {time}."
        | None -> correlator.With { correlator.Choices with Used = Some used }

    let binned (size: int) (correlator: Correlator) : Correlator =
        match correlator.Measured with
        | _ when size < 1 -> invalidArg (nameof size) "A bin holds one sample or more."
        | Measured.Samples set when set.Sampling = Sampling.Raw ->
            correlator.With { correlator.Choices with Bin = Checked.(*) correlator.Choices.Bin size }
        | _ -> invalidArg (nameof correlator) "Only raw samples can be binned. Bin before resampling."

    let withSvdCut (fraction: float) (correlator: Correlator) : Correlator =
        if not (fraction >= 0.0 && fraction <= 1.0) then
            invalidArg (nameof fraction) "An SVD cut lies between 0 and 1."

        correlator.With { correlator.Choices with SvdCut = fraction }

    /// Folds the times that are used, and hands them to a way of making data.
    let private reduce
        (radius: Radius)
        (make: RowModel -> Treatment -> Measured -> Result<Data * 'Details, Fault>)
        (correlator: Correlator)
        : Data =
        let choices = correlator.Choices
        let model = modelOf choices
        let times = choices.Used |> Option.defaultWith (fun () -> Folding.defaultTimes model correlator.Times)

        if times.Length = 0 then
            invalidArg (nameof correlator) "There is no positive time to use."

        let treated (folds: Fold[]) =
            { Folds = folds
              Bin = choices.Bin
              Scale = 1.0
              SvdCut = choices.SvdCut
              Radius = radius }

        let rows = RowModel.atPoints model times (times |> Array.map (fun time -> $"t = {time}"))

        match
            Folding.folds (Folding.period model) correlator.Times times
            |> Result.bind (fun folds -> make rows (treated folds) correlator.Measured)
        with
        | Ok(data, _) -> data
        | Error(Fault.NoInputs reason)
        | Error(Fault.Unusable reason) -> raise reason
        | Error fault ->
            let cause = Reduction.describe rows choices.Bin correlator.Measured fault
            invalidArg (nameof correlator) $"The correlator gives no data: {cause}"

    let toData (confidence: float) (correlator: Correlator) : Data =
        reduce (Radius.Confidence confidence) Reduction.joint correlator

    let toDataWithin (chi2: float) (correlator: Correlator) : Data =
        reduce (Radius.Chi2 chi2) Reduction.joint correlator

    let toSingle (confidence: float) (correlator: Correlator) : Data =
        if not (confidence > 0.0 && confidence < 1.0) then
            invalidArg (nameof confidence) "A confidence lies between 0 and 1, as 0.95 does."

        if correlator.Choices.SvdCut > 0.0 then
            invalidArg (nameof correlator) "Single intervals invert no covariance, so they take no SVD cut."

        reduce (Radius.Confidence confidence) (Reduction.single confidence) correlator
