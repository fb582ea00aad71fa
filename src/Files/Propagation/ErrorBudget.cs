using Spectral.Kernels.Files.Results;

namespace Spectral.Kernels.Files;

/// <summary>
/// What the errors of the spacing and the scale do to each end of a scan, found by solving again one standard deviation
/// to either side. Nothing here is proved. Row k has its lower end at 2k, and its upper end at 2k + 1.
/// </summary>
internal sealed class ErrorBudget
{
    private readonly Scan scan;
    private readonly double quantile;

    // By source, then by side, then by end. A side that has no bound is null.
    private readonly double[]?[][] shifts;

    /// <param name="data">What was read.</param>
    /// <param name="scan">The scan at the central values.</param>
    /// <param name="solve">The same scan on other data, or null where there is none.</param>
    public ErrorBudget(DataSet data, Scan scan, Func<DataSet, Scan?> solve)
    {
        double[]? Shifts(Uncertainty source, double deviations) => solve(source.Moved(data, deviations)) is { } moved
            ? [.. Enumerable.Range(0, 2 * scan.Rows.Count).Select(end => ValueOf(moved, end) - ValueOf(scan, end))]
            : null;

        (this.scan, Sources) = (scan, Uncertainty.Of(data));
        Names = Array.ConvertAll(Sources, source => source.NameIn(data));
        Confidence = data.Parts[0].Options.Confidence ?? Regions.DefaultConfidence;
        quantile = Math.Sqrt(Kernels.Confidence.chi2(Confidence, 1));
        shifts = Array.ConvertAll(Sources, source => new[] { Shifts(source, -1), Shifts(source, 1) });
    }

    public Uncertainty[] Sources { get; }

    public string[] Names { get; }

    /// <summary>At which the totals count the errors.</summary>
    public double Confidence { get; }

    public IEnumerable<string> Warnings =>
    [
        .. from source in Names.Index()
           where shifts[source.Index].Contains(null)
           select $"there is no bound with the {source.Item} one standard deviation from its value, so the budget lacks that side. "
               + $"Check that {Option.Support}, {Option.Assume} and {Option.Alpha} allow for its error.",
        .. Sources.Where(source => source.Label is not null).CountBy(source => source.Label!).Where(label => label.Value > 1).Take(1).Select(
            _ => "a spacing and a scale share an error, but the totals take them as independent. In Python, to_obs and to_gvar keep the correlation."),
    ];

    public IEnumerable<TableColumn> Columns =>
        from side in new[] { (Name: "lower", Index: 0), (Name: "upper", Index: 1) }
        from column in new (string Name, Func<int, double> Cell)[]
        {
            ("spacing_error", end => Combined(end, source => !source.IsScale)),
            ("scale_error", end => Combined(end, source => source.IsScale)),
            ("total", Total),
        }
        select new TableColumn($"{side.Name}_{column.Name}", row => column.Cell(2 * row + side.Index));

    /// <summary>The larger of the two shifts, since an end may lie near an extreme. An infinite end has none.</summary>
    public double Error(int source, int end) => double.IsFinite(ValueOf(scan, end))
        ? shifts[source].OfType<double[]>().Select(side => Math.Abs(side[end])).DefaultIfEmpty(double.PositiveInfinity).Max()
        : 0;

    /// <summary>How far the end moves when the source rises by one standard deviation.</summary>
    public double Slope(int source, int end) =>
        new[] { -shifts[source][0]?[end], shifts[source][1]?[end] }.Average() ?? double.NaN;

    /// <summary>The limit, with the errors added in quadrature to its statistical part. The rest of the width is no noise, and stays whole.</summary>
    public double Total(int end)
    {
        var (value, reach) = (ValueOf(scan, end), Reach(end));
        var growth = double.Hypot(reach, quantile * Combined(end, _ => true)) - reach;
        return end % 2 == 0 ? value - growth : value + growth;
    }

    private static double ValueOf(Scan scan, int end) => end % 2 == 0 ? scan.Rows[end / 2].LowerValue : scan.Rows[end / 2].UpperValue;

    private double Combined(int end, Func<Uncertainty, bool> counts) =>
        Sources.Index().Where(source => counts(source.Item)).Select(source => Error(source.Index, end)).Aggregate(0.0, double.Hypot);

    /// <summary>How far the data's noise puts a limit from its estimator. Too small a reach only widens the total.</summary>
    private double Reach(int end)
    {
        var row = scan.Rows[end / 2];
        if (Estimators.CoefficientsOf(scan, end) is not { } coefficients)
        {
            return 0;
        }

        var (blocks, measured) = (scan.Data.Blocks, coefficients[..scan.Data.MeasuredCount]);
        double Along(double[] entries) => entries.Zip(coefficients, (entry, weight) => entry * weight).Sum();
        var reach = scan.Data.Holdout?.Value is { } holdout
            ? holdout.Evaluate(measured).Reach(holdout.Confidence)
            : Math.Sqrt(blocks.Chi2 * Along(Array.ConvertAll(blocks.Covariance, Along)));

        // The coefficients of a ratio r bound N − rD.
        var divisor = row.Denominator?.Value is { } limits ? Math.Max(Math.Abs(limits.LowerValue), Math.Abs(limits.UpperValue)) : 1;
        return Math.Min(reach / divisor, (row.UpperValue - row.LowerValue) / 2) is > 0 and < double.PositiveInfinity and var sound ? sound : 0;
    }
}
