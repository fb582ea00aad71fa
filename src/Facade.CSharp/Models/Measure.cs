namespace Spectral.Kernels.CSharp;

/// <summary>
/// One of the non-negative measures that a spectrum consists of. A plain correlator has one, staggered data have two,
/// and several data sets each bring their own. A correlator matrix has one that is positive semidefinite.
/// </summary>
public sealed class Measure
{
    private readonly Core.Measure inner;

    internal Measure(Core.Measure inner) => this.inner = inner;

    /// <summary>What a quantity calls it: the name of its data set, with _osc added for the oscillating part of staggered data.</summary>
    public string Name => inner.Name;

    /// <summary>The label of its ensemble. It is empty unless it was set.</summary>
    public string Ensemble => inner.Ensemble;

    /// <summary>The number of operators, which is 1 except for a correlator matrix.</summary>
    public int Size => inner.Size;

    /// <summary>Where it may be non-zero.</summary>
    public SupportUnion Support => new(inner.Support);

    /// <summary>As it is printed, such as ρ, ρ₋ or V.</summary>
    public override string ToString() => inner.ToString();
}
