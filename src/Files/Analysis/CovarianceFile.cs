namespace Spectral.Kernels.Files;

/// <summary>A covariance matrix with a row for each row of a data file, in that file's order.</summary>
internal sealed class CovarianceFile(string name, NumberArray matrix)
{
    /// <summary>As a share of the product of the two errors: a file may hold only six digits.</summary>
    private const double Asymmetry = 1e-5;

    /// <summary>An error column may be rounded to one digit.</summary>
    private const double ErrorMismatch = 1.6;

    public void CheckSize(string data, int rows)
    {
        if (matrix.Shape is not [var height, var width] || height != rows || width != rows)
        {
            throw new InputException(
                $"{name}: the covariance is {string.Join("×", matrix.Shape)}, but {data} has {rows} rows. "
                    + "It needs a row and a column for each, used or not."
            );
        }
    }

    /// <summary>The covariance of these means of rows.</summary>
    public double[,] Select(Fold[] folds)
    {
        var rows = new int[2 * folds.Length];
        var renumbered = new Fold[folds.Length];
        for (var i = 0; i < folds.Length; i++)
        {
            (rows[2 * i], rows[2 * i + 1], renumbered[i]) = (folds[i].Column, folds[i].Mirror, new(2 * i, 2 * i + 1));
        }

        var errors = Array.ConvertAll(rows, Error);
        var block = new double[rows.Length, rows.Length];
        for (var i = 0; i < rows.Length; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                block[i, j] = block[j, i] = Symmetric(rows[i], rows[j], errors[i] * errors[j]);
            }
        }

        var folded = Folding.covariance(renumbered, block);
        for (var i = 0; i < folds.Length; i++)
        {
            if (folded[i, i] <= 0)
            {
                throw Indefinite(folds[i].Column);
            }
        }

        return folded;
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

        return folds.Length > 1 && Array.TrueForAll(folds, fold => Math.Abs(Error(fold.Column) - 1) < 1e-9)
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
                + "If it is singular, use fewer rows or times, or --svd-cut."
        );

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

    private double Symmetric(int row, int column, double size)
    {
        var (below, above) = (Entry(row, column), Entry(column, row));
        return Math.Abs(below - above) <= Asymmetry * size
            ? below / 2 + above / 2
            : throw new InputException(
                $"{Place(row)}: the covariance is not symmetric: column {column + 1} has {below.Text()}, "
                    + $"and its mirror image {above.Text()}. Give the whole matrix."
            );
    }

    private string Place(int row) =>
        matrix.Lines is { } lines ? $"{name}, line {lines[row]}" : $"{name}, row {row + 1}";
}
