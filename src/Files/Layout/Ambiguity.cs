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
        if (table.Operators > 1)
        {
            return table with { Warnings = Examine(Matrices.FirstElement(table), options).Warnings };
        }

        if (table is not { Width: > 1 and var width, Ensembles: [{ Chains: [{ Count: > 1 } chain] }] })
        {
            return table;
        }

        if (!table.IsGuessed)
        {
            return options.Axes is null ? table : table
                .Warn(FirstColumns(table, chain, options))
                .Warn(new Orientation(table, chain).IsCertain ? $"the values change from sample to sample as a correlator does with time. Check the order of {Option.Axes}." : null);
        }

        if (chain.Count == width && IsSymmetric(chain.Values, width))
        {
            throw new InputException(
                $"{table.Name}: the table is square and symmetric, so it is a covariance and not samples. "
                    + $"Give the file of values as the data, and this one with {Option.Covariance}."
            );
        }

        var turned = new Orientation(table, chain);
        if (turned.IsCertain)
        {
            throw new InputException($"{table.Name}: the values change from row to row as a correlator does with time. {turned.Remedy}");
        }

        return table
            .Warn(turned.IsPossible ? $"each row was taken as a sample, which {Option.Axes.Is("sample,time")} confirms, but the rows may be times. {turned.Remedy}" : null)
            .Warn(FirstColumns(table, chain, options))
            .Warn(
                width == 2 && table.HasAxes
                    ? "its last axis, of length 2, was taken as two times and not as real and imaginary parts. "
                        + $"Confirm or change that with {Option.Axes}."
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

    /// <summary>
    /// Refuses first columns that hold labels. Gives a warning where they may be measurements as well, or where the
    /// options make them time 0, which is seldom used. Columns before time 0 are not looked at.
    /// </summary>
    private static string? FirstColumns(SampleTable table, Chain chain, ReadOptions options)
    {
        // Labels show by contrast with a column of measurements. Data that are all integers have none.
        var measured = Array.FindLastIndex(chain.Values, table.Width - 1, value => Math.Abs(value % 1) > 0);
        var start = -Math.Clamp(options.FirstTime ?? 0, -table.Width, 0);
        if (table.Times is not null || table.NamesTimeZero || chain.Count < 3 || measured <= start)
        {
            return null;
        }

        var data = chain.Column(table.Width, measured);
        var (column, values) = (start, chain.Column(table.Width, start));
        while (column < measured && Array.TrueForAll(values, value => value == values[0]))
        {
            values = chain.Column(table.Width, ++column);
        }

        var confirm = $"confirm that all are times with {Option.Axes.Is("sample,time")} or a header such as t0 t1 ….";
        var (number, areIntegers) = (table.Skipped + column + 1, Array.TrueForAll(values, double.IsInteger));
        var time = (long)(options.FirstTime ?? 0);
        var passOver = $"If it is a label, and time 0 comes next, pass over it with {Option.FirstTime.Is(-column - 1)}.";
        if ((areIntegers && !MayBeRounded(values)) || RisesEvenly(values) || (IsSorted(values) && !IsSorted(data)) || (Cycles(values) && !Cycles(data)))
        {
            var sign = $"column {number} holds integers, even steps or a few repeated values";
            return (start > 0 || !table.IsGuessed) && time + column == 0
                ? $"{sign}, yet was taken as time 0. {passOver}"
                : throw new InputException(
                    $"{table.Name}: {sign}, so it may hold labels and not the correlator. If it tells correlators apart, keep "
                        + $"one with {Option.Tag} or {Option.Where}. {passOver} Otherwise say what the columns are with {Option.Columns}, or "
                        + "confirm that all are times with a header such as t0 t1 …."
                );
        }

        var (label, constant) = (table.Skipped + start + 1, chain.Values[start].Text());
        return !table.IsGuessed ? null
            : column > start
                ? $"column {label} is {constant} in every row, and was taken as time {time + start}. "
                    + $"If it is a label, give {Option.Where.Is($"{label}={constant}")}. Otherwise {confirm}"
            : areIntegers ? $"column {number} holds only integers, and was taken as time {time + column}. {passOver} Otherwise {confirm}"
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
