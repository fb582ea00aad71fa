namespace Spectral.Kernels.CSharp;

/// <summary>
/// What the stability analysis of HLT says of an estimate. None of it is proved. A[g] is ∫exp(αω)(κ_g − κ)², and B[g] is
/// the estimate's variance over the first correlator value squared.
/// </summary>
public sealed class Stability
{
    private readonly Core.Stability inner;

    internal Stability(Core.Stability inner) => this.inner = inner;

    /// <summary>d(g) = √(A[g]/A[0]), taken at α = 0 so that weights can be compared.</summary>
    public double Distance => inner.Distance;

    /// <summary>A[g]/(A[0]B[g]). Tuning makes it 10, unless the regulator is given or none makes it so small.</summary>
    public double Balance => inner.Balance;

    /// <summary>One standard deviation of the estimate.</summary>
    public double Statistical => inner.Statistical;

    /// <summary>
    /// |Δ|erf(|Δ|/(σ√2)), where the estimate at a tenth of the <see cref="Balance"/> differs by Δ and has the standard
    /// deviation σ. Null where no regulator makes the balance so small.
    /// </summary>
    public double? Systematic => inner.Systematic.OrNull();
}
