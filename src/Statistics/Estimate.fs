namespace Spectral.Kernels

open System

/// How the size of an ellipsoid is set.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Radius =
    | Confidence of probability: float
    | Chi2 of chi2: float

/// The choices that turn measurements into an ellipsoid. An SVD cut of 0 is none.
[<NoEquality; NoComparison>]
type internal Treatment = { Folds: Fold[]; Bin: int; Scale: float; SvdCut: float; Radius: Radius }

/// The ellipsoid (C − Values)ᵀ Covariance⁻¹ (C − Values) ≤ Chi2.
[<NoEquality; NoComparison>]
type internal Estimate =
    {
        Values: float[]
        Covariance: float[,]
        Chi2: float
        /// The N of Hotelling's quantile. None where the covariance is taken as known.
        Configurations: int option
    }

/// From measurements to an ellipsoid: fold, bin, covariance, quantile.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Estimate =
    /// The first fault that a test finds among the indices below a count.
    let private firstFault (count: int) (test: int -> Fault option) : Fault option =
        let mutable fault = None
        let mutable i = 0

        while fault.IsNone && i < count do
            fault <- test i
            i <- i + 1

        fault

    let private missing (folds: Fold[]) (width: int) (number: int) (replica: Replica) : Fault option =
        let columns = folds |> Array.map _.Columns

        firstFault replica.Count (fun sample ->
            let isMissing (column: int) =
                not (Double.IsFinite replica.Rows[sample * width + column])

            columns
            |> Array.tryFindIndex (Array.exists isMissing)
            |> Option.map (fun i -> Fault.NotFinite(i, number, sample, Array.find isMissing columns[i])))

    let private firstMissing (folds: Fold[]) (measured: Measured) : Fault option =
        let stated (values: float[]) =
            if isNull values then
                None
            else
                missing folds 0 -1 { Rows = values; Count = 1; Numbers = [||] }

        match measured with
        | Measured.Mean(values, _) -> stated values
        | Measured.Samples set ->
            let replicas = Array.concat set.Ensembles

            Array.append [| set.Center |] (set.ExternalErrors |> Array.collect _.Gradients)
            |> Array.tryPick stated
            |> Option.orElseWith (fun () -> firstFault replicas.Length (fun k -> missing folds set.Width k replicas[k]))

    /// What is wrong with the numbers themselves, however they are to be used.
    let fault (treatment: Treatment) (measured: Measured) : Fault option =
        firstMissing treatment.Folds measured
        |> Option.orElseWith (fun () ->
            Diagnostics.asymmetry true measured treatment.Bin treatment.Folds |> Option.map Fault.UnequalHalves)
        |> Option.orElseWith (fun () ->
            Diagnostics.unequalTriangles measured treatment.Bin treatment.Folds |> Option.map Fault.Asymmetric)
        |> Option.orElseWith (fun () ->
            Diagnostics.sharedNoise measured treatment.Folds |> Option.map Fault.SameConfigurations)

    /// Adds GᵀΣG, with the gradients G folded like samples.
    let private addExternal (folds: Fold[]) (covariance: float[,]) (source: ExternalError) : unit =
        let gradients = source.Gradients |> Array.map (fun gradient -> Folding.sample folds gradient 0)

        for a in 0 .. gradients.Length - 1 do
            for j in 0 .. folds.Length - 1 do
                let mutable product = 0.0

                for b in 0 .. gradients.Length - 1 do
                    product <- product + source.InputCovariance[a * gradients.Length + b] * gradients[b][j]

                for i in 0 .. folds.Length - 1 do
                    covariance[i, j] <- covariance[i, j] + gradients[a][i] * product

    /// The covariance that the external errors add, after the scale.
    let externalCovariance (treatment: Treatment) (set: SampleSet) : float[,] =
        let covariance: float[,] = Array2D.zeroCreate treatment.Folds.Length treatment.Folds.Length
        set.ExternalErrors |> Array.iter (addExternal treatment.Folds covariance)
        covariance |> Array2D.map (fun entry -> entry * treatment.Scale * treatment.Scale)

    let private moments (folds: Fold[]) (bin: int) (set: SampleSet) : float[] * float[,] =
        let size = folds.Length
        let mean = if isNull set.Center then Array.zeroCreate size else Folding.sample folds set.Center 0
        let covariance: float[,] = Array2D.zeroCreate size size

        let fold (replica: Replica) =
            Array.init replica.Count (fun k -> Folding.sample folds replica.Rows (k * set.Width))

        for replicas in set.Ensembles do
            let folded = Array.map fold replicas
            let bins = Array.collect (Statistics.bin bin) folded
            let own, scatter = Statistics.mean bins, Statistics.covariance set.Sampling bins

            // A stated centre moves only by what the samples left out of the last bins had added to it.
            let counted = if isNull set.Center then Array.zeroCreate size else Statistics.mean (Array.concat folded)

            for i in 0 .. size - 1 do
                mean[i] <- mean[i] + (own[i] - counted[i])

                for j in 0 .. size - 1 do
                    covariance[i, j] <- covariance[i, j] + scatter[i, j]

        for source in set.ExternalErrors do
            addExternal folds covariance source

        mean, covariance

    /// Multiplies the data in place, unless a variance is not positive or would lose its digits.
    let private rescale (scale: float) (values: float[]) (covariance: float[,]) : Fault option =
        firstFault values.Length (fun i ->
            let variance = covariance[i, i]
            values[i] <- values[i] * scale

            for j in 0 .. values.Length - 1 do
                covariance[i, j] <- covariance[i, j] * scale * scale

            if variance <= 0.0 then Some(Fault.NoVariance i)
            elif Double.IsNormal variance && Double.IsNormal covariance[i, i] then None
            else Some(Fault.OutOfRange i))

    let private ellipsoid (treatment: Treatment) (measured: Measured) : Result<Estimate, Fault> =
        let folds = treatment.Folds

        let (values, measuredCovariance), configurations =
            match measured with
            | Measured.Mean(values, entry) -> (Folding.sample folds values 0, Folding.covariance folds entry), None
            | Measured.Samples set ->
                moments folds treatment.Bin set,
                (if set.Sampling.IsBootstrap then None else Some(set.Count treatment.Bin))

        match rescale treatment.Scale values measuredCovariance with
        | Some fault -> Error fault
        | None ->
            let cut = treatment.SvdCut
            let covariance = if cut > 0.0 then Statistics.svdCut cut measuredCovariance else measuredCovariance

            let chi2 =
                match treatment.Radius, configurations with
                | Radius.Chi2 given, _ -> given
                | Radius.Confidence probability, Some count -> Confidence.hotelling probability values.Length count
                | Radius.Confidence probability, None -> Confidence.chi2 probability values.Length

            match Statistics.firstDependent covariance with
            | -1 ->
                Ok
                    { Values = values
                      Covariance = covariance
                      Chi2 = chi2
                      Configurations = configurations }
            | index -> Error(Fault.Dependent index)

    let private areTooFew (treatment: Treatment) (set: SampleSet) : bool =
        // A cut or a second source can make the matrix regular, but then no quantile is known for it.
        let sources = set.Ensembles.Length + set.ExternalErrors.Length
        let mayBeRegular = treatment.Radius.IsChi2 && (treatment.SvdCut > 0.0 || sources > 1)
        set.Count treatment.Bin <= (if mayBeRegular then 1 else treatment.Folds.Length)

    let make (treatment: Treatment) (measured: Measured) : Result<Estimate, Fault> =
        match measured with
        | Measured.Samples set when areTooFew treatment set -> Error(Fault.TooFewSamples(set.Count treatment.Bin))
        | _ ->
            match fault treatment measured with
            | Some found -> Error found
            | None -> ellipsoid treatment measured
