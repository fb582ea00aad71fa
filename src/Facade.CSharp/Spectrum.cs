using static Spectral.Kernels.CSharp.Interop;

namespace Spectral.Kernels.CSharp;

/// <summary>A non-negative spectrum of atoms, ρ = Σ Weights[j] δ(ω − Energies[j]).</summary>
public sealed class Spectrum
{
    /// <summary>Copies the atoms.</summary>
    /// <exception cref="ArgumentException">The numbers are not finite, not equally many, or a weight is negative.</exception>
    public Spectrum(IEnumerable<double> energies, IEnumerable<double> weights)
        : this(new Core.Spectrum(NotNull(energies), NotNull(weights)))
    {
    }

    /// <summary>For staggered data: these atoms are ρ₊, and the other spectrum is ρ₋.</summary>
    public Spectrum(IEnumerable<double> energies, IEnumerable<double> weights, Spectrum oscillating)
        : this(new Core.Spectrum(NotNull(energies), NotNull(weights), NotNull(oscillating).Inner))
    {
    }

    internal Spectrum(Core.Spectrum inner) => Inner = inner;

    /// <summary>Where the atoms lie.</summary>
    public IReadOnlyList<double> Energies => Inner.Energies;

    /// <summary>The weight of each atom.</summary>
    public IReadOnlyList<double> Weights => Inner.Weights;

    /// <summary>The atoms of ρ₋, for staggered data; otherwise null. The other members are about ρ₊ alone.</summary>
    public Spectrum? Oscillating => Inner.Oscillating?.Value is { } oscillating ? new(oscillating) : null;

    internal Core.Spectrum Inner { get; }

    /// <summary>ρ[kernel], in plain doubles. The kernel must not hold x.</summary>
    public double Smear(Kernel kernel) => Inner.Smear(Unwrap(kernel));

    /// <inheritdoc/>
    public override string ToString() => Inner.ToString();
}
