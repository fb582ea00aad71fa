namespace Spectral.Kernels

/// A Euclidean correlator C(t) = ∫ρ(ω) exp(−tω) dω with its errors, and the choices that turn it into Data. Immutable.
[<Sealed>]
type Correlator =
    override ToString: unit -> string

/// <summary>
/// From arrays to Data. The choices may come in any order, and bad input throws ArgumentException.
/// <code>
/// Correlator.ofSamples Sampling.Raw [ 0.0 .. 63.0 ] rows
/// |> Correlator.withPeriod 64.0
/// |> Correlator.atTimes [ 2.0 .. 32.0 ]
/// |> Correlator.toData 0.95
/// </code>
/// </summary>
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Correlator =
    /// A row for each sample, with a value for each time. The rows are copied.
    val ofSamples: sampling: Sampling -> times: seq<float> -> samples: seq<#seq<float>> -> Correlator

    /// Mean values with their covariance, which is taken as known.
    val ofMean: times: seq<float> -> values: seq<float> -> covariance: float[,] -> Correlator

    /// For each sample, a correlator matrix at each time. Its two triangles are averaged in each sample, and must agree
    /// within their noise. The data then have the rows of Model.matrix.
    val ofMatrixSamples: sampling: Sampling -> times: seq<float> -> samples: seq<float[,][]> -> Correlator

    /// A mean matrix at each time. The covariance has a row for each time, row and column in that order, or for each time
    /// and element of the upper triangle.
    val ofMatrixMean: times: seq<float> -> values: seq<float[,]> -> covariance: float[,] -> Correlator

    /// States each sample's configuration number, by which a study pairs the samples of one ensemble.
    val numbered: configurations: seq<int64> -> correlator: Correlator -> Correlator

    /// Inputs become exp(−tω) + exp(−(period − t)ω), and data that reach past period/2 are folded.
    val withPeriod: period: float -> correlator: Correlator -> Correlator

    /// States the inputs, the period, the support and the assumptions. A fermion's data are never folded.
    val withModel: model: Model -> correlator: Correlator -> Correlator

    /// Uses these times alone. The default is every positive time up to half of the period, and all of a fermion's.
    val atTimes: times: seq<float> -> correlator: Correlator -> Correlator

    /// Averages each run of this many raw samples, against autocorrelation. A shorter run at the end is left out.
    val binned: size: int -> correlator: Correlator -> Correlator

    /// Raises the correlation matrix's eigenvalues to this fraction of the largest, which can only widen bounds.
    val withSvdCut: fraction: float -> correlator: Correlator -> Correlator

    /// The ellipsoid that holds the true values with this probability: Hotelling's for raw and jackknife samples.
    val toData: confidence: float -> correlator: Correlator -> Data

    /// The ellipsoid χ² ≤ chi2.
    val toDataWithin: chi2: float -> correlator: Correlator -> Data

    /// Data for single intervals, each of which holds by itself with this probability. The first fifth of the chain chooses
    /// the coefficients and the rest gives Student's limit. Raw and jackknife samples stand in the chain's order. A mean,
    /// or that of bootstrap samples, is split in the same shares by adding noise, which its own numbers fix.
    val toSingle: confidence: float -> correlator: Correlator -> Data

    /// The correlator as a data set of a study, for single intervals or else for joint ones.
    val internal measuredSet: isSingle: bool -> name: string * ensemble: string * correlator: Correlator -> MeasuredSet

    /// The way out of a fault, after a space, or nothing.
    val internal remedy: fault: Fault -> string
