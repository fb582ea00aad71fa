namespace Spectral.Kernels

open System
open System.Collections.Generic

/// What the measured rows mean. The statistics know nothing else of them, so a row may be a time, a part of a
/// frequency, or anything else that was measured on the same configurations.
[<NoEquality; NoComparison>]
type internal RowModel =
    {
        /// A name for each row, such as "t = 7".
        Labels: string[]
        /// The series count from 0, in the order in which they first occur.
        Places: Place[]
        /// Past this many rows the data are refused before any work is done.
        MostRows: int
        Inputs: Lazy<IReadOnlyList<Kernel>>
        /// Data from a lower and an upper limit on each row.
        Band: float[] -> float[] -> Data
        /// Data from values, their covariance and χ₀².
        Ellipsoid: float[] -> float[,] -> float -> Data
        /// Why the last row may follow from the others, where the model itself ties them.
        Dependence: string option
    }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal RowModel =
    let private inOrder (labels: string[]) : Place[] =
        Array.init labels.Length (fun i -> { Series = 0; Time = float i })

    /// The model's rows at these times or frequencies. With a matrix, a label is a time's, and gains each element.
    let atPoints (model: Model) (points: float[]) (labels: string[]) : RowModel =
        let elements, isMatrix = Model.elements model, model.Operators > 1

        { Labels =
            if isMatrix then
                [| for label in labels do
                       for row, column in elements -> $"C({row},{column}) at {label}" |]
            else
                labels
          Places =
            if model.Propagation.IsMatsubara || model.Propagation.IsBosonMatsubara then
                inOrder labels
            else
                [| for time in points do
                       for series in 0 .. elements.Length - 1 -> { Series = series; Time = time } |]
          MostRows = if isMatrix then Data.MostMatrixValues else Int32.MaxValue
          Inputs = lazy (Model.inputs points model)
          Band = fun lower upper -> Model.band points lower upper model
          Ellipsoid = fun values covariance chi2 -> Model.ellipsoid points values covariance chi2 model
          Dependence = Model.dependence points model }

    /// Rows that bring their own kernels.
    let ofKernels (model: Model) (kernels: Kernel[]) (labels: string[]) : RowModel =
        { Labels = labels
          Places = inOrder labels
          MostRows = Int32.MaxValue
          Inputs = lazy (kernels :> IReadOnlyList<Kernel>)
          Band = fun lower upper -> Model.constrain (Data.band kernels lower upper) model
          Ellipsoid =
            fun values covariance chi2 -> Model.constrain (Data.ellipsoid kernels values covariance chi2) model
          Dependence = None }

    /// The same rows, with more stated of the data that they give.
    let map (change: Data -> Data) (rows: RowModel) : RowModel =
        { rows with
            Band = fun lower upper -> change (rows.Band lower upper)
            Ellipsoid = fun values covariance chi2 -> change (rows.Ellipsoid values covariance chi2) }

/// The one path from measurements to Data, for files and for callers, and the one wording of what can go wrong on it.
module internal Reduction =
    let private built (rows: RowModel) (build: unit -> 'Built) : Result<'Built, Fault> =
        try
            Ok(build ())
        with :? ArgumentException as reason ->
            try
                rows.Inputs.Force() |> ignore
                Error(Fault.Unusable reason)
            with :? ArgumentException as first ->
                Error(Fault.NoInputs first)

    let band (rows: RowModel) (lower: float[]) (upper: float[]) : Result<Data, Fault> =
        built rows (fun () -> rows.Band lower upper)

    let withinLimit (rows: RowModel) : Result<unit, Fault> =
        if rows.Labels.Length > rows.MostRows then
            Error(Fault.TooManyRows rows.MostRows)
        else
            Ok()

    /// Data for intervals that all hold together.
    let joint (rows: RowModel) (treatment: Treatment) (measured: Measured) : Result<Data * Estimate, Fault> =
        withinLimit rows
        |> Result.bind (fun () -> Estimate.make treatment measured)
        |> Result.bind (fun found ->
            let coverage =
                match treatment.Radius with
                | Radius.Confidence probability -> Some(probability, found.Configurations)
                | Radius.Chi2 _ -> None

            built rows (fun () ->
                Data.covering coverage (rows.Ellipsoid found.Values found.Covariance found.Chi2), found))

    /// Data for intervals that each hold by themselves, beside other ensembles whose means took these seeds.
    let singleBeside
        (taken: uint64 list)
        (confidence: float)
        (rows: RowModel)
        (treatment: Treatment)
        (measured: Measured)
        : Result<Data * Split, Fault> =
        withinLimit rows
        |> Result.bind (fun () -> Split.make taken rows.Places treatment confidence measured)
        |> Result.bind (fun split ->
            let lower, upper = split.Holdout.Box

            band rows lower upper
            |> Result.map (fun box -> Data.heldOut split.Holdout (Some split.Design) box, split))

    let single
        (confidence: float)
        (rows: RowModel)
        (treatment: Treatment)
        (measured: Measured)
        : Result<Data * Split, Fault> =
        singleBeside [] confidence rows treatment measured

    /// .NET ends the message of a bad argument with the parameter's name.
    let withoutName (reason: ArgumentException) : string =
        reason.Message.Replace($" (Parameter '{reason.ParamName}')", "")

    /// The cause, to follow a colon. A front end adds the way out in its own terms.
    let describe (rows: RowModel) (bin: int) (measured: Measured) (fault: Fault) : string =
        let labels = rows.Labels

        let counted (count: int) (noun: string) =
            if count = 1 then $"1 {noun}" else $"{count} {noun}s"

        let held (count: int) =
            counted count (if bin > 1 then "bin" else "sample")
            + match measured with
              | Measured.Samples set when set.Ensembles.Length > 1 -> " in its smallest ensemble"
              | _ -> ""

        match fault with
        | Fault.PastHalf i -> $"folded data end at half of the period, and {labels[i]} is past it."
        | Fault.NoMirror i -> $"the data are not folded, yet {labels[i]} lacks its other half."
        | Fault.UnequalHalves signal ->
            "the halves differ, so the correlator is not periodic as stated: "
            + $"C(t) − C(T − t) is %.3g{signal.Size} ± %.3g{signal.Error} at {labels[signal.Index]}."
        | Fault.Asymmetric signal ->
            $"the matrix is not symmetric: {labels[signal.Index]} differs from its transpose by "
            + $"%.3g{signal.Size} ± %.3g{signal.Error}. Only the same operators at the source and the sink make ρ positive."
        | Fault.TooManyRows most -> $"{labels.Length} values are more than the limit of {most}."
        | Fault.TooFewSamples count ->
            let values = counted labels.Length "value"
            $"with {held count}, the covariance of {values} is singular."
        | Fault.ShortChain(count, None) ->
            $"single intervals cut the chain in two, and {held count} cannot be cut. "
            + $"They need {Split.FewestSamples} or more, in replicas of 5 or more."
        | Fault.ShortChain(count, Some tau) ->
            $"a chain of {count} samples is too short for its autocorrelation (τ_int ≈ %.3g{tau} or more), "
            + "so its error cannot be found."
        | Fault.NotFinite(index = i) -> $"a number for {labels[i]} is missing, NaN or infinite."
        | Fault.NoVariance i -> $"the values do not vary at {labels[i]}, so the covariance is not positive definite."
        | Fault.OutOfRange i -> $"the variance at {labels[i]} is past the range of double precision."
        | Fault.Dependent i ->
            match rows.Dependence with
            | Some why when i = labels.Length - 1 -> $"the covariance is singular. {why}"
            | _ -> $"the covariance is not positive definite: {labels[i]} follows from the rows before it."
        | Fault.SameConfigurations signal ->
            "samples with the same configuration number are correlated "
            + $"(%.2f{signal.Size} ± %.2f{signal.Error} at {labels[signal.Index]}), so they are not independent."
        | Fault.NoInputs reason -> $"the times give no input kernels. {withoutName reason}"
        | Fault.Unusable reason -> withoutName reason
