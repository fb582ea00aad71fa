using System.Globalization;
using System.Text.Json;

namespace Spectral.Kernels.Files;

/// <summary>Finds the entries of a pyerrors file's obsdata that make one correlator.</summary>
internal static class PyerrorsEntries
{
    /// <summary>
    /// An entry goes by its key in a dictionary, or by its own tag, and always by its index. A name wins over an
    /// index. A plain list of Obs is one correlator, with an entry for each time.
    /// </summary>
    public static (string? Tag, JsonElement[] Entries) Choose(string name, JsonElement root, string? wanted)
    {
        JsonElement[] entries = [.. root.GetProperty("obsdata").EnumerateArray()];
        var keys = new Dictionary<int, string>();
        if (Member(root, "description") is { } description && Member(description, "OBSDICT") is { } dictionary)
        {
            CollectKeys(dictionary, "", keys);
        }

        var indices = Enumerable.Range(0, entries.Length).Where(k => Type(entries[k]) is "List" or "Corr" or "Array").ToList();
        if (indices.Count == 0 && keys.Count == 0 && entries.Length > 1)
        {
            return (null, entries);
        }

        var labels = indices.ConvertAll(k => keys.GetValueOrDefault(k) ?? OwnTag(entries[k]));
        var counts = labels.OfType<string>().CountBy(label => label).ToDictionary();
        var numbers = indices.ConvertAll(k => k.ToString(CultureInfo.InvariantCulture));
        var tags = labels.Select((label, i) => label is not null && counts[label] == 1 ? label : numbers[i]).ToList();
        var ownTags = indices.ConvertAll(k => OwnTag(entries[k]));
        var chosen =
            wanted is null || tags.Contains(wanted) || keys.ContainsValue(wanted) ? Tags.Choose(name, tags, wanted)
            : ownTags.Count(tag => tag == wanted) == 1 ? ownTags.IndexOf(wanted)
            : numbers.Contains(wanted) ? numbers.IndexOf(wanted)
            : Tags.Choose(name, tags, wanted);
        return (wanted is null ? labels[chosen] : tags[chosen], [entries[indices[chosen]]]);
    }

    private static string? Type(JsonElement entry) => entry.GetProperty("type").GetString();

    private static JsonElement? Member(JsonElement parent, string property) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(property, out var member) ? member : null;

    /// <summary>The dictionary's dictionaries and lists hold DICTOBS7 in the place of entry 7.</summary>
    private static void CollectKeys(JsonElement node, string path, Dictionary<int, string> keys)
    {
        const string Placeholder = "DICTOBS";
        switch (node.ValueKind)
        {
            case JsonValueKind.Object:
                foreach (var member in node.EnumerateObject())
                {
                    CollectKeys(member.Value, $"{path}/{member.Name}", keys);
                }

                break;
            case JsonValueKind.Array:
                foreach (var (index, item) in node.EnumerateArray().Index())
                {
                    CollectKeys(item, $"{path}/{index}", keys);
                }

                break;
            case JsonValueKind.String
                when node.GetString()!.Split(Placeholder) is ["", var digits]
                    && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var entry)
                    && path != "":
                keys[entry] = path[1..];
                break;
        }
    }

    /// <summary>A Corr's own tag is the last of its list, which later versions wrap in an object.</summary>
    private static string? OwnTag(JsonElement entry)
    {
        if (Type(entry) != "Corr" || Member(entry, "tag") is not { } tag)
        {
            return null;
        }

        var list = Member(tag, "tag") ?? tag;
        var last = list.ValueKind == JsonValueKind.Array ? list.EnumerateArray().LastOrDefault() : list;
        return last.ValueKind == JsonValueKind.String && last.GetString() is not ("None" or "") ? last.GetString() : null;
    }
}
