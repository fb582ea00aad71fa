namespace Spectral.Kernels.Files;

/// <summary>Looks for signs that samples are not what they were read as, so that their errors are too small.</summary>
internal sealed class SampleDiagnostics(SampleTable table, TimeChoice times, Sampling sampling, ReadOptions options)
{
    /// <summary>Single configurations scatter by more than this share of their value; means of many by less.</summary>
    private const double LeastRawScatter = 0.01;

    /// <summary>Below this τ_int the errors are too small by less than a tenth.</summary>
    private const double HarmlessTime = 0.6;

    /// <summary>A bin of this many τ_int leaves the errors too small by about a tenth.</summary>
    private const double BinsPerTime = 5;

    private const double FalseAlarms = 1e-3;

    /// <summary>This share of repeated samples makes the errors too small by about as much.</summary>
    private const double HarmlessRepeats = 0.02;

    /// <summary>Neighbouring times share a cache line, so they are taken from a long chain together.</summary>
    private const int TimesAtOnce = 16;

    private double longestTime;
    private int slowest;

    public List<string> Warnings { get; } = [];

    public bool LooksResampled { get; private set; }

    public int? BetterBin { get; private set; }

    /// <summary>Refuses rows whose size changes smoothly by large factors while the columns are all alike.</summary>
    public static void RefuseTransposed(SampleTable table)
    {
        if (
            table
            is not
            {
                Center: null,
                Width: > 2,
                Ensembles: [{ Chains: [{ Count: > 3 and <= 2 * Limits.Values } chain] }]
            }
        )
        {
            return;
        }

        // The mean logarithm of each row, and of each column.
        var (rows, columns) = (new double[chain.Count], new double[table.Width]);
        for (var entry = 0; entry < chain.Count * table.Width; entry++)
        {
            var size = Math.Log(Math.Abs(chain.Values[entry])) is var log && double.IsFinite(log) ? log : 0;
            rows[entry / table.Width] += size / table.Width;
            columns[entry % table.Width] += size / chain.Count;
        }

        var steps = 0.0;
        for (var row = 1; row < rows.Length; row++)
        {
            steps += Math.Abs(rows[row] - rows[row - 1]);
        }

        // A correlator falls, and may rise again: so its steps add up to at most twice its range, and noise.
        var range = rows.Max() - rows.Min();
        if (range > 1 && range > 4 * (columns.Max() - columns.Min()) && steps < 3 * range)
        {
            throw new InputException(
                $"{table.Name}: the values change from row to row as a correlator does with time, "
                    + "and hardly along a row. "
                    + "Transpose them: a row for each sample, and a column for each time."
            );
        }
    }

    /// <summary>Takes the chains of one ensemble, folded and binned.</summary>
    public void MeasureAutocorrelation(double[][][] chains)
    {
        // Bootstrap samples are drawn independently, whatever the chain was like.
        if (options.Samples == SampleKind.Bootstrap)
        {
            return;
        }

        for (var first = 0; first < times.Used.Length; first += TimesAtOnce)
        {
            var count = Math.Min(TimesAtOnce, times.Used.Length - first);
            var columns = Array.ConvertAll(chains, chain => Columns(chain, first, count));
            for (var i = 0; i < count; i++)
            {
                var time = Statistics.autocorrelationTime(Array.ConvertAll(columns, chain => chain[i]));
                (longestTime, slowest) = time > longestTime ? (time, first + i) : (longestTime, slowest);
            }
        }
    }

    public void Examine(double[] mean, double[,] covariance, int count)
    {
        WarnOfAutocorrelation(count);
        WarnOfResampling(mean, covariance, count);
        WarnOfImaginaryPart(covariance);
        WarnOfAsymmetry(covariance);
        WarnOfRepeats();
        if (times.MayStartAtOne)
        {
            Warnings.Add(
                $"{table.Name}: its {table.Width} columns were taken as times 0 to {table.Width - 1}, but folded data "
                    + $"often run from 1 to {table.Width}. Say which: --first-time 0 or --first-time 1."
            );
        }

        if (options is { Samples: SampleKind.Bootstrap, Chi2: null })
        {
            Warnings.Add(
                $"{table.Name}: bootstrap samples do not tell the number of configurations, "
                    + "so χ₀² takes their covariance as exact and is too small "
                    + "unless configurations far outnumber times. Give raw or jackknife samples, or a larger --chi2."
            );
        }

        if (count <= times.Used.Length)
        {
            Warnings.Add(
                $"{table.Name}: {count} samples cannot determine the covariance of {times.Used.Length} times, "
                    + "so no confidence is known for this --chi2."
            );
        }
    }

    private static double[][] Columns(double[][] samples, int first, int count)
    {
        var columns = new double[count][];
        for (var i = 0; i < count; i++)
        {
            columns[i] = new double[samples.Length];
        }

        for (var k = 0; k < samples.Length; k++)
        {
            for (var i = 0; i < count; i++)
            {
                columns[i][k] = samples[k][first + i];
            }
        }

        return columns;
    }

    private void WarnOfAutocorrelation(int count)
    {
        if (longestTime < HarmlessTime)
        {
            return;
        }

        var factor = (int)Math.Ceiling(BinsPerTime * longestTime);
        var remedy = "Bin the configurations before resampling.";
        if (options.Samples is null or SampleKind.Raw)
        {
            BetterBin = factor * (options.Bin ?? 1);
            var bins = count / factor;
            var fewer = bins > times.Used.Length ? "" : $", with fewer --times than its {Words.Count(bins, "bin")}";
            remedy = $"Try --bin {BetterBin}{fewer}.";
        }

        Warnings.Add(
            $"{table.Name}: the {(options.Bin > 1 ? "bins" : "samples")} are autocorrelated (τ_int ≈ "
                + $"{Math.Round(longestTime, 1).Text()} at t = {times.Used[slowest].Text()}), "
                + "so the errors are probably too small, by a factor of up to "
                + $"{Math.Round(Math.Sqrt(2 * longestTime), 1).Text()}. {remedy}"
        );
    }

    private void WarnOfResampling(double[] mean, double[,] covariance, int count)
    {
        if (options.Samples is not null || table.Center is not null)
        {
            return;
        }

        var (narrow, widest) = (0, 0.0);
        for (var i = 0; i < mean.Length; i++)
        {
            var scatter = Math.Sqrt(covariance[i, i] * count * (options.Bin ?? 1)) / Math.Abs(mean[i]);
            (narrow, widest) = scatter < LeastRawScatter ? (narrow + 1, Math.Max(widest, scatter)) : (narrow, widest);
        }

        var isNarrow = 2 * narrow > mean.Length;
        var words = $"{Path.GetFileName(table.Name)} {table.Tag}".ToLowerInvariant().Split(' ', '.', '_', '-', '/');
        var isNamedSo = Array.Exists(words, word =>
            word is "jk" or "jkn" or "bs"
            || word.StartsWith("jack", StringComparison.Ordinal)
            || word.StartsWith("boot", StringComparison.Ordinal)
        );
        LooksResampled = isNarrow || isNamedSo;
        if (LooksResampled)
        {
            var sign = isNarrow
                ? $"at most times they scatter by {(100 * widest).Rough()}% or less"
                : "the name says so";
            Warnings.Add(
                $"{table.Name}: the samples look resampled ({sign}) but were read as raw, "
                    + "which would make the errors far too small. "
                    + "Say what they are: --samples jackknife, --samples bootstrap or --samples raw."
            );
        }
    }

    /// <summary>A sample that repeats the one before it is a rejected update, and counts as autocorrelation.</summary>
    private void WarnOfRepeats()
    {
        var (seen, repeats, total) = (new HashSet<long>(), 0, 0);
        foreach (var chain in table.Width > 3 && table.Ensembles is [var only] ? only.Chains : [])
        {
            var previous = 0L;
            for (var k = 0; k < chain.Count; k++, total++)
            {
                var hash = 0L;
                foreach (var value in chain.Values.AsSpan(k * table.Width, table.Width))
                {
                    hash = unchecked(long.RotateLeft(hash, 23) * 1_000_003 + BitConverter.DoubleToInt64Bits(value));
                }

                repeats += seen.Add(hash) || hash == previous ? 0 : 1;
                previous = hash;
            }
        }

        if (repeats > HarmlessRepeats * total)
        {
            Warnings.Add(
                $"{table.Name}: {repeats} of the {total} samples repeat earlier ones, so the errors are too small. "
                    + "Remove them: a file may have been joined to itself."
            );
        }
    }

    private void WarnOfImaginaryPart(double[,] covariance)
    {
        var chains = table.Chains.Where(chain => chain.Imaginary is not null).ToList();
        if (FindSignal(chains, covariance, (chain, row, fold) => chain.Imaginary![row + fold.Column]) is { } signal)
        {
            Warnings.Add(
                $"{table.Name}: the imaginary part is not noise: at t = {signal.Time.Text()} it is {signal.Size}. "
                    + "Only the real part was used. Check the correlator's phase."
            );
        }
    }

    /// <summary>Times that are off by one fold into a cosh that still fits, but with the wrong weights.</summary>
    private void WarnOfAsymmetry(double[,] covariance)
    {
        var chains = times.IsFolded && table.Ensembles is [var only] ? only.Chains : [];
        if (
            FindSignal(chains, covariance, (chain, row, fold) =>
                chain.Values[row + fold.Column] - chain.Values[row + fold.Mirror]
            ) is
            { } signal
        )
        {
            Warnings.Add(
                $"{table.Name}: the halves that were folded differ: C(t) − C(T − t) is {signal.Size} at t = "
                    + $"{signal.Time.Text()}. "
                    + "Check --period and --first-time, and that the correlator is symmetric in time."
            );
        }
    }

    /// <summary>
    /// The first time at which what should be noise is not, and is more than rounding beside the real error.
    /// </summary>
    private Signal? FindSignal(IReadOnlyList<Chain> chains, double[,] covariance, Func<Chain, int, Fold, double> noise)
    {
        var count = chains.Sum(chain => chain.Count);
        if (count < 2)
        {
            return null;
        }

        var limit =
            2
            * Math.Max(0.5, longestTime)
            * (options.Bin ?? 1)
            * Confidence.hotelling(1 - FalseAlarms / times.Used.Length, 1, count);
        var series = new double[count][];
        for (var i = 0; i < times.Used.Length; i++)
        {
            var next = 0;
            foreach (var chain in chains)
            {
                for (var k = 0; k < chain.Count; k++)
                {
                    (series[next++] ??= new double[1])[0] = noise(chain, k * table.Width, times.Folds[i]);
                }
            }

            var (mean, variance) = (Statistics.mean(series)[0], Statistics.covariance(sampling, series)[0, 0]);
            if (mean * mean > limit * variance && mean * mean > 0.01 * covariance[i, i])
            {
                return new(times.Used[i], $"{mean.Rough()} ± {Math.Sqrt(variance).Rough()}");
            }
        }

        return null;
    }

    private sealed record Signal(double Time, string Size);
}
