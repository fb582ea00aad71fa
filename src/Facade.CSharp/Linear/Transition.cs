namespace Spectral.Kernels.CSharp;

/// <summary>The weight K(α) with which each input enters one target: ∫K(α)φ_α dα = κ. In plain doubles.</summary>
public sealed class Transition
{
    private readonly Core.Transition inner;

    internal Transition(Core.Transition inner) => this.inner = inner;

    /// <summary>Where the target is a multiple of one input: its α, and the multiple.</summary>
    public (double At, double Weight)? Point => inner.Point?.Value.ToValueTuple();

    /// <summary>α runs from here to infinity: −∞ for centres, and 0 for widths and times.</summary>
    public double Low => inner.Low;

    /// <summary>K(α). It is zero where the transition is a <see cref="Point"/>, and infinite, never NaN, past the range of doubles.</summary>
    public double Value(double alpha) => inner.Value(alpha);

    /// <inheritdoc/>
    public override string ToString() => inner.ToString();
}
