/// From the data sets of a study to Data: those of each ensemble are stacked and reduced, and the ensembles joined.
/// Beside the data come the details of each ensemble, in the order in which their labels first occur.
module internal Spectral.Kernels.Joining

open System

/// Reduces one ensemble after another, given the details of those before it, and joins them within one χ₀².
let private joined
    (reduce: 'Details list -> MeasuredSet -> Result<Data * 'Details, Fault>)
    (chi2Of: 'Details[] -> float)
    (sets: MeasuredSet[])
    : Result<Data * 'Details[], StudyFault> =
    let add (earlier: Result<(Data * 'Details) list, StudyFault>) (_: string, own: MeasuredSet[]) =
        earlier
        |> Result.bind (fun all ->
            Stacking.stack own
            |> Result.bind (fun set ->
                reduce (List.map snd all) set |> Result.mapError (fun fault -> StudyFault.OfSet(set, fault)))
            |> Result.map (fun reduced -> all @ [ reduced ]))

    sets
    |> Array.groupBy _.Ensemble
    |> Array.fold add (Ok [])
    |> Result.bind (fun all ->
        match Array.unzip (List.toArray all) with
        | [| only |], details -> Ok(only, details)
        | parts, details ->
            try
                Ok(Data.independent (chi2Of details) parts |> Data.covering parts[0].Coverage, details)
            with :? ArgumentException as reason ->
                Error(StudyFault.Unusable reason))

/// One ellipsoid on all the rows. The radius replaces that of each set.
let joint (radius: Radius) (sets: MeasuredSet[]) : Result<Data * Estimate[], StudyFault> =
    let chi2Of (all: Estimate[]) =
        match radius with
        | Radius.Chi2 given -> given
        | Radius.Confidence probability ->
            Confidence.independent probability [ for own in all -> own.Values.Length, own.Configurations ]

    joined (fun _ set -> Reduction.joint set.Rows { set.Treatment with Radius = radius } set.Measured) chi2Of sets

/// Each ensemble is split by itself, and no two means with the same noise.
let single (confidence: float) (sets: MeasuredSet[]) : Result<Data * Split[], StudyFault> =
    let reduce (earlier: Split list) (set: MeasuredSet) =
        Reduction.singleBeside (List.choose _.Seed earlier) confidence set.Rows set.Treatment set.Measured

    joined reduce (fun _ -> 0.0) sets

let private unpaired (first: string) (second: string) (cause: Unpaired) : string =
    let kind (sampling: Sampling) =
        match sampling with
        | Sampling.Raw -> "raw"
        | Sampling.Jackknife -> "jackknife"
        | Sampling.Bootstrap -> "bootstrap"

    match cause with
    | Unpaired.Mean ->
        "a mean with its own covariance does not tell how the two are correlated. Give the samples of both."
    | Unpaired.ExternalErrors ->
        "both have errors from outside their samples, and it is not known whether those are correlated."
    | Unpaired.Sampling(a, b) -> $"{first} has {kind a} samples, and {second} has {kind b} samples."
    | Unpaired.Replicas(a, b) -> $"their replicas differ: {first} has {a}, and {second} has {b}."
    | Unpaired.Counts(a, b) -> $"{first} has {a} samples where {second} has {b}."
    | Unpaired.Number number -> $"{first} has the configuration {number}, and {second} lacks it."
    | Unpaired.Order -> "their configurations stand in different orders, and cannot be paired for certain."
    | Unpaired.Bins(a, b) -> $"{first} has bins of {a}, and {second} has bins of {b}."
    | Unpaired.SvdCuts(a, b) -> $"their one covariance cannot have both the SVD cuts {a} and {b}."

/// The sets at fault and the cause. A front end adds the way out in its own terms.
let describe (fault: StudyFault) : string =
    match fault with
    | StudyFault.OfSet(set, own) ->
        $"{set.Name} on the ensemble '{set.Ensemble}': {Reduction.describe set.Rows set.Treatment.Bin set.Measured own}"
    | StudyFault.Mismatch(first, second, cause) ->
        $"{first.Name} and {second.Name} share the ensemble '{first.Ensemble}', but {unpaired first.Name second.Name cause}"
    | StudyFault.Unusable reason -> Reduction.withoutName reason
