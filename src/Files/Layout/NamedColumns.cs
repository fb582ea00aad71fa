namespace Spectral.Kernels.Files;

/// <summary>A table whose columns are named by its header or by `columns`, in any order.</summary>
internal sealed class NamedColumns(CellReader reader, Heading heading, ReadOptions options)
{
    private readonly ColumnChoice roles = new(heading.Place, heading.Names, options.Columns);

    /// <summary>Where a column stands, or −1.</summary>
    public int this[Column column] => roles[column];

    public bool Has(Column column) => roles.Has(column);

    /// <summary>Reads from the reader's row to the end.</summary>
    public Contents Read()
    {
        if (roles.SamplesRunOn)
        {
            return ReadSampleColumns();
        }

        if (Has(Column.Lower) != Has(Column.Upper) || !(Has(Column.Lower) || Has(Column.Value)))
        {
            throw Lacks("the columns lower and upper, or a column value");
        }

        return Has(Column.Kernel) ? BandRows.Read(reader, this, HasLimits)
            : Has(Column.Time) ? ReadCorrelator()
            : Has(Column.Frequency) ? ReadMatsubara()
            : heading.Names is ["at", "lower", "upper", "proved", ..] ? throw new InputException(
                $"{heading.Place}: this is a table of results. To use a result as data, write it with {Option.Format.Is("band")}."
            )
            : throw Lacks("a column kernel for a band, or t for a correlator, or frequency for Matsubara data");
    }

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
                $"the row has {Wording.Count(reader.Filled, "cell")}, but the table has {heading.Names.Length} columns. "
                    + $"Correct the row, or start it with #.{hint}"
            );
        }
    }

    /// <summary>Limits come first where a file has values too, unless an option speaks of the values.</summary>
    private bool HasLimits =>
        Has(Column.Lower)
        && !(Has(Column.Value) && (options.GivesErrors || (Has(Column.Error) && options.Errors is not null)));

    private bool IsHeaderAgain() =>
        Enumerable.Range(0, heading.Names.Length).All(position => reader[position].SequenceEqual(heading.Names[position]));

    private InputException Lacks(string what) =>
        new(
            $"{heading.Place}: the table needs {what}. Name them in the header, or with {Option.Columns}."
                + (heading.Names.All(name => name == "") ? "" : $" It has {Wording.List(heading.Names.Select(name => Wording.Quote(name)))}.")
        );

    private NumberRows ReadRows(int[] used, IReadOnlyList<LabelColumn> labels)
    {
        var rows = new NumberRows(reader);
        do
        {
            CheckRowLength();
            rows.Add(used);
            foreach (var label in labels)
            {
                label.Note(reader[label.Position]);
            }
        } while (NextRow());

        return rows;
    }

    /// <summary>A row for each time, and a column for each sample.</summary>
    private SampleTable ReadSampleColumns()
    {
        var first = this[Column.Index];
        if (Enumerable.Range(first + 1, heading.Names.Length - first - 1).Any(roles.HasRole))
        {
            throw new InputException($"{reader.Name}: {Option.Columns} gives a role to a column among the samples.");
        }

        if (Has(Column.Frequency) && !Has(Column.Time))
        {
            throw new InputException($"{reader.Name}: samples are read at times, and not at Matsubara frequencies. Give their mean and its errors.");
        }

        int[] before = [.. new[] { this[Column.Time], this[Column.Error] }.Where(position => position >= 0)];
        var rows = ReadRows([.. before, .. Enumerable.Range(first, heading.Names.Length - first)], []);
        return TimeRows.FromSampleColumns(rows, Has(Column.Time) ? 0 : -1, Has(Column.Error) ? before.Length - 1 : -1, before.Length);
    }

    /// <summary>Where the error of one part stands: in a column of its own, or in that for both.</summary>
    private int ErrorOf(Column own) => this[Has(own) ? own : Column.Error];

    private MatsubaraTable ReadMatsubara()
    {
        int[] parts = Has(Column.Imaginary) ? [this[Column.Value], this[Column.Imaginary]] : [this[Column.Value]];
        var errors = new[] { ErrorOf(Column.RealError), ErrorOf(Column.ImaginaryError) }[..parts.Length];
        errors = errors.Max() < 0 ? [] : errors;
        int[] used = [this[Column.Frequency], .. parts, .. errors];
        return used.Contains(-1)
            ? throw Lacks("a column re, and either error or both of re-error and im-error")
            : MatsubaraRows.ToTable(ReadRows(used, []), parts.Length);
    }

    private Contents ReadCorrelator()
    {
        var error = ErrorOf(Column.RealError);
        int[] used = HasLimits
            ? [this[Column.Time], this[Column.Lower], this[Column.Upper]]
            : [this[Column.Time], this[Column.Value], .. new[] { this[Column.Imaginary], error }.Where(position => position >= 0)];
        var sample = Has(Column.Index) ? new LabelColumn(this[Column.Index]) : null;
        List<LabelColumn> others =
        [
            .. Enumerable
                .Range(0, heading.Names.Length)
                .Where(k => k == this[Column.Frequency] || (!roles.HasRole(k) && ColumnNames.Recognise(heading.Names[k]) == Column.Unknown))
                .Where(k => heading.Names[k] != "" || options.Columns is not null)
                .Select(position => new LabelColumn(position)),
        ];
        var rows = ReadRows(used, sample is null ? others : [sample, .. others]);
        if (HasLimits)
        {
            return TimeRows.ToLimits(rows, 0, 1, 2);
        }

        var imaginary = Has(Column.Imaginary) ? 2 : -1;
        if (error >= 0 || rows.Kind == CellKind.WithError || options.GivesErrors)
        {
            return TimeRows.ToMean(rows, 0, 1, error >= 0 ? used.Length - 1 : -1, imaginary);
        }

        var order = RowOrder.Of(rows, 0, mayBeByTime: sample is not null);
        string[]? labels = sample is null ? null : [.. Enumerable.Range(0, order.Count).Select(k => sample[order.Row(k, 0)])];
        var isNumbered = sample is not null && (roles.NamesSamples || order.IsByTime);
        if (isNumbered)
        {
            RequireOneLabelEach(rows, order, sample!);
        }

        if (!(isNumbered && labels!.Distinct().Count() == order.Count) && others.Find(other => other.LabelsSamples(order)) is { } label)
        {
            var shown = heading.Names[label.Position] is { Length: > 0 } name ? name : $"{label.Position + 1}";
            throw new InputException(
                $"{heading.Place}: the column {Wording.Quote(shown)} may tell different correlators apart, "
                    + $"which must not be mixed. Keep the rows of one with {Option.Where.Is($"{shown}=VALUE")}, "
                    + $"or give {Option.Columns.Is($"sample={shown}")} if it numbers the samples."
            );
        }

        return TimeRows.ToSamples(rows, order, 0, 1, imaginary).Named(labels, options) with
        {
            Spare = others.Count > 0 ? others[0].Position + 1 : null,
        };
    }

    private static void RequireOneLabelEach(NumberRows rows, RowOrder order, LabelColumn sample)
    {
        for (var k = 0; k < order.Count; k++)
        {
            if (sample.FirstChange(order, k) is { } row)
            {
                throw new InputException(
                    $"{rows.Place(row)}: each sample must have each time once, in the same order. "
                        + $"If another column tells correlators apart, keep one with {Option.Where}."
                );
            }
        }
    }
}
