using System.Globalization;
using static Spectral.Kernels.Files.Results.MachineText;

namespace Spectral.Kernels.Files.Results;

/// <summary>Writes a scan as comma-separated values.</summary>
internal static class CsvResultWriter
{
    // Small, since a long scan makes a writer for every few rows.
    private const int BufferSize = 1 << 11;

    private static readonly string[] BudgetColumns = ["regulator", "input_width", "estimate", "propagated", "bias"];

    public static void WriteBounds(Stream stream, Scan scan, CancellationToken cancellation)
    {
        string[] sides = scan.Method.IsLinear ? ["lower", "upper"] : [];
        var budgets = string.Concat(from side in sides from column in BudgetColumns select $",{side}_{column}");
        var isSingle = scan.Data.Holdout is not null;
        var series = isSingle ? ",lower_mean,lower_error,lower_tau_int,upper_mean,upper_error,upper_tau_int" : "";
        var parts = NumberTable.PartsOf(scan);
        Write(stream, "at,lower,upper,proved,lower_gap,upper_gap,reason" + budgets + series + string.Concat(parts.Select(part => $",{Quote(part.Name)}")), scan, cancellation, row =>
            [Cell(row.At?.Value), Number(row.LowerValue), Number(row.UpperValue), row.IsProved ? "true" : "false",
                Gap(row.Lower), Gap(row.Upper), Quote(Reasons(row)), .. BudgetCells(row, Side.Lower), .. BudgetCells(row, Side.Upper),
                .. isSingle ? [.. SeriesCells(row.Lower), .. SeriesCells(row.Upper)] : Array.Empty<string>(), .. parts.Select(part => Number(part.Cell(row)))]);
    }

    public static void WriteBand(Stream stream, Scan scan, CancellationToken cancellation)
    {
        // A band cannot mark a row as sampled, so bounds derived from such a row would be called proved.
        if (!scan.Target.IsProvable || scan.Rows.Any(row => !row.IsProved))
        {
            throw new InputException("A band file holds proved limits only, and some of these are sampled. Write csv or json.");
        }

        if (scan.Resolved.Summands.Any(summand => summand.Integrand.IsSummed))
        {
            throw new InputException("A band file holds limits on kernels, and these are on a sum over time. Write csv or json.");
        }

        if (scan.Data.Holdout is not null)
        {
            throw new InputException(
                "The rows of a band file hold together, and single intervals do not. "
                    + $"Write csv or json, or use {Option.Interval.Is("joint")}.");
        }

        if (scan.Data.Sets is not [{ Size: 1 }] || scan.Quantity.IsRatio || scan.Resolved.Summands.Any(summand => !summand.Measure.IsFirst))
        {
            throw new InputException("A band file holds limits on one measure, and these are on a matrix, a ratio or several measures. Write csv or json.");
        }

        var (kernel, width) = KernelAndWidth(scan.Target);
        Write(stream, DataSection.BandComment(scan.Data) + "kernel,center,width,lower,upper", scan, cancellation, row =>
            [kernel, Number(row.At?.Value ?? 0), width, Number(row.LowerValue), Number(row.UpperValue)]);
    }

    private static void Write(Stream stream, string header, Scan scan, CancellationToken cancellation, Func<Bound, string[]> cells)
    {
        using var text = new StreamWriter(stream, bufferSize: BufferSize, leaveOpen: true) { NewLine = "\n" };
        text.WriteLine(header);
        foreach (var row in scan.Rows)
        {
            cancellation.ThrowIfCancellationRequested();
            text.WriteLine(string.Join(',', cells(row)));
        }
    }

    // A plain smearing is written by name and width, so that its rows can be chosen by width later.
    // A spreadsheet would run a cell that starts with a minus sign as a formula, and brackets change no kernel.
    private static (string Kernel, string Width) KernelAndWidth(Kernel target)
    {
        var text = target.ToString();
        var parts = text.Split(['(', ',', ')'], StringSplitOptions.TrimEntries);
        return parts is [("gaussian" or "cauchy") and var name, "x", var width, ""]
            && double.TryParse(width, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? (name, Number(number))
            : (Quote(text.StartsWith('-') ? $"({text})" : text), "");
    }

    private static string[] BudgetCells(Bound row, Side side) => row.Budget(side)?.Value is { } budget
        ? [Cell(budget.Regulator?.Value), Cell(budget.InputWidth?.Value), Number(budget.Estimate), Number(budget.Propagated), Number(budget.BiasValue)]
        : [];

    private static string[] SeriesCells(Limit limit) => limit.Certificate()?.Series?.Value is { } series
        ? [Number(series.Mean), Number(series.Error), Number(series.TauInt)]
        : ["", "", ""];

    private static string Gap(Limit limit) => Cell(limit.Certificate()?.Witness?.Value.Gap);

    private static string Cell(double? number) => number is { } value ? Number(value) : "";

    private static string Reasons(Bound row) => (row.Lower.Reason(), row.Upper.Reason()) switch
    {
        (null, null) => "",
        (var lower, null) => $"lower: {lower}",
        (null, var upper) => $"upper: {upper}",
        var (lower, upper) => $"lower: {lower} upper: {upper}",
    };

    private static string Quote(string cell) =>
        cell.AsSpan().IndexOfAny(",\"\r\n") < 0 ? cell : $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
}
