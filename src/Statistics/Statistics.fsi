namespace Spectral.Kernels

/// What a set of samples is. The covariance of the mean is their covariance times 1/N, (N − 1)²/N or 1.
[<RequireQualifiedAccess>]
type Sampling =
    /// One measurement for each configuration.
    | Raw
    /// Means that each leave one configuration out.
    | Jackknife
    /// Means of configurations drawn with replacement.
    | Bootstrap

/// The χ₀² whose ellipsoid holds the true values with a given probability, for Gaussian errors.
[<RequireQualifiedAccess>]
module Confidence =
    /// For this many values with a known covariance: the χ² quantile.
    val chi2: probability: float -> values: int -> float

    /// For this many values whose covariance is estimated from more samples than that: Hotelling's T² quantile.
    val hotelling: probability: float -> values: int -> samples: int -> float

    /// For independent ensembles, each with its values and its samples, or None for a known covariance: the quantile of
    /// the sum of their χ² and T² variables. Where it has no closed form it is found on a grid, and errs upward.
    val independent: probability: float -> ensembles: seq<int * int option> -> float

    /// Refuses the argument of this name unless it is a confidence.
    val internal require: name: string -> probability: float -> unit

    /// The t for which Student's distribution has this probability between −t and t.
    val internal student: probability: float -> freedom: float -> float

/// From samples, a row for each, to means and covariances. Callers check the arguments.
module internal Statistics =
    val mean: samples: float[][] -> float[]

    /// What turns the sum of this many samples' squared deviations into the variance of the mean.
    val normalisation: sampling: Sampling -> count: int -> float

    /// The covariance of the mean, from two samples or more.
    val covariance: sampling: Sampling -> samples: float[][] -> float[,]

    /// The means of consecutive runs of this size. A shorter run at the end is left out.
    val bin: size: int -> samples: float[][] -> float[][]

    /// Raises the eigenvalues of the correlation matrix to this fraction of the largest. Variances must be positive.
    val svdCut: fraction: float -> covariance: float[,] -> float[,]

    /// The first index at which the leading block is no longer positive definite beyond rounding, or −1.
    val firstDependent: covariance: float[,] -> int

    /// Two sound estimates of one τ_int seldom differ by this factor.
    [<Literal>]
    val ClearlyLonger: float = 1.5

    /// τ_int = ½ + Σρ(lag) of a series of independent chains, or ½ where the sum cannot be told from noise. Where bins
    /// of the series show a clearly longer time, it is theirs.
    val autocorrelationTime: chains: float[][] -> float
