namespace Spectral.Kernels.Files;

/// <summary>
/// From samples to an ellipsoid: choose the times, fold, bin, and estimate the mean and its covariance.
/// </summary>
internal sealed class SampleAnalysis
{
    private readonly SampleTable table;
    private readonly ReadOptions options;
    private readonly TimeChoice times;
    private readonly SampleKind kind;
    private readonly int bin;

    private SampleAnalysis(SampleTable table, ReadOptions options)
    {
        (this.table, this.options, kind, bin) = (table, options, options.Samples ?? SampleKind.Raw, options.Bin ?? 1);
        var stored = table.Times ?? new double[table.Width];
        for (var column = 0; table.Times is null && column < stored.Length; column++)
        {
            stored[column] = (double)(options.FirstTime ?? 0) + column;
        }

        times = new(table.Name, stored, canFold: true, options, areAssumed: table.Times is null && options.FirstTime is null);
    }

    public static Reading Read(SampleTable table, ReadOptions options)
    {
        if (table.Ensembles is [{ Chains: [{ Count: 1 }] }])
        {
            throw new InputException(
                $"{table.Name}: it holds one sample, or a mean without its errors. Give more configurations; "
                    + "or, for a mean, --covariance or a column named error."
            );
        }

        SampleDiagnostics.RefuseTransposed(table);
        return new SampleAnalysis(table, options).Read();
    }

    private Reading Read()
    {
        var count = CountSamples();
        var size = times.Used.Length;
        var mean = table.Center is { } center ? FoldCenter(center) : new double[size];
        var covariance = new double[size, size];
        var sampling = kind switch
        {
            SampleKind.Raw => Sampling.Raw,
            SampleKind.Jackknife => Sampling.Jackknife,
            _ => Sampling.Bootstrap,
        };
        var diagnostics = new SampleDiagnostics(table, times, sampling, options);
        foreach (var ensemble in table.Ensembles)
        {
            var folded = ensemble.Chains.Select(FoldChain).ToArray();
            var binned = Array.ConvertAll(folded, chain => Statistics.bin(bin, chain));
            var samples = binned.SelectMany(chain => chain).ToArray();
            var own = Statistics.mean(samples);

            // A stated centre moves only by what the samples left out of the last bins had added to it.
            var counted = table.Center is null
                ? new double[size]
                : Statistics.mean([.. folded.SelectMany(chain => chain)]);
            for (var i = 0; i < size; i++)
            {
                mean[i] += own[i] - counted[i];
            }

            Add(covariance, Statistics.covariance(sampling, samples));
            diagnostics.MeasureAutocorrelation(binned);
        }

        AddExternalErrors(covariance);
        CheckVariances(covariance);
        diagnostics.Examine(mean, covariance, count);
        var regions = new Regions(table.Name, times.Inputs(), times.Labels(), options);
        return regions.Ellipsoid(mean, covariance, kind == SampleKind.Bootstrap ? null : count, Singular) with
        {
            Times = times,
            Samples = Describe(),
            SampleCount = count,
            LooksResampled = diagnostics.LooksResampled,
            BetterBin = diagnostics.BetterBin,
            Warnings = diagnostics.Warnings,
        };
    }

    /// <summary>
    /// The samples of the smallest ensemble, after binning: a sum of covariances is known no worse than that.
    /// </summary>
    private int CountSamples()
    {
        var count = int.MaxValue;
        foreach (var ensemble in table.Ensembles)
        {
            count = Math.Min(count, ensemble.Chains.Sum(chain => chain.Count / bin));
        }

        // A cut or a second source can make the matrix regular, but then no quantile is known for it.
        var mayBeRegular =
            options.Chi2 is not null && (options.SvdCut > 0 || table.Ensembles.Count + table.ExternalErrors.Count > 1);
        if (count > times.Used.Length || (mayBeRegular && count > 1))
        {
            return count;
        }

        var held =
            Words.Count(count, bin > 1 ? "bin" : "sample")
            + (table.Ensembles.Count > 1 ? " in its smallest ensemble" : "");
        var fewer = times.Option(times.Used[..Math.Max(1, count / 2)]);
        throw new InputException(
            $"{table.Name}: with {held}, the covariance of {Words.Count(times.Used.Length, "time")} is singular. "
                + $"Use far fewer times than that, as in --times {fewer}{(bin > 1 ? ", or a smaller --bin" : "")}."
                + (options.SvdCut > 0 ? " With a --chi2 of your own, --svd-cut admits them, at no known confidence." : "")
        );
    }

    private double[] FoldCenter(double[] center)
    {
        CheckFinite(center, 0, _ => table.Name);
        return Folding.sample(times.Folds, center, 0);
    }

    private double[][] FoldChain(Chain chain)
    {
        var rows = new double[chain.Count][];
        for (var k = 0; k < chain.Count; k++)
        {
            var sample = k;
            CheckFinite(chain.Values, k * table.Width, column => chain.Place(sample, column));
            rows[k] = Folding.sample(times.Folds, chain.Values, k * table.Width);
            if (table.Width > 1 && !chain.Values.AsSpan(k * table.Width, table.Width).ContainsAnyExcept(0.0))
            {
                throw new InputException(
                    $"{chain.Place(k, 0)}: the sample is zero at every time, as one never filled in would be. "
                        + "Remove it."
                );
            }
        }

        return rows;
    }

    private void CheckFinite(double[] values, int offset, Func<int, string> place)
    {
        foreach (var fold in times.Folds)
        {
            var column = double.IsFinite(values[offset + fold.Column]) ? fold.Mirror : fold.Column;
            if (!double.IsFinite(values[offset + column]))
            {
                var used = times.Stored[fold.Column].Text();
                var half = column == fold.Column ? "" : $", the other half of {used},";
                throw new InputException(
                    $"{place(column)}: time {times.Stored[column].Text()}{half} is missing, NaN or infinite. "
                        + $"Restore it, or leave time {used} out with --times."
                );
            }
        }
    }

    private static void Add(double[,] sum, double[,] term)
    {
        for (var i = 0; i < sum.GetLength(0); i++)
        {
            for (var j = 0; j < sum.GetLength(1); j++)
            {
                sum[i, j] += term[i, j];
            }
        }
    }

    /// <summary>Adds GᵀΣG for each source, with its gradients G folded like samples.</summary>
    private void AddExternalErrors(double[,] covariance)
    {
        var size = times.Used.Length;
        foreach (var source in table.ExternalErrors)
        {
            var gradients = Array.ConvertAll(source.Gradients, FoldCenter);
            for (var a = 0; a < gradients.Length; a++)
            {
                var product = new double[size];
                for (var b = 0; b < gradients.Length; b++)
                {
                    for (var j = 0; j < size; j++)
                    {
                        product[j] += source.Covariance[a * gradients.Length + b] * gradients[b][j];
                    }
                }

                for (var entry = 0; entry < size * size; entry++)
                {
                    covariance[entry / size, entry % size] += gradients[a][entry / size] * product[entry % size];
                }
            }
        }
    }

    private void CheckVariances(double[,] covariance)
    {
        for (var i = 0; i < times.Used.Length; i++)
        {
            if (covariance[i, i] <= 0)
            {
                throw new InputException(
                    $"{table.Name}: the samples do not vary at time {times.Used[i].Text()}, "
                        + "so the covariance is not positive definite. Leave that time out with --times."
                );
            }
        }
    }

    private InputException Singular(int index) =>
        new(
            $"{table.Name}: the covariance is not positive definite: in these samples time {times.Used[index].Text()} "
                + "follows from the earlier times. "
                + "Samples may be repeated, or symmetric in time and in need of --period. "
                + "Otherwise end --times before it, or use --svd-cut."
        );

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
            table.ExternalErrors.Count > 0 ? $", with {Words.Count(table.ExternalErrors.Count, "external error")}" : "";
        text += chains.Exists(chain => chain.Imaginary is not null) ? ", real part" : "";
        return times.IsFolded ? $"{text}, folded" : text;
    }
}
