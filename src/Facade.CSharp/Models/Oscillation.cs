namespace Spectral.Kernels.CSharp;

/// <summary>The second measure of staggered data: measured row i is ρ₊[φᵢ] + Signs[i]·ρ₋[φᵢ], with ρ₋ ≥ 0.</summary>
public sealed class Oscillation
{
    internal Oscillation(Core.Oscillation inner) => (Signs, Support) = (inner.Signs, new(inner.Support));

    /// <summary>1 or −1 for each measured row.</summary>
    public IReadOnlyList<int> Signs { get; }

    /// <summary>Where ρ₋ may be non-zero.</summary>
    public SupportUnion Support { get; }
}
