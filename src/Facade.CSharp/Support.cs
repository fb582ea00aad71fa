namespace Spectral.Kernels.CSharp;

/// <summary>The energies where ρ may be non-zero, ends included. It is an assumption, and every result records it.</summary>
public sealed class Support
{
    private readonly Core.Support inner;

    internal Support(Core.Support inner) => this.inner = inner;

    /// <summary>The lowest energy, which may be −∞.</summary>
    public double Low => inner.Low;

    /// <summary>The highest energy, which may be infinity.</summary>
    public double High => inner.High;

    /// <inheritdoc/>
    public override string ToString() => inner.ToString();
}
