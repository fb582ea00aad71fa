namespace Spectral.Kernels.Files;

/// <summary>
/// A rectangle of numbers from a text, with the line of each row. Of rows with keys, it holds one key's.
/// </summary>
internal sealed class NumberRows(CellReader reader)
{
    private readonly NumberBuffer values = new(reader);
    private NumberBuffer? seconds;

    public string Name => reader.Name;

    public int Width { get; private set; }

    public int Count => Lines.Count;

    public List<int> Lines { get; } = [];

    /// <summary>WithError or Complex if any cell is, and Real otherwise.</summary>
    public CellKind Kind { get; private set; } = CellKind.Real;

    /// <summary>The key of these rows, if they have one.</summary>
    public string? Key { get; private set; }

    /// <summary>The label of each row, such as cfg100, if they have labels in place of a key.</summary>
    public IReadOnlyList<string>? Labels { get; private set; }

    /// <summary>How many cells of each line come before the numbers: 1 for a key or a label.</summary>
    public int Skipped { get; private set; }

    /// <summary>The integers of a line "N T …" above rows of time and value.</summary>
    public (double First, double Second, string Place)? Counts { get; private set; }

    /// <summary>How many of the first row's cells are empty before one that is not.</summary>
    public int Margin { get; private set; }

    public double this[int row, int column] => values.Values[row * Width + column];

    /// <summary>Reads from the reader's row to the end.</summary>
    public static NumberRows Read(CellReader reader, Heading? heading, string? tag)
    {
        var rows = new NumberRows(reader);
        if (reader.Peek(0).Kind == CellKind.Word || (tag is not null && NumberText.Parse(tag).IsNumber))
        {
            rows.ReadKeyed(heading, tag);
        }
        else
        {
            rows.ReadPlain(heading);
        }

        return rows;
    }

    /// <summary>Reads from the reader's row to the end, with no line of counts.</summary>
    public static NumberRows ReadMatrix(CellReader reader, Heading? heading, string? tag = null)
    {
        if (tag is not null || reader.Peek(0).Kind == CellKind.Word)
        {
            return Read(reader, heading, tag);
        }

        var rows = new NumberRows(reader);
        do
        {
            rows.AddRow(heading);
        } while (reader.Next());

        return rows;
    }

    public string Place(int row) => $"{Name}, line {Lines[row]}";

    /// <summary>The error or the imaginary part of a cell; 0 where it has none.</summary>
    public double Second(int row, int column) =>
        seconds is not null && row * Width + column < seconds.Count ? seconds.Values[row * Width + column] : 0;

    public double[] Column(int column) => [.. Enumerable.Range(0, Count).Select(row => this[row, column])];

    public bool All(int column, Func<double, bool> test)
    {
        var row = 0;
        while (row < Count && test(this[row, column]))
        {
            row++;
        }

        return row == Count;
    }

    /// <summary>Whether a column holds integers that rise from row to row.</summary>
    public bool CountsUp(int column) =>
        All(column, double.IsInteger)
        && Enumerable.Range(1, Count - 1).All(row => this[row, column] > this[row - 1, column]);

    /// <summary>Adds these cells of the reader's row.</summary>
    public void Add(ReadOnlySpan<int> columns)
    {
        Width = columns.Length;
        foreach (var column in columns)
        {
            AddCell(column);
        }

        Lines.Add(reader.Line);
    }

    /// <summary>The rows as samples, less their first columns. It reuses the storage, so it is the last call.</summary>
    public Chain TakeColumns(int first)
    {
        seconds?.AddAt(values.Count, 0);
        foreach (var numbers in (ReadOnlySpan<double[]?>)[values.Values, seconds?.Values])
        {
            for (var row = 0; numbers is not null && first > 0 && row < Count; row++)
            {
                Array.Copy(numbers, row * Width + first, numbers, row * (Width - first), Width - first);
            }
        }

        var (name, lines) = (Name, Lines);
        return new(values.Values, Count, (sample, _) => $"{name}, line {lines[sample]}")
        {
            Imaginary = seconds?.Values,
        };
    }

    /// <summary>The same as an array of rows by columns.</summary>
    public NumberArray TakeArray(int first)
    {
        if (Kind == CellKind.WithError)
        {
            throw new InputException(
                $"{Name}: values with errors are not samples. Write a row for each time, under the header t,value."
            );
        }

        var (chain, size) = (TakeColumns(first), Count * (Width - first));
        return new([Count, Width - first], chain.Values[..size]) { Imaginary = chain.Imaginary?[..size], Lines = Lines };
    }

    private void ReadPlain(Heading? heading)
    {
        var allIntegers =
            reader.Filled >= 2 && Enumerable.Range(0, reader.Filled).All(column => reader.Peek(column).IsInteger);
        AddRow(heading);
        while (reader.Next())
        {
            // Rows of time and value start at time 0 or 1, so a first number above that counts configurations.
            if (
                Count == 1
                && allIntegers
                && reader.Filled is 2 or 3
                && reader.Peek(0).Value < this[0, 0]
                && reader.Peek(0).Value <= 1
            )
            {
                Counts = (this[0, 0], this[0, 1], Place(0));
                values.Clear();
                Lines.Clear();
            }

            AddRow(heading);
        }
    }

    private void ReadKeyed(Heading? heading, string? tag)
    {
        var (firstKey, firstLine) = (reader[0].ToString(), reader.Line);
        var keys = new List<string>();
        var seen = new HashSet<string>();

        // Keys that never repeat and differ only in their digits, such as cfg100 and cfg110, label the rows.
        var areLabels = tag is null;
        (Skipped, Key) = (1, tag ?? firstKey);
        do
        {
            if (tag is null && reader.Peek(0).Kind != CellKind.Word)
            {
                throw reader.Error(
                    $"the row starts with no key, but line {firstLine} starts with {Wording.Quote(firstKey)}. "
                        + $"Give every row a key, or none; start a title with #. If keys are numbers, choose one with {Option.Tag}."
                );
            }

            var key = reader[0].ToString();
            var isNew = seen.Add(key);
            if (isNew)
            {
                keys.Add(key);
            }

            areLabels =
                areLabels
                && isNew
                && WithoutDigits(key) == WithoutDigits(firstKey)
                && (Count == 0 || reader.Filled == Width + 1);
            if (areLabels || (key == Key && (tag is not null || keys.Count == 1)))
            {
                AddRow(heading);
            }
        } while (reader.Next());

        Key = areLabels && keys.Count > 1 ? null : keys[Tags.Choose(Name, keys, tag)];
        Labels = Key is null ? keys : null;
    }

    private static string WithoutDigits(string key) => string.Concat(key.Where(c => !char.IsAsciiDigit(c)));

    private void AddRow(Heading? heading)
    {
        if (Count == 0)
        {
            // Empty cells at the end are missing values where the header names them, and padding otherwise.
            Width = Math.Max(reader.Filled, Math.Min(reader.Count, heading?.Names.Length ?? 0)) - Skipped;
            while (Margin < Width && reader[Skipped + Margin].IsEmpty)
            {
                Margin++;
            }
        }

        if (Width == 0 || reader.Filled > Width + Skipped || reader.Count < Width + Skipped)
        {
            var expected = Count == 0 ? "" : $", but line {Lines[0]} has {Width}";
            throw reader.Error(
                $"the row has {Wording.Count(reader.Filled - Skipped, "value")}{expected}. "
                    + "Complete the row or remove it; start a title with #."
            );
        }

        for (var column = Skipped; column < Width + Skipped; column++)
        {
            AddCell(column);
        }

        Lines.Add(reader.Line);
    }

    private void AddCell(int column)
    {
        var cell = reader.Number(column);
        if (cell.Kind > CellKind.Real)
        {
            Kind =
                Kind == CellKind.Real || Kind == cell.Kind
                    ? cell.Kind
                    : throw reader.Error("complex numbers and values with errors cannot be mixed.");
            (seconds ??= new(reader)).AddAt(values.Count, cell.Second);
        }

        values.Add(cell.Value);
    }
}
