namespace Spectral.Kernels.Files;

/// <summary>Finds where the data of a text start, below titles and a header, and hands them to their reader.</summary>
internal static class TextFile
{
    public static Table Read(string name, ReadOnlyMemory<byte> text, ReadOptions options)
    {
        BandRows.RequireSupport(name, text.Span, options);
        var reader = new CellReader(name, text, Separators.Find(name, text));
        var heading = ReadHeading(reader);
        var table = heading is { NamesColumns: true }
            ? NamedColumns.Read(reader, heading, options)
            : UnnamedColumns.Interpret(NumberRows.Read(reader, heading, options.Tag), heading, options);
        reader.CheckDecimalMarks();
        return table;
    }

    public static NumberArray ReadMatrix(string name, ReadOnlyMemory<byte> text)
    {
        var reader = new CellReader(name, text, Separators.Find(name, text));
        var rows = NumberRows.ReadMatrix(reader, ReadHeading(reader));
        reader.CheckDecimalMarks();
        var first = rows.Width == rows.Count + 1 && rows.CountsUp(0) ? 1 : 0;
        return new([rows.Count, rows.Width - first], rows.TakeColumns(first).Values) { Lines = rows.Lines };
    }

    /// <summary>Moves the reader to the first row of data, and returns the header above it, if there is one.</summary>
    private static Heading? ReadHeading(CellReader reader)
    {
        Heading? heading = null;
        var titles = 0;
        while (reader.Next(comments: true))
        {
            var named = ColumnNames.IsHeader(reader);
            if (reader.IsComment)
            {
                // NumPy's savetxt writes the header as a comment.
                var isHeader = named || Heading.NamesTimes(reader);
                heading =
                    isHeader && heading is not ({ NamesColumns: true, IsComment: false } or { IsNumeric: true })
                        ? new(reader, named)
                        : heading;
            }
            else if (heading is { NamesColumns: true, IsComment: false } && !named)
            {
                return heading;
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
                titles++;
            }
            else
            {
                return heading is { IsComment: true } && heading.Names.Length != reader.Filled ? null : heading;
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
