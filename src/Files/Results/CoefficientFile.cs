namespace Spectral.Kernels.Files;

/// <summary>Coefficients from another code. A row of the file is the value of x, and then one number for each input.</summary>
public sealed class CoefficientFile
{
    private CoefficientFile(SourceFile source, List<double[]> rows)
    {
        Source = source;
        At = [.. rows.Select(row => row[0])];
        Rows = [.. rows.Select(row => Array.AsReadOnly(row[1..]))];
    }

    /// <summary>The file's name and hash.</summary>
    public SourceFile Source { get; }

    /// <summary>The value of x in each row.</summary>
    public IReadOnlyList<double> At { get; }

    /// <summary>The coefficients of each row.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Rows { get; }

    /// <summary>Reads a text file, which may have a header, for data with so many inputs.</summary>
    /// <exception cref="InputException">The file is bad, or does not go with the data.</exception>
    public static CoefficientFile Read(string path, int inputCount)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        var file = InputFile.Load(path);
        var text = TextEncoding.ToUtf8(file);
        var reader = new CellReader(path, text, Separators.Find(path, text));
        var rows = new List<double[]>();
        while (reader.Next())
        {
            if (rows.Count > 0 || !IsHeading(reader, inputCount))
            {
                rows.Add(ReadRow(reader, inputCount));
            }
        }

        reader.CheckDecimalMarks();
        return rows.Count > 0
            ? new(file.Source.Value, rows)
            : throw new InputException($"{path}: the file has no coefficients. A row is the value of x, and then one number for each input.");
    }

    // A first row with one damaged cell is refused as data, and not skipped as a title. pandas names columns 0,1,2,…
    private static bool IsHeading(CellReader row, int inputCount)
    {
        var cells = Enumerable.Range(0, row.Filled).Select(row.Peek).ToList();
        var names = Enumerable.Range(0, row.Filled).Select(column => row[column].ToString().ToUpperInvariant()).ToList();
        if (names.FindIndex(name => name is "AT" or "X") is > 0 and var place && names.Count == inputCount + 1)
        {
            throw row.Error($"the header has x in column {place + 1}. Move it to the first column, before the coefficients.");
        }

        return 2 * cells.Count(cell => cell.IsNumber) < cells.Count
            || names is ["AT" or "X", ..]
            || (cells.Count > 3 && cells.Index().All(cell => cell.Item.IsInteger && cell.Item.Value == cell.Index));
    }

    private static double[] ReadRow(CellReader row, int inputCount)
    {
        if (row.Filled != inputCount + 1)
        {
            throw row.Error(
                $"the row has {Words.Count(row.Filled, "value")}, but needs {inputCount + 1}: x, and a coefficient for each of the {inputCount} inputs. "
                + "Choose the same times or rows that the coefficients were made for.");
        }

        double[] numbers = [.. Enumerable.Range(0, row.Filled).Select(row.Real)];
        return Array.FindIndex(numbers, number => !double.IsFinite(number)) is >= 0 and var column
            ? throw row.Error($"column {column + 1} is missing or not finite. {(column == 0 ? "Give the value of x" : "Write 0 for an input that is not used")}.")
            : numbers;
    }
}
