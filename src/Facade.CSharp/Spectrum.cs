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

    /// <summary>The vector v of each atom of a correlator matrix, whose weight multiplies vvᵀ. Otherwise it is empty.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Vectors => Inner.Vectors;

    /// <summary>The atoms of each measure, in the order of the data's. The other members are about the first alone.</summary>
    public IReadOnlyList<Spectrum> Parts => Inner.Parts.View(part => new Spectrum(part));

    internal Core.Spectrum Inner { get; }

    /// <summary>For a correlator matrix: atom j is weights[j] times vvᵀ, where v is vectors[j].</summary>
    public static Spectrum OfMatrix(IEnumerable<double> energies, IEnumerable<double> weights, IEnumerable<IEnumerable<double>> vectors) =>
        new(Core.Spectrum.OfMatrix(NotNull(energies), NotNull(weights), RowsOf(vectors)));

    /// <summary>A part for each of the data's measures in turn. Measures past the last part are zero.</summary>
    public static Spectrum OfParts(SpectralData data, params IEnumerable<Spectrum> parts) =>
        new(Core.Spectrum.OfParts(NotNull(data).Inner, NotNull(parts).Select(part => NotNull(part, nameof(parts)).Inner)));

    /// <summary>ρ[kernel], in plain doubles. The kernel must not hold x.</summary>
    public double Smear(Kernel kernel) => Inner.Smear(Unwrap(kernel));

    /// <inheritdoc/>
    public override string ToString() => Inner.ToString();
}
