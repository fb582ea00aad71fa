namespace Spectral.Kernels.Files;

/// <summary>
/// The output of sfcf: a [run] block for each configuration, then [correlator] blocks. Each has a name and further
/// fields, then corr_t and rows "t re im". One with corr instead runs from boundary to boundary, and has no times.
/// </summary>
internal static class SfcfFile
{
    public static bool Matches(ReadOnlySpan<byte> text) =>
        text.StartsWith("[run]"u8) && text.IndexOf("[correlator]"u8) >= 0;

    public static SampleTable Read(string name, ReadOnlyMemory<byte> text, ReadOptions options)
    {
        var all = new List<Series>();
        List<string>? fields = null, rows = null;
        string? configuration = null;
        foreach (var (index, line) in SeriesSet.Lines(text).Index())
        {
            switch (SeriesSet.Split(line))
            {
                case [['[', .., ']']]:
                    (fields, rows) = (line == "[correlator]" ? [] : null, null);
                    break;
                case ["corr_t"] when fields is not null:
                    all.Add(new(string.Join(' ', fields), index + 2, rows = []) { Configuration = configuration });
                    break;
                case ["gauge_name", var gauge]:
                    configuration = gauge;
                    break;
                case [_, ..] when rows is not null:
                    rows.Add(line);
                    break;
                case [var field, .. var values]:
                    fields?.Add((field == "name" ? "" : $"{field}=") + string.Join(',', values));
                    break;
            }
        }

        return SeriesSet.FromTimeRows(name, "sfcf", all, options);
    }
}
