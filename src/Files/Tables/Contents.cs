namespace Spectral.Kernels.Files;

/// <summary>What files hold, whatever their format, before times are chosen or any statistics done.</summary>
/// <param name="Name">The file or files, for messages.</param>
/// <param name="Format">The format in words.</param>
internal abstract record Contents(string Name, string Format)
{
    /// <summary>The data set chosen, where the format has names for them.</summary>
    public string? Tag { get; init; }

    /// <summary>The file holds a matrix, so `element` and `project` apply.</summary>
    public bool IsMatrix { get; init; }

    /// <summary>It was read as an array, so `axes` applies.</summary>
    public bool HasAxes { get; init; }

    /// <summary>It was read as a table, so `columns` and `where` apply.</summary>
    public bool HasColumns { get; init; }

    /// <summary>Neither the file nor the user said what the rows and columns are.</summary>
    public bool IsGuessed { get; init; }

    /// <summary>What had to be assumed in reading.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];
}

/// <summary>What a row says of one input: limits, or a value with perhaps an error. The rest is NaN.</summary>
/// <param name="Place">The file and the line, for messages.</param>
internal sealed record Measurement(string Place)
{
    /// <summary>Of a mean correlator's row in a text.</summary>
    public int Line { get; init; }

    public double Lower { get; init; } = double.NaN;

    public double Upper { get; init; } = double.NaN;

    public double Value { get; init; } = double.NaN;

    public double Error { get; init; } = double.NaN;
}

/// <summary>Which of a measurement's numbers a table has.</summary>
internal enum Quantities
{
    LowerAndUpper,
    Value,
    ValueAndError,
}

internal sealed record BandRow(Kernel Kernel, double? Width, int Line, Measurement Measurement);

internal sealed record BandTable(string Name, Quantities Quantities, IReadOnlyList<BandRow> Rows) : Contents(Name, "band")
{
    public bool FromSeveralFiles { get; init; }
}

/// <summary>A Green's function at Matsubara frequencies. Rows holds the real part at each, and then any imaginary part.</summary>
internal sealed record MatsubaraTable(string Name, Quantities Quantities, double[] Frequencies, IReadOnlyList<Measurement> Rows)
    : Contents(Name, "Matsubara frequencies")
{
    public int Parts => Rows.Count / Frequencies.Length;
}

/// <summary>A correlator with Width values: one at each time, or a whole matrix, row after row.</summary>
internal abstract record CorrelatorTable(string Name, string Format, int Width) : Contents(Name, Format)
{
    public int Operators { get; init; } = 1;

    public int TimeCount => Width / (Operators * Operators);

    /// <summary>Each time, where the file states them.</summary>
    public double[]? Times { get; init; }

    /// <summary>A header calls the first column time 0. That is no assumption, but `first-time` overrides it, with a warning.</summary>
    public bool NamesTimeZero { get; init; }
}

/// <summary>A correlator with one row for each time, in the file's order.</summary>
internal sealed record MeanTable(string Name, Quantities Quantities, IReadOnlyList<Measurement> Rows)
    : CorrelatorTable(Name, "mean correlator", Rows.Count)
{
    /// <summary>The imaginary parts of the rows, if the values are complex.</summary>
    public IReadOnlyList<double>? Imaginary { get; init; }

    /// <summary>For a matrix that is still in the file's order, the row of each element at each time.</summary>
    public int[]? Layout { get; init; }

    /// <summary>The same with a whole matrix at each time.</summary>
    public MeanTable Arranged() => Layout is null ? this : this with
    {
        Rows = Array.ConvertAll(Layout, row => Rows[row]),
        Imaginary = Imaginary is null ? null : Array.ConvertAll(Layout, row => Imaginary[row]),
        Width = Layout.Length,
        Layout = null,
    };
}
