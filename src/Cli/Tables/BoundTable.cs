using static Kernels.Cli.Tables.Display;

namespace Kernels.Cli.Tables;

/// <summary>The spectrum behind made-up data, to show beside their bounds.</summary>
internal sealed record KnownSpectrum(Spectrum Spectrum, string Description);

/// <summary>A scan for people: what was understood, the bounds rounded outward, and what they assume.</summary>
internal sealed class BoundTable
{
    // A gap past this share of the interval's width is pointed out.
    private const double LooseGap = 1e-4;
    private const int GapDigits = 1;

    private readonly OrderedDictionary<string, string> footnotes = [];

    public static void Write(TextWriter text, Scan scan, KnownSpectrum? truth, ErrorBudget? errors, CancellationToken cancellation)
    {
        var (table, centers) = (new BoundTable(), new CenterText(scan.Select(row => row.At)));
        string[] known = truth is null ? [] : ["truth"];
        var isSingle = scan.Data.SingleConfidence is not null;
        var budgets = scan.Method.IsLinear ? new BudgetColumns(scan) : null;
        string[] evidence = isSingle
            ? [.. SeriesColumns.Header, .. budgets?.Header ?? []]
            : [.. budgets?.Header ?? ["lower slack", "upper slack"]];
        string[] Evidence(Bound row) => isSingle
            ? [.. SeriesColumns.Cells(row), .. budgets?.Cells(row) ?? []]
            : [.. budgets?.Cells(row) ?? [GapCell(row.Lower), GapCell(row.Upper)]];
        List<string[]> rows = [["x", "lower", .. known, "upper", .. evidence, "status"]];
        foreach (var row in scan)
        {
            cancellation.ThrowIfCancellationRequested();
            rows.Add([centers[row.At], .. table.Cells(row, truth?.Spectrum, Evidence(row))]);
        }

        Summary.Of(scan.Data, scan.Fit.BestChi2, truth?.Description)
            .AddTarget(scan)
            .Add("Method", budgets?.Method)
            .Write(text);
        Columns.Write(text, rows);
        foreach (var (reason, mark) in table.footnotes)
        {
            text.WriteLine($"{mark} {reason}");
        }

        if (scan.Any(row => row.Upper is Limit.Unbounded || row.Lower is Limit.Unbounded))
        {
            text.WriteLine($"A hard limit where the data say nothing can make a bound finite, if you know one: {Option.Assume.Is("rho[KERNEL] <= V")}.");
        }

        text.Write(table.footnotes.Count > 0 ? "\n" : "");
        ContinuumTable.Write(text, scan);
        Array.ForEach(Assumptions.OfProvedRows(scan.Data, scan.Quantity.IsRatio), text.WriteLine);
        var legend = budgets?.Legend ?? (isSingle ? "" : "A spectrum that fits comes within the slack of each unrounded limit.");
        text.WriteLine($"Limits are rounded outward. {legend}".TrimEnd());
        if (centers.HasRounded)
        {
            text.WriteLine($"The values of x are rounded too. {Option.Format.Is("csv")} has every digit of those at which the limits hold.");
        }

        if (errors is not null)
        {
            ErrorTable.Write(text, scan, errors);
        }
    }

    private static double? Gap(Limit limit) =>
        ((limit as Limit.Proved)?.Certificate ?? (limit as Limit.Sampled)?.Certificate)?.Witness?.Gap;

    private static string GapCell(Limit limit) => Gap(limit) is { } gap ? Outward.Round(Math.Max(gap, 0), GapDigits, up: true) : "-";

    private string[] Cells(Bound row, Spectrum? truth, string[] evidence)
    {
        var (lower, upper) = Outward.Interval(row.Lower.Value, row.Upper.Value);
        string[] known = truth is null ? [] : [Short(truth.Smear(row.Target))];
        return [lower, .. known, upper, .. evidence, Status(row)];
    }

    private string Status(Bound row)
    {
        var isLoose = Math.Max(Gap(row.Lower) ?? 0, Gap(row.Upper) ?? 0) > LooseGap * (row.Upper.Value - row.Lower.Value);
        var marks = Footnote("Lower", row.Lower) + Footnote("Upper", row.Upper)
            + Footnote(row.Lower.Value > row.Upper.Value ? SeriesColumns.Crossed : null)
            + Footnote((row.LowerBudget?.BiasReason ?? row.UpperBudget?.BiasReason) is { } why ? $"Bias infinite: {why}" : null);
        return (row.IsProved ? "proved" : "NOT PROVED") + (isLoose ? ", loose" : "") + marks;
    }

    private string Footnote(string side, Limit limit) => Footnote(limit switch
    {
        Limit.Unbounded unbounded => $"{side} limit infinite: {unbounded.Reason}",
        Limit.Sampled sampled => $"{side} limit only sampled: {sampled.Reason}",
        _ => null,
    });

    private string Footnote(string? reason)
    {
        if (reason is null)
        {
            return "";
        }

        footnotes.TryAdd(reason, $"[{footnotes.Count + 1}]");
        return $" {footnotes[reason]}";
    }
}
