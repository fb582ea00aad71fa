using System.Text.Json;

namespace Spectral.Kernels.Files.Results;

/// <summary>The top level of a result file. The rows stay text until each is checked, so that a long scan fits in memory.</summary>
internal sealed record ResultOutline(Fields Head, List<ReadOnlyMemory<byte>> Rows)
{
    private const string WayOut = "Write the result file again.";

    public static ResultOutline Parse(ReadOnlyMemory<byte> json)
    {
        var start = json.Span.TrimStart(" \t\r\n"u8);
        if (start is not [(byte)'{', ..])
        {
            throw new MalformedResultException($"{(start.IsEmpty ? "it is empty" : "it is not a result file")}. {WayOut}");
        }

        try
        {
            return Split(json);
        }
        catch (JsonException error)
        {
            var problem = IsCutShort(json.Span) ? "it is cut short" : "it is not valid JSON";
            throw new MalformedResultException($"line {error.LineNumber + 1}: {problem}. {WayOut}");
        }
    }

    private static ResultOutline Split(ReadOnlyMemory<byte> json)
    {
        var outline = new ResultOutline(new Fields(""), []);
        var reader = new Utf8JsonReader(json.Span);
        reader.Read();
        while (reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            var name = JsonNameAt(json, (int)reader.TokenStartIndex, reader.ValueSpan.Length);
            reader.Read();
            if (name != "rows" || reader.TokenType != JsonTokenType.StartArray)
            {
                outline.Head.Add(name, JsonElement.ParseValue(ref reader));
                continue;
            }

            outline.Head.Add(name, default);
            while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
            {
                var start = (int)reader.TokenStartIndex;
                reader.Skip();
                outline.Rows.Add(json[start..(int)reader.BytesConsumed]);
            }
        }

        // This throws if anything follows the object.
        reader.Read();
        return outline;
    }

    private static string JsonNameAt(ReadOnlyMemory<byte> json, int start, int length) =>
        Fields.Decode(JsonElement.Parse(json.Span.Slice(start, length + "\"\"".Length)).GetString);

    // Text is cut short where more of it could still make it valid.
    private static bool IsCutShort(ReadOnlySpan<byte> json)
    {
        var reader = new Utf8JsonReader(json, isFinalBlock: false, default);
        try
        {
            while (reader.Read())
            {
            }

            return true;
        }
        catch (JsonException)
        {
            return false;
        }
    }
}
