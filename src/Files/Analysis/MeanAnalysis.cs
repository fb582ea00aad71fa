namespace Spectral.Kernels.Files;

internal static class MeanAnalysis
{
    /// <summary>Imaginary parts whose sizes add up to more than this share of the real parts' are hardly noise.</summary>
    private const double NotableImaginary = 0.1;

    public static Reading Read(MeanTable table, CovarianceFile? covariance, ReadOptions options)
    {
        var phase = Phase(table, options);
        var times = new TimeChoice(table, canFold: covariance is not null, options);
        var rows = new StatedRows(table.Name, table.Quantities, table.Rows, covariance);
        var premises = new Premises(table.Name, times, rows.Measured, options);
        var reading = rows.Read(premises.Regions(), times.Folds, options.Errors ?? ErrorKind.Sigma);

        // Halves that are not folded must agree all the same, or the periodic inputs are wrong.
        if (!times.IsFolded && Diagnostics.asymmetry(true, rows.Measured, 1, times.Pairs) is { } difference)
        {
            throw premises.UnequalHalves(difference.Value);
        }

        var assumesIndependence =
            table.Quantities == Quantities.ValueAndError
            && covariance is null
            && options.Errors is null
            && times.Used.Length > 1;
        var onErrors = assumesIndependence
            ?
            [
                $"{table.Name}: the errors were taken as independent, which a correlator's seldom are. "
                    + "Give --covariance or the samples, or confirm it with --errors sigma.",
            ]
            : reading.Warnings;
        return reading with { Times = times, Premises = premises, Warnings = [.. phase, .. onErrors] };
    }

    private static string[] Phase(MeanTable table, ReadOptions options)
    {
        static double Size(IEnumerable<double> parts) => parts.Where(double.IsFinite).Sum(Math.Abs);
        return Size(table.Imaginary ?? []) <= NotableImaginary * Size(table.Rows.Select(row => row.Value)) ? []
            : options.Thermal is null ? [$"{table.Name}: the imaginary part is large, and only the real part was used. Check the correlator's phase."]
            : throw new InputException(
                $"{table.Name}: its values are complex, and thermal data at imaginary times are real. "
                    + "For Matsubara data, give a table with the columns frequency, re, im and error.");
    }
}
