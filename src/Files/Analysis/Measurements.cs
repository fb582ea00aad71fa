namespace Spectral.Kernels.Files;

/// <summary>The rows of a band or a mean correlator, and the box or the ellipsoid that they give.</summary>
internal sealed class Measurements(
    string name,
    Quantities quantities,
    IReadOnlyList<Measurement> rows,
    CovarianceFile? covariance
)
{
    /// <summary>Reads the rows of these folds. Only with a covariance may a fold join two rows.</summary>
    public Reading Read(Regions regions, Fold[] folds, ErrorKind? errors)
    {
        if (quantities == Quantities.Limits)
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
                $"{name}: the values have no errors. Give their matrix with --covariance, or add a column named error."
            );
        }

        if (covariance is null && errors is null)
        {
            throw new InputException(
                $"{name}: the errors may be hard limits or standard deviations. "
                    + "Say which: --errors hard, or --errors sigma for independent ones."
            );
        }

        var values = Array.ConvertAll(folds, fold => (Value(rows[fold.Column]) + Value(rows[fold.Mirror])) / 2);
        return errors == ErrorKind.Hard ? HardErrors(regions, folds, values) : Ellipsoid(regions, folds, values);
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

    private Reading Ellipsoid(Regions regions, Fold[] folds, double[] values)
    {
        if (values.Length > Limits.Values)
        {
            throw new InputException(
                $"{name}: {values.Length} values are more than the {Limits.Values} that an ellipsoid may have. "
                    + "Keep fewer rows, or use --input-width."
            );
        }

        if (covariance is not null)
        {
            covariance.CheckSize(name, rows.Count);
            var reading = regions.Ellipsoid(values, covariance.Select(folds), null, i =>
                covariance.Indefinite(folds[i].Column)
            );
            return reading with { Warnings = covariance.CompareErrors(rows, folds) };
        }

        var diagonal = new double[values.Length, values.Length];
        for (var i = 0; i < values.Length; i++)
        {
            diagonal[i, i] = rows[folds[i].Column].Error is > 0 and < double.PositiveInfinity and var error
                ? error * error
                : throw BadError(i);
        }

        return regions.Ellipsoid(values, diagonal, null, BadError);

        InputException BadError(int i) =>
            new(
                $"{rows[folds[i].Column].Place}: the error must be a positive, finite number. "
                    + "Correct it, or leave the row out."
            );
    }
}
