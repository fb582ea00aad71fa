namespace Spectral.Kernels

open System
open MathNet.Numerics
open MathNet.Numerics.LinearAlgebra

[<RequireQualifiedAccess>]
type Sampling =
    | Raw
    | Jackknife
    | Bootstrap

[<RequireQualifiedAccess>]
module Confidence =
    // MathNet's own quantiles lose their digits, or fail, for a probability near 1 and for few samples. So bisect on
    // the smaller tail, which is free of cancellation. Positive doubles are ordered like their bits.
    let private quantile (probability: float) (below: float -> float) (above: float -> float) : float =
        let mutable low = BitConverter.DoubleToInt64Bits 1e-100
        let mutable high = BitConverter.DoubleToInt64Bits 1e100

        while high - low > 1L do
            let middle = low + (high - low) / 2L
            let x = BitConverter.Int64BitsToDouble middle
            let short = if probability < 0.5 then below x < probability else above x > 1.0 - probability
            if short then low <- middle else high <- middle

        BitConverter.Int64BitsToDouble high

    let require (name: string) (probability: float) : unit =
        if not (probability > 0.0 && probability < 1.0) then
            invalidArg name "A confidence lies between 0 and 1, as 0.95 does."

    let private check (probability: float) (values: int) : unit =
        require (nameof probability) probability

        if values < 1 then
            invalidArg (nameof values) "There must be a value."

    let private chi2Below (values: int) (x: float) : float =
        SpecialFunctions.GammaLowerRegularized(float values / 2.0, x / 2.0)

    let chi2 (probability: float) (values: int) : float =
        check probability values

        quantile probability (chi2Below values) (fun x ->
            SpecialFunctions.GammaUpperRegularized(float values / 2.0, x / 2.0))

    // T²/(T² + n) has the beta distribution with parameters p/2 and (n + 1 − p)/2, for n degrees of freedom.
    let private tSquaredAbove (values: int) (n: float) (x: float) : float =
        SpecialFunctions.BetaRegularized((n + 1.0 - float values) / 2.0, float values / 2.0, n / (x + n))

    let private tSquared (probability: float) (values: int) (n: float) : float =
        let a, b = float values / 2.0, (n + 1.0 - float values) / 2.0
        quantile probability (fun x -> SpecialFunctions.BetaRegularized(a, b, x / (x + n))) (tSquaredAbove values n)

    let hotelling (probability: float) (values: int) (samples: int) : float =
        check probability values

        if samples <= values then
            invalidArg (nameof samples) $"The covariance of {values} values from {samples} samples is singular."

        tSquared probability values (float (samples - 1))

    let private ofEnsemble (probability: float) (values: int, samples: int option) : float =
        match samples with
        | Some count -> hotelling probability values count
        | None -> chi2 probability values

    let private below (values: int, samples: int option) (x: float) : float =
        match samples with
        | Some count -> 1.0 - tSquaredAbove values (float (count - 1)) x
        | None -> chi2Below values x

    /// Each term of a sum is rounded up by half a step on average, and the steps span the sum's own range.
    [<Literal>]
    let private GridSteps = 4096

    /// A term's grid starts at this quantile.
    [<Literal>]
    let private GridStart = 1e-6

    /// The quantile of the sum of the terms, each rounded up to a grid, or the ceiling if that is less. Rounding up can
    /// only raise a quantile, and no term past the ceiling takes part in a sum below it.
    let private ofRoundedSum (probability: float) (terms: (int * int option)[]) (ceiling: float) : float =
        let starts = terms |> Array.map (ofEnsemble (GridStart * probability))
        let step = (ceiling - Array.sum starts) / float GridSteps

        // A convolution: from the chance that the sum so far is at most each step, to the same with one more term.
        let addTerm (sumBelow: float[]) (term: int * int option) (start: float) =
            let own = Array.init (GridSteps + 1) (fun k -> below term (start + float k * step))
            let chances = own |> Array.mapi (fun k chance -> if k = 0 then chance else chance - own[k - 1])
            let reversed = Array.zeroCreate<float> (GridSteps + 1)

            Array.init (GridSteps + 1) (fun k ->
                Array.Copy(reversed, 0, reversed, 1, k)
                reversed[0] <- sumBelow[k]
                Numerics.Vectors.dot (k + 1) chances reversed)

        Array.fold2 addTerm (Array.create (GridSteps + 1) 1.0) terms starts
        |> Array.tryFindIndex (fun chance -> chance >= probability)
        |> Option.fold (fun _ steps -> Array.sum starts + float steps * step) ceiling

    let independent (probability: float) (ensembles: seq<int * int option>) : float =
        let all = Seq.toArray ensembles
        all |> Array.iter (fst >> check probability)
        let sampled, known = all |> Array.partition (snd >> Option.isSome)

        match
            Array.append
                (Array.sort sampled)
                [| if known.Length > 0 then
                       Array.sumBy fst known, None |]
        with
        | [||] -> invalidArg (nameof ensembles) "There must be an ensemble."
        | [| only |] -> ofEnsemble probability only
        | terms ->
            // Bonferroni's inequality gives the first ceiling, and the first grid a closer one for the second.
            let each = min (1.0 - (1.0 - probability) / float terms.Length) (Math.BitDecrement 1.0)

            Array.sumBy (ofEnsemble each) terms
            |> ofRoundedSum probability terms
            |> ofRoundedSum probability terms

    /// The beta function's continued fraction is slow past this, and fewer degrees of freedom only widen a limit.
    [<Literal>]
    let private MostFreedom = 1e4

    let student (probability: float) (freedom: float) : float =
        sqrt (tSquared probability 1 (min freedom MostFreedom))

module internal Statistics =
    // Summing differences from the first sample keeps the digits in which precise samples differ.
    let mean (samples: float[][]) : float[] =
        let first = samples[0]
        let sum: float[] = Array.zeroCreate first.Length

        for sample in samples do
            for i in 0 .. sum.Length - 1 do
                sum[i] <- sum[i] + (sample[i] - first[i])

        for i in 0 .. sum.Length - 1 do
            sum[i] <- first[i] + sum[i] / float samples.Length

        sum

    let normalisation (sampling: Sampling) (count: int) : float =
        let n = float count

        match sampling with
        | Sampling.Raw -> 1.0 / (n * (n - 1.0))
        | Sampling.Jackknife -> (n - 1.0) / n
        | Sampling.Bootstrap -> 1.0 / (n - 1.0)

    let covariance (sampling: Sampling) (samples: float[][]) : float[,] =
        let center = mean samples
        let size = center.Length
        let triangle = Array.init size (fun i -> Array.zeroCreate<float> (i + 1))
        let deviation: float[] = Array.zeroCreate size

        for sample in samples do
            for i in 0 .. size - 1 do
                deviation[i] <- sample[i] - center[i]
                Numerics.Vectors.addScaled (i + 1) deviation[i] deviation triangle[i]

        let factor = normalisation sampling samples.Length
        let result: float[,] = Array2D.zeroCreate size size

        for i in 0 .. size - 1 do
            for j in 0..i do
                result[i, j] <- factor * triangle.[i].[j]
                result[j, i] <- result[i, j]

        result

    let bin (size: int) (samples: float[][]) : float[][] =
        if size = 1 then
            samples
        else
            Array.init (samples.Length / size) (fun k -> mean (Array.sub samples (k * size) size))

    let private errors (covariance: float[,]) : float[] =
        let result: float[] = Array.zeroCreate (covariance.GetLength 0)

        for i in 0 .. result.Length - 1 do
            result[i] <- sqrt covariance[i, i]

        result

    // Adding the shortfall, not rebuilding the matrix, leaves it exactly as it was where no eigenvalue is low.
    let svdCut (fraction: float) (covariance: float[,]) : float[,] =
        let error = errors covariance
        let size = error.Length
        let correlation = CreateMatrix.Dense(size, size, fun i j -> covariance[max i j, min i j] / error[i] / error[j])
        let eigen = correlation.Evd Symmetricity.Symmetric
        let values = Array.init size (fun k -> eigen.EigenValues[k].Real)
        let floor = fraction * Array.max values
        let result = Array2D.copy covariance

        for k in 0 .. size - 1 do
            if values[k] < floor then
                let mode = Array.init size (fun i -> sqrt (floor - values[k]) * eigen.EigenVectors[i, k] * error[i])

                for i in 0 .. size - 1 do
                    for j in 0 .. size - 1 do
                        result[i, j] <- result[i, j] + mode[i] * mode[j]

        result

    /// Pivot i of the correlation matrix's Cholesky factor is the share of variance i that earlier values leave
    /// unexplained. It is 1 less a sum of i squares, so a few roundings of 1 for each cannot be told from zero.
    [<Literal>]
    let private PivotRounding = 1e-15

    let firstDependent (covariance: float[,]) : int =
        let error = errors covariance
        let factor = Array.init error.Length (fun i -> Array.zeroCreate<float> (i + 1))
        let mutable found = -1
        let mutable i = 0

        while found < 0 && i < error.Length do
            let row = factor[i]

            for j in 0..i do
                let other = factor[j]
                let mutable rest = covariance[i, j] / error[i] / error[j]

                for k in 0 .. j - 1 do
                    rest <- rest - row[k] * other[k]

                if j < i then row[j] <- rest / other[j]
                elif rest > PivotRounding * float (i + 1) then row[j] <- sqrt rest
                else found <- i

            i <- i + 1

        found

    /// The window ends at this many times τ_int (Madras and Sokal, J. Stat. Phys. 50, 109).
    [<Literal>]
    let private WindowFactor = 5.0

    /// A series that needs a longer window is binned instead, which keeps the cost linear.
    [<Literal>]
    let private LongestWindow = 64

    /// In standard deviations. It is high because every time slice is a trial.
    [<Literal>]
    let private Significance = 3.5

    /// The same for binned series, where every size of bin is a further trial.
    [<Literal>]
    let private BinnedSignificance = 4.0

    /// Fewer bins than this can show no autocorrelation at that significance.
    [<Literal>]
    let private FewestBins = 20

    [<Literal>]
    let ClearlyLonger = 1.5

    let private autocovariance (deviations: float[][]) (lag: int) : float =
        let mutable sum = 0.0
        let mutable count = 0

        for chain in deviations do
            count <- count + chain.Length

            for i in lag .. chain.Length - 1 do
                sum <- sum + chain[i] * chain[i - lag]

        sum / float count

    let private centered (chains: float[][]) : float[][] =
        let mutable sum = 0.0
        let mutable count = 0

        for chain in chains do
            count <- count + chain.Length

            for value in chain do
                sum <- sum + value

        [| for chain in chains do
               let deviations = Array.copy chain

               for i in 0 .. chain.Length - 1 do
                   deviations[i] <- chain[i] - sum / float count

               deviations |]

    /// τ_int within the window, the variance, and whether the window was too short.
    let private windowedTime (significance: float) (chains: float[][]) : float * float * bool =
        let deviations = centered chains
        let mutable count = 0

        for chain in chains do
            count <- count + chain.Length

        let variance = autocovariance deviations 0
        let mutable time = 0.5
        let mutable window = 0
        let mutable significant = false

        while float window < WindowFactor * time && window < min LongestWindow (count / 2) do
            window <- window + 1
            time <- time + autocovariance deviations window / variance
            // For independent samples each ρ(lag) has variance 1/N.
            significant <- significant || time - 0.5 > significance * sqrt (float window / float count)

        (if significant then max 0.5 time else 0.5), variance, significant && window = LongestWindow

    let private inPairs (chain: float[]) : float[] =
        Array.init (chain.Length / 2) (fun k -> (chain[2 * k] + chain[2 * k + 1]) / 2.0)

    // A window closes at the first lags that show nothing. If only every fourth sample carries the noise, those are
    // lags 1 to 3. Bins have no such gaps, so they are the cross-check.
    let autocorrelationTime (chains: float[][]) : float =
        let first, variance, short = windowedTime Significance chains
        let mutable time = first
        let mutable isShort = short
        let mutable bins = Array.map inPairs chains
        let mutable size = 2.0

        while Array.sumBy Array.length bins >= FewestBins do
            let binnedTime, binnedVariance, stillShort = windowedTime BinnedSignificance bins

            // 2 τ_int variance / N is the variance of the mean, whether binned or not.
            let implied = size * binnedTime * binnedVariance / variance

            if isShort || (binnedTime > 0.5 && implied > ClearlyLonger * time) then
                time <- max time implied
                isShort <- stillShort

            bins <- Array.map inPairs bins
            size <- 2.0 * size

        time
