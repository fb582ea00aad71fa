namespace Spectral.Kernels.Files;

/// <summary>A text whose header names its columns, in any order. Columns of other names are left alone.</summary>
internal sealed class NamedColumns
{
    private readonly int[] positions = new int[(int)Column.Index + 1];
    private readonly CellReader reader;
    private readonly Heading heading;

    private NamedColumns(CellReader reader, Heading heading)
    {
        (this.reader, this.heading) = (reader, heading);
        Array.Fill(positions, -1);
        for (var position = 0; position < heading.Names.Length; position++)
        {
            var column = ColumnNames.Recognise(heading.Names[position]);
            if (Has(column) && column is not (Column.Unknown or Column.Index))
            {
                throw new InputException(
                    $"{heading.Place}: the columns {Words.Quote(heading.Names[this[column]])} and "
                        + $"{Words.Quote(heading.Names[position])} mean the same. Rename or remove one."
                );
            }

            positions[(int)column] = position;
        }
    }

    /// <summary>Where a column stands, or −1.</summary>
    public int this[Column column] => positions[(int)column];

    /// <summary>Reads from the reader's row to the end.</summary>
    public static Table Read(CellReader reader, Heading heading, ReadOptions options)
    {
        var columns = new NamedColumns(reader, heading);
        if (
            columns.Has(Column.Lower) != columns.Has(Column.Upper)
            || !(columns.Has(Column.Lower) || columns.Has(Column.Value))
        )
        {
            throw columns.Lacks("the columns lower and upper, or a column value");
        }

        return columns.Has(Column.Kernel) ? BandRows.Read(reader, columns, columns.HasLimits(options))
            : columns.Has(Column.Time) ? columns.ReadCorrelator(options)
            : heading.Names is ["at", "lower", "upper", "proved", ..] ? throw new InputException(
                $"{heading.Place}: this is a table of results. To use a result as data, write it with --format band."
            )
            : throw columns.Lacks("a column kernel for a band, or t for a correlator");
    }

    public bool Has(Column column) => this[column] >= 0;

    /// <summary>Moves to the next row, past a header that is repeated where files were joined.</summary>
    public bool NextRow()
    {
        while (reader.Next())
        {
            if (!reader[0].SequenceEqual(heading.Names[0]) || !IsHeaderAgain())
            {
                return true;
            }
        }

        return false;
    }

    public void CheckRowLength()
    {
        if (reader.Count < heading.Names.Length || reader.Filled > heading.Names.Length)
        {
            var hint =
                reader.Separator == ',' && reader.Filled > heading.Names.Length
                    ? " With decimal commas, separate the cells by semicolons."
                    : "";
            throw reader.Error(
                $"the row has {Words.Count(reader.Filled, "cell")}, but the header has {heading.Names.Length}. "
                    + $"Correct the row, or start it with #.{hint}"
            );
        }
    }

    private bool IsHeaderAgain() =>
        Enumerable
            .Range(0, heading.Names.Length)
            .All(position => reader[position].SequenceEqual(heading.Names[position]));

    /// <summary>Limits come first where a file has values too, unless an option speaks of the values.</summary>
    private bool HasLimits(ReadOptions options) =>
        Has(Column.Lower)
        && !(
            Has(Column.Value) && (options.Covariance is not null || (Has(Column.Error) && options.Errors is not null))
        );

    private InputException Lacks(string what) =>
        new(
            $"{heading.Place}: the header needs {what}. "
                + $"It has {Words.List(heading.Names.Select(name => Words.Quote(name)))}."
        );

    private Table ReadCorrelator(ReadOptions options)
    {
        var hasLimits = HasLimits(options);
        var third = Has(Column.Error) ? Column.Error : Column.Imaginary;
        int[] used =
            hasLimits ? [this[Column.Time], this[Column.Lower], this[Column.Upper]]
            : Has(third) ? [this[Column.Time], this[Column.Value], this[third]]
            : [this[Column.Time], this[Column.Value]];
        var rows = new NumberRows(reader);
        var others = Enumerable
            .Range(0, heading.Names.Length)
            .Where(position =>
                heading.Names[position] != "" && ColumnNames.Recognise(heading.Names[position]) == Column.Unknown
            )
            .Select(position => new OtherColumn(position))
            .ToList();
        do
        {
            CheckRowLength();
            rows.Add(used);
            foreach (var other in others)
            {
                other.Note(reader[other.Position], rows.Count, startsSample: rows[rows.Count - 1, 0] == rows[0, 0]);
            }
        } while (NextRow());

        if (hasLimits)
        {
            return TimeRows.ToLimits(rows, 0, 1, 2);
        }

        if (Has(Column.Error) || rows.Kind == CellKind.WithError || options.Covariance is not null)
        {
            return TimeRows.ToMean(rows, 0, 1, Has(Column.Error) ? 2 : -1);
        }

        if (others.Find(other => other.LabelsSamples) is { } label)
        {
            throw new InputException(
                $"{heading.Place}: the column {Words.Quote(heading.Names[label.Position])} may tell different "
                    + "correlators apart, which must not be mixed. "
                    + "Keep the rows of one and remove the column, or name it config if it numbers the samples."
            );
        }

        return TimeRows.ToSamples(rows, 0, 1, Has(Column.Imaginary) ? 2 : -1, -1);
    }

    /// <summary>A column of no known name. It is a label if it changes between samples, and never within one.</summary>
    private sealed class OtherColumn(int position)
    {
        private string last = "";
        private bool changesBetween;
        private bool changesWithin;

        public int Position => position;

        public bool LabelsSamples => changesBetween && !changesWithin;

        public void Note(ReadOnlySpan<char> cell, int row, bool startsSample)
        {
            if (!changesWithin && !cell.SequenceEqual(last))
            {
                changesBetween |= startsSample && row > 1;
                changesWithin = !startsSample;
                last = cell.ToString();
            }
        }
    }
}
