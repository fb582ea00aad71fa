namespace Spectral.Kernels.Files;

/// <summary>Samples in the order of their Markov chain, row after row. A missing number is NaN.</summary>
/// <param name="Values">The real parts. The array may be longer than the samples need.</param>
/// <param name="Count">How many samples.</param>
/// <param name="Place">The file and the line of a sample and a column, for messages.</param>
internal sealed record Chain(double[] Values, int Count, Func<int, int, string> Place)
{
    /// <summary>Laid out like Values; null for real data.</summary>
    public double[]? Imaginary { get; init; }

    /// <summary>The configuration number of each sample, where the file states them. They may restart or repeat.</summary>
    public IReadOnlyList<long>? Numbers { get; init; }

    public double[] Column(int width, int column)
    {
        var values = new double[Count];
        for (var row = 0; row < values.Length; row++)
        {
            values[row] = Values[row * width + column];
        }

        return values;
    }
}

/// <summary>Independent chains that measure the same numbers: the replicas of one ensemble.</summary>
internal sealed record Ensemble(IReadOnlyList<Chain> Chains);

/// <summary>Samples of a correlator with Width columns. The covariances of several ensembles add.</summary>
internal sealed record SampleTable(string Name, string Format, int Width, IReadOnlyList<Ensemble> Ensembles)
    : CorrelatorTable(Name, Format, Width)
{
    public SampleTable(string name, string format, int width, Chain chain)
        : this(name, format, width, [new Ensemble([chain])]) { }

    /// <summary>How many columns of each row come before the times, such as a key or an index.</summary>
    public int Skipped { get; init; }

    /// <summary>The number of a column whose name means nothing, which the user may have meant as the errors.</summary>
    public int? Spare { get; init; }

    /// <summary>The error of each time's mean, where the file states it beside the samples.</summary>
    public double[]? StatedErrors { get; init; }

    /// <summary>The central values, where the file states them apart from the samples, which are then raw.</summary>
    public double[]? Center { get; init; }

    public IReadOnlyList<ExternalError> ExternalErrors { get; init; } = [];

    public IEnumerable<Chain> Chains => Ensembles.SelectMany(ensemble => ensemble.Chains);

    public SampleTable Warn(string? warning) => warning is null ? this : this with { Warnings = [.. Warnings, $"{Name}: {warning}"] };

    /// <summary>One row or one column of values as a mean, for a covariance to go with. Other tables stay as they are.</summary>
    public Contents AsMean()
    {
        if (this is not { Center: null, Ensembles: [{ Chains: [var chain] }] } || Math.Min(chain.Count, Width) > 1)
        {
            return this;
        }

        var count = chain.Count * Width;
        var rows = chain.Values.Take(count).Select((value, i) => new Measurement(chain.Place(i / Width, i % Width)) { Value = value });
        return count > Caps.MeanRows
            ? throw new InputException($"{Name}: {count} values are more than the limit of {Caps.MeanRows}.")
            : new MeanTable(Name, Quantities.Value, [.. rows])
            {
                Times = chain.Count == 1 ? Times : null,
                Imaginary = chain.Imaginary?[..count],
                NamesTimeZero = NamesTimeZero,
                Tag = Tag,
                IsMatrix = IsMatrix,
                HasAxes = HasAxes,
                HasColumns = HasColumns,
                Warnings = Warnings,
            };
    }
}
