namespace Spectral.Kernels.Files;

/// <summary>
/// Cuts a line into cells. A separator inside quotes or round brackets is text, so that kernel text such as
/// gaussian(x,0.5) needs no quotes. The separator ' ' stands for any run of white space. A CSV library such as Sep
/// knows neither, nor comments or lists in square brackets, and one splitter gives every format the same variations.
/// </summary>
internal static class CellSplitter
{
    /// <summary>Fills the list with each cell's start and end in turn.</summary>
    public static void Split(Span<char> line, char separator, List<int> cells)
    {
        cells.Clear();
        line = line[..CommentStart(line)];
        if (separator == ' ')
        {
            OpenList(line);
            SplitAtSpaces(line, cells);
            return;
        }

        for (var start = 0; start <= line.Length;)
        {
            var end = CellEnd(line, start, separator);
            AddTrimmed(line, start, end, cells);
            start = end + 1;
        }
    }

    /// <summary>Spreadsheets' error values start with # too, and a row that holds one must not vanish.</summary>
    public static bool StartsComment(ReadOnlySpan<char> text) =>
        text is ['#', ..]
        && text
            is not (
                ['#', 'N', '/', 'A', ..]
                or ['#', 'D', 'I', 'V', '/', ..]
                or ['#', 'N', 'U', 'M', '!', ..]
                or ['#', 'R', 'E', 'F', '!', ..]
                or ['#', 'V', 'A', 'L', 'U', 'E', '!', ..]
                or ['#', 'N', 'A', 'M', 'E', '?', ..]
            );

    /// <summary>
    /// The first index from start that holds none of these characters. Runs are short, so a loop is quickest.
    /// </summary>
    public static int Skip(ReadOnlySpan<char> line, int start, string characters)
    {
        while (start < line.Length && characters.Contains(line[start]))
        {
            start++;
        }

        return start;
    }

    /// <summary>A comment after the cells starts with white space and #, outside quotes.</summary>
    private static int CommentStart(ReadOnlySpan<char> line)
    {
        var at = line.IndexOf('#');
        var starts =
            at > 0 && line[at - 1] is ' ' or '\t' && StartsComment(line[at..]) && line[..at].Count('"') % 2 == 0;
        return starts ? at : line.Length;
    }

    /// <summary>Turns "key [a, b]" into "key a b". A list of lists is left as it is, and so is refused.</summary>
    private static void OpenList(Span<char> line)
    {
        var open = line.IndexOf('[');
        var close = line.TrimEnd().Length - 1;
        if (
            open >= 0
            && line[close] == ']'
            && (open == 0 || line[open - 1] is ' ' or '\t')
            && !line[(open + 1)..close].ContainsAny('[', ']')
        )
        {
            line[open..close].Replace(',', ' ');
            line[open] = line[close] = ' ';
        }
    }

    private static void SplitAtSpaces(ReadOnlySpan<char> line, List<int> cells)
    {
        var joining = false;
        for (var start = Skip(line, 0, " \t"); start < line.Length; start = Skip(line, start, " \t"))
        {
            var end = CellEnd(line, start, ' ');
            var joins = cells.Count > 0 && line[start..end] is "±" or "+-" or "+/-";
            if (joins || joining)
            {
                cells[^1] = end;
            }
            else
            {
                AddTrimmed(line, start, end, cells);
            }

            (joining, start) = (joins, end);
        }
    }

    private static int CellEnd(ReadOnlySpan<char> line, int start, char separator)
    {
        var other = separator == ' ' ? '\t' : separator;
        int depth = 0,
            firstInside = -1;
        for (var i = start; i < line.Length; i++)
        {
            switch (line[i])
            {
                case '"':
                    i += line[(i + 1)..].IndexOf('"') + 1;
                    break;
                case '(':
                    depth++;
                    break;
                case ')':
                    depth = Math.Max(0, depth - 1);
                    firstInside = depth == 0 ? -1 : firstInside;
                    break;
                case var c when c == separator || c == other:
                    if (depth == 0 || separator is not (',' or ' '))
                    {
                        return i;
                    }

                    firstInside = firstInside < 0 ? i : firstInside;
                    break;
            }
        }

        // A bracket that never closes protects nothing. Where there are many, giving up keeps the cost linear.
        return firstInside < 0 || depth > 1 ? line.Length : firstInside;
    }

    private static void AddTrimmed(ReadOnlySpan<char> line, int start, int end, List<int> cells)
    {
        while (true)
        {
            while (start < end && line[start] <= ' ')
            {
                start++;
            }

            while (start < end && line[end - 1] <= ' ')
            {
                end--;
            }

            if (line[start..end] is not (['"', .., '"'] or ['\'', .., '\'']))
            {
                cells.Add(start);
                cells.Add(end);
                return;
            }

            (start, end) = (start + 1, end - 1);
        }
    }
}
