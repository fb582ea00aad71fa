namespace Spectral.Kernels.Files;

/// <summary>A file that was read.</summary>
/// <param name="Name">The file's name, without its folder.</param>
/// <param name="Sha256">The SHA-256 of its bytes as stored, in lower-case hexadecimal.</param>
public sealed record SourceFile(string Name, string Sha256);

/// <summary>Data read from files, with what was understood of them.</summary>
public sealed class DataSet
{
    private readonly Reading reading;
    private readonly IEnumerable<SourceFile> sources;
    private readonly ReadOptions options = new();
    private readonly IReadOnlyList<string> choices = [];

    internal DataSet(
        Contents table,
        Reading reading,
        ReadOptions options,
        List<Lazy<SourceFile>> sources,
        Func<IReadOnlyList<string>> advise
    )
    {
        (this.reading, this.options, UnspeltAdvice, Period) = (reading, options, advise, options.Period);
        this.sources = sources.Select(source => source.Value);
        Parts = [this];
        Format = table.Tag is null ? table.Format : $"{table.Format}, tag {table.Tag}";
        UnspeltWarnings = [.. table.Warnings, .. reading.Warnings];
        string?[] notes =
        [
            Times is [var first, ..] ? $"times {first.Text()} to {Times[^1].Text()}" : null,
            options.Every is > 1 and var every ? $"one time in {every}" : null,
            options.Frequencies is { } lowest ? $"the lowest {lowest} of the frequencies" : null,
            options.SourceTime is { } source ? $"source at time {source}" : null,
            Period is { } period ? $"period {period.Text()}" : null,
            options.Thermal is { } kind ? $"thermal {(kind == ThermalKind.Fermion ? "fermion" : "boson")}" : null,
            options.Scale is { } scale ? $"data multiplied by {scale.Text()}" : null,
            options.InverseSpacing is { } unit ? $"energies with 1/a = {unit.Text()}" : null,
            options.SvdCut is { } cut ? $"SVD cut {cut.Text()}" : null,
        ];
        choices = [.. notes.OfType<string>()];
        Notes = [.. new[] { Samples }.OfType<string>(), .. choices, .. RegionNotes];
    }

    internal DataSet(StudyFile study, (StatedSet Stated, DataSet Read)[] parts, Reading joined, Func<IReadOnlyList<string>> advise)
    {
        (Study, reading, UnspeltAdvice, Format) = (study, joined, advise, $"study of {Wording.Count(parts.Length, "data set")}");
        sources = parts.SelectMany(part => part.Read.Sources).Prepend(study.Source.Value).Distinct();
        Parts = [.. parts.Select(part => part.Read)];
        Sets = [.. parts.Select(part => part.Stated)];
        SetNotes = [.. parts.Select(part => part.Stated.Says(part.Read.InOneLine()))];
        UnspeltWarnings = [.. parts.SelectMany(part => part.Read.UnspeltWarnings.Select(part.Stated.Says)), .. joined.Warnings];
        Notes = [.. SetNotes, .. RegionNotes];
    }

    /// <summary>The input kernels, the region that holds their values, and the support.</summary>
    public Data Data => reading.Data;

    /// <summary>Every file read: the data files in the order used, then the covariance or the errors. A study file comes first.</summary>
    public IReadOnlyList<SourceFile> Sources => field ??= [.. sources];

    /// <summary>The format in words, such as "gvar text, tag etas" or "band".</summary>
    public string Format { get; }

    /// <summary>The samples in words, such as "225 raw samples, folded"; null where the file holds none.</summary>
    public string? Samples => reading.Samples;

    /// <summary>How many samples the covariance comes from, after binning; null where the file holds none.</summary>
    public int? SampleCount => reading.SampleCount;

    /// <summary>The times used, in the file's unit; empty for a band.</summary>
    public IReadOnlyList<double> Times => reading.Times?.Used ?? [];

    /// <summary>The period, in the file's unit.</summary>
    public double? Period { get; }

    /// <summary>The ellipsoid's χ₀²; null for a box.</summary>
    public double? Chi2 => reading.Chi2;

    /// <summary>Where χ₀² comes from, such as "95% confidence, Hotelling with 225 samples"; null for a box.</summary>
    public string? Chi2Origin => reading.Chi2Origin;

    /// <summary>A name for each input, such as "line 41", "t = 7" or "rho[1] = 1".</summary>
    public IReadOnlyList<string> Labels =>
        field ??= [.. reading.Labels, .. Study is null ? Data.Assumptions.Select(assumption => assumption.ToString()) : []];

    /// <summary>The width of each input of a band, or null where it has none; empty for a correlator.</summary>
    public IReadOnlyList<double?> Widths => reading.Widths;

    /// <summary>What was done to the file's numbers, in short phrases: samples, times, scale, unit and the like.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>Doubts about the data that the user should see, each in full sentences.</summary>
    public IReadOnlyList<string> Warnings => field ??= [.. UnspeltWarnings.Select(Spelling.Flags.Spell)];

    /// <summary>
    /// For data that no non-negative spectrum fits: says what the data show of the cause, and what to try, in a
    /// sentence or two for each. The data stay as they are. Empty where a spectrum fits.
    /// </summary>
    public IReadOnlyList<string> Advise() => [.. UnspeltAdvice().Select(Spelling.Flags.Spell)];

    /// <summary>What a study file says to bound, with any continuum limit; null where it does not say, and for other files.</summary>
    /// <exception cref="InputException">The keys that state it are bad.</exception>
    public Quantity? Quantity => Keys is { } keys && StatedQuantity.IsIn(keys) ? Completed(StatedQuantity.Of(keys, Sets)) : null;

    /// <summary>The values of x that a study file gives; otherwise empty.</summary>
    /// <exception cref="InputException">The key that states them is bad.</exception>
    public IReadOnlyList<double> At => Keys?[Option.At] is { } text ? Centers.Parse(text) : [];

    /// <summary>Null unless the data are a study's.</summary>
    internal StudyFile? Study { get; }

    /// <summary>The data sets of a study; otherwise empty.</summary>
    internal IReadOnlyList<StatedSet> Sets { get; } = [];

    /// <summary>Each of those as it was read, or else this data set alone.</summary>
    internal IReadOnlyList<DataSet> Parts { get; }

    /// <summary>Those that one data set was read with.</summary>
    internal ReadOptions Options => options;

    /// <summary>Understands the numbers that were read anew, with another spacing or scale in the options of each part.</summary>
    internal Func<IReadOnlyList<ReadOptions>, DataSet> Changed { get; init; } = null!;

    /// <summary>A line on each data set of a study.</summary>
    internal IReadOnlyList<string> SetNotes { get; } = [];

    /// <summary>How single intervals split a mean; null for other data.</summary>
    internal string? Split => reading.Seed is not { } seed ? null
        : Study is null ? $"the mean was split by adding Gaussian noise, with the seed {seed:x16} that its values fix"
        : "each mean was split by adding Gaussian noise, with a seed that the values fix";

    /// <summary>What the data were reduced from, for a study to join with others. Null for hard limits.</summary>
    internal MeasuredSet? Set => reading.Set;

    internal IReadOnlyList<string> UnspeltWarnings { get; }

    internal Func<IReadOnlyList<string>> UnspeltAdvice { get; }

    private Request? Keys => Study?.Under(new([], []));

    private IEnumerable<string> RegionNotes => new[] { Split, Chi2Origin is { } why ? $"χ² limit: {why}" : null }.OfType<string>();

    /// <summary>The format, and the data that were read.</summary>
    public override string ToString() => $"{Format}: {Data}";

    /// <summary>The quantity, with the element or the projection of the options in each term of a matrix that names none.</summary>
    internal Quantity Completed(Quantity quantity) =>
        Study is null ? StatedQuantity.WithComponent(quantity, _ => true, options, Data.Measures[0].Size) : StatedQuantity.WithComponents(quantity, Sets, Data);

    /// <summary>Signs that the data are not in the units that the quantity needs.</summary>
    internal IEnumerable<string> Doubts(Quantity quantity) => Study is null
        ? StatedQuantity.Doubts(quantity, Measure.DefaultSet, options)
        : Sets.SelectMany(set => StatedQuantity.Doubts(quantity, set.Name, set.Options).Select(set.Says));

    private string InOneLine()
    {
        var files = Sources.Count > 2 ? $"{Sources[0].Name} and {Sources.Count - 1} more files" : string.Join(", ", Sources.Select(source => source.Name));
        string?[] notes = [$"{files} ({Format})", reading.UnsplitSamples, .. choices, Times.Count > 0 && Period is null ? "no period" : null];
        return string.Join("; ", notes.OfType<string>());
    }
}
