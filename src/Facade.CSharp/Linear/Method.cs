using static Spectral.Kernels.CSharp.Interop;

namespace Spectral.Kernels.CSharp;

/// <summary>How a Fourier symbol is cut off at the frequency T.</summary>
public enum Cutoff
{
    /// <summary>1 up to T, and 0 beyond.</summary>
    Hard,

    /// <summary>1 up to T/2, then half a wave of a cosine down to 0 at 3T/2.</summary>
    Smooth,
}

/// <summary>How a regulator, and an input width, is chosen.</summary>
public enum Tuning
{
    /// <summary>For each end of the interval on its own.</summary>
    Sides,

    /// <summary>One for both ends, with the least propagated half-width plus bias.</summary>
    Symmetric,

    /// <summary>For HLT on data with a covariance: one for both ends, where A[g]/A[0] = 10 B[g]. See <see cref="Budget.Stability"/>.</summary>
    Stability,
}

/// <summary>
/// How the coefficients of a bound are proposed. Whatever proposes them, the one prover decides. A linear method gives
/// weights g, and so a kernel κ_g = Σgᵢφᵢ. N is the covariance over the first correlator value squared.
/// </summary>
public sealed class Method
{
    internal Method(Core.Method inner) => Inner = inner;

    /// <summary>The tightest bounds that positivity allows.</summary>
    public static Method Sip { get; } = new(MethodModule.sip);

    /// <summary>The exact transition kernel times trapezoid weights, from the best of the data's widths.</summary>
    public static Method Rk => new(MethodModule.rk);

    /// <summary>Minimises ∫(κ_g − κ)² + ξ‖g‖².</summary>
    public static Method Tikhonov => new(MethodModule.tikhonov);

    /// <summary>Minimises ∫(κ_g − κ)² within the n largest singular values.</summary>
    public static Method Svd => new(MethodModule.svd);

    /// <summary>Minimises ∫(κ_g − κ)² + ξgᵀNg, for a correlator.</summary>
    public static Method Hlt => new(MethodModule.hlt);

    /// <summary>Minimises ∫(ω − x)²κ_g² + ξgᵀNg with ∫κ_g = 1, for a correlator.</summary>
    public static Method BackusGilbert => new(MethodModule.backusGilbert);

    /// <summary>Interpolates κ·exp(ωt_first) at n Chebyshev nodes in exp(−ωΔt), for a correlator at evenly spaced times.</summary>
    public static Method Chebyshev => new(MethodModule.chebyshev);

    /// <summary>sip, rk, fourier, tikhonov, svd, hlt, backus-gilbert, chebyshev or coefficients.</summary>
    public string Name => Inner.Name;

    /// <summary>False for SIP alone.</summary>
    public bool IsLinear => Inner.IsLinear;

    /// <summary>How the regulator is chosen.</summary>
    public Tuning Tuning => Inner.Tuning.IsSides ? Tuning.Sides : Inner.Tuning.IsSymmetric ? Tuning.Symmetric : Tuning.Stability;

    /// <summary>The regulators to choose among. Empty where the method searches for itself, or has none.</summary>
    public IReadOnlyList<double> Regulators => Inner.Regulators;

    /// <summary>The cutoff of the fourier method.</summary>
    public Cutoff? Cutoff => Inner.Cutoff?.Value.FromCore();

    /// <summary>For HLT, the α of its weight exp(αω).</summary>
    public double? Alpha => Inner.Alpha.OrNull();

    internal Core.Method Inner { get; }

    /// <summary>Minimises ∫exp(αω)(κ_g − κ)² + ξgᵀNg. On an open support, α must be less than twice the first time.</summary>
    public static Method WeightedHlt(double alpha) => new(MethodModule.weightedHlt(alpha));

    /// <summary>As <see cref="Rk"/>, with the symbol cut off at the regulator T.</summary>
    public static Method Fourier(Cutoff cutoff = CSharp.Cutoff.Hard) => new(MethodModule.fourier(cutoff.ToCore()));

    /// <summary>As <see cref="Rk"/>, through this map with its cutoffs, from the inputs that belong to its source.</summary>
    public static Method Along(Transform transform) => new(MethodModule.along(NotNull(transform).Inner));

    /// <summary>Weights from any other code: a row for each target, with one number for each input.</summary>
    public static Method Coefficients(IEnumerable<IEnumerable<double>> rows) => new(MethodModule.coefficients(RowsOf(rows)));

    /// <summary>The method with this regulator and no other.</summary>
    /// <exception cref="ArgumentException">The method has no regulator, or cannot take this value.</exception>
    public Method WithRegulator(double regulator) => new(MethodModule.withRegulator(regulator, Inner));

    /// <summary>The method with its regulator tuned among these values.</summary>
    /// <exception cref="ArgumentException">The method has no regulator, or cannot take a value.</exception>
    public Method Among(IEnumerable<double> regulators) => new(MethodModule.among(NotNull(regulators), Inner));

    /// <summary>The method with this tuning.</summary>
    public Method WithTuning(Tuning tuning) => new(MethodModule.withTuning(tuning.ToCore(), Inner));

    /// <inheritdoc/>
    public override string ToString() => Name;
}
