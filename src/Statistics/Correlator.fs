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
type Correlator internal (times: float[], operators: int, measured: Measured, choices: CorrelatorChoices) =
    member internal _.Times = times
    member internal _.Operators = operators
    member internal _.Measured = measured
    member internal _.Choices = choices

    member internal _.With(changed: CorrelatorChoices) =
        Correlator(times, operators, measured, changed)

    override _.ToString() =
        let size = if operators > 1 then $" and {operators} operators" else ""

        match measured with
        | Measured.Samples set -> $"Correlator: {set.Count 1} samples of {times.Length} times{size}"
        | Measured.Mean _ -> $"Correlator: mean and covariance of {times.Length} times{size}"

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

    let private create (times: float[]) (operators: int) (measured: Measured) : Correlator =
        Correlator(times, operators, measured, { Model = None; Period = None; Used = None; Bin = 1; SvdCut = 0.0 })

    let private oneChain (sampling: Sampling) (width: int) (replica: Replica) : Measured =
        Measured.Samples(SampleSet(sampling, width, [| [| replica |] |], null, [||]))

    let private sampled (sampling: Sampling) (times: float[]) (operators: int) (rows: float[][]) : Correlator =
        { Rows = Array.concat rows; Count = rows.Length; Numbers = [||] }
        |> oneChain sampling (times.Length * operators * operators)
        |> create times operators

    let private perTime (times: float[]) (samples: seq<#seq<'Value>>) : 'Value[][] =
        let rows = [| for sample in samples -> Array.ofSeq sample |]

        match rows |> Array.tryFindIndex (fun row -> row.Length <> times.Length) with
        | Some k -> invalidArg (nameof samples) $"Sample {k} has {rows[k].Length} values for {times.Length} times."
        | None -> rows

    let ofSamples (sampling: Sampling) (times: seq<float>) (samples: seq<#seq<float>>) : Correlator =
        let times = checkedTimes times
        sampled sampling times 1 (perTime times samples)

    let private operatorsOf (name: string) (matrices: float[,][]) : int =
        matrices |> Array.iter (fun matrix -> ArgumentNullException.ThrowIfNull(matrix, name))

        match matrices |> Array.map (fun matrix -> matrix.GetLength 0, matrix.GetLength 1) |> Array.distinct with
        | [| rows, columns |] when rows = columns && rows > 0 -> rows
        | _ -> invalidArg name "There must be matrices, all square and of one size."

    let private flattened (size: int) (matrices: float[,][]) : float[] =
        Array.init (matrices.Length * size * size) (fun k -> matrices[k / (size * size)][k / size % size, k % size])

    let ofMatrixSamples (sampling: Sampling) (times: seq<float>) (samples: seq<float[,][]>) : Correlator =
        let times = checkedTimes times
        let rows = perTime times samples
        let size = operatorsOf (nameof samples) (Array.concat rows)
        sampled sampling times size (Array.map (flattened size) rows)

    let private onePerTime (times: float[]) (values: seq<'Value>) : 'Value[] =
        let copy = Array.ofSeq values

        if copy.Length <> times.Length then
            invalidArg (nameof values) $"There are {copy.Length} values for {times.Length} times."

        copy

    /// A copy of the covariance, in which each stored value has the row that is given for it.
    let private covarianceAt (rows: int[]) (covariance: float[,]) : Func<int, int, float> =
        let size = Array.max rows + 1

        if covariance.GetLength 0 <> size || covariance.GetLength 1 <> size then
            invalidArg (nameof covariance) $"The covariance must have {size} rows and columns."

        covariance
        |> Array2D.iteri (fun i j entry ->
            if abs (entry - covariance[j, i]) > Asymmetry * sqrt covariance[i, i] * sqrt covariance[j, j] then
                invalidArg (nameof covariance) $"The covariance is not symmetric at row {i}, column {j}.")

        let copy = Array2D.copy covariance
        Func<int, int, float>(fun i j -> copy[rows[i], rows[j]])

    let ofMean (times: seq<float>) (values: seq<float>) (covariance: float[,]) : Correlator =
        let times = checkedTimes times
        create times 1 (Measured.Mean(onePerTime times values, covarianceAt (Array.init times.Length id) covariance))

    let ofMatrixMean (times: seq<float>) (values: seq<float[,]>) (covariance: float[,]) : Correlator =
        let times = checkedTimes times
        let matrices = onePerTime times values
        let size = operatorsOf (nameof values) matrices
        let mean = flattened size matrices
        let rows = Array.init mean.Length id

        let triangle =
            Array.init times.Length (fun k -> Fold(k, k)) |> Folding.ofElements (Model.matrix size Model.vacuum)

        if covariance.GetLength 0 = triangle.Length then
            triangle
            |> Array.iteri (fun row fold -> fold.Columns |> Array.iter (fun column -> rows[column] <- row))

        create times size (Measured.Mean(mean, covarianceAt rows covariance))

    let numbered (configurations: seq<int64>) (correlator: Correlator) : Correlator =
        match Array.ofSeq configurations, correlator.Measured with
        | numbers, Measured.Samples set when numbers.Length = set.Count 1 ->
            let measured = oneChain set.Sampling set.Width { set.Ensembles[0][0] with Numbers = numbers }
            Correlator(correlator.Times, correlator.Operators, measured, correlator.Choices)
        | _ -> invalidArg (nameof configurations) "There must be samples, and a number for each."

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
        | _ when model.Operators > 1 && model.Operators <> correlator.Operators ->
            invalidArg
                (nameof model)
                $"The model has {model.Operators} operators, and the data have {correlator.Operators}."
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

    let remedy (fault: Fault) : string =
        match fault with
        | Fault.TooFewSamples _ -> " Use fewer values, or single intervals from raw or jackknife samples."
        | Fault.TooManyRows _ -> " Use fewer times or operators."
        | _ -> ""

    let private orRaise (rows: RowModel) (correlator: Correlator) (outcome: Result<'Value, Fault>) : 'Value =
        match outcome with
        | Ok value -> value
        | Error(Fault.NoInputs reason)
        | Error(Fault.Unusable reason) -> raise reason
        | Error fault ->
            let cause = Reduction.describe rows correlator.Choices.Bin correlator.Measured fault
            invalidArg (nameof correlator) $"The correlator gives no data: {cause}{remedy fault}"

    /// The rows at the times that are used, and how they are folded. The radius is left to the caller.
    let private prepared (isSingle: bool) (correlator: Correlator) : RowModel * Treatment =
        let choices = correlator.Choices
        let model = modelOf choices |> Model.matrix correlator.Operators
        let times = choices.Used |> Option.defaultWith (fun () -> Folding.defaultTimes model correlator.Times)

        if times.Length = 0 then
            invalidArg (nameof correlator) "There is no positive time to use."

        if isSingle && choices.SvdCut > 0.0 then
            invalidArg (nameof correlator) "Single intervals invert no covariance, so they take no SVD cut."

        let labels = times |> Array.map (fun time -> $"t = {time}")

        let folds =
            Folding.folds (Folding.period model) correlator.Times times
            |> orRaise (RowModel.atPoints Model.vacuum times labels) correlator

        RowModel.atPoints model times labels,
        { Folds = Folding.ofElements model folds
          Bin = choices.Bin
          Scale = 1.0
          SvdCut = choices.SvdCut
          Radius = Radius.Chi2 1.0 }

    let measuredSet (isSingle: bool) (name: string, ensemble: string, correlator: Correlator) : MeasuredSet =
        let rows, treatment = prepared isSingle correlator

        { Name = name
          Ensemble = ensemble
          Rows = rows
          Treatment = treatment
          Measured = correlator.Measured }

    let private joint (radius: Radius) (correlator: Correlator) : Data =
        let rows, treatment = prepared false correlator

        Reduction.joint rows { treatment with Radius = radius } correlator.Measured
        |> orRaise rows correlator
        |> fst

    let toData (confidence: float) (correlator: Correlator) : Data =
        joint (Radius.Confidence confidence) correlator

    let toDataWithin (chi2: float) (correlator: Correlator) : Data = joint (Radius.Chi2 chi2) correlator

    let toSingle (confidence: float) (correlator: Correlator) : Data =
        Confidence.require (nameof confidence) confidence
        let rows, treatment = prepared true correlator
        Reduction.single confidence rows treatment correlator.Measured |> orRaise rows correlator |> fst
