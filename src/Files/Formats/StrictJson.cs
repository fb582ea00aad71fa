namespace Spectral.Kernels.Files;

/// <summary>Python writes NaN and Infinity bare, which JSON forbids. Outside strings they become null here.</summary>
internal static class StrictJson
{
    public static ReadOnlyMemory<byte> From(string name, ReadOnlyMemory<byte> text)
    {
        var rest = text.Span;
        var room = (long)rest.Length + rest.Count("NaN"u8) + rest.Count("nan"u8);
        if (room == rest.Length && rest.IndexOf("Infinity"u8) < 0)
        {
            return text;
        }

        var strict = room <= Caps.Bytes ? new MemoryStream((int)room) : throw Caps.TooLarge(name);
        while (rest.IndexOfAny("\"NnI-"u8) is >= 0 and var start)
        {
            strict.Write(rest[..start]);
            rest = rest[start..];
            var word = WordLength(rest);
            var length =
                word > 0 ? word
                : rest[0] == '"' ? StringLength(rest)
                : 1;
            strict.Write(word > 0 ? "null"u8 : rest[..length]);
            rest = rest[length..];
        }

        strict.Write(rest);
        return strict.GetBuffer().AsMemory(0, (int)strict.Length);
    }

    private static int WordLength(ReadOnlySpan<byte> text) =>
        text.StartsWith("NaN"u8) || text.StartsWith("nan"u8) ? 3
        : text.StartsWith("Infinity"u8) ? 8
        : text.StartsWith("-Infinity"u8) ? 9
        : 0;

    private static int StringLength(ReadOnlySpan<byte> text)
    {
        var end = 1;
        while (end < text.Length && text[end] != '"')
        {
            end += text[end] == '\\' ? 2 : 1;
        }

        return Math.Min(end + 1, text.Length);
    }
}
