namespace Spectral.Kernels.Files;

/// <summary>
/// Rows that each hold one time: a mean correlator, or samples one after the other. Column −1 is absent.
/// </summary>
internal static class TimeRows
{
    public static MeanTable ToMean(NumberRows rows, int time, int value, int error, int imaginary = -1) =>
        Mean(
            rows,
            time,
            error >= 0 || rows.Kind == CellKind.WithError ? Quantities.ValueAndError : Quantities.Value,
            row =>
                new(rows.Place(row))
                {
                    Value = rows[row, value],
                    Error =
                        error < 0 ? (rows.Kind == CellKind.WithError ? rows.Second(row, value) : double.NaN)
                        : rows.Kind == CellKind.WithError
                            ? throw new InputException(
                                $"{rows.Name}: errors are given in brackets and in a column. Keep one of the two."
                            )
                        : rows[row, error],
                }
        ) with
        {
            Imaginary =
                imaginary >= 0 ? rows.Column(imaginary)
                : rows.Kind == CellKind.Complex ? [.. Enumerable.Range(0, rows.Count).Select(row => rows.Second(row, value))]
                : null,
        };

    public static MeanTable ToLimits(NumberRows rows, int time, int lower, int upper) =>
        Mean(rows, time, Quantities.LowerAndUpper, row =>
            new(rows.Place(row)) { Lower = rows[row, lower], Upper = rows[row, upper] }
        );

    public static SampleTable ToSamples(NumberRows rows, RowOrder order, int time, int value, int imaginary)
    {
        var width = order.Width;
        var times = DistinctTimes(rows, time, [.. Enumerable.Range(0, width).Select(column => order.Row(0, column))]);
        var values = new double[rows.Count];
        var imaginaries = imaginary >= 0 || rows.Kind == CellKind.Complex ? new double[rows.Count] : null;
        for (var k = 0; k < (order.IsByTime ? order.Count * width : rows.Count); k++)
        {
            var row = order.Row(k / width, k % width);
            values[k] =
                rows[row, time] == times[k % width]
                    ? rows[row, value]
                    : throw new InputException(
                        $"{rows.Place(row)}: expected time {times[k % width].Text()} of sample {k / width + 1}. "
                            + "Write the samples one after the other, each with the same times in the same order."
                    );
            imaginaries?[k] = imaginary >= 0 ? rows[row, imaginary] : rows.Second(row, value);
        }

        CheckWhole(rows, order);
        var (name, lines) = (rows.Name, rows.Lines);
        var chain = new Chain(values, order.Count, (sample, column) => $"{name}, line {lines[order.Row(sample, column)]}");
        return new(name, "time and value rows", width, chain with { Imaginary = imaginaries }) { Times = times };
    }

    /// <summary>Rows that each hold all samples of one time, from the column first on.</summary>
    public static SampleTable FromSampleColumns(NumberRows rows, int time, int error, int first)
    {
        var times = time < 0 ? null : DistinctTimes(rows, time, [.. Enumerable.Range(0, rows.Count)]);
        var errors = error < 0 ? null : rows.Column(error);
        var table = Axes.ToSamples(rows.Name, "", rows.TakeArray(first), new() { Axes = ["time", "sample"] });
        return table with { Format = "a column for each sample", Times = times, StatedErrors = errors, HasAxes = false };
    }

    private static void CheckWhole(NumberRows rows, RowOrder order)
    {
        var (samples, width) = (order.Count, order.Width);
        if (rows.Kind == CellKind.WithError)
        {
            throw new InputException(
                $"{rows.Place(Math.Min(width, rows.Count - 1))}: a time comes again, "
                    + "but values with errors are not samples. Give each time once."
            );
        }

        if (rows.Count != samples * width)
        {
            throw new InputException(
                $"{rows.Place(rows.Count - 1)}: "
                    + (order.IsByTime
                        ? $"the last time has {rows.Count % samples} of the {samples} samples. "
                        : $"the last sample has {rows.Count % width} of the {width} times. ")
                    + "Complete it or remove it."
            );
        }

        if (
            rows.Counts is var (first, second, place)
            && (first, second) != (samples, width)
            && (second, first) != (samples, width)
        )
        {
            throw new InputException(
                $"{place}: it announces {first.Text()} samples of {second.Text()} times, "
                    + $"but there are {samples} of {width}. Correct the line, or restore the rows."
            );
        }
    }

    private static MeanTable Mean(NumberRows rows, int time, Quantities quantities, Func<int, Measurement> measurement)
    {
        Caps.RequireMeanRows(rows.Name, rows.Count);
        int[] all = [.. Enumerable.Range(0, rows.Count)];
        return new(rows.Name, quantities, [.. all.Select(row => measurement(row) with { Line = rows.Lines[row] })]) { Times = DistinctTimes(rows, time, all) };
    }

    private static double[] DistinctTimes(NumberRows rows, int time, int[] chosen)
    {
        var times = new double[chosen.Length];
        var rises = true;
        for (var k = 0; k < chosen.Length; k++)
        {
            times[k] =
                double.IsFinite(rows[chosen[k], time]) && rows.Second(chosen[k], time) == 0
                    ? rows[chosen[k], time]
                    : throw new InputException(
                        $"{rows.Place(chosen[k])}: the time is missing or not a plain number. Fill it in, or remove the row."
                    );
            rises &= k == 0 || times[k - 1] < times[k];
        }

        if (!rises)
        {
            RefuseRepeated(rows, times, chosen);
        }

        return times;
    }

    private static void RefuseRepeated(NumberRows rows, double[] times, int[] chosen)
    {
        var seen = new Dictionary<double, int>();
        for (var k = 0; k < times.Length; k++)
        {
            if (!seen.TryAdd(times[k], chosen[k]))
            {
                throw new InputException(
                    $"{rows.Place(chosen[k])}: time {times[k].Text()} is on line {rows.Lines[seen[times[k]]]} already. "
                        + $"Give each time once, or keep the rows of one correlator with {Option.Where}. For a whole matrix, add {Option.Matrix.On}."
                );
            }
        }
    }
}
