namespace Spectral.Kernels.Files;

/// <summary>
/// HiRep's log. Among other lines, a correlator is "[MAIN][0]conf #N mass=M LABEL TYPE channel= v0 … v(T−1)",
/// with times from the source.
/// </summary>
internal static class HiRepLog
{
    private const string Start = "[MAIN][0]conf #";

    public static bool Matches(ReadOnlySpan<byte> text) => text.IndexOf("[MAIN][0]conf #"u8) >= 0;

    public static SampleTable Read(string name, ReadOnlyMemory<byte> text, ReadOptions options)
    {
        var all = new List<Series>();
        foreach (var (index, line) in SeriesSet.Lines(text).Index())
        {
            var equals = line.LastIndexOf('=');
            if (line.StartsWith(Start, StringComparison.Ordinal) && equals > 0 && line.AsSpan(equals + 1).Trim().Contains(' '))
            {
                var words = SeriesSet.Split(line[Start.Length..equals]);
                all.Add(new(string.Join(' ', words.Skip(1)), index + 1, [line[(equals + 1)..]]) { Configuration = words.FirstOrDefault() });
            }
        }

        var chosen = SeriesSet.Choose(name, all, options);
        var table = SeriesSet.ToSamples(name, "HiRep log", chosen, null, options, series =>
            Array.ConvertAll(SeriesSet.Split(series.Rows[0]), cell => new Cell(CellKind.Real, SeriesSet.Number(name, series.Line, cell)))
        );
        return table with { Times = [.. Enumerable.Range(0, table.Width).Select(time => (double)time)] };
    }
}
