namespace Spectral.Kernels

open System
open Spectral.Kernels.Numerics

/// The mean of λ·C on samples that had no part in choosing λ, for all ensembles together.
[<NoEquality; NoComparison>]
type internal Evaluation =
    {
        Mean: float
        Error: float
        /// Of the ensemble that adds most to the error.
        Tau: float
        Freedom: float
        /// A bound on the rounding error of the mean, and of any one term of the series.
        Rounding: float
    }

    /// How far Student's limit lies from the mean, for an interval of this confidence. Moving each term of a series by δ
    /// moves its mean by δ. The squared error is a quadratic form in the deviations, which move by 2δ, over a window of at
    /// most half the chain: so 4δ is allowed for the error. The window itself is taken as doubles choose it.
    member this.Reach(confidence: float) : float =
        let quantile = Confidence.student confidence this.Freedom
        quantile * this.Error + (1.0 + 4.0 * quantile) * this.Rounding

/// Samples of some inputs: by ensemble, replica, sample and input. The data's value is the sum of the ensembles' means.
/// The external covariance is known and not sampled, and is empty where there is none.
[<NoEquality; NoComparison>]
type internal HeldSamples =
    { Chains: float[][][][]
      External: float[][] }

    member part.Count: int = part.Chains |> Array.sumBy (Array.sumBy Array.length)

    /// A mean with a known covariance is held as two equal samples, which add nothing to its error.
    member part.IsMean: bool =
        match part.Chains with
        | [| [| [| first; second |] |] |] -> first = second && part.External.Length > 0
        | _ -> false

/// Samples that are kept from the choice of coefficients. The parts are independent, and measure one run of inputs each.
///
/// For fixed λ the series λ·C has the mean Σλᵢρ[φᵢ]. So Student's limit on that mean is a limit on whatever Σλᵢφᵢ bounds.
[<Sealed>]
type internal Holdout private (parts: HeldSamples[], confidence: float) =
    /// Data that a spectrum does fit are refused this many times less often than an interval misses.
    static let rarerRefusal = 50.0

    let starts = parts |> Array.scan (fun start part -> start + ((part.Chains[0][0])[0]).Length) 0
    let size = Array.last starts
    let count = parts |> Array.sumBy _.Count

    /// The inputs of a part that have a coefficient. A single row, or a band's few, then cost little among many.
    let usedIn (part: int) (coefficients: float[]) : int[] =
        [| for i in 0 .. starts[part + 1] - starts[part] - 1 do
               if coefficients[starts[part] + i] <> 0.0 then
                   i |]

    /// Over the inputs used, with the coefficients from this index on.
    let dot (used: int[]) (start: int) (coefficients: float[]) (sample: float[]) : float =
        let mutable sum = 0.0

        for i in used do
            sum <- sum + coefficients[start + i] * sample[i]

        sum

    /// The largest size of each input in any sample, summed over the ensembles.
    let largest =
        let ofEnsemble (i: int) (replicas: float[][][]) =
            replicas |> Array.fold (Array.fold (fun most sample -> max most (abs sample[i]))) 0.0

        parts
        |> Array.mapi (fun k part ->
            Array.init (starts[k + 1] - starts[k]) (fun i -> Array.sumBy (ofEnsemble i) part.Chains))
        |> Array.concat

    /// Coefficients over the power of two that brings their largest term near 1, so that no square overflows and none that
    /// matters underflows; and that power's exponent.
    let normalised (coefficients: float[]) : float[] * int =
        let exponents =
            [| for i in 0 .. size - 1 do
                   if coefficients[i] <> 0.0 && largest[i] > 0.0 then
                       Math.ILogB coefficients[i] + Math.ILogB largest[i] |]

        let shift = if exponents.Length = 0 then 0 else Array.max exponents
        Array.init size (fun i -> Math.ScaleB(coefficients[i], -shift)), shift

    let seriesOf (coefficients: float[]) : float[][][] =
        parts
        |> Array.mapi (fun k part ->
            let used = usedIn k coefficients
            part.Chains |> Array.map (Array.map (Array.map (dot used starts[k] coefficients))))
        |> Array.concat

    let externalPart (entries: float[] -> float[]) (first: float[]) (second: float[]) : float =
        let ofPart (k: int) (part: HeldSamples) =
            let used = usedIn k second

            usedIn k first
            |> Array.sumBy (fun i -> first[starts[k] + i] * dot used starts[k] second (entries part.External[i]))

        parts
        |> Array.mapi (fun k part -> if part.External.Length = 0 then 0.0 else ofPart k part)
        |> Array.sum

    /// At least λᵀEλ, whose terms may cancel. Each is rounded fewer than 2n + 2 times.
    let externalVariance (coefficients: float[]) : float =
        let sizes = Array.map abs coefficients
        let terms = externalPart (Array.map abs) sizes sizes
        max 0.0 (externalPart id coefficients coefficients + float (2 * size + 2) * Round.Unit * 2.0 * terms)

    new(ensembles: float[][][][], externalCovariance: float[][], confidence: float) =
        Holdout([| { Chains = ensembles; External = externalCovariance } |], confidence)

    /// The inputs of each in turn. They must have one confidence.
    static member Independent(all: Holdout[]) : Holdout =
        Holdout(all |> Array.collect _.Parts, all[0].Confidence)

    member private _.Parts: HeldSamples[] = parts

    /// Of the first part.
    member _.Ensembles = parts[0].Chains

    member _.ExternalCovariance = parts[0].External

    /// The chance that both ends of one interval hold.
    member _.Confidence: float = confidence

    /// The confidence with which the data must miss before they are refused.
    member _.RefusalConfidence = 1.0 - (1.0 - confidence) / rarerRefusal

    /// How many inputs the samples measure. They come first among the data's inputs.
    member _.Size = size

    member _.Count = count

    member _.IsOfMeans: bool = parts |> Array.forall _.IsMean

    /// What is held out, in words.
    member _.InWords: string =
        let means, sampled = parts |> Array.partition _.IsMean

        String.concat
            " and "
            [ if sampled.Length > 0 then
                  $"{sampled |> Array.sumBy _.Count} held-out samples"
              if means.Length > 0 then
                  "the held-out part of "
                  + (if means.Length = 1 then "a split mean" else $"{means.Length} split means") ]

    /// The series λ·C, up to a common factor, by ensemble and replica.
    member _.Series(coefficients: float[]) : float[][][] =
        seriesOf (fst (normalised coefficients))

    /// The variances add, and the degrees of freedom combine by Welch and Satterthwaite's rule. So an ensemble counts
    /// only as much as it adds to the error.
    member _.Evaluate(coefficients: float[]) : Evaluation =
        let scaled, shift = normalised coefficients
        let all = Array.map Gamma.analyse (seriesOf scaled)
        let variance = (all |> Array.sumBy _.Variance) + externalVariance scaled
        let spread = all |> Array.sumBy (fun part -> (part.Variance / variance) ** 2.0 / part.Freedom)

        // A term is rounded once for each input, and once for each sample on its way into the mean.
        let rounding = float (size + count + 2) * Round.Unit * dot [| 0 .. size - 1 |] 0 (Array.map abs scaled) largest

        { Mean = Math.ScaleB(all |> Array.sumBy _.Mean, shift)
          Error = Math.ScaleB(sqrt variance, shift)
          Tau = (all |> Array.maxBy _.Variance).Tau
          Freedom = if variance > 0.0 then 1.0 / spread else infinity
          Rounding = if rounding = 0.0 then 0.0 else Math.ScaleB(rounding, shift) + 4.0 * Double.Epsilon }

    /// Student's interval on each input, all holding together at the refusal's confidence, by Bonferroni's inequality.
    member this.Box: float[] * float[] =
        let each = 1.0 - (1.0 - this.RefusalConfidence) / float size

        Array.init size (fun i ->
            let alone = this.Evaluate(Array.init size (fun j -> if i = j then 1.0 else 0.0))
            let reach = alone.Reach each
            alone.Mean - reach, alone.Mean + reach)
        |> Array.unzip

    /// The covariance of several means. Each ensemble gives the correlation of two series at lag 0 times their errors,
    /// which keeps the matrix positive semidefinite.
    member _.Covariance(all: float[][]) : float[,] =
        let standardised (replicas: float[][]) =
            let part = Gamma.analyse replicas
            let deviations = Array.concat replicas |> Array.map (fun value -> value - part.Mean)
            let squares = deviations |> Array.sumBy (fun deviation -> deviation * deviation)
            let factor = if squares > 0.0 then sqrt (part.Variance / squares) else 0.0
            Array.map ((*) factor) deviations

        let scaled, shifts = all |> Array.map normalised |> Array.unzip
        let vectors = scaled |> Array.map (seriesOf >> Array.collect standardised)
        let covariance = Array2D.zeroCreate<float> all.Length all.Length

        for i in 0 .. all.Length - 1 do
            for j in 0..i do
                let mutable sum = externalPart id scaled[i] scaled[j]

                for k in 0 .. count - 1 do
                    sum <- sum + vectors[i][k] * vectors[j][k]

                covariance[i, j] <- Math.ScaleB(sum, shifts[i] + shifts[j])
                covariance[j, i] <- covariance[i, j]

        covariance
