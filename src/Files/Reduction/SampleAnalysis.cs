namespace Spectral.Kernels.Files;

/// <summary>Hands samples to the core's statistics, and says in the file's terms what comes back.</summary>
internal sealed class SampleAnalysis(SampleTable table, ReadOptions options)
{
    private readonly TimeChoice times = new(table, canFold: true, options);
    private readonly SampleKind kind = options.Samples ?? SampleKind.Raw;
    private readonly int bin = options.Bin ?? 1;

    public static Reading Read(SampleTable table, ReadOptions options) =>
        table.Ensembles is [{ Chains: [{ Count: 1 }] }]
            ? throw new InputException(
                $"{table.Name}: it holds one sample, or a mean without its errors. Give more configurations; "
                    + $"or, for a mean, {Option.Covariance}, {Option.ErrorFile}, {Option.Error} or a column named error."
                    + (table.Spare is { } spare ? $" If column {spare} holds the errors, give {Option.Columns.Is($"error={spare}")}." : "")
            )
            : new SampleAnalysis(table, options).Read();

    private Reading Read()
    {
        RefuseBlankSamples();
        var samples = Samples(chain => chain.Values, table.Center, [.. table.ExternalErrors]);
        var measured = Measured.NewSamples(samples);
        var premises = new Premises(table.Name, times, measured, options);
        var regions = premises.Regions();
        InputException? Explain(Fault fault) =>
            fault is Fault.NotFinite missing ? Missing(missing, measured)
            : Remedy(fault) is { } remedy ? regions.Refusal(fault, measured, $" {remedy}")
            : null;
        var reading = regions.Reduce(measured, times.Folds, Explain);
        var imaginary = table.Chains.All(chain => chain.Imaginary is not null) ? Samples(chain => chain.Imaginary!, null, []) : null;
        return new SampleWarnings(table, times, samples, options).AddTo(reading, imaginary) with
        {
            Times = times,
            Premises = premises,
            Samples = Describe(reading.HeldBin),
            UnsplitSamples = Describe(heldBin: 1),
            SampleCount = samples.Count(bin),
        };
    }

    private SampleSet Samples(Func<Chain, double[]> part, double[]? center, ExternalError[] externalErrors) =>
        new(
            kind switch
            {
                SampleKind.Raw => Sampling.Raw,
                SampleKind.Jackknife => Sampling.Jackknife,
                _ => Sampling.Bootstrap,
            },
            table.Width,
            [.. table.Ensembles.Select(ensemble => ensemble.Chains.Select(chain => new Replica(part(chain), chain.Count, [.. chain.Numbers ?? []])).ToArray())],
            center,
            externalErrors
        );

    private void RefuseBlankSamples()
    {
        foreach (var chain in table.Chains)
        {
            for (var k = 0; k < chain.Count && table.Width > 1; k++)
            {
                if (!chain.Values.AsSpan(k * table.Width, table.Width).ContainsAnyExcept(0.0))
                {
                    throw new InputException(
                        $"{chain.Place(k, 0)}: the sample is zero at every time, as one never filled in would be. Remove it."
                    );
                }
            }
        }
    }

    private string? Remedy(Fault fault) => fault switch
    {
        Fault.TooFewSamples { count: var count } => ForTooFew(count),
        Fault.ShortChain { tau: null } => bin > 1 ? $"{Option.Interval.Is("single")} needs no {Option.Bin}." : $"Give more configurations, or leave out {Option.Interval.Is("single")}.",
        Fault.ShortChain => "Give a longer chain.",
        Fault.NoVariance => $"Leave that time out with {Option.Times}.",
        Fault.Dependent =>
            $"Samples may be repeated, or symmetric in time and in need of {Option.Period}. Otherwise end {Option.Times} before it, or use {Option.SvdCut}.",
        Fault.SameConfigurations =>
            "If they are sources on one configuration, average them first. If they are different correlators or copies, keep one.",
        _ => null,
    };

    private string ForTooFew(int count)
    {
        var canSplit = count >= SplitModule.FewestSamples && kind != SampleKind.Bootstrap;
        var most = Math.Max(1, count / 2) / times.RowsPerTime;
        var single = Option.Interval.Is("single");
        var fewer =
            count < 2 ? $"Use {(bin > 1 ? $"a smaller {Option.Bin}" : "more configurations")}."
            : table.Operators > 1 ? $"Use far fewer values than that, with {Option.Operators} and {(most > 0 ? times.Fewer(most) : Option.Times)}."
            : $"Use far fewer times than that, as in {times.Fewer(Math.Max(1, most))}{(bin > 1 ? $", or a smaller {Option.Bin}" : "")}.";
        return fewer
            + (canSplit ? $" Or let each row hold by itself, with all the times: {(table.Operators > 1 ? "try " : "")}{single}." : "")
            + (options.SvdCut > 0 ? $" With a {Option.Chi2} of your own, {Option.SvdCut} admits them, at no known confidence." : "");
    }

    private InputException Missing(Fault.NotFinite missing, Measured measured)
    {
        var place = missing.replica < 0 ? table.Name : table.Chains.ElementAt(missing.replica).Place(missing.sample, missing.column);
        var used = times.TimeOf(times.Folds[missing.index].Column).Text();
        var half = times.TimeOf(missing.column).Text() == used ? "" : $", the other half of {used},";
        return new(
            $"{place}: time {times.TimeOf(missing.column).Text()}{times.OfElement(missing.column)}{half} is missing, NaN or infinite. "
                + $"Restore it, or leave time {used} out with {Option.Times}."
                + (WholeTimes(measured) is { } range ? $" To use the times that lack nothing, try {range}." : "")
        );
    }

    /// <summary>The option that chooses the times used at which no number is missing; null unless they are evenly spaced.</summary>
    private Given? WholeTimes(Measured measured)
    {
        var points = Diagnostics.folded(measured, 1, times.Folds).Chunk(times.RowsPerTime).ToArray();
        double[] whole = [.. times.Used.Where((_, i) => Array.TrueForAll(points[i], point => double.IsFinite(point.Sigma)))];
        return whole is [var first, var second, ..] && whole.Index().All(time => Folding.sameTime(time.Item, first + time.Index * (second - first)))
            ? Option.Times.Is(new TimeRange(first, whole[^1], second - first == 1 ? null : second - first))
            : null;
    }

    private string Describe(int heldBin)
    {
        var chains = table.Chains.ToList();
        var (total, bins) = (chains.Sum(chain => chain.Count), chains.Sum(chain => chain.Count / bin));
        var text =
            $"{total} "
            + $"{kind switch { SampleKind.Raw => "raw", SampleKind.Jackknife => "jackknife", _ => "bootstrap" }} "
            + "samples";
        text +=
            table.Ensembles.Count > 1 ? $" of {table.Ensembles.Count} ensembles"
            : chains.Count > 1 ? $" of {chains.Count} replicas"
            : "";
        text += bin > 1 ? $", in {bins} bins of {bin}" : "";
        text += total > bins * bin ? $" ({total - bins * bin} left out at the end)" : "";
        text += heldBin > 1 ? $", held out in bins of up to {heldBin * bin}" : "";
        text +=
            table.ExternalErrors.Count > 0 ? $", with {Wording.Count(table.ExternalErrors.Count, "external error")}" : "";
        text += chains.Exists(chain => chain.Imaginary is not null) ? ", real part" : "";
        return times.IsFolded ? $"{text}, folded" : text;
    }
}
