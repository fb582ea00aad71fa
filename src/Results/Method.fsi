namespace Spectral.Kernels

open System.Collections.Generic

/// How a regulator, and an input width, is chosen.
[<RequireQualifiedAccess>]
type Tuning =
    /// For each end of the interval on its own.
    | Sides
    /// One for both ends, with the least propagated half-width plus bias.
    | Symmetric
    /// For hlt on data with a covariance: one for both ends, where A[g]/A[0] = 10 B[g]. Each budget then has a Stability.
    | Stability

[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal MethodKind =
    | Sip
    | Rk
    | Fourier of Cutoff
    | Tikhonov
    | Svd
    | Hlt of alpha: float
    | BackusGilbert
    | Chebyshev
    | Along of Transform
    | Given of float[][]

/// How the coefficients of a bound are proposed. Whatever proposes them, the one prover decides. Immutable.
[<Sealed>]
type Method =
    override ToString: unit -> string

    /// sip, rk, fourier, tikhonov, svd, hlt, backus-gilbert, chebyshev or coefficients.
    member Name: string

    /// False for SIP alone.
    member IsLinear: bool

    member Tuning: Tuning

    /// The regulators to choose among. Empty where the method searches for itself, or has none.
    member Regulators: IReadOnlyList<float>

    /// For the fourier method.
    member Cutoff: Cutoff option

    /// For the hlt method, the α of its weight exp(αω).
    member Alpha: float option

    member internal Kind: MethodKind

/// A linear method gives weights g, and so a kernel κ_g = Σgᵢφᵢ. Its integrals run over the support, and N is the
/// covariance over the first correlator value squared. A bad argument throws ArgumentException.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Method =
    /// The tightest bounds that positivity allows.
    val sip: Method

    /// The exact transition kernel times trapezoid weights, from the best of the data's widths.
    val rk: Method

    /// As rk, with the symbol cut off at the regulator T.
    val fourier: cutoff: Cutoff -> Method

    /// Minimises ∫(κ_g − κ)² + ξ‖g‖².
    val tikhonov: Method

    /// Minimises ∫(κ_g − κ)² within the n largest singular values.
    val svd: Method

    /// Minimises ∫(κ_g − κ)² + ξgᵀNg, for a correlator.
    val hlt: Method

    /// Minimises ∫exp(αω)(κ_g − κ)² + ξgᵀNg. On an open support, α must be less than twice the first time.
    val weightedHlt: alpha: float -> Method

    /// Minimises ∫(ω − x)²κ_g² + ξgᵀNg with ∫κ_g = 1, for a correlator.
    val backusGilbert: Method

    /// Interpolates κ·exp(ωt_first) at n Chebyshev nodes in exp(−ωΔt), for a correlator at evenly spaced times.
    val chebyshev: Method

    /// As rk, through this map with its cutoffs, from the inputs that belong to its source.
    val along: transform: Transform -> Method

    /// Weights from any other code: a row for each target, with one number for each input.
    val coefficients: rows: seq<#seq<float>> -> Method

    /// The method with this regulator and no other.
    val withRegulator: regulator: float -> method: Method -> Method

    /// The method with its regulator tuned among these values.
    val among: regulators: seq<float> -> method: Method -> Method

    val withTuning: tuning: Tuning -> method: Method -> Method
