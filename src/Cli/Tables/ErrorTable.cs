using static Kernels.Cli.Tables.Display;

namespace Kernels.Cli.Tables;

/// <summary>The errors of the spacing and the scale, for people.</summary>
internal static class ErrorTable
{
    public const int ErrorDigits = 2;

    /// <summary>The standard deviation that one source gives a row: the larger of its two ends'.</summary>
    public static double OfRow(this ErrorBudget budget, int source, int row) => Math.Max(budget.Error(source, 2 * row), budget.Error(source, 2 * row + 1));

    public static void Write(TextWriter text, Scan scan, ErrorBudget budget)
    {
        var centers = new CenterText(scan.Select(row => row.At));
        List<string[]> rows = [["x", "half width", .. budget.Names, "lower total", "upper total", "status"]];
        foreach (var (k, row) in scan.Index())
        {
            var (lower, upper) = Outward.Interval(budget.Total(2 * k), budget.Total(2 * k + 1));
            var errors = budget.Names.Select((_, source) => budget.OfRow(source, k)).Prepend((row.Upper.Value - row.Lower.Value) / 2);
            rows.Add([centers[row.At], .. errors.Select(error => Outward.Round(error, ErrorDigits, up: true)), lower, upper, "propagated, not proved"]);
        }

        text.WriteLine("\nThe limits above are those at the central values. The stated errors move them by these standard deviations:");
        Columns.Write(text, rows);
        text.WriteLine($"A total counts those errors at {Percent(budget.Confidence)} confidence, in quadrature with the statistical part of its limit.");
    }
}
