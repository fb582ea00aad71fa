namespace Spectral.Kernels.CSharp;

/// <summary>Evidence that the data are consistent with ρ ≥ 0.</summary>
public sealed class Fit
{
    private readonly Core.Fit inner;
    private readonly SpectralData data;

    internal Fit(Core.Fit inner, SpectralData data) => (this.inner, this.data) = (inner, data);

    /// <summary>The least χ² of a non-negative spectrum, for data with a covariance.</summary>
    public double? BestChi2 => inner.BestChi2.OrNull();

    /// <summary>A spectrum that fits; null where its weights are past the range of doubles.</summary>
    public Spectrum? Spectrum => inner.Spectrum is { } spectrum ? new(spectrum.Value) : null;

    /// <summary>Says so if the fit is so poor that it narrows every interval much. Show it to the user.</summary>
    public IReadOnlyList<string> Warnings => inner.Warnings;

    /// <summary>Writes the data and the spectrum as a result file. The stream stays open.</summary>
    public void Write(Stream stream) => ResultFile.Write(stream, data.Inner, inner, data.AsRead);

    /// <summary>Saves the data and the spectrum as a result file. An old file is replaced only once the new one is whole.</summary>
    /// <exception cref="InputException">The file is one of the data files, or cannot be written.</exception>
    public void Save(string path) => data.OutputTo(path).Write(Write);

    /// <inheritdoc/>
    public override string ToString() => "A non-negative spectrum fits the data.";
}
