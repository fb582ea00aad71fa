namespace Spectral.Kernels.Files;

/// <summary>Errors that stand outside the data's file: one for all values, or a file with a row for each row of the data.</summary>
internal static class GivenErrors
{
    /// <summary>As a share of a time or a frequency, which the two files may print with different digits.</summary>
    private const double Rounding = 1e-4;

    public static Contents Constant(Contents table, double error) =>
        Attach(table, $"error {error.Text()} for every value", (value, _, _) => value with { Error = error });

    public static Contents FromFile(Contents table, InputFile file)
    {
        var (points, count, parts) = table is MatsubaraTable matsubara
            ? (matsubara.Frequencies, matsubara.Frequencies.Length, matsubara.Parts)
            : (((MeanTable)table).Times, ((MeanTable)table).Width, 1);
        var matrix = FileFormats.ReadMatrix(file);
        matrix = matrix switch
        {
            { Imaginary: not null } => throw new InputException($"{file.Name}: errors are real. Give a column for each part."),
            { Shape: [var rows, _] } when rows == count => matrix,
            { Shape: [_] or [1, _] } when matrix.Values.Length == count => matrix with { Shape = [count, 1], Names = null },
            _ => throw new InputException(
                $"{file.Name}: the errors are {string.Join("×", matrix.Shape)}, but {table.Name} has {count} rows. Give a row for each, used or not."
            ),
        };

        var width = matrix.Shape[1];
        int[] columns = [.. Enumerable.Range(0, width).Where(column => !HoldsPoints(matrix.Column(column), points, mayBeBlank: column == 0))];
        if (columns.Length == 0 || columns.Length > parts || (width > 1 && columns[0] == 0 && Ambiguity.RisesEvenly(matrix.Column(0))))
        {
            throw new InputException(
                $"{file.Name}: each row must hold {(parts == 1 ? "one error" : "one error, or those of re and im")}, perhaps after "
                    + $"the {(table is MatsubaraTable ? "frequency" : "time")} in that row of {table.Name}. Check that the two files belong together."
            );
        }

        var first = ColumnNames.Recognise(matrix.Names?[columns[0]]);
        if (first is Column.Imaginary or Column.ImaginaryError)
        {
            Array.Reverse(columns);
        }

        if (columns.Length < parts && first is Column.RealError or Column.Imaginary or Column.ImaginaryError)
        {
            throw new InputException($"{file.Name}: its header names the error of one part alone. Give both, or call the column 'error' if it holds for both.");
        }

        return Attach(table, $"errors from {Path.GetFileName(file.Name)}", (value, row, part) => value with
        {
            Place = $"{value.Place} with {file.Name}, {(matrix.Lines?.Count == count ? $"line {matrix.Lines[row]}" : $"entry {row + 1}")}",
            Error = matrix.Values[row * width + columns[part % columns.Length]],
        });
    }

    /// <summary>A program may also write the error of the frequency itself, which is zero but for rounding.</summary>
    private static bool HoldsPoints(double[] column, double[]? points, bool mayBeBlank) =>
        (mayBeBlank && 2 * column.Count(cell => cell == 0) > column.Length)
        || (points is not null && column.Zip(points).All(pair => Math.Abs(pair.First - pair.Second) <= Rounding * Math.Abs(pair.Second)));

    private static Contents Attach(Contents table, string origin, Func<Measurement, int, int, Measurement> withError)
    {
        Measurement[] Rows(IReadOnlyList<Measurement> rows, int parts) => [.. rows.Select((row, k) => withError(row, k / parts, k % parts))];
        Contents whole = table switch
        {
            MatsubaraTable matsubara => matsubara with { Quantities = Quantities.ValueAndError, Rows = Rows(matsubara.Rows, matsubara.Parts) },
            MeanTable mean => mean with { Quantities = Quantities.ValueAndError, Rows = Rows(mean.Rows, 1) },
            _ => throw new ArgumentException("Only a mean takes errors.", nameof(table)),
        };
        return whole with { Format = $"{table.Format}, {origin}" };
    }
}
