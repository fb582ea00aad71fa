namespace Spectral.Kernels.CSharp;

/// <summary>What stands behind a finite bound.</summary>
public sealed class Certificate
{
    private readonly Core.Certificate inner;

    internal Certificate(Core.Certificate inner) => this.inner = inner;

    /// <summary>One number per input: Σλφ ≤ κ on the whole support for a lower bound, and ≥ κ for an upper bound.</summary>
    public IReadOnlyList<double> Coefficients => inner.Coefficients;

    /// <summary>Null where no spectrum that fits can be written in doubles.</summary>
    public Witness? Witness => inner.Witness is { } witness ? new(witness.Value) : null;

    /// <inheritdoc/>
    public override string ToString() => inner.ToString();
}

/// <summary>A spectrum that fits the data to rounding and comes near a bound: evidence of tightness, not proof.</summary>
public sealed class Witness
{
    private readonly Core.Witness inner;

    internal Witness(Core.Witness inner) => this.inner = inner;

    /// <summary>The spectrum.</summary>
    public Spectrum Spectrum => new(inner.Spectrum);

    /// <summary>The target smeared with the spectrum.</summary>
    public double Value => inner.Value;

    /// <summary>How far the bound lies beyond <see cref="Value"/>. No valid bound is tighter by more than this.</summary>
    public double Gap => inner.Gap;

    /// <inheritdoc/>
    public override string ToString() => inner.ToString();
}
