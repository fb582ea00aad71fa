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

    let private check (probability: float) (values: int) : unit =
        if not (probability > 0.0 && probability < 1.0) then
            invalidArg (nameof probability) "A confidence lies between 0 and 1, as 0.95 does."

        if values < 1 then
            invalidArg (nameof values) "There must be a value."

    let chi2 (probability: float) (values: int) : float =
        check probability values
        let shape = float values / 2.0

        quantile probability (fun x -> SpecialFunctions.GammaLowerRegularized(shape, x / 2.0)) (fun x ->
            SpecialFunctions.GammaUpperRegularized(shape, x / 2.0))

    // T²/(T² + n) has the beta distribution with parameters p/2 and (n + 1 − p)/2, for n degrees of freedom.
    let private tSquared (probability: float) (values: int) (n: float) : float =
        let a, b = float values / 2.0, (n + 1.0 - float values) / 2.0

        quantile probability (fun x -> SpecialFunctions.BetaRegularized(a, b, x / (x + n))) (fun x ->
            SpecialFunctions.BetaRegularized(b, a, n / (x + n)))

    let hotelling (probability: float) (values: int) (samples: int) : float =
        check probability values

        if samples <= values then
            invalidArg (nameof samples) $"The covariance of {values} values from {samples} samples is singular."

        tSquared probability values (float (samples - 1))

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
