namespace Spectral.Kernels.Files;

/// <summary>
/// Walks through text a row at a time, past empty rows and comments. Every text format reads through it.
/// </summary>
internal sealed class CellReader(string name, ReadOnlyMemory<byte> text, char separator)
{
    private readonly List<int> cells = [];
    private readonly DecimalMarks marks = new(name);
    private char[] line = new char[256];
    private int position;
    private bool hidesFiltered;

    public string Name => name;

    public char Separator => separator;

    /// <summary>The row's line in the file, from 1.</summary>
    public int Line { get; private set; }

    public string Place => $"{name}, line {Line}";

    /// <summary>How many cells the row has.</summary>
    public int Count => cells.Count / 2;

    /// <summary>How many cells the row has, less the empty ones at its end.</summary>
    public int Filled { get; private set; }

    public bool IsComment { get; private set; }

    /// <summary>Rows that this does not keep are passed over.</summary>
    public RowChoice? Filter { get; set; }

    /// <summary>The share of the text that lies behind.</summary>
    public double Progress => Math.Min(1, (double)position / text.Length);

    /// <summary>A cell's text; empty past the end of the row.</summary>
    public ReadOnlySpan<char> this[int column] =>
        column < Count ? new(line, cells[2 * column], cells[2 * column + 1] - cells[2 * column]) : [];

    /// <summary>Moves to the next row. With comments, those count as rows too, less their #.</summary>
    public bool Next(bool comments = false)
    {
        while (position < text.Length)
        {
            var row = ReadLine();
            var content = row[CellSplitter.Skip(row, 0, " \t\"")..];
            IsComment = CellSplitter.StartsComment(content);
            if (
                (IsComment && !comments)
                || content is ['`', '`', '`', ..]
                || CellSplitter.Skip(content, 0, " \t,;|\"\0\x1a") == content.Length
            )
            {
                continue;
            }

            if (IsComment)
            {
                row[..CellSplitter.Skip(row, row.Length - content.Length, "#")].Fill(' ');
            }

            CellSplitter.Split(row, separator, cells);
            if (Filter?.Keeps(this) != false)
            {
                Trim();
                return true;
            }
        }

        return false;
    }

    /// <summary>Leaves the columns that the filter tests out of this row and all later ones.</summary>
    public void HideFiltered()
    {
        hidesFiltered = true;
        Trim();
    }

    /// <summary>Looks at a cell that may hold anything.</summary>
    public Cell Peek(int column) => NumberText.Parse(this[column]);

    /// <summary>Reads a cell that must be a number, or missing.</summary>
    public Cell Number(int column)
    {
        var cell = Peek(column);
        if (cell.Kind == CellKind.Word)
        {
            throw Error(
                $"{Wording.Quote(this[column])} in column {column + 1} is not a number. "
                    + "Write it like 1234.5 or 1.2e-3, or start the line with # to leave it out."
            );
        }

        marks.Note(this[column], Line);
        return cell;
    }

    /// <summary>Reads a cell that must be a plain number, or missing, which gives NaN.</summary>
    public double Real(int column) =>
        Number(column) is { Kind: CellKind.Real or CellKind.Missing } cell
            ? cell.Value
            : throw Error($"{Wording.Quote(this[column])} in column {column + 1} must be a plain real number.");

    /// <summary>Call after the last row.</summary>
    public void CheckDecimalMarks() => marks.Check();

    public InputException Error(string problem) => new($"{Place}: {problem}");

    private void Trim()
    {
        for (var column = Count - 1; hidesFiltered && column >= 0; column--)
        {
            cells.RemoveRange(2 * column, Filter!.Tests(column) ? 2 : 0);
        }

        for (Filled = Count; Filled > 0 && this[Filled - 1].IsEmpty;)
        {
            Filled--;
        }
    }

    private Span<char> ReadLine()
    {
        var rest = text.Span[position..];
        var length = rest.IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and var end ? end : rest.Length;
        position += length + (rest[length..] is [(byte)'\r', (byte)'\n', ..] ? 2 : 1);
        Line++;
        if (length > line.Length)
        {
            line =
                length <= Caps.LineBytes
                    ? new char[Math.Max(length, 2 * line.Length)]
                    : throw Error("the line is longer than the limit of 16 MB. Write one sample on each line.");
        }

        return line.AsSpan(0, TextEncoding.Decode(rest[..length], line));
    }
}
