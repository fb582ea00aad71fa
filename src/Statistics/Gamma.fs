namespace Spectral.Kernels

/// The mean of a series, the variance of that mean, and how well the variance is known.
[<NoEquality; NoComparison>]
type internal SeriesMean =
    {
        Mean: float
        Variance: float
        /// The integrated autocorrelation time, which is ½ for independent samples.
        Tau: float
        /// The degrees of freedom of a χ² variable that scatters as much as Variance does.
        Freedom: float
    }

/// The Γ-method of U. Wolff, "Monte Carlo errors with less errors", hep-lat/0306017, for replicas of one ensemble.
module internal Gamma =
    /// Wolff's S: the slowest mode is taken to decay this many times more slowly than τ_int suggests.
    [<Literal>]
    let private SlowestMode = 1.5

    /// Γ(lag): the mean product of deviations that lie this far apart within one replica.
    let private autocovariance (deviations: float[][]) (lag: int) : float =
        let mutable sum = 0.0
        let mutable pairs = 0

        for chain in deviations do
            for i in lag .. chain.Length - 1 do
                sum <- sum + chain[i] * chain[i - lag]
                pairs <- pairs + 1

        sum / float pairs

    /// Whether the part of τ_int past the window, exp(−W/τ), has sunk below the noise that a longer window would add.
    let private isWideEnough (count: float) (window: int) (tauInt: float) : bool =
        let tau = SlowestMode / log ((2.0 * tauInt + 1.0) / (2.0 * tauInt - 1.0))
        exp (-float window / tau) < tau / sqrt (float window * count)

    let analyse (replicas: float[][]) : SeriesMean =
        let count = float (Array.sumBy Array.length replicas)
        let mean = Array.sumBy Array.sum replicas / count
        let deviations = replicas |> Array.map (Array.map (fun value -> value - mean))
        let variance = autocovariance deviations 0
        let widest = (replicas |> Array.map Array.length |> Array.max) / 2
        let mutable window = 0
        let mutable tauInt = 0.5
        let mutable isDone = not (variance > 0.0)

        while not isDone && window < widest do
            window <- window + 1
            tauInt <- tauInt + autocovariance deviations window / variance
            isDone <- tauInt <= 0.5 || isWideEnough count window tauInt

        if tauInt > 0.5 then
            // Each of the 2W + 1 terms of the sum lacks the variance of the mean, and adds 2/N to its relative variance.
            let terms = float (2 * window + 1)
            let tau = tauInt * (1.0 + terms / count)

            { Mean = mean
              Variance = 2.0 * tau * variance / count
              Tau = tau
              Freedom = max 1.0 (count / terms) }
        else
            { Mean = mean
              Variance = variance / (count - 1.0)
              Tau = 0.5
              Freedom = count - 1.0 }

    /// The variance that binning finds, over that of `analyse`, whose window may close too soon. It is 1 where bins show
    /// no autocorrelation. Result files are verified by `analyse` as it stands, so the cure is to give it bins.
    let shortfall (replicas: float[][]) : float =
        match Statistics.autocorrelationTime replicas with
        | 0.5 -> 1.0
        | binned -> binned / (analyse replicas).Tau
