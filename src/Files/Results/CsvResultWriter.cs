using System.Globalization;
using static Spectral.Kernels.Files.Results.MachineText;

namespace Spectral.Kernels.Files.Results;

/// <summary>Writes a scan as comma-separated values.</summary>
internal static class CsvResultWriter
{
    // Small, since a long scan makes a writer for every few rows.
    private const int BufferSize = 1 << 11;

    public static void WriteBounds(Stream stream, Scan scan, CancellationToken cancellation) => Write(stream, NumberTable.Of(scan), Number, cancellation);

    public static void Write(Stream stream, NumberTable table, Func<double, string> digits, CancellationToken cancellation)
    {
        string Text(object? cell) => cell switch
        {
            double number => digits(number),
            bool holds => holds ? "true" : "false",
            _ => Quote($"{cell}"),
        };

        var header = string.Join(',', table.Columns.Select(column => Quote(column.Name)));
        Write(stream, header, Enumerable.Range(0, table.Count), cancellation, row => Array.ConvertAll(table.Columns, column => Text(column.Cell(row))));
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
        Write(stream, DataSection.BandComment(scan.Data) + "kernel,center,width,lower,upper", scan.Rows, cancellation, row =>
            [kernel, Number(row.At?.Value ?? 0), width, Number(row.LowerValue), Number(row.UpperValue)]);
    }

    private static void Write<T>(Stream stream, string header, IEnumerable<T> rows, CancellationToken cancellation, Func<T, string[]> cells)
    {
        using var text = new StreamWriter(stream, bufferSize: BufferSize, leaveOpen: true) { NewLine = "\n" };
        text.WriteLine(header);
        foreach (var row in rows)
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

    private static string Quote(string cell) =>
        cell.AsSpan().IndexOfAny(",\"\r\n") < 0 ? cell : $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
}
