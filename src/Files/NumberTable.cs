using Spectral.Kernels.Files.Results;

namespace Spectral.Kernels.Files;

/// <summary>A column of an answer. A cell is a number, a truth value, text, or null where there is nothing to say.</summary>
internal sealed record TableColumn(string Name, Func<int, object?> Cell);

/// <summary>An answer as columns, before any of it becomes text.</summary>
internal sealed record NumberTable(int Count, params TableColumn[] Columns)
{
    /// <summary>What follows lower_ and upper_ in the usual columns, and so cannot be the label of an ensemble.</summary>
    public static readonly string[] ReservedLabels = ["gap", "mean", "error", "tau_int", "spacing_error", "scale_error", "total"];

    /// <summary>The columns of a scan's CSV.</summary>
    public static NumberTable Of(Scan scan)
    {
        TableColumn OfRows(string name, Func<Bound, object?> cell) => new(name, row => cell(scan.Rows[row]));
        TableColumn[] Budgets(string end, Side side) => !scan.Method.IsLinear ? [] :
        [
            OfRows($"{end}_regulator", row => row.Budget(side)?.Value.Regulator?.Value),
            OfRows($"{end}_input_width", row => row.Budget(side)?.Value.InputWidth?.Value),
            OfRows($"{end}_estimate", row => row.Budget(side)?.Value.Estimate),
            OfRows($"{end}_propagated", row => row.Budget(side)?.Value.Propagated),
            OfRows($"{end}_bias", row => row.Budget(side)?.Value.BiasValue),
        ];
        TableColumn[] Series(string end, Func<Bound, Limit> limit) => scan.Data.SingleConfidence is null ? [] :
        [
            OfRows($"{end}_mean", row => limit(row).Certificate()?.Series?.Value.Mean),
            OfRows($"{end}_error", row => limit(row).Certificate()?.Series?.Value.Error),
            OfRows($"{end}_tau_int", row => limit(row).Certificate()?.Series?.Value.TauInt),
        ];
        return new(scan.Rows.Count,
        [
            OfRows("at", row => row.At?.Value),
            OfRows("lower", row => row.LowerValue),
            OfRows("upper", row => row.UpperValue),
            OfRows("proved", row => row.IsProved),
            OfRows("lower_gap", row => row.Lower.Certificate()?.Witness?.Value.Gap),
            OfRows("upper_gap", row => row.Upper.Certificate()?.Witness?.Value.Gap),
            OfRows("reason", row => string.Join(' ', [.. Reason("lower", row.Lower), .. Reason("upper", row.Upper)])),
            .. Budgets("lower", Side.Lower), .. Budgets("upper", Side.Upper),
            .. Series("lower", row => row.Lower), .. Series("upper", row => row.Upper),
            .. PartsOf(scan).Select(part => OfRows(part.Name, row => part.Cell(row))),
        ]);
    }

    /// <summary>The columns that a ratio, a continuum limit or a stability analysis adds. Their names do not depend on the rows.</summary>
    private static (string Name, Func<Bound, double> Cell)[] PartsOf(Scan scan) => scan.Quantity switch
    {
        { IsRatio: true } => [("denominator_lower", row => row.Denominator.Value.LowerValue), ("denominator_upper", row => row.Denominator.Value.UpperValue)],
        { Ansatz: not null } => [.. scan.Data.Independent.SelectMany(OfEnsemble), ("ansatz_chi2", row => row.Extrapolation.Value.Chi2)],
        _ when scan.Method is { IsLinear: true, Tuning.IsStability: true } =>
        [
            ("distance", row => StabilityOf(row).Distance), ("balance", row => StabilityOf(row).Balance),
            ("statistical", row => StabilityOf(row).Statistical),
            ("systematic", row => StabilityOf(row).Systematic?.Value ?? double.PositiveInfinity),
        ],
        _ => [],
    };

    private static Stability StabilityOf(Bound row) => row.Budget(Side.Upper).Value.Stability.Value;

    private static (string Name, Func<Bound, double> Cell)[] OfEnsemble(Data ensemble, int index) =>
    [
        ($"weight_{ensemble.Sets[0].Ensemble}", row => row.Extrapolation.Value.Weights[index]),
        ($"lower_{ensemble.Sets[0].Ensemble}", row => row.Extrapolation.Value.Ensembles[index].LowerValue),
        ($"upper_{ensemble.Sets[0].Ensemble}", row => row.Extrapolation.Value.Ensembles[index].UpperValue),
    ];

    private static string[] Reason(string end, Limit limit) => limit.Reason() is { } reason ? [$"{end}: {reason}"] : [];
}
