namespace Kernels.Cli.Tables;

/// <summary>Plain aligned columns. They never wrap, so that no number is broken, and look the same in a file.</summary>
internal static class Columns
{
    /// <summary>Writes a header and rows. The last column is words, and the others align right.</summary>
    public static void Write(TextWriter text, IReadOnlyList<string[]> rows)
    {
        var widths = rows[0].Select((_, column) => rows.Max(row => row[column].Length)).ToArray();
        foreach (var row in rows)
        {
            for (var column = 0; column < row.Length - 1; column++)
            {
                text.Write(row[column].PadLeft(widths[column]));
                text.Write("  ");
            }

            text.WriteLine(row[^1]);
        }

        text.WriteLine();
    }
}
