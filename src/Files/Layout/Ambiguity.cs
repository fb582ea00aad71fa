namespace Spectral.Kernels.Files;

/// <summary>
/// Bare numbers are read as samples by times. This finds the tables that are, or may be, something else.
/// </summary>
internal static class Ambiguity
{
    /// <summary>The digits to which a stored covariance is symmetric.</summary>
    private const double Symmetry = 1e-4;

    /// <summary>Smaller measurements are not printed as integers.</summary>
    private const double LeastRoundedToInteger = 100;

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

        var turned = new Orientation(table, chain);
        if (turned.IsCertain)
        {
            throw new InputException($"{table.Name}: the values change from row to row as a correlator does with time. {turned.Remedy}");
        }

        return table
            .Warn(turned.IsPossible ? $"each row was taken as a sample, which --axes sample,time confirms, but the rows may be times. {turned.Remedy}" : null)
            .Warn(table.Times is null && !table.NamesTimeZero ? FirstColumns(table, chain, options) : null)
            .Warn(
                width == 2 && table.HasAxes
                    ? "its last axis, of length 2, was taken as two times and not as real and imaginary parts. "
                        + "Confirm or change that with --axes."
                    : null
            );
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

    /// <summary>Refuses first columns that hold labels. Gives a warning where they may be measurements as well.</summary>
    private static string? FirstColumns(SampleTable table, Chain chain, ReadOptions options)
    {
        // Labels show by contrast with a column of measurements. Data that are all integers have none.
        var measured = Array.FindLastIndex(chain.Values, table.Width - 1, value => Math.Abs(value % 1) > 0);
        if (chain.Count < 3 || options.FirstTime < 0 || measured < 1)
        {
            return null;
        }

        var data = chain.Column(table.Width, measured);
        var (column, values) = (0, chain.Column(table.Width, 0));
        while (column < measured && Array.TrueForAll(values, value => value == values[0]))
        {
            values = chain.Column(table.Width, ++column);
        }

        const string Confirm = "confirm that all are times with --axes sample,time or a header such as t0 t1 ….";
        var (number, areIntegers) = (table.Skipped + column + 1, Array.TrueForAll(values, double.IsInteger));
        var passOver = $"If it numbers the configurations, pass over it with --first-time {-column - 1}.";
        if ((areIntegers && !MayBeRounded(values)) || RisesEvenly(values) || (IsSorted(values) && !IsSorted(data)) || (Cycles(values) && !Cycles(data)))
        {
            throw new InputException(
                $"{table.Name}: column {number} holds integers, even steps or a few repeated values, so it may hold labels and "
                    + $"not the correlator. {passOver} Otherwise keep the rows of one label with --tag or --where, say what "
                    + $"the columns are with --columns, or {Confirm}"
            );
        }

        var (constant, time) = (chain.Values[0].Text(), options.FirstTime ?? 0);
        return column > 0
                ? $"its first column is {constant} in every row, and was taken as time {time}. "
                    + $"If it is a label, give --where {table.Skipped + 1}={constant}. Otherwise {Confirm}"
            : areIntegers ? $"column {number} holds only integers, and was taken as time {time}. {passOver} Otherwise {Confirm}"
            : null;
    }

    /// <summary>Whether integers are large, and lack the regular steps of configuration numbers.</summary>
    private static bool MayBeRounded(double[] values) =>
        Array.TrueForAll(values, value => Math.Abs(value) >= LeastRoundedToInteger)
        && 2 * Enumerable.Range(2, values.Length - 2).Count(k => values[k] - values[k - 1] == values[k - 1] - values[k - 2]) < values.Length - 2;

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
