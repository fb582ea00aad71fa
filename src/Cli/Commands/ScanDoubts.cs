using Kernels.Cli.Options;
using Kernels.Cli.Tables;

namespace Kernels.Cli.Commands;

/// <summary>Gathers the warnings about a scan's rows, from the whole or part by part. A table marks most of them itself.</summary>
internal sealed class ScanDoubts(bool isTable)
{
    private readonly Lock gate = new();
    private readonly SortedList<int, string> infiniteSums = [];
    private int rows, sampled;
    private bool hasCrossed;

    /// <summary>Takes the part with this number. Parts may come in any order, and from any thread.</summary>
    public void Note(int number, Scan part)
    {
        using var turn = gate.EnterScope();
        rows += part.Count;
        sampled += part.Count(row => !row.IsProved);
        hasCrossed |= part.Any(row => row.Lower.Value > row.Upper.Value);
        if (SumOptions.WhyInfinite(part) is { } why)
        {
            infiniteSums.Add(number, why);
        }
    }

    public void Tell(Terminal terminal)
    {
        if (!isTable && sampled > 0)
        {
            terminal.Warn($"{sampled} of {rows} rows are sampled, not proved.");
        }

        if (!isTable && hasCrossed)
        {
            terminal.Warn($"in some rows the lower limit lies above the upper. {SeriesColumns.Crossed}");
        }

        if (infiniteSums.Count > 0)
        {
            terminal.Warn(infiniteSums.Values[0]);
        }
    }
}
