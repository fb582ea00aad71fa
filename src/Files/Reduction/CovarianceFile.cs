namespace Spectral.Kernels.Files;

/// <summary>A covariance matrix with a row for each row of a data file, in that file's order.</summary>
internal sealed class CovarianceFile(string name, NumberArray matrix)
{
    /// <summary>As a share of the product of the two errors: a file may hold only six digits.</summary>
    private const double Asymmetry = 1e-5;

    /// <summary>An error column may be rounded to one digit.</summary>
    private const double ErrorMismatch = 1.6;

    /// <summary>The matrix for these rows, which a file of "i j value" names by their times or their positions.</summary>
    public static CovarianceFile Load(InputFile file, int rows, double[]? times)
    {
        var stored = FileFormats.ReadMatrix(file);
        bool HoldsIndices() =>
            stored.Values.Where((_, k) => k % 3 < 2).Distinct().Count() == rows
            && stored.Values.Chunk(3).Count(entry => entry[0] == entry[1]) >= rows;
        var isList = stored.Shape is [var count, 3] && !(count == 3 && rows == 3) && rows <= 4 * Caps.Values && HoldsIndices();
        return new(file.Name, isList ? FromEntries(file.Name, stored, times) : stored);
    }

    /// <summary>An entry, or NaN where the matrix gives none. Only those that Check has seen are known to be sound.</summary>
    public double this[int row, int column] =>
        matrix.Values[row * matrix.Shape[1] + column] / 2 + matrix.Values[column * matrix.Shape[1] + row] / 2;

    /// <summary>The matrix of these of the data's rows, in this order.</summary>
    public CovarianceFile Arranged(string data, int rows, int[] layout)
    {
        RequireSize(data, rows);
        var values = (long)layout.Length * layout.Length <= Caps.Numbers ? new double[layout.Length * layout.Length] : throw Caps.TooLarge(name);
        for (var k = 0; k < values.Length; k++)
        {
            values[k] = matrix.Values[layout[k / layout.Length] * rows + layout[k % layout.Length]];
        }

        return new(name, new([layout.Length, layout.Length], values) { Lines = matrix.Lines is { } lines ? Array.ConvertAll(layout, row => lines[row]) : null });
    }

    /// <summary>Checks the size, and the entries that these folds use.</summary>
    public void Check(string data, int rows, Fold[] folds)
    {
        RequireSize(data, rows);
        int[] used = [.. folds.SelectMany(fold => fold.Columns).Distinct()];
        var errors = Array.ConvertAll(used, Error);
        for (var i = 0; i < used.Length; i++)
        {
            for (var j = 0; j < i; j++)
            {
                CheckSymmetry(used[i], used[j], errors[i] * errors[j]);
            }
        }
    }

    /// <summary>A warning where an error column disagrees, as it would with a correlation matrix.</summary>
    public string[] CompareErrors(IReadOnlyList<Measurement> rows, Fold[] folds)
    {
        foreach (var fold in folds)
        {
            var (stated, implied) = (rows[fold.Column].Error, Error(fold.Column));
            if (stated > ErrorMismatch * implied || implied > ErrorMismatch * stated)
            {
                return
                [
                    $"{rows[fold.Column].Place}: the error is {stated.Rough()}, but {name} gives {implied.Rough()}, "
                        + "which is used. Check that it is the covariance of these values.",
                ];
            }
        }

        return folds.Length > 1 && Array.TrueForAll(folds, fold => Math.Abs(Error(fold.Column) - 1) < Asymmetry)
            ?
            [
                $"{name}: its diagonal is 1, like a correlation matrix's. "
                    + "If it is one, multiply each entry by the errors of its row and its column.",
            ]
            : [];
    }

    public InputException Indefinite(int row) =>
        new(
            $"{Place(row)}: the covariance is not positive definite from this row on. "
                + "Check its entries and save every digit. "
                + $"If it is singular, use fewer rows or times, or {Option.SvdCut}."
        );

    /// <summary>An entry stands for its mirror image too, unless that is given.</summary>
    private static NumberArray FromEntries(string name, NumberArray list, double[]? times)
    {
        double[] indices = [.. list.Values.Where((_, k) => k % 3 < 2).Distinct().Order()];
        var size = indices.Length;
        var arePositions = indices[0] is 0 or 1 && indices.Index().All(pair => pair.Item == indices[0] + pair.Index);
        var areTimes = times is not null && indices.All(index => Folding.find(times, index) >= 0);
        int[] rows = [.. indices.Select((index, k) => areTimes ? Folding.find(times, index) : k)];
        if (arePositions ? !rows.SequenceEqual(rows.Order()) : !areTimes)
        {
            throw new InputException(
                $"{name}: in rows of 'i j value', i and j must be the data's times, or count its rows from 0 or 1. "
                    + "Where they could be either, sort the data by time."
            );
        }

        double[] values = [.. Enumerable.Repeat(double.NaN, size * size)];
        var seen = new HashSet<int>();
        foreach (var (line, entry) in list.Values.Chunk(3).Index())
        {
            var (i, j) = (rows[Array.BinarySearch(indices, entry[0])], rows[Array.BinarySearch(indices, entry[1])]);
            values[i * size + j] = seen.Add(i * size + j)
                ? entry[2]
                : throw new InputException($"{name}, line {list.Lines?[line] ?? line + 1}: this entry was given before. Keep one.");
            values[j * size + i] = seen.Contains(j * size + i) ? values[j * size + i] : entry[2];
        }

        return new([size, size], values);
    }

    private void RequireSize(string data, int rows)
    {
        if (matrix.Shape is not [var height, var width] || height != rows || width != rows)
        {
            throw new InputException(
                $"{name}: the covariance is {string.Join("×", matrix.Shape)}, but {data} has {rows} rows. "
                    + "It needs a row and a column for each, used or not, or a line 'i j value' for each pair."
            );
        }
    }

    private double Entry(int row, int column) =>
        matrix.Values[row * matrix.Shape[1] + column] is var entry && double.IsFinite(entry)
            ? entry
            : throw new InputException(
                $"{Place(row)}: the entry in column {column + 1} is missing or not finite. Fill in the whole matrix."
            );

    private double Error(int row) =>
        Entry(row, row) is > 0 and var variance
            ? Math.Sqrt(variance)
            : throw new InputException(
                $"{Place(row)}: the covariance is not positive definite: "
                    + $"the variance on its diagonal is {Entry(row, row).Text()}. Correct it."
            );

    private void CheckSymmetry(int row, int column, double size)
    {
        var (below, above) = (Entry(row, column), Entry(column, row));
        if (!(Math.Abs(below - above) <= Asymmetry * size))
        {
            throw new InputException(
                $"{Place(row)}: the covariance is not symmetric: column {column + 1} has {below.Text()}, "
                    + $"and its mirror image {above.Text()}. Give the whole matrix."
            );
        }
    }

    private string Place(int row) =>
        matrix.Lines is { } lines ? $"{name}, line {lines[row]}" : $"{name}, row {row + 1}";
}
