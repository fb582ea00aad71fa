namespace Spectral.Kernels.Files;

/// <summary>Where each sample's times stand in rows that hold one value each: by sample, or by time.</summary>
internal sealed record RowOrder(int Count, int Width, bool IsByTime)
{
    /// <summary>Rows that are sorted by time pair up into samples only if a column names the samples.</summary>
    public static RowOrder Of(NumberRows rows, int time, bool mayBeByTime)
    {
        int Leading(bool areFirstTime)
        {
            var count = 1;
            while (count < rows.Count && rows[count, time] == rows[0, time] == areFirstTime)
            {
                count++;
            }

            return count;
        }

        var run = Leading(areFirstTime: true);
        if (run == 1 || run == rows.Count)
        {
            var width = Leading(areFirstTime: false);
            return new(rows.Count / width, width, IsByTime: false);
        }

        return mayBeByTime
            ? new(run, rows.Count / run, IsByTime: true)
            : throw new InputException(
                $"{rows.Place(1)}: the time is that of the row before. Say which column numbers the samples, "
                    + $"as in {Option.Columns.Is("time=1,sample=2,value=3")}, or keep one correlator with {Option.Where}."
            );
    }

    public int Row(int sample, int column) => IsByTime ? column * Count + sample : sample * Width + column;
}

/// <summary>A column that is not read as numbers. Cells that repeat the one above share its text.</summary>
internal sealed class LabelColumn(int position)
{
    private readonly List<string> labels = [];

    public int Position => position;

    public string this[int row] => labels[row];

    public void Note(ReadOnlySpan<char> cell) => labels.Add(labels is [.., var last] && cell.SequenceEqual(last) ? last : cell.ToString());

    /// <summary>The first row of a sample whose label is not that of its start.</summary>
    public int? FirstChange(RowOrder order, int sample)
    {
        for (var column = 1; column < order.Width; column++)
        {
            if (labels[order.Row(sample, column)] != labels[order.Row(sample, 0)])
            {
                return order.Row(sample, column);
            }
        }

        return null;
    }

    /// <summary>Whether it changes between samples, and never within one.</summary>
    public bool LabelsSamples(RowOrder order) =>
        labels.Exists(label => label != labels[0]) && Enumerable.Range(0, order.Count).All(sample => FirstChange(order, sample) is null);
}
