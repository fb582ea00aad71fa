namespace Spectral.Kernels.Files;

/// <summary>What files hold, whatever their format, before times are chosen or any statistics done.</summary>
/// <param name="Name">The file or files, for messages.</param>
/// <param name="Format">The format in words.</param>
internal abstract record Table(string Name, string Format)
{
    /// <summary>The data set chosen, where the format has names for them.</summary>
    public string? Tag { get; init; }

    /// <summary>
    /// Whether the format can hold a matrix correlator, so that the choice of an element was honoured.
    /// </summary>
    public bool HasElements { get; init; }

    /// <summary>What had to be assumed in reading.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>What a row says of one input: limits, or a value with perhaps an error. The rest is NaN.</summary>
/// <param name="Place">The file and the line, for messages.</param>
internal sealed record Measurement(string Place)
{
    public double Lower { get; init; } = double.NaN;

    public double Upper { get; init; } = double.NaN;

    public double Value { get; init; } = double.NaN;

    public double Error { get; init; } = double.NaN;
}

/// <summary>Which of a measurement's numbers a table has.</summary>
internal enum Quantities
{
    Limits,
    Value,
    ValueAndError,
}

internal sealed record BandRow(Kernel Kernel, double? Width, int Line, Measurement Measurement);

internal sealed record BandTable(string Name, Quantities Quantities, IReadOnlyList<BandRow> Rows) : Table(Name, "band")
{
    public bool FromSeveralFiles { get; init; }
}

/// <summary>A correlator with one row for each time, in the file's order.</summary>
internal sealed record MeanTable(string Name, Quantities Quantities, double[] Times, IReadOnlyList<Measurement> Rows)
    : Table(Name, "mean correlator");
