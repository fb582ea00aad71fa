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

    /// <summary>Takes the part that starts at this row. Parts may come in any order, and from any thread.</summary>
    public Outcome<Scan> Note(int start, Outcome<Scan> outcome)
    {
        if (outcome.Succeeded)
        {
            using var turn = gate.EnterScope();
            rows += outcome.Value.Count;
            sampled += outcome.Value.Count(row => !row.IsProved);
            hasCrossed |= outcome.Value.Any(row => row.Lower.Value > row.Upper.Value);
            if (SumOptions.WhyInfinite(outcome.Value) is { } why)
            {
                infiniteSums.Add(start, why);
            }
        }

        return outcome;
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
