using Spectral.Kernels.Files.Results;

namespace Spectral.Kernels.Files;

/// <summary>Coefficients from another code. A row of the file is the value of x, and then one number for each input.</summary>
public sealed class CoefficientFile
{
    private CoefficientFile(SourceFile source, List<double[]> rows, CoefficientHeader? header)
    {
        (Source, Warning) = (source, header?.Warning);
        At = [.. rows.Select(row => row[0])];
        Rows = [.. rows.Select(row => Array.AsReadOnly(header is null ? row[1..] : Array.ConvertAll(header.Columns, column => row[column + 1])))];
    }

    /// <summary>The file's name and hash.</summary>
    public SourceFile Source { get; }

    /// <summary>The value of x in each row.</summary>
    public IReadOnlyList<double> At { get; }

    /// <summary>The coefficients of each row.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Rows { get; }

    /// <summary>A doubt about the header that the user should see; null where there is none.</summary>
    public string? Warning { get; }

    /// <summary>Reads a text file, which may have a header, for data with so many inputs.</summary>
    /// <exception cref="InputException">The file is bad, or does not go with the data.</exception>
    public static CoefficientFile Read(string path, int inputCount) => Read(path, inputCount, []);

    /// <summary>As above, and compares a header that numbers its columns with the inputs' times. A band has none.</summary>
    /// <exception cref="InputException">The file is bad, or does not go with the data.</exception>
    public static CoefficientFile Read(string path, int inputCount, IReadOnlyList<double> times)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        ArgumentNullException.ThrowIfNull(times);
        var file = InputFile.Load(path);
        var text = TextEncoding.ToUtf8(file);
        var reader = new CellReader(path, text, Separators.Find(path, text));
        var rows = new List<double[]>();
        string[] names = [];
        while (reader.Next(comments: rows.Count == 0))
        {
            if (rows.Count > 0 || !(reader.IsComment || IsHeading(reader, inputCount)))
            {
                rows.Add(ReadRow(reader, inputCount));
            }
            else if (reader.Filled == inputCount + 1 && (IsX(reader[0].ToString()) || (names.Length == 0 && !reader.IsComment)))
            {
                // A row of units may follow the names, and must not replace them.
                names = [.. Enumerable.Range(1, inputCount).Select(column => reader[column].ToString())];
            }
        }

        reader.CheckDecimalMarks();
        return rows.Count > 0
            ? new(file.Source.Value, rows, times.Count == inputCount ? CoefficientHeader.Match(path, names, times) : null)
            : throw new InputException($"{path}: the file has no coefficients. A row is the value of x, and then one number for each input.");
    }

    private static bool IsX(string name) => name.Trim().ToUpperInvariant() is "AT" or "X";

    // A first row with one damaged cell is refused as data, and not skipped as a title. pandas names columns 0,1,2,…
    private static bool IsHeading(CellReader row, int inputCount)
    {
        var cells = Enumerable.Range(0, row.Filled).Select(row.Peek).ToList();
        var names = Enumerable.Range(0, row.Filled).Select(column => row[column].ToString()).ToList();
        if (names.FindIndex(IsX) is > 0 and var place && names.Count == inputCount + 1)
        {
            throw row.Error($"the header has x in column {place + 1}. Move it to the first column, before the coefficients.");
        }

        return 2 * cells.Count(cell => cell.IsNumber) < cells.Count
            || names.Take(1).Any(IsX)
            || (cells.Count > 3 && cells.Index().All(cell => cell.Item.IsInteger && cell.Item.Value == cell.Index));
    }

    private static double[] ReadRow(CellReader row, int inputCount)
    {
        if (row.Filled != inputCount + 1)
        {
            throw row.Error(
                $"the row has {Wording.Count(row.Filled, "value")}, but needs {inputCount + 1}: x, and a coefficient for each of the {inputCount} inputs. "
                + "Choose the same times or rows that the coefficients were made for.");
        }

        double[] numbers = [.. Enumerable.Range(0, row.Filled).Select(row.Real)];
        return Array.FindIndex(numbers, number => !double.IsFinite(number)) is >= 0 and var column
            ? throw row.Error($"column {column + 1} is missing or not finite. {(column == 0 ? "Give the value of x" : "Write 0 for an input that is not used")}.")
            : numbers;
    }
}
