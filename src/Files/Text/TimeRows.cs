namespace Spectral.Kernels.Files;

/// <summary>
/// Rows that each hold one time: a mean correlator, or samples one after the other. Column −1 is absent.
/// </summary>
internal static class TimeRows
{
    /// <summary>Whether the first time comes again, as it does with the second configuration.</summary>
    public static bool Repeats(NumberRows rows, int time) => TimesPerSample(rows, time) < rows.Count;

    public static MeanTable ToMean(NumberRows rows, int time, int value, int error) =>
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
        );

    public static MeanTable ToLimits(NumberRows rows, int time, int lower, int upper) =>
        Mean(rows, time, Quantities.Limits, row =>
            new(rows.Place(row)) { Lower = rows[row, lower], Upper = rows[row, upper] }
        );

    public static SampleTable ToSamples(NumberRows rows, int time, int value, int imaginary, int configuration)
    {
        var width = TimesPerSample(rows, time);
        var times = DistinctTimes(rows, time, width);
        var values = new double[rows.Count];
        var imaginaries = imaginary >= 0 || rows.Kind == CellKind.Complex ? new double[rows.Count] : null;
        for (var row = 0; row < rows.Count; row++)
        {
            if (
                rows[row, time] != times[row % width]
                || (configuration >= 0 && rows[row, configuration] != rows[row - row % width, configuration])
            )
            {
                throw new InputException(
                    $"{rows.Place(row)}: expected time {times[row % width].Text()} of sample {row / width + 1}. "
                        + "Write the samples one after the other, each with the same times in the same order."
                );
            }

            values[row] = rows[row, value];
            imaginaries?[row] = imaginary >= 0 ? rows[row, imaginary] : rows.Second(row, value);
        }

        CheckWhole(rows, width);
        var (name, lines) = (rows.Name, rows.Lines);
        var chain = new Chain(values, rows.Count / width, (sample, column) =>
            $"{name}, line {lines[sample * width + column]}"
        );
        return new(name, "time and value rows", width, chain with { Imaginary = imaginaries }) { Times = times };
    }

    private static void CheckWhole(NumberRows rows, int width)
    {
        var samples = rows.Count / width;
        if (rows.Kind == CellKind.WithError)
        {
            throw new InputException(
                $"{rows.Place(Math.Min(width, rows.Count - 1))}: a time comes again, "
                    + "but values with errors are not samples. Give each time once."
            );
        }

        if (rows.Count % width != 0)
        {
            throw new InputException(
                $"{rows.Place(rows.Count - 1)}: the last sample has {rows.Count % width} of the {width} times. "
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
        if (rows.Count > Limits.BandRows)
        {
            throw new InputException(
                $"{rows.Place(Limits.BandRows)}: a mean correlator may have {Limits.BandRows} rows. "
                    + "Keep the times that you use."
            );
        }

        return new(
            rows.Name,
            quantities,
            DistinctTimes(rows, time, rows.Count),
            [.. Enumerable.Range(0, rows.Count).Select(measurement)]
        );
    }

    private static int TimesPerSample(NumberRows rows, int time)
    {
        var width = 1;
        while (width < rows.Count && rows[width, time] != rows[0, time])
        {
            width++;
        }

        return width;
    }

    private static double[] DistinctTimes(NumberRows rows, int time, int count)
    {
        var times = new double[count];
        var rises = true;
        for (var row = 0; row < count; row++)
        {
            times[row] =
                double.IsFinite(rows[row, time]) && rows.Second(row, time) == 0
                    ? rows[row, time]
                    : throw new InputException(
                        $"{rows.Place(row)}: the time is missing or not a plain number. Fill it in, or remove the row."
                    );
            rises &= row == 0 || times[row - 1] < times[row];
        }

        if (!rises)
        {
            RefuseRepeated(rows, times);
        }

        return times;
    }

    private static void RefuseRepeated(NumberRows rows, double[] times)
    {
        var seen = new Dictionary<double, int>();
        for (var row = 0; row < times.Length; row++)
        {
            if (!seen.TryAdd(times[row], row))
            {
                throw new InputException(
                    $"{rows.Place(row)}: time {times[row].Text()} is on line {rows.Lines[seen[times[row]]]} already. "
                        + "Give each time once."
                );
            }
        }
    }
}
