namespace Spectral.Kernels.Files;

/// <summary>
/// Bare numbers are read as samples by times. This finds the tables that are, or may be, something else.
/// </summary>
internal static class Ambiguity
{
    /// <summary>The digits to which a stored covariance is symmetric.</summary>
    private const double Symmetry = 1e-4;

    /// <summary>A correlator falls, and may rise again, so its steps add up to twice its range. This adds noise.</summary>
    private const double StepsPerRange = 3;

    /// <summary>Sizes that vary this many times more down the rows than along them have time down the rows.</summary>
    private const double RowsOverColumns = 4;

    /// <summary>A constant time 0 is a normalisation only if it is at most this many times the next value.</summary>
    private const double SteepestStart = 100;

    /// <summary>As a share of the step: printed times may be rounded to a few digits.</summary>
    private const double UnevenSteps = 1e-2;

    /// <summary>Refuses a doubtful layout, or adds a warning where sound files look the same.</summary>
    public static SampleTable Examine(SampleTable table, ReadOptions options)
    {
        if (table is not { IsGuessed: true, Width: > 1 and var width, Ensembles: [{ Chains: [{ Count: > 1 } chain] }] })
        {
            return table;
        }

        if (chain.Count == width && IsSymmetric(chain.Values, width))
        {
            throw new InputException(
                $"{table.Name}: the table is square and symmetric, so it is a covariance and not samples. "
                    + "Give the file of values as the data, and this one with --covariance."
            );
        }

        if (HasTimeDownTheRows(chain, width))
        {
            throw new InputException(
                $"{table.Name}: the values change from row to row as a correlator does with time. "
                    + (
                        width == 2
                            ? "If the two columns are its real and imaginary parts, give --axes time,0. "
                                + "Otherwise say what they are with --axes or --columns."
                            : "Say what the table holds: --axes time,sample where each column is a sample, "
                                + "or such as --columns time=1,sample=4: where the samples start at column 4."
                    )
            );
        }

        var warning = table.Times is null && !table.NamesTimeZero ? FirstColumns(table, chain, options) : null;
        warning ??=
            width == 2 && table.HasAxes
                ? "its last axis, of length 2, was taken as two times and not as real and imaginary parts. "
                    + "Confirm or change that with --axes."
                : null;
        return warning is null ? table : table with { Warnings = [.. table.Warnings, $"{table.Name}: {warning}"] };
    }

    /// <summary>
    /// Whether values fall by a large factor, as a correlator does: smoothly, or from a start far above their noise.
    /// </summary>
    public static bool IsLikeCorrelator(double[] values)
    {
        var sizes = Array.ConvertAll(values, LogSize);
        var median = sizes.Order().ElementAt(sizes.Length / 2);
        return sizes.Length > 3
            && ((SmoothRange(sizes) > 1 && sizes[1] > median + 0.25) || sizes[..3].Min() > median + 1.5);
    }

    public static bool RisesEvenly(double[] values) =>
        values.Length > 3
        && values[1] - values[0] is > 0 and var step
        && Enumerable.Range(1, values.Length - 1).All(k => Math.Abs(values[k] - values[k - 1] - step) < UnevenSteps * step);

    /// <summary>Whether a few values take turns, three times or more, as labels do.</summary>
    public static bool Cycles(double[] values) =>
        Array.IndexOf(values, values[0], 1) is > 1 and var period
        && 3 * period <= values.Length
        && values.AsSpan(period).SequenceEqual(values.AsSpan(..^period));

    private static double LogSize(double value) => Math.Log(Math.Abs(value)) is var log && double.IsFinite(log) ? log : 0;

    private static double SmoothRange(double[] sizes)
    {
        var steps = 0.0;
        for (var k = 1; k < sizes.Length; k++)
        {
            steps += Math.Abs(sizes[k] - sizes[k - 1]);
        }

        var range = sizes.Max() - sizes.Min();
        return sizes.Length > 3 && steps < StepsPerRange * range ? range : 0;
    }

    private static double[] Column(Chain chain, int width, int column)
    {
        var values = new double[chain.Count];
        for (var row = 0; row < values.Length; row++)
        {
            values[row] = chain.Values[row * width + column];
        }

        return values;
    }

    /// <summary>Columns of times, means or errors come first, so only the later half of the columns is compared.</summary>
    private static bool HasTimeDownTheRows(Chain chain, int width)
    {
        if (chain.Count > 2 * Caps.Values)
        {
            return false;
        }

        if (width <= 3)
        {
            return chain.Count > 2 * width && IsLikeCorrelator(Column(chain, width, width - 2));
        }

        var (rows, columns) = (new double[chain.Count], new double[width - width / 2]);
        for (var row = 0; row < rows.Length; row++)
        {
            for (var k = 0; k < columns.Length; k++)
            {
                var size = LogSize(chain.Values[row * width + width / 2 + k]);
                (rows[row], columns[k]) = (rows[row] + size / columns.Length, columns[k] + size / rows.Length);
            }
        }

        // A periodic correlator's later half spans all of its range, and any other's about half.
        return SmoothRange(rows) > Math.Max(1, 2 * RowsOverColumns * (columns.Max() - columns.Min()));
    }

    /// <summary>Refuses first columns that hold labels. Gives a warning for a constant that may be a normalisation.</summary>
    private static string? FirstColumns(SampleTable table, Chain chain, ReadOptions options)
    {
        // Labels show by contrast with a column of measurements. Data that are all integers have none.
        var measured = Array.FindLastIndex(chain.Values, table.Width - 1, value => Math.Abs(value % 1) > 0);
        if (chain.Count < 3 || options.FirstTime < 0 || measured < 1)
        {
            return null;
        }

        var data = Column(chain, table.Width, measured);
        var (column, values) = (0, Column(chain, table.Width, 0));
        while (column < measured && Array.TrueForAll(values, value => value == values[0]))
        {
            values = Column(chain, table.Width, ++column);
        }

        InputException Labels(string which) =>
            new(
                $"{table.Name}: {which}, so it may hold labels and not the correlator. "
                    + "Keep the rows of one label with --tag or --where, say what the columns are with --columns, "
                    + "or confirm that all are times with --axes sample,time or a header such as t0 t1 …."
            );

        if (Array.TrueForAll(values, double.IsInteger) || RisesEvenly(values) || (IsSorted(values) && !IsSorted(data)) || (Cycles(values) && !Cycles(data)))
        {
            throw Labels($"column {table.Skipped + column + 1} holds integers, even steps or a few repeated values");
        }

        var constant = chain.Values[0];
        return column == 0 || options.FirstTime is not null ? null
            : constant is 0 or 1 || constant / values[0] is > 1 and < SteepestStart
                ? $"its first column is {constant.Text()} in every row, and was taken as time 0. "
                    + $"If it is a label, give --where {table.Skipped + 1}={constant.Text()}."
            : throw Labels($"column {table.Skipped + 1} is {constant.Text()} in every row");
    }

    /// <summary>Whether a few values each fill one long run of rows, as the labels of joined files do.</summary>
    private static bool IsSorted(double[] values)
    {
        const int ShortestRun = 4;
        var changes = 0;
        for (var k = 1; k < values.Length; k++)
        {
            changes += values[k].Equals(values[k - 1]) ? 0 : 1;
        }

        return changes > 0 && ShortestRun * (changes + 1) <= values.Length && values.Distinct().Count() == changes + 1;
    }

    private static bool IsSymmetric(double[] values, int size)
    {
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < i; j++)
            {
                if (!(Math.Abs(values[i * size + j] - values[j * size + i]) <= Symmetry * Math.Abs(values[i * size + j])))
                {
                    return false;
                }
            }
        }

        return true;
    }
}
