namespace Spectral.Kernels.CSharp;

/// <summary>Why no non-negative spectrum on the support fits the data.</summary>
public sealed class Conflict
{
    private readonly Core.Conflict inner;
    private readonly SpectralData data;

    internal Conflict(Core.Conflict inner, SpectralData data) => (this.inner, this.data) = (inner, data);

    /// <summary>The least χ² of a non-negative spectrum, for data with a covariance.</summary>
    public double? BestChi2 => inner.BestChi2.OrNull();

    /// <summary>
    /// Coefficients with Σλφ ≥ 0 proved on the support, and yet λ·data ≤ <see cref="Value"/> &lt; 0. Null where the data
    /// miss by so little that rounding leaves it open.
    /// </summary>
    public IReadOnlyList<double>? Coefficients => inner.Coefficients?.Value;

    /// <summary>The largest value of λ·data, rounded up.</summary>
    public double? Value => inner.Value.OrNull();

    /// <summary>The indices of a few inputs that conflict by themselves. They are searched for on first use.</summary>
    public IReadOnlyList<int> Inputs => inner.Inputs;

    /// <summary>The assumptions among those inputs.</summary>
    public IReadOnlyList<Assumption> Assumptions => inner.Assumptions.View(assumption => new Assumption(assumption));

    /// <summary>
    /// Tries other readings of the data files, and says what to try. Empty unless the data are just as they were read.
    /// </summary>
    public IReadOnlyList<string> Advise() => data.AsRead is { } read && read.Data == data.Inner ? read.Advise() : [];

    /// <summary>Writes the data and the proof as a result file. The stream stays open.</summary>
    public void Write(Stream stream) => ResultFile.Write(stream, data.Inner, inner, data.AsRead);

    /// <summary>Saves the data and the proof as a result file. An old file is replaced only once the new one is whole.</summary>
    /// <exception cref="InputException">The file is one of the data files, or cannot be written.</exception>
    public void Save(string path) => data.OutputTo(path).Write(Write);

    /// <inheritdoc/>
    public override string ToString() => inner.ToString();
}
