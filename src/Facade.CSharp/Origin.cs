namespace Spectral.Kernels.CSharp;

/// <summary>What was understood of data files as they were read.</summary>
public sealed class Origin
{
    internal Origin(DataSet inner, ReadOptions options) => (Inner, Options) = (inner, options);

    /// <summary>The options that the files were read with.</summary>
    public ReadOptions Options { get; }

    /// <summary>Every file read: the data files in the order used, then the covariance.</summary>
    public IReadOnlyList<SourceFile> Sources => Inner.Sources;

    /// <summary>The format in words, such as "gvar text, tag etas".</summary>
    public string Format => Inner.Format;

    /// <summary>The samples in words, such as "225 raw samples, folded"; null where the file holds none.</summary>
    public string? Samples => Inner.Samples;

    /// <summary>How many samples the covariance comes from, after binning; null where the file holds none.</summary>
    public int? SampleCount => Inner.SampleCount;

    /// <summary>The times used, in the file's unit; empty for a band.</summary>
    public IReadOnlyList<double> Times => Inner.Times;

    /// <summary>The period, in the file's unit.</summary>
    public double? Period => Inner.Period;

    /// <summary>Where χ₀² comes from, such as "95% confidence, Hotelling with 225 samples"; null for a box.</summary>
    public string? Chi2Origin => Inner.Chi2Origin;

    /// <summary>The width of each row of a band, or null where it has none; empty for a correlator.</summary>
    public IReadOnlyList<double?> Widths => Inner.Widths;

    /// <summary>Doubts about the data that the user should see.</summary>
    public IReadOnlyList<string> Warnings => Inner.Warnings;

    /// <summary>What a study file says to bound, with any continuum limit; null where it does not say, and for other files.</summary>
    /// <exception cref="InputException">The keys that state it are bad.</exception>
    public Quantity? Quantity => Inner.Quantity is { } stated ? new(stated) : null;

    /// <summary>The values of x that a study file gives; otherwise empty.</summary>
    /// <exception cref="InputException">The key that states them is bad.</exception>
    public IReadOnlyList<double> At => Inner.At;

    internal DataSet Inner { get; }
}
