namespace Spectral.Kernels.Files;

/// <summary>Finds where the data of a text start, below titles and a header, and hands them to their reader.</summary>
internal static class TextFile
{
    public static Contents Read(string name, ReadOnlyMemory<byte> text, ReadOptions options)
    {
        BandRows.RequireSupport(name, text.Span, options);
        var reader = new CellReader(name, text, Separators.Find(name, text));
        var (heading, above) = ReadHeading(reader);

        // Options may name columns by any line above the data that has a word for each.
        var labels = heading is { NamesColumns: true } ? heading
            : above?.Names.Length == reader.Filled ? above
            : new Heading(reader, namesColumns: false) with { Names = [.. Enumerable.Repeat("", reader.Filled)] };
        var filter = options.Where is null ? null : RowChoice.From(labels.Place, labels.Names, options.Where);
        filter?.Apply(reader);
        var isNamed = labels.NamesColumns || (labels.TimeColumn is >= 0 and var time && reader.Peek(time).IsInteger);
        if (options is { Matrix: true, Axes: null } && MatrixRows.Find(labels, options) is { } matrix)
        {
            var elements = matrix.Read(reader, labels, own => Read(name, text, own));
            return elements with { Format = filter is null ? elements.Format : $"{elements.Format}, {filter}" };
        }

        var table = options.Columns is not null || (isNamed && options.Axes is null)
            ? new NamedColumns(reader, labels, options).Read()
            : ReadBare(reader, heading, filter, options);
        reader.CheckDecimalMarks();
        table = table is SampleTable { IsGuessed: true, Times: null } samples
            ? samples.Warn(labels.DoubtOnTimes(samples.Width, options.FirstTime))
            : table;
        return table with { HasColumns = true, Format = filter is null ? table.Format : $"{table.Format}, {filter}" };
    }

    /// <summary>Whether the header names a column of kernels.</summary>
    public static bool IsBand(string name, ReadOnlyMemory<byte> text) =>
        ReadHeading(new(name, text, Separators.Find(name, text))).Heading is { NamesColumns: true } heading
        && Array.Exists(heading.Names, column => ColumnNames.Recognise(column) == Column.Kernel);

    public static NumberArray ReadMatrix(string name, ReadOnlyMemory<byte> text)
    {
        var reader = new CellReader(name, text, Separators.Find(name, text));
        var (heading, above) = ReadHeading(reader);
        var rows = NumberRows.ReadMatrix(reader, heading);
        reader.CheckDecimalMarks();
        var first = rows.Width == rows.Count + 1 && rows.CountsUp(0) ? 1 : 0;
        return rows.TakeArray(first) with { Names = above?.Names.Length == rows.Width ? above.Names[first..] : null };
    }

    private static Contents ReadBare(CellReader reader, Heading? heading, RowChoice? filter, ReadOptions options)
    {
        if (filter is not null)
        {
            reader.HideFiltered();
            heading = heading is null ? null : heading with { Names = [.. heading.Names.Where((_, k) => !filter.Tests(k))] };
        }

        return options.Axes is null
            ? UnnamedColumns.Interpret(NumberRows.Read(reader, heading, options.Tag), heading, options)
            : UnnamedColumns.AsArray(NumberRows.ReadMatrix(reader, heading, options.Tag), heading, options);
    }

    /// <summary>
    /// Moves the reader to the first row of data. Returns its header, if it has one, and the last line of words above it.
    /// </summary>
    private static (Heading? Heading, Heading? Above) ReadHeading(CellReader reader)
    {
        Heading? heading = null, above = null;
        var (titles, hasUnits) = (0, false);
        while (reader.Next(comments: true))
        {
            var named = ColumnNames.IsHeader(reader);
            if (!hasUnits && !named && above?.HasUnitsIn(reader) == true && !Heading.NamesTimes(reader) && new Heading(reader, false).TimeColumn < 0)
            {
                hasUnits = true;
                continue;
            }

            if (reader.IsComment)
            {
                // NumPy's savetxt writes the header as a comment.
                var isHeader = named || Heading.NamesTimes(reader);
                heading =
                    isHeader && heading is not ({ NamesColumns: true, IsComment: false } or { IsNumeric: true })
                        ? new(reader, named)
                        : heading;
                above = heading is { IsComment: false } ? heading : new(reader, named);
            }
            else if (heading is { NamesColumns: true, IsComment: false } && !named)
            {
                return (heading, heading);
            }
            else if (
                named
                || (heading is not { IsNumeric: true } && Heading.CountsColumns(reader))
                || !HoldsData(reader)
            )
            {
                heading =
                    named || heading is not { IsNumeric: true }
                        ? new(reader, named)
                        : throw reader.Error("the row holds too few numbers. Remove it, or start it with #.");
                (above, titles) = (heading, titles + 1);
            }
            else
            {
                return (heading is { IsComment: true } && heading.Names.Length != reader.Filled ? null : heading, above is null ? null : above with { NamesColumns = false });
            }
        }

        throw new InputException(
            titles == 0
                ? $"{reader.Name}: the file is empty. Check that it was written or copied whole."
                : $"{reader.Name}: the file has no data. It should hold rows of numbers, "
                    + "perhaps under a header such as t,value or kernel,center,width,lower,upper."
        );
    }

    // Lenient, so that a first row with a damaged cell is refused as data and not skipped as a title.
    private static bool HoldsData(CellReader row)
    {
        var (numbers, words) = (0, 0);
        for (var column = 0; column < row.Filled; column++)
        {
            var cell = row.Peek(column);
            numbers += cell.IsNumber || (cell.Kind == CellKind.Missing && !row[column].IsEmpty) ? 1 : 0;
            words += cell.Kind == CellKind.Word ? 1 : 0;
        }

        return numbers > words || (numbers == 1 && words == 1 && row.Peek(0).IsNumber && row.Separator != ' ');
    }
}
