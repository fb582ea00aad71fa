namespace Spectral.Kernels

open System

/// The samples of one Markov chain, in order and row after row. The array may be longer than they need.
[<NoEquality; NoComparison>]
type internal Replica =
    {
        Rows: float[]
        Count: int
        /// The configuration number of each sample. Empty where they are not known.
        Numbers: int64[]
    }

    /// The usual distance between its configurations, which a few gaps do not change; 0 where it is not known.
    member replica.Step: int64 =
        match replica.Numbers |> Array.pairwise |> Array.map (fun (a, b) -> max a b - min a b) |> Array.sort with
        | [||] -> 0L
        | steps -> steps[steps.Length / 2]

/// An error from outside the samples: Gradients[k][column], and the covariance of the inputs k, row after row.
[<NoEquality; NoComparison>]
type internal ExternalError = { InputCovariance: float[]; Gradients: float[][] }

/// Samples of width columns. The replicas of an ensemble join, and the covariances of ensembles add.
/// The centre is null unless the values are stated apart from the samples, as several ensembles need.
[<Sealed>]
type internal SampleSet
    (sampling: Sampling, width: int, ensembles: Replica[][], center: float[], externalErrors: ExternalError[]) =
    member _.Sampling = sampling
    member _.Width = width
    member _.Ensembles = ensembles
    member _.Center = center
    member _.ExternalErrors = externalErrors

    /// The bins of the smallest ensemble: a sum of covariances is known no worse than that.
    member _.Count(bin: int) : int =
        let mutable least = Int32.MaxValue

        for replicas in ensembles do
            let mutable count = 0

            for replica in replicas do
                count <- count + replica.Count / bin

            least <- min least count

        least

/// Numbers with their errors, by stored column, before any choice of times.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Measured =
    | Samples of set: SampleSet
    /// The covariance is that of the mean, and is taken as known.
    | Mean of values: float[] * covariance: Func<int, int, float>
