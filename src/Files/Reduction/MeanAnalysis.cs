namespace Spectral.Kernels.Files;

internal static class MeanAnalysis
{
    /// <summary>Imaginary parts whose sizes add up to more than this share of the real parts' are no small flaw.</summary>
    private const double NotableImaginary = 0.1;

    /// <summary>In errors: an imaginary part that is larger than this is no noise.</summary>
    private const double Clear = 5;

    public static Reading Read(MeanTable table, CovarianceFile? covariance, ReadOptions options)
    {
        var times = new TimeChoice(table, canFold: covariance is not null, options);
        var rows = new StatedRows(table.Name, table.Quantities, table.Rows, covariance);
        var premises = new Premises(table.Name, times, rows.Measured, options);
        var reading = rows.Read(premises.Regions(), times.Folds, options.Errors ?? ErrorKind.Sigma);

        // Halves that are not folded must agree all the same, or the periodic inputs are wrong.
        if (!times.IsFolded && Diagnostics.asymmetry(true, rows.Measured, 1, times.Pairs) is { } difference)
        {
            throw premises.UnequalHalves(difference.Value);
        }

        // So must triangles that are not averaged.
        if (covariance is null && Diagnostics.unequalTriangles(rows.Measured, 1, Array.ConvertAll(times.Pairs, fold => new Fold(fold.Column, fold.Column, fold.Transposed))) is { } skew)
        {
            throw premises.Regions().Refusal(Fault.NewAsymmetric(skew.Value), rows.Measured);
        }

        var assumesIndependence =
            table.Quantities == Quantities.ValueAndError
            && covariance is null
            && options.Errors is null
            && times.Folds.Length > 1;
        var onErrors = assumesIndependence
            ?
            [
                $"{table.Name}: the errors were taken as independent, which a correlator's seldom are. "
                    + $"Give {Option.Covariance} or the samples, or confirm it with {Option.Errors.Is("sigma")}.",
            ]
            : reading.Warnings;
        return reading with { Times = times, Premises = premises, Warnings = [.. Phase(table, covariance, times, options), .. onErrors] };
    }

    private static string[] Phase(MeanTable table, CovarianceFile? covariance, TimeChoice times, ReadOptions options)
    {
        double Error(int row) => covariance is null ? table.Rows[row].Error : Math.Sqrt(covariance[row, row]);

        // Off its diagonal, a Hermitian matrix is complex by right.
        if (table.Imaginary is not { } imaginary
            || Array.FindIndex(times.Pairs, fold => fold.Transposed == 0 && Math.Abs(imaginary[fold.Column]) > Clear * Error(fold.Column)) is not (>= 0 and var first))
        {
            return [];
        }

        static double Size(IEnumerable<double> parts) => parts.Where(double.IsFinite).Sum(Math.Abs);
        if (options.Thermal is not null && Size(imaginary) > NotableImaginary * Size(table.Rows.Select(row => row.Value)))
        {
            throw new InputException(
                $"{table.Name}: its values are complex, and thermal data at imaginary times are real. "
                    + "For Matsubara data, give a table with the columns frequency, re, im and error.");
        }

        var column = times.Folds[first].Column;
        return
        [
            $"{table.Name}: the imaginary part is not noise: at {times.Place(first)} it is {imaginary[column].Rough()} ± "
                + $"{Error(column).Rough()}. Only the real part was used. Check the correlator's phase.",
        ];
    }
}
