namespace Spectral.Kernels

open System.Collections.Generic

/// Which end of an interval.
[<RequireQualifiedAccess>]
type Side =
    | Lower
    | Upper

/// A spectrum that fits the data to rounding and comes near a bound: evidence of tightness, and no part of the proof.
[<Sealed>]
type Witness =
    internal new: spectrum: Spectrum * value: float * gap: float -> Witness
    override ToString: unit -> string
    member Spectrum: Spectrum

    /// What the spectrum gives the quantity.
    member Value: float

    /// How far the bound lies beyond Value. No valid bound is tighter by more than this.
    member Gap: float

/// One end of a single interval: the mean of λ·C on the held-out samples, with what the hard limits add. The limit lies
/// Student's quantile times the error beyond the mean.
[<Sealed>]
type SeriesEstimate =
    internal new: mean: float * error: float * tauInt: float -> SeriesEstimate
    override ToString: unit -> string
    member Mean: float

    /// The standard error of the mean, autocorrelation included.
    member Error: float

    /// The integrated autocorrelation time, in samples. It is ½ for independent ones.
    member TauInt: float

/// What stands behind a finite bound.
[<Sealed>]
type Certificate =
    internal new: coefficients: IReadOnlyList<float> * witness: Witness option -> Certificate

    internal new:
        coefficients: IReadOnlyList<float> * witness: Witness option * series: SeriesEstimate option -> Certificate

    override ToString: unit -> string

    /// One number per input: Σλφ ≤ κ on the whole support for a lower bound, and ≥ κ for an upper bound. That holds for
    /// each measure, with its own rows and its own part of the quantity, and for a matrix in the semidefinite order.
    /// For a limit r on a ratio N/D, they bound N − rD by zero.
    member Coefficients: IReadOnlyList<float>

    /// None where no spectrum that fits can be written in doubles, and for a single interval.
    member Witness: Witness option

    /// None except for a single interval.
    member Series: SeriesEstimate option

/// One end of a bound.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type Limit =
    /// Holds for every non-negative spectrum on the support that fits the data.
    | Proved of value: float * certificate: Certificate
    /// The kernel inequality was checked at sample energies only.
    | Sampled of value: float * certificate: Certificate * reason: string
    /// Infinite, which is always true.
    | Unbounded of reason: string

    /// The certificate of a finite limit.
    member internal Evidence: Certificate option

/// How far ρ[κ_g] can lie from ρ[κ], for the weights g of a linear method.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type Bias =
    /// |κ − κ_g| ≤ factor·φ[input] on the whole support, so the bias is at most factor times that input's upper limit.
    /// It is proved unless the target is a plain function.
    | Bounded of value: float * input: int * factor: float
    | Unbounded of reason: string

/// What the stability analysis of HLT says of an estimate. None of it is proved. A[g] is ∫exp(αω)(κ_g − κ)², and B[g] is
/// the estimate's variance over the first correlator value squared.
[<Sealed>]
type Stability =
    internal new: distance: float * balance: float * statistical: float * systematic: float option -> Stability

    /// d(g) = √(A[g]/A[0]), taken at α = 0 so that weights can be compared.
    member Distance: float

    /// A[g]/(A[0]B[g]). Tuning makes it 10, unless the regulator is given or none makes it so small.
    member Balance: float

    /// One standard deviation of the estimate.
    member Statistical: float

    /// |Δ|erf(|Δ|/(σ√2)), where the estimate at a tenth of the Balance differs by Δ and has the standard deviation σ.
    /// None where no regulator makes the Balance so small.
    member Systematic: float option

/// The error budget of a linear method: ρ[κ] lies within Estimate ± Total.
[<Sealed>]
type Budget =
    internal new:
        regulator: float option *
        inputWidth: float option *
        weights: float[] *
        estimate: float *
        propagated: float *
        holderWidth: float *
        bias: Bias *
        stability: Stability option ->
            Budget

    override ToString: unit -> string

    /// ξ, n or T, where the method has one.
    member Regulator: float option

    /// The width of the inputs that were used, for rk and fourier from one width.
    member InputWidth: float option

    /// The method's g, one number per input, before any lift.
    member Weights: IReadOnlyList<float>

    /// g·data, at the middle of the box or the centre of the ellipsoid.
    member Estimate: float

    /// The half-width of g·data over the box or the ellipsoid, rounded up.
    member Propagated: float

    /// Hölder's estimate of twice Propagated: Σ|gᵢ| times the widest range of an input that is used.
    member HolderWidth: float

    member Bias: Bias

    /// ∞ where the bias is unbounded.
    member BiasValue: float

    /// Propagated plus bias, rounded up.
    member Total: float

    /// None unless the tuning is Tuning.Stability.
    member Stability: Stability option

[<NoEquality; NoComparison>]
type internal BoundParts =
    {
        At: float option
        /// It may still hold x, which is filled in when it is asked for.
        Target: Target
        Lower: Limit
        Upper: Limit
        Budgets: (Budget * Budget) option
        Denominator: Bound option
        Extrapolation: Extrapolation option
    }

/// Limits on a quantity.
and [<Sealed>] Bound =
    internal new: parts: BoundParts -> Bound
    internal new: at: float option * target: Target * lower: Limit * upper: Limit -> Bound
    member internal Parts: BoundParts

    /// The target, with x filled in.
    member internal Resolved: Target

    /// What a linear method gives for this end. None for SIP.
    member Budget: side: Side -> Budget option

    /// The interval, rounded outward.
    override ToString: unit -> string

    /// The value of x, in a scan.
    member At: float option

    /// What is bounded, with x filled in.
    member Quantity: Quantity

    /// The kernel of ρ, where the quantity is ρ[κ] or ρ₊[κ] + ρ₋[κ′]. Of any other quantity it gives only the part
    /// on the first data set that is named.
    member Target: Kernel

    /// The kernel κ′ of ρ₋ there. None stands for zero.
    member OscillatingTarget: Kernel option

    /// For a ratio, the limits on its denominator. They show that it has one sign, wherever the ratio's are finite.
    member Denominator: Bound option

    /// For a continuum limit, how the ensembles were combined.
    member Extrapolation: Extrapolation option

    member Lower: Limit
    member Upper: Limit

    /// −∞ where unbounded.
    member LowerValue: float

    /// ∞ where unbounded.
    member UpperValue: float

    /// Neither end is merely sampled.
    member IsProved: bool

/// A continuum limit is Σ Weights[e] times the quantity on ensemble e. The ensembles stand in the order of the data.
and [<Sealed>] Extrapolation =
    internal new:
        spacings: float[] * weights: float[] * ensembles: Bound[] * misfit: float * freedom: int -> Extrapolation

    /// Whether the ansatz fits, in words.
    override ToString: unit -> string

    member Spacings: IReadOnlyList<float>
    member Weights: IReadOnlyList<float>

    /// Each ensemble's own interval, from its own data at their own confidence.
    member Ensembles: IReadOnlyList<Bound>

    /// How far the best curve of the ansatz passes from those intervals, in their statistical errors, squared and summed.
    member Chi2: float

    /// The number of ensembles less the number of parameters.
    member Freedom: int

    /// False if an ansatz that holds would miss by so much less than once in 100 times. None without a spare ensemble.
    member Fits: bool option

/// Evidence that the data are consistent with ρ ≥ 0.
[<Sealed>]
type Fit =
    internal new: bestChi2: float option * allowedChi2: float * spectrum: Spectrum option -> Fit
    override ToString: unit -> string

    /// The least χ² of a non-negative spectrum, for data with a covariance.
    member BestChi2: float option

    /// A spectrum that fits; None where its weights are past the range of doubles.
    member Spectrum: Spectrum option

    /// Says so if the fit is so poor that it narrows every interval much. Show it to the user.
    member Warnings: IReadOnlyList<string>

/// Why no non-negative spectrum on the support fits the data.
[<Sealed>]
type Conflict =
    internal new:
        chi2: (float * float) option * proof: (float * IReadOnlyList<float>) option * inputs: Lazy<int[]> * data: Data ->
            Conflict

    override ToString: unit -> string

    /// The data that the certificate is about.
    member internal Data: Data

    /// The least χ² of a non-negative spectrum, for data with a covariance, unless the hard limits conflict by themselves.
    member BestChi2: float option

    /// Coefficients with Σλφ ≥ 0 proved on the support, and yet λ·data ≤ Value < 0. None where the data miss by
    /// so little that rounding leaves it open.
    member Coefficients: IReadOnlyList<float> option

    /// The largest value of λ·data, rounded up.
    member Value: float option

    /// The indices of a few inputs that conflict by themselves. They are searched for on first use.
    member Inputs: IReadOnlyList<int>

    /// The assumptions among those inputs.
    member Assumptions: IReadOnlyList<Assumption>

/// Why there are no bounds.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type BoundsError =
    | NoFit of conflict: Conflict
    /// A kernel does not suit the support or the scan: a pole, signed inputs that nothing holds, an x that makes a width negative.
    | BadKernel of message: string
    /// The method does not suit the data or the target: no exact map, no correlator, too few coefficients.
    | BadMethod of message: string

    override ToString: unit -> string

/// The bounds on one quantity at each value of x, with what they were derived from.
[<Sealed>]
type Scan =
    internal new: data: Data * target: Target * method: Method * fit: Fit * rows: Bound[] -> Scan
    override ToString: unit -> string
    member Data: Data

    /// What is bounded, still holding x.
    member Quantity: Quantity

    member internal Resolved: Target

    /// As in Bound, still holding x.
    member Target: Kernel

    member OscillatingTarget: Kernel option

    member Method: Method
    member Fit: Fit
    member Rows: IReadOnlyList<Bound>

    /// Signs that the intervals are narrower than the data warrant, those of the Fit first. Show them to the user.
    member Warnings: IReadOnlyList<string>

    /// For single intervals, the covariance of the ends' means. Row k has its lower end at 2k and its upper at 2k + 1. An
    /// infinite end has zeros. The ends of a ratio are no means, and have none.
    member EndCovariance: unit -> float[,] option
