namespace Spectral.Kernels.CSharp;

/// <summary>The error budget of a linear method: ρ[κ] lies within <see cref="Estimate"/> ± <see cref="Total"/>.</summary>
public sealed class Budget
{
    private readonly Core.Budget inner;

    internal Budget(Core.Budget inner) => this.inner = inner;

    /// <summary>ξ, n or T, where the method has one.</summary>
    public double? Regulator => inner.Regulator.OrNull();

    /// <summary>The width of the inputs that were used, for rk and fourier from one width.</summary>
    public double? InputWidth => inner.InputWidth.OrNull();

    /// <summary>The method's g, one number per input, before any lift.</summary>
    public IReadOnlyList<double> Weights => inner.Weights;

    /// <summary>g·data, at the middle of the box or the centre of the ellipsoid.</summary>
    public double Estimate => inner.Estimate;

    /// <summary>The half-width of g·data over the box or the ellipsoid, rounded up.</summary>
    public double Propagated => inner.Propagated;

    /// <summary>Hölder's estimate of twice <see cref="Propagated"/>: Σ|gᵢ| times the widest range of an input that is used.</summary>
    public double HolderWidth => inner.HolderWidth;

    /// <summary>How far ρ[κ_g] can lie from ρ[κ], which may be infinity. It is proved unless the target is a plain function.</summary>
    public double Bias => inner.BiasValue;

    /// <summary>|κ − κ_g| ≤ Factor·φ[Input] on the whole support. Null where the bias is infinite.</summary>
    public (int Input, double Factor)? BiasEnvelope => inner.Bias is Core.Bias.Bounded bounded ? (bounded.input, bounded.factor) : null;

    /// <summary>Why the bias is infinite; null where it is finite.</summary>
    public string? BiasReason => (inner.Bias as Core.Bias.Unbounded)?.reason;

    /// <summary>Propagated plus bias, rounded up.</summary>
    public double Total => inner.Total;

    /// <summary>Null unless the tuning is <see cref="Tuning.Stability"/>.</summary>
    public Stability? Stability => inner.Stability?.Value is { } stability ? new(stability) : null;

    /// <inheritdoc/>
    public override string ToString() => inner.ToString();
}
