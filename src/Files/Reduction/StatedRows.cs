namespace Spectral.Kernels.Files;

/// <summary>The rows of a band or a mean correlator, and the box or the ellipsoid that they give.</summary>
internal sealed class StatedRows(
    string name,
    Quantities quantities,
    IReadOnlyList<Measurement> rows,
    CovarianceFile? covariance
)
{
    /// <summary>Every row's value and error, unchecked. Limits count as an error around their middle.</summary>
    public Measured Measured { get; } = Measure(quantities, rows, covariance);

    /// <summary>Reads the rows of these folds. Only with a covariance may a fold join two rows.</summary>
    public Reading Read(Regions regions, Fold[] folds, ErrorKind? errors)
    {
        if (quantities == Quantities.LowerAndUpper)
        {
            var limited = Array.ConvertAll(folds, fold => WithLimits(rows[fold.Column]));
            return regions.Box(
                Array.ConvertAll(limited, row => row.Lower),
                Array.ConvertAll(limited, row => row.Upper)
            );
        }

        if (covariance is null && quantities == Quantities.Value)
        {
            throw new InputException(
                $"{name}: the values have no errors. Give their matrix with {Option.Covariance}, or add a column named error."
            );
        }

        if (covariance is null && errors is null)
        {
            throw new InputException(
                $"{name}: the errors may be hard limits or standard deviations. "
                    + $"Say which: {Option.Errors.Is("hard")}, or {Option.Errors.Is("sigma")} for independent ones."
            );
        }

        var values = Array.ConvertAll(folds, fold => fold.Columns.Average(column => Value(rows[column])));
        return errors == ErrorKind.Hard ? HardErrors(regions, folds, values) : Ellipsoid(regions, folds);
    }

    private static Measured Measure(Quantities quantities, IReadOnlyList<Measurement> rows, CovarianceFile? covariance)
    {
        var (values, errors) = (new double[rows.Count], new double[rows.Count]);
        for (var i = 0; i < rows.Count; i++)
        {
            var row = rows[i];
            (values[i], errors[i]) =
                quantities == Quantities.LowerAndUpper ? (row.Lower / 2 + row.Upper / 2, row.Upper / 2 - row.Lower / 2) : (row.Value, row.Error);
        }

        return Measured.NewMean(values, (i, j) => covariance?[i, j] ?? (i == j ? errors[i] * errors[i] : 0));
    }

    private static Measurement WithLimits(Measurement row) =>
        row switch
        {
            { Lower: double.NaN } or { Upper: double.NaN } => throw new InputException(
                $"{row.Place}: a limit is missing or NaN. Give a number, or inf where there is no upper limit."
            ),
            _ when row.Lower > row.Upper => throw new InputException(
                $"{row.Place}: lower, {row.Lower.Text()}, is above upper, {row.Upper.Text()}. "
                    + "Swap them, or remove the row."
            ),
            { Lower: double.PositiveInfinity } or { Upper: double.NegativeInfinity } => throw new InputException(
                $"{row.Place}: no finite value lies between these limits. Correct them, or remove the row."
            ),
            _ => row,
        };

    private static double Value(Measurement row) =>
        double.IsFinite(row.Value)
            ? row.Value
            : throw new InputException(
                $"{row.Place}: the value is missing, NaN or infinite. Give a finite number, or leave the row out."
            );

    private Reading HardErrors(Regions regions, Fold[] folds, double[] values)
    {
        var (lower, upper) = (new double[values.Length], new double[values.Length]);
        for (var i = 0; i < values.Length; i++)
        {
            var row = rows[folds[i].Column];
            (lower[i], upper[i]) =
                row.Error >= 0
                    ? (Numerics.Round.addDown(values[i], -row.Error), Numerics.Round.addUp(values[i], row.Error))
                    : throw new InputException(
                        $"{row.Place}: the error is missing, NaN or negative. Give its size, or leave the row out."
                    );
        }

        return regions.Box(lower, upper);
    }

    private Reading Ellipsoid(Regions regions, Fold[] folds)
    {
        if (folds.Length > Caps.Values && !regions.IsMatrix)
        {
            throw new InputException(
                $"{name}: {folds.Length} values are more than the {Caps.Values} that an ellipsoid may have. "
                    + $"Keep fewer rows, or use {Option.InputWidth}."
            );
        }

        InputException Unsound(int row) =>
            covariance?.Indefinite(row)
            ?? new($"{rows[row].Place}: the error must be a positive, finite number. Correct it, or leave the row out.");
        covariance?.Check(name, rows.Count, folds);
        foreach (var fold in covariance is null ? folds : [])
        {
            _ = rows[fold.Column].Error is > 0 and < double.PositiveInfinity ? 0 : throw Unsound(fold.Column);
        }

        var reading = regions.Reduce(Measured, folds, fault =>
            fault switch
            {
                Fault.NoVariance { index: var i } => Unsound(folds[i].Column),
                Fault.Dependent { index: var i } => Unsound(folds[i].Column),
                _ => null,
            }
        );
        return reading with { Warnings = covariance?.CompareErrors(rows, folds) ?? [] };
    }
}
