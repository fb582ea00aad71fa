namespace Spectral.Kernels.Files;

/// <summary>The row above the data: a header, or a mere title.</summary>
internal sealed record Heading
{
    /// <summary>Fewer integers that rise unevenly may be a line of counts, such as "20 32 64".</summary>
    private const int FewestUneven = 6;

    public Heading(CellReader row, bool namesColumns)
    {
        Names = new string[row.Filled];
        for (var column = 0; column < Names.Length; column++)
        {
            Names[column] = row[column].ToString();
        }

        (Place, IsComment, NamesColumns, IsNumeric) = (row.Place, row.IsComment, namesColumns, CountsColumns(row));
    }

    public string[] Names { get; init; }

    public string Place { get; }

    public bool IsComment { get; }

    /// <summary>The names are those of a band or a correlator, such as t and value.</summary>
    public bool NamesColumns { get; init; }

    /// <summary>The names are rising numbers.</summary>
    public bool IsNumeric { get; }

    /// <summary>
    /// The column named as the time, if another is named as the value; or −1.
    /// </summary>
    public int TimeColumn =>
        Array.Exists(Names, name => ColumnNames.Recognise(name) == Column.Value) && !Array.Exists(Names, name => ColumnNames.IsProse(name))
            ? Array.FindIndex(Names, name => ColumnNames.Recognise(name) == Column.Time)
            : -1;

    /// <summary>Whether a row below this header holds its units: a word or nothing for each name.</summary>
    public bool HasUnitsIn(CellReader row) =>
        (NamesColumns || Array.Exists(Names, name => ColumnNames.Recognise(name) == Column.Time) || (Names is [.., var last] && double.IsFinite(TimeIn(last))))
        && row.Filled <= Names.Length
        && row.Count >= Names.Length
        && Enumerable.Range(0, row.Filled).All(column => row[column].IsEmpty || row.Peek(column).Kind == CellKind.Word);

    /// <summary>
    /// A warning if the last names are numbered like pion(2) pion(3), which may or may not be times, and those numbers
    /// are not the times taken. A stated first time settles the matter unless the numbers skip.
    /// </summary>
    public string? DoubtOnTimes(int width, int? firstTime)
    {
        static double NumberIn(string name) =>
            name.AsSpan().TrimEnd(")]") is var text && NumberText.Parse(text[text.TrimEnd("0123456789.").Length..]) is { Kind: CellKind.Real } cell
                ? cell.Value
                : double.NaN;

        var names = Names[Math.Max(0, Names.Length - width)..];
        double[] starts = [.. names.Select((name, column) => NumberIn(name) - column)];
        var isSettled = Array.TrueForAll(starts, start => start == (firstTime is null ? 0 : starts[0]));
        return names is [var first, var second, ..] && Array.TrueForAll(starts, double.IsFinite) && !isSettled
            ? $"the numbers in the header {Wording.Quote(first)}, {Wording.Quote(second)}, … were not taken as times. "
                + $"If they are, name the columns t{NumberIn(first).Text()}, t{NumberIn(second).Text()}, …."
            : null;
    }

    /// <summary>Whether the row is like 0,1,2,…, perhaps after a name for an index. No correlator looks so.</summary>
    public static bool CountsColumns(CellReader row)
    {
        var first = row.Peek(0).IsNumber ? 0 : 1;
        double start = row.Peek(first).Value,
            step = row.Peek(first + 1).Value - start;

        // "0 1" may also be time 0 of a normalised correlator, unless an empty name for an index precedes it.
        if (row.Filled - first < (row[0].IsEmpty ? 2 : 3) || !(step > 0) || start < 0)
        {
            return false;
        }

        var (even, integers) = (true, row.Filled - first >= FewestUneven);
        for (var column = first; column < row.Filled && (even || integers); column++)
        {
            var cell = row.Peek(column);
            even &= cell.Kind == CellKind.Real && Math.Abs(cell.Value - start - (column - first) * step) <= 1e-6 * step;
            integers &= cell.IsInteger && (column == first || cell.Value > row.Peek(column - 1).Value);
        }

        return integers || (even && (first == 0 || row[0].IsEmpty || double.IsInteger(step)));
    }

    /// <summary>Whether the row holds no number, and half of its cells or more are like t7 or C(7).</summary>
    public static bool NamesTimes(CellReader row)
    {
        var named = 0;
        for (var column = 0; column < row.Filled; column++)
        {
            if (row.Peek(column).IsNumber)
            {
                return false;
            }

            named += double.IsNaN(TimeIn(row[column].ToString())) ? 0 : 1;
        }

        return named > 1 && 2 * named >= row.Filled;
    }

    /// <summary>
    /// The time in a name such as 7, t7, tau=0.25, C7 or G(t=7): a number, perhaps after a word for the time or the
    /// value. NaN for any other name.
    /// </summary>
    public static double TimeIn(string name)
    {
        var letters = name.TakeWhile(char.IsLetter).Count();
        return name[letters..].TrimStart(' ', '_', '=') switch
        {
            _ when letters > 0 && ColumnNames.Recognise(name.AsSpan(0, letters)) is not (Column.Time or Column.Value) => double.NaN,
            ['(' or '[', .. var inner, ')' or ']'] when letters > 0 && !inner.AsSpan().ContainsAny('(', '[') => TimeIn(inner),
            var rest => NumberText.Parse(rest) is { Kind: CellKind.Real } cell ? cell.Value : double.NaN,
        };
    }
}
