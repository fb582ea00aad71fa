using Kernels.Cli.Options;
using Kernels.Cli.Tables;

namespace Kernels.Cli.Commands;

/// <summary>Gathers the warnings about a scan's rows, from the whole or part by part. A table marks most of them itself.</summary>
internal sealed class ScanDoubts(bool isTable)
{
    private int rows, sampled;
    private bool hasCrossed;
    private string? infiniteSum;

    public Outcome<Scan> Note(Outcome<Scan> outcome)
    {
        if (outcome.Succeeded)
        {
            rows += outcome.Value.Count;
            sampled += outcome.Value.Count(row => !row.IsProved);
            hasCrossed |= outcome.Value.Any(row => row.Lower.Value > row.Upper.Value);
            infiniteSum ??= SumOptions.WhyInfinite(outcome.Value);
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

        if (infiniteSum is not null)
        {
            terminal.Warn(infiniteSum);
        }
    }
}
