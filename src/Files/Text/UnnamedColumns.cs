namespace Spectral.Kernels.Files;

/// <summary>Decides from the numbers themselves what rows without a header of known names are.</summary>
internal static class UnnamedColumns
{
    public static Table Interpret(NumberRows rows, Heading? heading, ReadOptions options)
    {
        var names = heading is null ? null : NamesOf(rows, heading);
        var table = TimeColumn(rows, heading) is { } time
            ? ByTime(rows, time, names, options)
            : BySample(rows, heading, names, options);
        return table with { Tag = rows.Key };
    }

    /// <summary>The header's name for each column, or null for a title. R leaves out the name of its index.</summary>
    private static string[]? NamesOf(NumberRows rows, Heading heading) =>
        (heading.Names.Length - rows.Width) switch
        {
            0 => heading.Names,
            1 when rows.Skipped == 1 => heading.Names[1..],
            -1 when rows.Width > 2 && rows.CountsUp(0) => ["", .. heading.Names],
            _ when heading.IsNumeric => throw new InputException(
                $"{heading.Place}: the header has {heading.Names.Length} names, "
                    + $"but line {rows.Lines[0]} has {rows.Width} values. Make them agree."
            ),
            _ => null,
        };

    /// <summary>
    /// The column of times in "t value", "t re im", "t value error", or those after a configuration's number.
    /// </summary>
    private static int? TimeColumn(NumberRows rows, Heading? heading)
    {
        if (rows.Count < 2 || rows.Width is < 2 or > 4 || heading is { IsNumeric: true })
        {
            return null;
        }

        if (!rows.All(0, double.IsInteger))
        {
            var step = rows[1, 0] - rows[0, 0];
            var risesEvenly =
                rows.Count > 3
                && Enumerable.Range(2, 2).All(row => Math.Abs(rows[row, 0] - rows[0, 0] - row * step) < 1e-3 * step);
            return risesEvenly && rows.Width < 4 ? 0 : null;
        }

        return rows.Width > 2 && rows.All(1, double.IsInteger) ? 1
            : rows.Width < 4 ? 0
            : null;
    }

    private static Table ByTime(NumberRows rows, int time, string[]? names, ReadOptions options)
    {
        var hasThird = rows.Width > time + 2;
        if (hasThird && names is not null && names.Any(name => !double.IsNaN(Heading.TimeIn(name))))
        {
            return BySample(rows, null, names, options);
        }

        if (hasThird && names is not null)
        {
            throw new InputException(
                $"{rows.Name}: the columns {Words.List(names)} are not known. "
                    + "Name them t, value and error; or config, t and value; or t, re and im."
            );
        }

        var repeats = TimeRows.Repeats(rows, time);
        if (!repeats && (hasThird || rows.Kind == CellKind.WithError || options.Covariance is not null))
        {
            var table = TimeRows.ToMean(rows, time, time + 1, hasThird ? time + 2 : -1);
            return hasThird
                ? table with
                {
                    Warnings =
                    [
                        $"{rows.Name} has no header, so its columns were taken as t, value and error. "
                            + "Add that header to confirm it.",
                    ],
                }
                : table;
        }

        return TimeRows.ToSamples(rows, time, time + 1, hasThird ? time + 2 : -1, time - 1);
    }

    private static SampleTable BySample(NumberRows rows, Heading? heading, string[]? names, ReadOptions options)
    {
        if (rows.Kind == CellKind.WithError)
        {
            throw new InputException(
                $"{rows.Name}: values with errors are not samples. Write a row for each time, under the header t,value."
            );
        }

        if (names is not null && ColumnNames.Recognise(names[0]) == Column.Time)
        {
            throw new InputException(
                $"{heading?.Place ?? rows.Name}: there is a column of times, but none named value. "
                    + "Name it so, or write a row for each sample and a column for each time."
            );
        }

        var warnings = new List<string>();
        var first = 0;
        while (first < rows.Width - 1 && IsIndex(rows, first, names, options))
        {
            first++;
        }

        if (names is null && rows.Count > 2 && first < rows.Width - 1)
        {
            RefuseStrayIntegers(rows, first);
        }

        var times = names is null ? null : StatedTimes(rows.Name, names[first..], options, warnings);
        var format = (rows.Key is null ? "sample rows" : "gvar text") + (first > 0 ? ", after an index column" : "");
        return new(rows.Name, format, rows.Width - first, rows.TakeColumns(first))
        {
            Times = times,
            Warnings = warnings,
        };
    }

    /// <summary>
    /// A first row or column of integers among measurements is probably a label, but of no known kind.
    /// </summary>
    private static void RefuseStrayIntegers(NumberRows rows, int first)
    {
        if (
            rows.All(first, double.IsInteger)
            && !rows.All(first + 1, double.IsInteger)
            && !rows.All(first, value => value == rows[0, first])
        )
        {
            throw new InputException(
                $"{rows.Name}: column {first + 1} holds only integers, in no order, "
                    + "so it may be data or configuration numbers. "
                    + "Add a header that says which, such as t0 t1 … or config t0 t1 …."
            );
        }

        int Fractions(int row) =>
            Enumerable.Range(first, rows.Width - first).Count(column => Math.Abs(rows[row, column] % 1) > 0);
        if (Fractions(0) == 0 && Fractions(1) > 2 && Fractions(2) > 2)
        {
            throw new InputException(
                $"{rows.Place(0)}: the row holds only integers, unlike the rest, but they are not rising times. "
                    + "Correct it, or start it with #."
            );
        }
    }

    private static bool IsIndex(NumberRows rows, int column, string[]? names, ReadOptions options)
    {
        if (
            names is not null
            && (
                names[column] == ""
                || (ColumnNames.Recognise(names[column]) == Column.Index && rows.All(column, double.IsInteger))
            )
        )
        {
            return true;
        }

        if (names is not null && !double.IsNaN(Heading.TimeIn(names[column])))
        {
            return false;
        }

        if (names is null && column < rows.Margin && rows.All(column, double.IsNaN))
        {
            return options.FirstTime is not null
                ? true
                : throw new InputException(
                    $"{rows.Name}: column {column + 1} is empty, so it may be a margin or a missing time. "
                        + "Give the time of the first column that holds numbers, as in --first-time 0."
                );
        }

        return rows.Count > 2 && rows.CountsUp(column);
    }

    /// <summary>
    /// The times that a header states. Null where it only numbers the columns, as pandas does from 0.
    /// </summary>
    private static double[]? StatedTimes(string file, string[] names, ReadOptions options, List<string> warnings)
    {
        var times = Array.ConvertAll(names, Heading.TimeIn);
        if (Array.FindIndex(times, time => !double.IsFinite(time)) is >= 0 and var other)
        {
            if (2 * times.Count(double.IsFinite) > times.Length)
            {
                throw new InputException(
                    $"{file}: the column {Words.Quote(names[other])} has no time in its name, unlike the others. "
                        + "Name it like them, or remove it."
                );
            }

            if (
                options.FirstTime is null
                && names[0].AsSpan(names[0].AsSpan().TrimEnd("0123456789").Length).TrimStart('0').Length > 0
            )
            {
                warnings.Add(
                    $"{file}: the first column, {Words.Quote(names[0])}, was taken as time 0. "
                        + "If it is not, give --first-time."
                );
            }

            return null;
        }

        var consecutive = times.Select((time, column) => time - column).All(start => start == times[0]);
        if (consecutive && times[0] is 0 or 1 && (times[0] == 0 || options.FirstTime is not null))
        {
            return null;
        }

        if (consecutive && names[0] == "1")
        {
            warnings.Add(
                $"{file}: the header 1, 2, … was taken as the times. "
                    + "If it only numbers the columns, give --first-time 0."
            );
        }

        return times;
    }
}
