using static Spectral.Kernels.CSharp.Interop;

namespace Spectral.Kernels.CSharp;

/// <summary>
/// Several correlators that become one set of data. Those with one label of an ensemble share their configurations, so
/// their samples are paired. Different labels state that the ensembles are independent. It is immutable.
/// </summary>
/// <example>
/// <code>var data = new Study().With("V", "a09", vector).With("A", "a09", axial).ToSingle();</code>
/// </example>
public sealed class Study
{
    private Tuple<string, string, Core.Correlator>[] Sets { get; init; } = [];

    /// <summary>Adds a correlator, with the name that a quantity calls it by, and the label of its ensemble.</summary>
    public Study With(string name, string ensemble, Correlator correlator) =>
        new() { Sets = [.. Sets, new(NotNull(name), NotNull(ensemble), NotNull(correlator).Inner)] };

    /// <summary>One ellipsoid that holds the true values of all the correlators with this probability.</summary>
    public SpectralData ToData(double confidence = 0.95) => new(Core.Study.toData(confidence, Sets));

    /// <summary>The ellipsoid χ² ≤ chi2 on all the values.</summary>
    public SpectralData ToDataWithin(double chi2) => new(Core.Study.toDataWithin(chi2, Sets));

    /// <summary>Data for single intervals. Each ensemble is split as by <see cref="Correlator.ToSingle"/>, and their variances add.</summary>
    public SpectralData ToSingle(double confidence = 0.95) => new(Core.Study.toSingle(confidence, Sets));

    /// <inheritdoc/>
    public override string ToString() => $"Study of {string.Join(", ", Sets.Select(set => $"{set.Item1} on {set.Item2}"))}";
}
