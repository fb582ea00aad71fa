namespace Spectral.Kernels

open System

/// λ·C on samples that had no part in choosing λ. Sum holds the statistics of all ensembles together.
[<NoEquality; NoComparison>]
type internal Evaluation =
    {
        /// By ensemble, replica and sample.
        Series: float[][][]
        Sum: SeriesMean
        /// A bound on the rounding error of any one term of the series.
        Rounding: float
    }

/// Samples that are kept from the choice of coefficients: by ensemble, replica, sample and input. The data's value is the
/// sum of the ensembles' means. The external covariance is known and not sampled, and is empty where there is none.
///
/// For fixed λ the series λ·C has the mean Σλᵢρ[φᵢ]. So Student's limit on that mean is a limit on whatever Σλᵢφᵢ bounds.
[<Sealed>]
type internal Holdout(ensembles: float[][][][], externalCovariance: float[][], confidence: float) =
    /// The unit of rounding of a double.
    static let epsilon = pown 2.0 -53

    /// Moving each term of a series by δ moves its mean by δ, and its error by a few δ at most.
    static let errorPerRounding = 4.0

    let size = ensembles |> Array.concat |> Array.concat |> Array.head |> Array.length

    let dot (coefficients: float[]) (sample: float[]) : float =
        let mutable sum = 0.0

        for i in 0 .. size - 1 do
            sum <- sum + coefficients[i] * sample[i]

        sum

    /// The largest size of each input in any sample, summed over the ensembles.
    let largest =
        let ofEnsemble (i: int) (replicas: float[][][]) =
            replicas |> Array.fold (Array.fold (fun most sample -> max most (abs sample[i]))) 0.0

        Array.init size (fun i -> Array.sumBy (ofEnsemble i) ensembles)

    let externalPart (first: float[]) (second: float[]) : float =
        if externalCovariance.Length = 0 then 0.0 else dot first (Array.map (dot second) externalCovariance)

    member _.Ensembles = ensembles
    member _.ExternalCovariance = externalCovariance

    /// The chance that both ends of one interval hold.
    member _.Confidence = confidence

    /// How many inputs the samples measure. They come first among the data's inputs.
    member _.Size = size

    member _.Count = ensembles |> Array.sumBy (Array.sumBy Array.length)

    /// The variances add, and the degrees of freedom combine by Welch and Satterthwaite's rule. So an ensemble counts
    /// only as much as it adds to the error.
    member _.Evaluate(coefficients: float[]) : Evaluation =
        let series = ensembles |> Array.map (Array.map (Array.map (dot coefficients)))
        let parts = Array.map Gamma.analyse series
        let variance = (parts |> Array.sumBy _.Variance) + max 0.0 (externalPart coefficients coefficients)
        let spread = parts |> Array.sumBy (fun part -> (part.Variance / variance) ** 2.0 / part.Freedom)

        { Series = series
          Sum =
            { Mean = parts |> Array.sumBy _.Mean
              Variance = variance
              Tau = (parts |> Array.maxBy _.Variance).Tau
              Freedom = if variance > 0.0 then 1.0 / spread else infinity }
          Rounding = float (size + 2) * epsilon * dot (Array.map abs coefficients) largest }

    /// How far Student's limit lies from the mean, for an interval of this confidence, rounding included.
    member _.Reach(evaluation: Evaluation, level: float) : float =
        let quantile = Confidence.student level evaluation.Sum.Freedom
        quantile * sqrt evaluation.Sum.Variance + (1.0 + errorPerRounding * quantile) * evaluation.Rounding

    /// The covariance of two means. Each ensemble gives the correlation of its two series at lag 0 times their errors,
    /// which keeps a matrix of these positive semidefinite.
    member this.Covariance(all: float[][]) : float[,] =
        let scaled (replicas: float[][]) =
            let part = Gamma.analyse replicas
            let deviations = Array.concat replicas |> Array.map (fun value -> value - part.Mean)
            let squares = deviations |> Array.sumBy (fun deviation -> deviation * deviation)
            deviations |> Array.map (fun deviation -> if squares > 0.0 then deviation * sqrt (part.Variance / squares) else 0.0)

        let vectors = all |> Array.map (fun coefficients -> this.Evaluate(coefficients).Series |> Array.collect scaled)

        Array2D.init all.Length all.Length (fun i j ->
            Array.fold2 (fun sum a b -> sum + a * b) (externalPart all[i] all[j]) vectors[i] vectors[j])
