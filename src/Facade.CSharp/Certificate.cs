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

    /// <summary>The statistics behind one end of a single interval; null for joint intervals.</summary>
    public SeriesEstimate? Series => inner.Series is { } series ? new(series.Value) : null;

    /// <inheritdoc/>
    public override string ToString() => inner.ToString();
}

/// <summary>One end of a single interval, whose limit lies Student's quantile times the error beyond the mean.</summary>
public sealed class SeriesEstimate
{
    private readonly Core.SeriesEstimate inner;

    internal SeriesEstimate(Core.SeriesEstimate inner) => this.inner = inner;

    /// <summary>The mean of λ·C on the held-out samples, with what the hard limits add.</summary>
    public double Mean => inner.Mean;

    /// <summary>Its standard error, autocorrelation included.</summary>
    public double Error => inner.Error;

    /// <summary>The integrated autocorrelation time, in samples. It is ½ for independent ones.</summary>
    public double TauInt => inner.TauInt;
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
