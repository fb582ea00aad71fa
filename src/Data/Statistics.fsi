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

/// From samples, a row for each, to means and covariances. Callers check the arguments.
module internal Statistics =
    val mean: samples: float[][] -> float[]

    /// The covariance of the mean, from two samples or more.
    val covariance: sampling: Sampling -> samples: float[][] -> float[,]

    /// The means of consecutive runs of this size. A shorter run at the end is left out.
    val bin: size: int -> samples: float[][] -> float[][]

    /// Raises the eigenvalues of the correlation matrix to this fraction of the largest. Variances must be positive.
    val svdCut: fraction: float -> covariance: float[,] -> float[,]

    /// The first index at which the leading block is no longer positive definite beyond rounding, or −1.
    val firstDependent: covariance: float[,] -> int

    /// τ_int = ½ + Σρ(lag) of a series of independent chains, or ½ where the sum cannot be told from noise.
    val autocorrelationTime: chains: float[][] -> float

/// The stored columns whose mean is the value at one time. They are the same where nothing is folded.
[<Struct>]
type internal Fold = { Column: int; Mirror: int }

/// C(t) and C(T − t) measure the same number, so they are averaged.
module internal Folding =
    /// Whether two times are equal but for the rounding of a printed number.
    val sameTime: a: float -> b: float -> bool

    /// The index of a time, or −1.
    val find: times: float[] -> time: float -> int

    /// The columns for a time that is stored. Mirror is −1 where the data reach past T/2 and yet lack T − t.
    val pair: period: float -> times: float[] -> column: int -> Fold

    /// The folded values of the sample that starts at this offset.
    val sample: folds: Fold[] -> values: float[] -> offset: int -> float[]

    val covariance: folds: Fold[] -> covariance: float[,] -> float[,]
