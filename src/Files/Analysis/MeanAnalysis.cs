namespace Spectral.Kernels.Files;

internal static class MeanAnalysis
{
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

        var assumesIndependence =
            table.Quantities == Quantities.ValueAndError
            && covariance is null
            && options.Errors is null
            && times.Used.Length > 1;
        return reading with
        {
            Times = times,
            Premises = premises,
            Warnings = assumesIndependence
                ?
                [
                    $"{table.Name}: the errors were taken as independent, which a correlator's seldom are. "
                        + "Give --covariance or the samples, or confirm it with --errors sigma.",
                ]
                : reading.Warnings,
        };
    }
}
