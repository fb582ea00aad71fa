using System.Globalization;

namespace Spectral.Kernels.Files;

/// <summary>One measurement of one correlator in a program's own output.</summary>
/// <param name="Label">Words that tell it from the file's other correlators.</param>
/// <param name="Line">The line of its first value.</param>
/// <param name="Rows">Its values as text, parsed only if it is chosen.</param>
internal sealed record Series(string Label, int Line, List<string> Rows)
{
    /// <summary>The configuration's name or number, where the program states it.</summary>
    public string? Configuration { get; init; }
}

/// <summary>The correlators of a program's own output. Those with one label are the samples of one.</summary>
internal static class SeriesSet
{
    /// <summary>The text's lines, trimmed.</summary>
    public static IEnumerable<string> Lines(ReadOnlyMemory<byte> text)
    {
        while (!text.IsEmpty)
        {
            var length = text.Span.IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and var end ? end : text.Length;
            var line = new char[length];
            var decoded = TextEncoding.Decode(text.Span[..length], line);
            text = text[Math.Min(text.Length, length + (text.Span[length..] is [(byte)'\r', (byte)'\n', ..] ? 2 : 1))..];
            yield return line.AsSpan(0, decoded).Trim().ToString();
        }
    }

    public static string[] Split(string line) => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Reads series whose rows are "t re im".</summary>
    public static SampleTable FromTimeRows(string name, string format, List<Series> all, ReadOptions options)
    {
        var chosen = Choose(name, all, options);
        double[][] Cells(Series series) =>
        [
            .. series.Rows.Select((row, k) =>
                Split(row) is [_, _, _] cells
                    ? Array.ConvertAll(cells, cell => Number(name, series.Line + k, cell))
                    : throw new InputException($"{name}, line {series.Line + k}: the row is not 't re im'. Restore it.")
            ),
        ];
        double[] times = [.. Cells(chosen[0]).Select(row => row[0])];
        if (!times.Zip(times.Skip(1)).All(pair => pair.First < pair.Second))
        {
            throw new InputException($"{name}, line {chosen[0].Line}: the times from here on do not rise. Restore them.");
        }

        return ToSamples(name, format, chosen, times, options, series =>
            Cells(series) is var rows && rows.Select(row => row[0]).SequenceEqual(times)
                ? [.. rows.Select(row => new Cell(CellKind.Complex, row[1], row[2]))]
                : []
        );
    }

    public static List<Series> Choose(string name, List<Series> all, ReadOptions options)
    {
        var labels = all.Where(series => series.Rows.Count > 0).Select(series => series.Label).Distinct().ToList();
        var label = labels[Tags.ChooseByWords(name, labels, options.Tag)];
        return all.FindAll(series => series.Label == label);
    }

    public static SampleTable ToSamples(string name, string format, List<Series> chosen, double[]? times, ReadOptions options, Func<Series, Cell[]> parse)
    {
        var samples = chosen.ConvertAll(series => parse(series));
        var width = samples[0].Length;
        if (samples.FindIndex(sample => sample.Length != width || width == 0) is >= 0 and var odd)
        {
            throw new InputException(
                $"{name}, line {chosen[odd].Line}: this correlator does not have the {width} times of the one on line "
                    + $"{chosen[0].Line}. If the run was cut short, remove its last measurement."
            );
        }

        Cell[] cells = [.. samples.SelectMany(sample => sample)];
        var lines = chosen.ConvertAll(series => series.Line);
        var chain = new Chain(Array.ConvertAll(cells, cell => cell.Value), lines.Count, (k, _) => $"{name}, line {lines[k]}")
        {
            Imaginary = cells[0].Kind == CellKind.Complex ? Array.ConvertAll(cells, cell => cell.Second) : null,
        };
        var labels = chosen.TrueForAll(series => series.Configuration is not null) ? chosen.ConvertAll(series => series.Configuration!) : null;
        return new SampleTable(name, format, width, chain) { Times = times, Tag = chosen[0].Label }.Named(labels, options);
    }

    /// <summary>A number as C prints it. A comma is no decimal mark here.</summary>
    public static double Number(string name, int line, string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number
        : text.TrimStart('+', '-') is "nan" or "inf" ? double.NaN
        : throw new InputException($"{name}, line {line}: {Wording.Quote(text)} is not a number. Restore the line.");
}
