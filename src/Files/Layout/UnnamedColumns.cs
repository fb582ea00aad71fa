namespace Spectral.Kernels.Files;

/// <summary>Decides from the numbers themselves what rows without a header of known names are.</summary>
internal static class UnnamedColumns
{
    public static Contents Interpret(NumberRows rows, Heading? heading, ReadOptions options)
    {
        MatsubaraRows.RefuseUnnamed(rows.Name, rows.Width, rows.Column, options);
        var names = heading is null ? null : NamesOf(rows, heading);
        var table = TimeColumn(rows, heading) is { } time
            ? ByTime(rows, time, names, options)
            : BySample(rows, heading, names, options);
        return table with { Tag = rows.Key };
    }

    /// <summary>The rows as the array that `axes` describes. One axis describes a single row or column.</summary>
    public static Contents AsArray(NumberRows rows, Heading? heading, ReadOptions options)
    {
        var names = heading is null ? null : NamesOf(rows, heading);
        var roles = options.Axes!.Select(role => role.Trim().ToLowerInvariant()).ToArray();
        var first = names is ["", not "", ..] ? 1 : 0;
        var isMeasured = rows.Width > first + 1 && !rows.All(rows.Width - 1, double.IsInteger);
        if (roles is ["time", "sample" or "mean"] && isMeasured && HoldsTimes(rows, first, names))
        {
            throw new InputException(
                $"{rows.Name}: column {first + 1} holds times, but {Option.Axes} would take it for a sample. "
                    + $"Give {Option.Columns.Is($"time={first + 1},sample={first + 2}:")} instead, or the number of the column where the samples start."
            );
        }

        if (roles is ["time", "0"] && isMeasured && HoldsTimes(rows, first, names))
        {
            throw new InputException(
                $"{rows.Name}: column {first + 1} holds times, but {Option.Axes} would take it for the values. "
                    + $"Give {Option.Columns.Is($"time={first + 1},value={first + 2}")} instead."
            );
        }

        while (roles is [_, "time"] && isMeasured && first < rows.Width - 1 && IsIndex(rows, first, names, options))
        {
            first++;
        }

        var labels = roles is ["sample", "time"] ? ConfigurationLabels(rows, first, names, options) : null;
        var array = rows.TakeArray(first);
        var isVector = options.Axes is [_] && array.Shape.Contains(1);
        var table = Axes.ToSamples(rows.Name, first > 0 ? "rows of numbers, after an index column" : "rows of numbers", isVector ? array with { Shape = [array.Values.Length] } : array, options);
        var warnings = new List<string>();
        var header = roles is [_, "time"] ? names?[first..] : null;
        table = table with
        {
            Tag = rows.Key,
            Times = header is null ? null : StatedTimes(rows.Name, header, options, warnings),
            NamesTimeZero = CountsFromZero(header, heading),
            Skipped = rows.Skipped + first,
            Warnings = warnings,
        };
        return table.Named(labels, options);
    }

    private static bool HoldsTimes(NumberRows rows, int column, string[]? names) =>
        (names is not null && ColumnNames.Recognise(names[column]) == Column.Time)
        || (rows.Count > 2 && rows.CountsUp(column))
        || (rows[0, column] >= 0 && Ambiguity.RisesEvenly(rows.Column(column)));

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
            return rows.Width < 4 && Ambiguity.RisesEvenly([.. rows.Column(0).Take(4)]) ? 0 : null;
        }

        return rows.Width > 2 && rows.All(1, double.IsInteger) ? 1
            : rows.Width < 4 ? 0
            : null;
    }

    private static Contents ByTime(NumberRows rows, int time, string[]? names, ReadOptions options)
    {
        var hasThird = rows.Width > time + 2;
        if (hasThird && names is not null && names.Any(name => !double.IsNaN(Heading.TimeIn(name))))
        {
            return BySample(rows, null, names, options);
        }

        if (hasThird && names is not null)
        {
            throw new InputException(
                $"{rows.Name}: the columns {Wording.List(names)} are not known. "
                    + $"Say what they are, as in {Option.Columns.Is("time=1,value=2,error=3")} or {Option.Columns.Is("time=1,sample=2:")}."
            );
        }

        var order = RowOrder.Of(rows, time, mayBeByTime: false);
        if (order.Width == rows.Count && (hasThird || rows.Kind == CellKind.WithError || options.GivesErrors))
        {
            var table = TimeRows.ToMean(rows, time, time + 1, hasThird ? time + 2 : -1);
            var warning =
                $"{rows.Name} has no header, so its columns were taken as t, value and error. "
                + $"Confirm or change that with {Option.Columns}, or with a header.";
            return hasThird ? table with { IsGuessed = true, Warnings = [warning] } : table;
        }

        var samples = TimeRows.ToSamples(rows, order, time, time + 1, hasThird ? time + 2 : -1);
        return (time > 0 ? samples.Named(NumbersBeforeTimes(rows, order), options) : samples) with { IsGuessed = true };
    }

    /// <summary>
    /// The configuration numbers in the column before the times. It holds labels instead if it changes within
    /// a sample, or if a few values take many turns. Streams whose numbers restart take few turns.
    /// </summary>
    private static string[] NumbersBeforeTimes(NumberRows rows, RowOrder order)
    {
        double[] starts = [.. Enumerable.Range(0, order.Count).Select(sample => rows[order.Row(sample, 0), 0])];
        var distinct = starts.Distinct().Count();
        if (
            (Ambiguity.Cycles(starts) && distinct <= starts.Length / distinct)
            || Enumerable.Range(0, rows.Count).Any(row => rows[row, 0] != starts[row / order.Width])
        )
        {
            throw new InputException(
                $"{rows.Name}: column 1 does not number the samples one by one, so it may tell different correlators "
                    + $"apart. Keep the rows of one with {Option.Where.Is("1=VALUE")}, or say what the columns are with {Option.Columns}."
            );
        }

        return Array.ConvertAll(starts, Label);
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
                    + $"Say what the others are, as in {Option.Columns.Is("time=1,value=2")} or {Option.Columns.Is("time=1,sample=2:")}."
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
            RefuseRowOfIntegers(rows, first);
        }

        var times = names is null ? null : StatedTimes(rows.Name, names[first..], options, warnings);
        var format = (rows.Key is null ? "sample rows" : "gvar text") + (first > 0 ? ", after an index column" : "");
        var labels = ConfigurationLabels(rows, first, names, options);
        return new SampleTable(rows.Name, format, rows.Width - first, rows.TakeColumns(first))
        {
            Times = times,
            NamesTimeZero = CountsFromZero(names?[first..], heading),
            Skipped = rows.Skipped + first,
            IsGuessed = true,
            Warnings = warnings,
        }.Named(labels, options);
    }

    /// <summary>Whether the header makes the first column time 0, as "C0 C1" and "contact C1" do.</summary>
    private static bool CountsFromZero(string[]? names, Heading? heading) =>
        names is not null
        && heading is not { IsNumeric: true }
        && names.Select((name, column) => Heading.TimeIn(name) - column).Where(double.IsFinite).ToArray() is var starts
        && 2 * starts.Length >= names.Length
        && Array.TrueForAll(starts, start => start == 0);

    /// <summary>
    /// Each row's configuration, from the index columns and any integers that `first-time` passes over. A stream's name
    /// may stand beside the number, so they all count together, and the column that varies most comes last.
    /// </summary>
    private static IReadOnlyList<string>? ConfigurationLabels(NumberRows rows, int first, string[]? names, ReadOptions options)
    {
        var passed = -Math.Clamp(options.FirstTime ?? 0, first - rows.Width, 0);
        var last = Enumerable.Range(first, passed)
            .LastOrDefault(column => rows.All(column, double.IsInteger) && rows.Column(column).Distinct().Count() > 1, first - 1);
        if (last < 0 || !rows.All(last, double.IsInteger))
        {
            return rows.Labels;
        }

        // The row numbers of pandas or R would tell apart the measurements on one configuration.
        var start = first > 1 && names is ["", ..] && ColumnNames.Recognise(names[1]) == Column.Index ? 1 : 0;
        var columns = Enumerable.Range(start, last + 1 - start)
            .Select(rows.Column)
            .OrderBy(column => (Array.TrueForAll(column, double.IsInteger), column.Distinct().Count()))
            .ToArray();
        return [.. Enumerable.Range(0, rows.Count).Select(row => string.Join(' ', columns.Select(column => Label(column[row]))))];
    }

    private static string Label(double number) => FormattableString.Invariant($"{number:R}");

    /// <summary>A first row of integers among measurements is probably a header, but of no known kind.</summary>
    private static void RefuseRowOfIntegers(NumberRows rows, int first)
    {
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
                        + $"Give the time of the first column that holds numbers, as in {Option.FirstTime.Is(0)}."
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
            if (2 * times.Count(double.IsFinite) <= times.Length)
            {
                return null;
            }

            // Other columns do no harm where counting from the first time gives each named column its time, and they go unused.
            var starts = times.Select((time, column) => time - column).Where(double.IsFinite).Distinct().ToArray();
            var areUnused = starts is [var start] && times.Index().All(pair =>
                double.IsFinite(pair.Item) || start + pair.Index < (options.Times?.First ?? 1) || start + pair.Index > options.Times?.Last);
            return areUnused && starts[0] == (options.FirstTime ?? 0)
                ? null
                : throw new InputException(
                    $"{file}: the column {Wording.Quote(names[other])} has no time in its name, unlike the others. Name it like them, "
                        + (areUnused ? $"remove it, or pass over it with {Option.FirstTime.Is(starts[0])}." : "or remove it.")
                );
        }

        if (options.InverseSpacing is not null && !Array.TrueForAll(times, double.IsInteger))
        {
            warnings.Add($"{file}: the times are those of the header, {Wording.List(names.Take(3))}, …, and {Option.InverseSpacing} divides them further.");
        }

        var consecutive = times.Select((time, column) => time - column).All(start => start == times[0]);
        if (consecutive && times[0] is 0 or 1 && (times[0] == 0 || options.FirstTime is not null))
        {
            if (options.FirstTime is { } first && first != times[0] && names[0] != "0")
            {
                warnings.Add(
                    $"{file}: the header starts at {Wording.Quote(names[0])}, but {Option.FirstTime} makes that column time {first}. "
                        + $"If the header states the times, leave out {Option.FirstTime}."
                );
            }

            return null;
        }

        if (consecutive && names is ["1" or "C1" or "c1", var second, ..])
        {
            warnings.Add(
                $"{file}: the header {names[0]}, {second}, … was taken as the times. "
                    + $"If it only numbers the columns, give {Option.FirstTime.Is(0)}."
            );
        }

        return times;
    }
}
