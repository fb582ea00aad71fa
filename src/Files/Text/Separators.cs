namespace Spectral.Kernels.Files;

/// <summary>Finds what separates the cells, from the first lines of a text.</summary>
internal static class Separators
{
    private const int RowsTried = 40;
    private const int CellsTried = 8;
    private const int BytesTried = 1 << 16;

    /// <summary>In order of preference. White space comes last, since it also pads the others.</summary>
    private const string Candidates = ";\t,| ";

    /// <summary>
    /// The separator that gives a header of known names, or else the most numbers and the fewest words.
    /// </summary>
    public static char Find(string name, ReadOnlyMemory<byte> text)
    {
        var (best, bestScore) = (' ', 0);
        var start = FirstRows(text.Span);
        foreach (var separator in Candidates)
        {
            if (separator != ' ' && start.IndexOf((byte)separator) < 0)
            {
                continue;
            }

            var reader = new CellReader(name, text, separator);
            var score = 0;
            for (var row = 0; row < RowsTried && reader.Next(); row++)
            {
                if (score == 0 && ColumnNames.IsHeader(reader))
                {
                    return separator;
                }

                score += Score(reader);
            }

            (best, bestScore) = score > bestScore ? (separator, score) : (best, bestScore);
        }

        return best;
    }

    private static ReadOnlySpan<byte> FirstRows(ReadOnlySpan<byte> text) => text[..Math.Min(text.Length, BytesTried)];

    // Cut at its commas, "0,3 0,2 0,1" gives numbers only at its ends, so words count against a separator.
    private static int Score(CellReader row)
    {
        var score = 0;
        for (var k = 0; k < Math.Min(row.Filled, CellsTried); k++)
        {
            // From both ends in turn, since that is where keys and brackets stand.
            var column = k % 2 == 0 ? k / 2 : row.Filled - 1 - k / 2;
            score += row.Peek(column) switch
            {
                { IsNumber: true } => 2,
                { Kind: CellKind.Word } => -1,
                _ => 0,
            };
        }

        return Math.Max(0, score);
    }
}
