namespace Spectral.Kernels.Files;

/// <summary>A file that was read.</summary>
/// <param name="Name">The file's name, without its folder.</param>
/// <param name="Sha256">The SHA-256 of its bytes as stored, in lower-case hexadecimal.</param>
public sealed record SourceFile(string Name, string Sha256);

/// <summary>Data read from files, with what was understood of them.</summary>
public sealed class DataSet
{
    internal DataSet(Data data) => Data = data;

    /// <summary>The input kernels, the region that holds their values, and the support.</summary>
    public Data Data { get; }

    /// <summary>Every file read: the data files in the order used, then the covariance.</summary>
    public IReadOnlyList<SourceFile> Sources { get; internal init; } = [];

    /// <summary>The format in words, such as "gvar text, tag etas" or "band".</summary>
    public string Format { get; internal init; } = "";

    /// <summary>The samples in words, such as "225 raw samples, folded"; null where the file holds none.</summary>
    public string? Samples { get; internal init; }

    /// <summary>How many samples the covariance comes from, after binning; null where the file holds none.</summary>
    public int? SampleCount { get; internal init; }

    /// <summary>The time of each input, in the file's unit; empty for a band.</summary>
    public IReadOnlyList<double> Times { get; internal init; } = [];

    /// <summary>The period, in the file's unit.</summary>
    public double? Period { get; internal init; }

    /// <summary>The ellipsoid's χ₀²; null for a box.</summary>
    public double? Chi2 { get; internal init; }

    /// <summary>Where χ₀² comes from, such as "95% confidence, Hotelling with 225 samples"; null for a box.</summary>
    public string? Chi2Origin { get; internal init; }

    /// <summary>A name for each input, such as "line 41" or "t = 7".</summary>
    public IReadOnlyList<string> Labels { get; internal init; } = [];

    /// <summary>The width of each input of a band, or null where it has none; empty for a correlator.</summary>
    public IReadOnlyList<double?> Widths { get; internal init; } = [];

    /// <summary>Doubts about the data that the user should see, each in full sentences.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    internal Func<IReadOnlyList<string>> Adviser { get; init; } = () => [];

    /// <summary>
    /// For data that no non-negative spectrum fits: tries other readings of them, and says what to try, one sentence
    /// or two for each. The data stay as they are. Empty where a spectrum fits.
    /// </summary>
    public IReadOnlyList<string> Advise() => Adviser();
}
