namespace Spectral.Kernels.CSharp;

/// <summary>A continuum limit is Σ Weights[e] times the quantity on ensemble e. The ensembles stand in the order of the data.</summary>
public sealed class Extrapolation
{
    private readonly Core.Extrapolation inner;

    internal Extrapolation(Core.Extrapolation inner) => this.inner = inner;

    /// <summary>The lattice spacing of each ensemble.</summary>
    public IReadOnlyList<double> Spacings => inner.Spacings;

    /// <summary>They add up to 1, and cancel each term of the ansatz.</summary>
    public IReadOnlyList<double> Weights => inner.Weights;

    /// <summary>Each ensemble's own interval, from its own data at their own confidence.</summary>
    public IReadOnlyList<Bound> Ensembles => inner.Ensembles.View(bound => new Bound(bound));

    /// <summary>How far the best curve of the ansatz passes from those intervals, in their statistical errors, squared and summed.</summary>
    public double Chi2 => inner.Chi2;

    /// <summary>The number of ensembles less the number of parameters.</summary>
    public int Freedom => inner.Freedom;

    /// <summary>False if an ansatz that holds would miss by so much less than once in 100 times. Null without a spare ensemble.</summary>
    public bool? Fits => inner.Fits?.Value;

    /// <summary>Whether the ansatz fits, in words.</summary>
    public override string ToString() => inner.ToString();
}
