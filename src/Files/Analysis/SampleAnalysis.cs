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
                    + "or, for a mean, --covariance or a column named error."
                    + (table.Spare is { } spare ? $" If column {spare} holds the errors, give --columns error={spare}." : "")
            )
            : new SampleAnalysis(table, options).Read();

    private Reading Read()
    {
        RefuseBlankSamples();
        var samples = Samples(chain => chain.Values, table.Center, [.. table.ExternalErrors]);
        var premises = new Premises(table.Name, times, Measured.NewSamples(samples), options);
        var reading = options.Interval == IntervalKind.Single
            ? premises.Regions().HeldOut(Measured.NewSamples(samples), times.Folds, Explain)
            : premises.Regions().Ellipsoid(Measured.NewSamples(samples), times.Folds, Explain);
        var imaginary = table.Chains.All(chain => chain.Imaginary is not null) ? Samples(chain => chain.Imaginary!, null, []) : null;
        return new SampleWarnings(table, times, samples, options).AddTo(reading, imaginary) with
        {
            Times = times,
            Premises = premises,
            Samples = Describe(),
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
            [.. table.Ensembles.Select(ensemble => ensemble.Chains.Select(chain => new Replica(part(chain), chain.Count)).ToArray())],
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

    private InputException? Explain(Fault fault) =>
        fault switch
        {
            Fault.TooFewSamples { count: var count } => TooFew(count),
            Fault.ShortChain { count: var count, tau: null } => new(
                $"{table.Name}: --interval single cuts the chain in two, and {Held(count)} cannot be cut. It needs "
                    + $"{SplitModule.FewestSamples} or more, in replicas of 5 or more{(bin > 1 ? ". It needs no --bin" : "")}."
            ),
            Fault.ShortChain { count: var count, tau.Value: var tau } => new(
                $"{table.Name}: a chain of {count} samples is too short for its autocorrelation (τ_int ≈ {tau.Rough()} "
                    + "or more), so its error cannot be found. Give a longer chain."
            ),
            Fault.NotFinite missing => Missing(missing),
            Fault.NoVariance { index: var i } => new(
                $"{table.Name}: the samples do not vary at time {times.Used[i].Text()}, "
                    + "so the covariance is not positive definite. Leave that time out with --times."
            ),
            Fault.Dependent { index: var i } => new(
                $"{table.Name}: the covariance is not positive definite: in these samples time {times.Used[i].Text()} "
                    + "follows from the earlier times. Samples may be repeated, or symmetric in time and in need of --period. "
                    + "Otherwise end --times before it, or use --svd-cut."
            ),
            _ => null,
        };

    private string Held(int count) =>
        Wording.Count(count, bin > 1 ? "bin" : "sample") + (table.Ensembles.Count > 1 ? " in its smallest ensemble" : "");

    private InputException TooFew(int count)
    {
        var canSplit = count >= SplitModule.FewestSamples && kind != SampleKind.Bootstrap;
        var fewer = times.Option(times.Used[..Math.Max(1, count / 2)]);
        return new(
            $"{table.Name}: with {Held(count)}, the covariance of {Wording.Count(times.Used.Length, "time")} is singular. "
                + (count < 2 ? $"Use {(bin > 1 ? "a smaller --bin" : "more configurations")}." : $"Use far fewer times than that, as in --times {fewer}{(bin > 1 ? ", or a smaller --bin" : "")}.")
                + (canSplit ? " Or let each row hold by itself, with all the times: --interval single." : "")
                + (options.SvdCut > 0 ? " With a --chi2 of your own, --svd-cut admits them, at no known confidence." : "")
        );
    }

    private InputException Missing(Fault.NotFinite missing)
    {
        var place = missing.replica < 0 ? table.Name : table.Chains.ElementAt(missing.replica).Place(missing.sample, missing.column);
        var used = times.Used[missing.index].Text();
        var half = missing.column == times.Folds[missing.index].Column ? "" : $", the other half of {used},";
        return new(
            $"{place}: time {times.Stored[missing.column].Text()}{half} is missing, NaN or infinite. "
                + $"Restore it, or leave time {used} out with --times."
        );
    }

    private string Describe()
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
        text +=
            table.ExternalErrors.Count > 0 ? $", with {Wording.Count(table.ExternalErrors.Count, "external error")}" : "";
        text += chains.Exists(chain => chain.Imaginary is not null) ? ", real part" : "";
        return times.IsFolded ? $"{text}, folded" : text;
    }
}
