namespace Spectral.Kernels.Files;

/// <summary>The row above the data: a header, or a mere title.</summary>
internal sealed class Heading
{
    public Heading(CellReader row, bool namesColumns)
    {
        Names = new string[row.Filled];
        for (var column = 0; column < Names.Length; column++)
        {
            Names[column] = row[column].ToString();
        }

        (Place, IsComment, NamesColumns, IsNumeric) = (row.Place, row.IsComment, namesColumns, CountsColumns(row));
    }

    public string[] Names { get; }

    public string Place { get; }

    public bool IsComment { get; }

    /// <summary>The names are those of a band or a correlator, such as t and value.</summary>
    public bool NamesColumns { get; }

    /// <summary>The names are evenly rising numbers.</summary>
    public bool IsNumeric { get; }

    /// <summary>Whether the row is like 0,1,2,…, perhaps after a name for an index. No correlator rises evenly.</summary>
    public static bool CountsColumns(CellReader row)
    {
        var first = row.Peek(0).IsNumber ? 0 : 1;
        double start = row.Peek(first).Value, step = row.Peek(first + 1).Value - start;

        // "0 1" may also be time 0 of a normalised correlator, unless an empty name for an index precedes it.
        if (row.Filled - first < (row[0].IsEmpty ? 2 : 3) || !(step > 0) || start < 0)
        {
            return false;
        }

        for (var column = first; column < row.Filled; column++)
        {
            if (row.Peek(column) is not { Kind: CellKind.Real } cell || Math.Abs(cell.Value - start - (column - first) * step) > 1e-6 * step)
            {
                return false;
            }
        }

        return first == 0 || row[0].IsEmpty || double.IsInteger(step);
    }

    /// <summary>The time in a name such as 7, t7, t=7 or C(7); NaN for any other name.</summary>
    public static double TimeIn(string name)
    {
        var text = name.AsSpan() switch
        {
            ['c' or 'C', '(' or '[', .. var inner, ')' or ']'] => inner,
            var whole => whole,
        };
        return NumberText.Parse(text is ['t' or 'T', .. var rest] ? rest.TrimStart(" _=") : text) is { Kind: CellKind.Real } cell
            ? cell.Value
            : double.NaN;
    }
}
