namespace Spectral.Kernels.Files;

/// <summary>
/// Whether a table that was read as samples by times has its times down the rows. Sizes change in an orderly way with
/// time, and by chance from sample to sample, so the mean logarithms of the rows are held against those of the columns.
/// </summary>
internal sealed class Orientation
{
    /// <summary>A correlator falls, and may rise again, so its steps add up to twice its range. This adds noise.</summary>
    private const double StepsPerRange = 3;

    /// <summary>A time, a mean and an error may stand before the samples.</summary>
    private const int LeadingColumns = 3;

    /// <summary>Of the variance of a correlator's logarithm, at least this share is orderly.</summary>
    private const double OrderlyShare = 1.0 / 3;

    /// <summary>An orderly variance above this, and this many times that of the columns, is no drift of a chain.</summary>
    private const double LargestDrift = 0.05, RowsOverColumns = 4;

    /// <summary>Columns that fall this many times in a row, or all of them, each time by less than this factor, are times.</summary>
    private const int FallsInARow = 5, SteepestFall = 10;

    /// <summary>A stored mean is this near to that of its samples, as shares of their scatter and of its own size.</summary>
    private const double MeanMiss = 0.01, MeanRounding = 1e-5;

    private readonly Chain chain;
    private readonly int width;

    public Orientation(SampleTable table, Chain chain)
    {
        (this.chain, width) = (chain, table.Width);
        if (chain.Count is <= 3 or > 2 * Caps.Values)
        {
            return;
        }

        var isIndexed = table is { Skipped: > 0, Tag: null };
        var timeColumns = !isIndexed && Ambiguity.RisesEvenly(chain.Column(width, 0)) ? 1 : 0;
        var hasTimes = isIndexed || timeColumns > 0;
        var firstSample = hasTimes && width > 2 * LeadingColumns ? AfterMean(timeColumns) : null;
        Remedy =
            hasTimes && width > 2
                ? $"If column 1 is the time and the samples start at column {table.Skipped + (firstSample ?? timeColumns) + 1}, "
                    + $"give {Option.Columns.Is($"time=1,sample={table.Skipped + (firstSample ?? timeColumns) + 1}:")}."
            : width == 2
                ? $"If the two columns are its real and imaginary parts, give {Option.Axes.Is("time,0")}. Otherwise say what they are with {Option.Axes} or {Option.Columns}."
            : $"If each column is a sample, give {Option.Axes.Is("time,sample")}. If the samples start at column 3, give {Option.Columns.Is("sample=3:")}.";

        var (rows, columns) = Profiles(width > 2 * LeadingColumns + 1 ? LeadingColumns : 0);
        var orderly = Variance(rows) - Math.Min(Roughness(rows, 1), Roughness(rows, 2));
        var isOrderly = width > 3 && orderly > Math.Max(Variance(columns), OrderlyShare * Variance(rows));
        var isStrong = width > 3
            ? isOrderly && orderly > Math.Max(LargestDrift, RowsOverColumns * Variance(columns))
            : chain.Count > 2 * width && IsLikeCorrelator(chain.Column(width, width - 2));
        IsPossible = isOrderly || isStrong;
        IsCertain = firstSample is not null || (isStrong && !FallsAlongTheRows());
    }

    public bool IsCertain { get; }

    /// <summary>Sound tables can look so too: those of few times, or of a chain that drifts.</summary>
    public bool IsPossible { get; }

    /// <summary>How to say that the times run down the rows.</summary>
    public string Remedy { get; } = "";

    /// <summary>Whether values fall by a large factor: smoothly, or from a start far above their noise.</summary>
    public static bool IsLikeCorrelator(double[] values)
    {
        var sizes = Array.ConvertAll(values, LogSize);
        var (median, range) = (sizes.Order().ElementAt(sizes.Length / 2), sizes.Max() - sizes.Min());
        var isSmooth = sizes.Skip(1).Select((size, k) => Math.Abs(size - sizes[k])).Sum() < StepsPerRange * range;
        return sizes.Length > 3 && ((isSmooth && range > 1 && sizes[1] > median + 0.25) || sizes[..3].Min() > median + 1.5);
    }

    private static double LogSize(double value) => Math.Log(Math.Abs(value)) is var log && double.IsFinite(log) ? log : 0;

    private static double Mean(ReadOnlySpan<double> values)
    {
        var sum = 0.0;
        foreach (var value in values)
        {
            sum += value;
        }

        return sum / values.Length;
    }

    private static double Variance(ReadOnlySpan<double> values)
    {
        var (mean, sum) = (Mean(values), 0.0);
        foreach (var value in values)
        {
            sum += (value - mean) * (value - mean);
        }

        return sum / values.Length;
    }

    /// <summary>Half the mean square step, which for noise is its variance. Steps of two pass over an oscillation.</summary>
    private static double Roughness(double[] values, int step)
    {
        var sum = 0.0;
        for (var k = step; k < values.Length; k++)
        {
            sum += (values[k] - values[k - step]) * (values[k] - values[k - step]);
        }

        return sum / (2 * (values.Length - step));
    }

    /// <summary>The mean logarithm of each row and of each column, from this column on.</summary>
    private (double[] Rows, double[] Columns) Profiles(int first)
    {
        var (rows, columns) = (new double[chain.Count], new double[width - first]);
        for (var row = 0; row < rows.Length; row++)
        {
            for (var k = 0; k < columns.Length; k++)
            {
                var size = LogSize(chain.Values[row * width + first + k]);
                (rows[row], columns[k]) = (rows[row] + size / columns.Length, columns[k] + size / rows.Length);
            }
        }

        return (rows, columns);
    }

    private bool FallsAlongTheRows() =>
        width > 2
        && Profiles(0).Columns is var sizes
        && Enumerable.Range(0, Math.Min(width - 1, FallsInARow)).All(k => sizes[k] - sizes[k + 1] is > 0 and var fall && fall < Math.Log(SteepestFall));

    /// <summary>Where the samples start, if this column is their mean in every row. An error may stand between.</summary>
    private int? AfterMean(int column)
    {
        bool IsMeanFrom(int first)
        {
            for (var row = 0; row < chain.Count; row++)
            {
                var samples = chain.Values.AsSpan(row * width + first, width - first);
                var mean = Mean(samples);
                if (!(Math.Abs(chain.Values[row * width + column] - mean) <= MeanMiss * Math.Sqrt(Variance(samples)) + MeanRounding * Math.Abs(mean)))
                {
                    return false;
                }
            }

            return true;
        }

        return IsMeanFrom(column + 1) ? column + 1 : IsMeanFrom(column + 2) ? column + 2 : null;
    }
}
