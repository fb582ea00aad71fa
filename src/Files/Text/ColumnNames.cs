namespace Spectral.Kernels.Files;

internal enum Column
{
    Unknown,
    Kernel,
    Center,
    Width,
    Lower,
    Upper,
    Value,
    Error,
    Time,
    Imaginary,
    Frequency,
    RealError,
    ImaginaryError,

    /// <summary>A row's or a configuration's number.</summary>
    Index,
}

/// <summary>The names that a header may give to columns, in any letter case and with a unit in brackets.</summary>
internal static class ColumnNames
{
    private const int MostColumns = 64;

    public static Column Recognise(ReadOnlySpan<char> text)
    {
        text =
            text.IndexOfAny('(', '[') is > 0 and var unit
            && text[unit..] is not ['(', >= '0' and <= '9', ..] and not ['[', >= '0' and <= '9', ..]
                ? text[..unit]
                : text;
        return text.Trim().ToString().ToLowerInvariant().Replace('_', ' ') switch
        {
            "kernel" or "smearing" => Column.Kernel,
            "center" or "centre" or "x" => Column.Center,
            "width" => Column.Width,
            "lower" or "lower bound" or "lower limit" => Column.Lower,
            "upper" or "upper bound" or "upper limit" => Column.Upper,
            "value" or "mean" or "average" or "avg" or "c" or "g" or "corr" or "correlator" or "re" or "real" or "reg" => Column.Value,
            "error" or "err" or "uncertainty" or "stderr" or "sdev" or "std" or "dc" or "dg" or "dcorr" => Column.Error,
            "re-error" or "re error" or "re err" => Column.RealError,
            "im-error" or "im error" or "im err" => Column.ImaginaryError,
            "t" or "time" or "tau" or "t/a" or "timeslice" => Column.Time,
            "im" or "imag" or "img" => Column.Imaginary,
            "frequency" or "omega n" or "wn" or "w n" or "iwn" => Column.Frequency,
            "index"
            or "unnamed: 0"
            or "cfg"
            or "conf"
            or "config"
            or "configuration"
            or "traj"
            or "trajectory"
            or "sample" => Column.Index,
            _ => Column.Unknown,
        };
    }

    /// <summary>Whether this word joins others into a sentence, and so names no column.</summary>
    public static bool IsProse(ReadOnlySpan<char> word) =>
        word is "of" or "the" or "The" or "for" or "and" or "with" or "from" or "each" or "per" or "are" or "on" or "versus";

    /// <summary>
    /// Whether the row holds no number and names two kinds of column or more, one of them for the data.
    /// </summary>
    public static bool IsHeader(CellReader row)
    {
        var (known, hasData) = (0, false);
        Span<bool> seen = stackalloc bool[(int)Column.Index + 1];
        for (var column = 0; column < row.Filled && row.Filled <= MostColumns; column++)
        {
            if (row.Peek(column).IsNumber || (row.IsComment && row.Separator == ' ' && IsProse(row[column])))
            {
                return false;
            }

            var meaning = Recognise(row[column]);
            known += meaning == Column.Unknown || seen[(int)meaning] ? 0 : 1;
            seen[(int)meaning] = true;
            hasData |= meaning is Column.Value or Column.Lower or Column.Upper or Column.Kernel;
        }

        // Prose may use these words too, but among many others.
        return known >= 2 && hasData && (row.Separator != ' ' || 2 * known >= row.Filled);
    }
}
