using Kernels.Cli.Requests;
using Kernels.Cli.Tables;

namespace Kernels.Cli.Commands;

/// <summary>Gathers the warnings about a scan's rows, from the whole or part by part. A table marks most of them itself.</summary>
internal sealed class ScanDoubts(bool isTable)
{
    private readonly Lock gate = new();
    private readonly SortedSet<string> warnings = new(StringComparer.Ordinal);
    private int rows, sampled;
    private bool hasCrossed;
    private string? whyInfinite;

    /// <summary>Parts may come in any order, and from any thread.</summary>
    public void Note(Scan part)
    {
        var found = part.Warnings;
        using var turn = gate.EnterScope();
        warnings.UnionWith(found);
        rows += part.Count;
        sampled += part.Count(row => !row.IsProved);
        hasCrossed |= part.Any(row => row.Lower.Value > row.Upper.Value);

        // The reason depends on the data alone, so any part may give it.
        whyInfinite ??= Sums.WhyInfinite(part);
    }

    public void Tell(Terminal terminal)
    {
        terminal.Warn(warnings);
        if (!isTable && sampled > 0)
        {
            terminal.Warn($"{sampled} of {rows} rows are sampled, not proved.");
        }

        if (!isTable && hasCrossed)
        {
            terminal.Warn($"in some rows the lower limit lies above the upper. {SeriesColumns.Crossed}");
        }

        if (whyInfinite is not null)
        {
            terminal.Warn(whyInfinite);
        }
    }
}
