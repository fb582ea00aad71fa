namespace Spectral.Kernels.Files;

internal static class MeanAnalysis
{
    public static Reading Read(MeanTable table, CovarianceFile? covariance, ReadOptions options)
    {
        var times = new TimeChoice(table.Name, table.Times, canFold: covariance is not null, options);
        var regions = new Regions(table.Name, times.Inputs(), times.Labels(), options);
        var reading = new Measurements(table.Name, table.Quantities, table.Rows, covariance).Read(
            regions,
            times.Folds,
            options.Errors ?? ErrorKind.Sigma
        );
        var assumesIndependence =
            table.Quantities == Quantities.ValueAndError
            && covariance is null
            && options.Errors is null
            && times.Used.Length > 1;
        return reading with
        {
            Times = times,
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
