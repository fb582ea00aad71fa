using System.Globalization;

namespace Spectral.Kernels.Files;

/// <summary>A table in which two columns name an element of a matrix. The rows of each element are read as a correlator.</summary>
internal sealed class MatrixRows(int rowPosition, int columnPosition, ReadOptions options)
{
    private static readonly string[] RowNames = ["row"], ColumnNames = ["column", "col"];

    /// <summary>Null unless `columns` or the header names both.</summary>
    public static MatrixRows? Find(Heading heading, ReadOptions options)
    {
        int Position(string[] names) =>
            options.Columns?.FirstOrDefault(pair => IsOneOf(names, pair.Key)).Value is { } given
                ? ColumnChoice.Find(heading.Place, heading.Names, Option.Columns, given)
                : Array.FindIndex(heading.Names, name => IsOneOf(names, name));
        return (Position(RowNames), Position(ColumnNames)) is ( >= 0 and var row, >= 0 and var column) && row != column ? new(row, column, options) : null;
    }

    /// <param name="reader">It stands at the first row.</param>
    /// <param name="heading">The header, which may come again where files were joined.</param>
    /// <param name="read">Reads the text under other options.</param>
    public Contents Read(CellReader reader, Heading heading, Func<ReadOptions, Contents> read)
    {
        var given = Elements(reader, heading).ToDictionary(pair => pair, pair => new Lazy<CorrelatorTable>(() =>
            read(OfElement(pair.Row, pair.Column)) as CorrelatorTable
                ?? throw new InputException($"{heading.Place}: a matrix needs a column t. Name it in the header, or with {Option.Columns}.")));
        var count = given.Keys.SelectMany(pair => new[] { pair.Row, pair.Column }).Distinct().Count();
        var operators = Matrices.Chosen(reader.Name, count, options);
        CorrelatorTable? Element(string row, string column) => given.GetValueOrDefault((row, column))?.Value;
        CorrelatorTable table = given.Values.First().Value is MeanTable
            ? Mean([.. given.Values.Select(element => (MeanTable)element.Value)], operators, Element)
            : Matrices.Samples(operators, (row, column) => Element(row, column) is SampleTable samples ? new(samples, 0) : null);
        return Matrices.Described(table with { Format = "table" }, operators, options);
    }

    private static bool IsOneOf(string[] names, string name) => names.Contains(name.Trim(), StringComparer.OrdinalIgnoreCase);

    /// <summary>The rows go back into the file's order, which is that of a covariance.</summary>
    private static MeanTable Mean(MeanTable[] all, string[] operators, Func<string, string, CorrelatorTable?> element)
    {
        var rows = all.SelectMany(own => own.Rows.Select((row, k) => (Row: row, Imaginary: own.Imaginary?[k] ?? 0))).OrderBy(one => one.Row.Line).ToArray();
        var (lines, times) = (Array.ConvertAll(rows, one => one.Row.Line), all[0].Times!);
        var whole = all[0] with
        {
            Rows = Array.ConvertAll(rows, one => one.Row),
            Width = rows.Length,
            Imaginary = all[0].Imaginary is null ? null : Array.ConvertAll(rows, one => one.Imaginary),
        };
        return Matrices.Mean(whole, operators, (row, column) =>
            element(row, column) is not MeanTable own ? null
            : own.Times!.Order().SequenceEqual(times.Order())
                ? Array.ConvertAll(times, time => Array.BinarySearch(lines, own.Rows[Array.IndexOf(own.Times!, time)].Line))
            : throw new InputException($"{own.Rows[0].Place}: the element {row},{column} has other times than the first. Give each element at each time."));
    }

    private HashSet<(string Row, string Column)> Elements(CellReader reader, Heading heading)
    {
        string Label(int position) => reader.Peek(position) is { IsNumber: true } cell ? cell.Value.Text() : reader[position].ToString();
        HashSet<(string, string)> found = [];
        do
        {
            if (!reader[rowPosition].SequenceEqual(heading.Names[rowPosition]) && found.Add((Label(rowPosition), Label(columnPosition))) && found.Count > Caps.Elements)
            {
                throw reader.Error($"the columns row and column name more than {Caps.Elements} elements. Check {Option.Columns}.");
            }
        } while (reader.Next());

        return found.Count > 0 ? found : throw new InputException($"{heading.Place}: the column row is empty. Fill it in.");
    }

    private ReadOptions OfElement(string row, string column)
    {
        var where = options.Where?.ToDictionary() ?? [];
        where[(rowPosition + 1).ToString(CultureInfo.InvariantCulture)] = row;
        where[(columnPosition + 1).ToString(CultureInfo.InvariantCulture)] = column;
        return options with
        {
            Matrix = false,
            Where = where,
            Columns = options.Columns?.Where(pair => !IsOneOf([.. RowNames, .. ColumnNames], pair.Key)).ToDictionary() ?? [],
        };
    }
}
