using static Kernels.Cli.Tables.Display;

namespace Kernels.Cli.Tables;

/// <summary>The columns of a linear method: its budget where both ends share one, and otherwise each end's settings.</summary>
internal sealed class BudgetColumns
{
    private const int Digits = 3;

    private readonly List<(string Name, Func<Bound, string> Cell)> columns = [];

    public BudgetColumns(Scan scan)
    {
        var isShared = scan.All(row => row.LowerBudget!.Weights.SequenceEqual(row.UpperBudget!.Weights));
        var symbol = scan.Method.Name switch { "svd" or "chebyshev" => "n", "fourier" => "T", _ => "ξ" };
        Method = scan.Method.Name + (scan.Method.Cutoff is { } cutoff ? $", {cutoff.ToString().ToLowerInvariant()} cutoff" : "");
        Method += scan.Method.Alpha is { } alpha and not 0 ? $", weight exp({Exact(alpha)}ω)" : "";
        if (isShared)
        {
            columns.Add(("estimate", row => Estimate(row.UpperBudget!).Text));
            columns.Add(("propagated", row => Outward.Round(Propagated(row.UpperBudget!), Digits, up: true)));
            columns.Add(("bias", row => Outward.Round(row.UpperBudget!.Bias, Digits, up: true)));
        }

        AddSetting(scan, isShared, symbol, budget => budget.Regulator);
        AddSetting(scan, isShared, "input width", budget => budget.InputWidth);
        Legend = isShared
            ? "They correct each side on its own, so they may lie inside estimate ± (propagated + bias)."
            : $"Each end is tuned on its own. For one estimate with its errors, add {Option.Tune.Is("symmetric")}.";
        if (scan.Method.Tuning == Tuning.Stability)
        {
            AddStability("stat", found => found.Statistical);
            AddStability("sys", found => found.Systematic);
            AddStability("d(g)", found => found.Distance);
            AddStability("A/A₀B", found => found.Balance);
            Legend += "\nstat is one standard deviation, and sys is the stability analysis's estimate of the bias. Neither is proved.";
            Legend += scan.Any(row => row.UpperBudget!.Stability!.Systematic is null) ? "\nsys is unknown where no ξ makes A/A₀B ten times less." : "";
        }
    }

    public string Method { get; }

    public string Legend { get; }

    public string[] Header => [.. columns.Select(column => column.Name)];

    public string[] Cells(Bound row) => [.. columns.Select(column => column.Cell(row))];

    private static (string Text, double Error) Estimate(Budget budget) => Outward.Nearby(budget.Estimate, budget.Propagated);

    // The estimate's rounding is added, so that the printed estimate ± propagated contains the exact interval.
    private static double Propagated(Budget budget) =>
        Estimate(budget).Error is > 0 and var error ? Math.BitIncrement(budget.Propagated + error) : budget.Propagated;

    private void AddStability(string name, Func<Stability, double?> part) =>
        columns.Add((name, row => Rough(part(row.UpperBudget!.Stability!) ?? double.NaN)));

    private void AddSetting(Scan scan, bool isShared, string name, Func<Budget, double?> setting)
    {
        string Show(Budget? budget) => setting(budget!) is { } value ? Short(value) : "-";
        if (scan.All(row => (setting(row.LowerBudget!) ?? setting(row.UpperBudget!)) is null))
        {
            return;
        }

        if (!isShared)
        {
            columns.Add(($"lower {name}", row => Show(row.LowerBudget)));
        }

        columns.Add((isShared ? name : $"upper {name}", row => Show(row.UpperBudget)));
    }
}
