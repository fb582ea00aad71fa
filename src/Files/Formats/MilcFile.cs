namespace Spectral.Kernels.Files;

/// <summary>
/// MILC's correlator files: blocks between "---" and "...". One with a correlator_key is followed by rows "t re im",
/// with times from the source. The blocks are not always valid YAML, so they are read by the line.
/// </summary>
internal static class MilcFile
{
    public static bool Matches(ReadOnlySpan<byte> text) => text.StartsWith("---"u8) && text.IndexOf("correlator_key:"u8) >= 0;

    public static SampleTable Read(string name, ReadOnlyMemory<byte> text, ReadOptions options)
    {
        var all = new List<Series>();
        string? key = null, extent = null;
        List<string>? rows = null;
        foreach (var (index, line) in SeriesSet.Lines(text).Index())
        {
            switch (line.Split(':', 2, StringSplitOptions.TrimEntries))
            {
                case ["---"]:
                    (key, rows) = (null, null);
                    break;
                case ["correlator_key", var value]:
                    key = value.Trim('"');
                    break;
                case ["lattice_size", var value]:
                    extent = value.Trim('[', ']').Split(',', StringSplitOptions.TrimEntries)[^1];
                    break;
                case ["..."] when key is not null:
                    all.Add(new(key, index + 2, rows = []));
                    break;
                case not [""]:
                    rows?.Add(line);
                    break;
            }
        }

        var table = SeriesSet.FromTimeRows(name, "MILC", all, options);
        var count = table.Chains.Single().Count;
        var repeats = $"the key occurs {count} times, and those were taken as independent samples of one correlator. "
            + $"If they are sources on one configuration, average them with {Option.Bin}. Otherwise confirm it with {Option.Bin.Is(1)}.";
        return extent is null || extent == $"{table.Width}"
            ? table.Warn(count > 1 && options.Bin is null ? repeats : null)
            : throw new InputException(
                $"{name}: the correlator has {table.Width} times, but lattice_size says {Wording.Quote(extent)}. "
                    + "The file may be cut short: copy it again."
            );
    }
}
