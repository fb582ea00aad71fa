using System.Globalization;
using System.Text.Json;

namespace Spectral.Kernels.Files;

/// <summary>
/// The JSON of pyerrors: central values, each configuration's deviation from them, and external errors.
/// </summary>
internal sealed class PyerrorsFile
{
    private readonly string name;
    private readonly int times;
    private readonly int size;
    private readonly int offset;

    private PyerrorsFile(string name, string layout, MatrixElement? element)
    {
        this.name = name;
        var lengths = layout
            .Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(text => int.Parse(text, NumberStyles.None, CultureInfo.InvariantCulture));
        (times, size) = lengths.ToArray() switch
        {
            [> 0 and var count] => (count, 1),
            [> 0 and var count, 1] => (count, 1),
            [> 0 and var count, > 0 and var rows, var columns] when rows == columns => (count, rows),
            _ => throw new InputException(
                $"{name}: the layout {Words.Quote(layout)} is not a correlator's. "
                    + "It must be \"T\", \"T, 1\" or \"T, N, N\"."
            ),
        };
        offset = Tags.ElementOffset(name, size, element);
    }

    public static SampleTable Read(string name, ReadOnlyMemory<byte> text, ReadOptions options)
    {
        try
        {
            using var document = JsonDocument.Parse(StrictJson.From(name, text));
            if (!document.RootElement.TryGetProperty("obsdata", out var all))
            {
                throw new InputException(
                    $"{name}: this JSON has no obsdata, so it is not from pyerrors. "
                        + "To use a result as data, write it with --format band."
                );
            }

            var (tag, entry) = Choose(name, [.. all.EnumerateArray()], options.Tag);
            var file = new PyerrorsFile(name, entry.GetProperty("layout").GetString() ?? "", options.Element);
            var format =
                file.size == 1 ? "pyerrors" : $"pyerrors, element {options.Element?.Row},{options.Element?.Column}";
            return file.ReadEntry(entry, format) with { Tag = tag };
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{name}, line {error.LineNumber + 1}: the JSON is damaged or cut short. Copy or write it again.",
                error
            );
        }
        catch (OutOfMemoryException)
        {
            // JsonDocument keeps its index in one array, and throws this where that would pass 2 GB.
            throw Limits.TooLarge(name);
        }
        catch (Exception error)
            when (error is KeyNotFoundException or InvalidOperationException or FormatException or OverflowException)
        {
            throw new InputException(
                $"{name}: a part that pyerrors writes is missing or of the wrong kind. "
                    + "Write the file again with dump_to_json.",
                error
            );
        }
    }

    /// <summary>An entry goes by its tag where that is its own, and always by its index in obsdata.</summary>
    private static (string? Tag, JsonElement Entry) Choose(string name, JsonElement[] entries, string? wanted)
    {
        var indices = Enumerable
            .Range(0, entries.Length)
            .Where(k => entries[k].GetProperty("type").GetString() is "List" or "Corr" or "Array")
            .ToList();
        var labels = indices.ConvertAll(k => Label(entries[k]));
        var counts = labels.OfType<string>().CountBy(label => label).ToDictionary();
        var numbers = indices.ConvertAll(k => k.ToString(CultureInfo.InvariantCulture));
        var tags = labels.Select((label, i) => label is not null && counts[label] == 1 ? label : numbers[i]).ToList();
        var chosen =
            wanted is not null && !tags.Contains(wanted) && numbers.Contains(wanted)
                ? numbers.IndexOf(wanted)
                : Tags.Choose(name, tags, wanted);
        return (wanted is null ? labels[chosen] : tags[chosen], entries[indices[chosen]]);
    }

    /// <summary>A Corr's own tag is the last of its list, which later versions wrap in an object.</summary>
    private static string? Label(JsonElement entry)
    {
        if (entry.GetProperty("type").GetString() != "Corr" || !entry.TryGetProperty("tag", out var tag))
        {
            return null;
        }

        var list = tag.ValueKind == JsonValueKind.Object && tag.TryGetProperty("tag", out var inner) ? inner : tag;
        var last = list.ValueKind == JsonValueKind.Array ? list.EnumerateArray().LastOrDefault() : list;
        return last.ValueKind == JsonValueKind.String && last.GetString() is not ("None" or "")
            ? last.GetString()
            : null;
    }

    private static double Number(JsonElement number) =>
        number.ValueKind == JsonValueKind.Null ? double.NaN : number.GetDouble();

    private static IEnumerable<JsonElement> Items(JsonElement parent, string property) =>
        parent.TryGetProperty(property, out var list) ? list.EnumerateArray() : [];

    private SampleTable ReadEntry(JsonElement entry, string format)
    {
        var center = Correlator(entry.GetProperty("value"), 0, "value");
        Ensemble[] ensembles =
        [
            .. Items(entry, "data")
                .Select(ensemble => new Ensemble([
                    .. ensemble.GetProperty("replica").EnumerateArray().Select(replica => ReadChain(replica, center)),
                ])),
        ];
        if (ensembles.Length == 0)
        {
            throw new InputException(
                $"{name}: the correlator has no Monte Carlo samples. "
                    + "Save its values as t,value, and give their matrix with --covariance."
            );
        }

        return new(name, format, times, ensembles)
        {
            Center = center,
            ExternalErrors = [.. Items(entry, "cdata").Select(ReadExternal)],
            HasElements = true,
        };
    }

    private Chain ReadChain(JsonElement replica, double[] center)
    {
        var label = replica.TryGetProperty("name", out var text)
            ? $"replica {Words.Quote(text.ToString())}"
            : "a replica";
        var rows = new List<double[]>();
        var numbers = new List<double>();
        foreach (var row in replica.GetProperty("deltas").EnumerateArray())
        {
            rows.Add(Correlator(row, 1, $"row {rows.Count + 1} of {label}"));
            numbers.Add(row[0].GetDouble());
        }

        var values =
            (long)rows.Count * times <= Limits.Numbers ? new double[rows.Count * times] : throw Limits.TooLarge(name);
        for (var k = 0; k < values.Length; k++)
        {
            values[k] = center[k % times] + rows[k / times][k % times];
        }

        return new(values, rows.Count, (sample, _) => $"{name}, {label}, configuration {numbers[sample].Text()}");
    }

    private ExternalError ReadExternal(JsonElement source)
    {
        double[] covariance = [.. source.GetProperty("cov").EnumerateArray().Select(Number)];
        double[][] gradients =
        [
            .. source.GetProperty("grad").EnumerateArray().Select(row => Correlator(row, 0, "a gradient in cdata")),
        ];
        var count = gradients.Length;
        return
            covariance.Length == (long)count * count
            && covariance.All(double.IsFinite)
            && Enumerable.Range(0, count).All(k => covariance[k * (count + 1)] >= 0)
            ? new(covariance, gradients)
            : throw new InputException(
                $"{name}: a cov in cdata is not a covariance matrix for its {count} gradients. "
                    + "Write the file again with dump_to_json."
            );
    }

    /// <summary>The chosen element at each time, from a row-major list after its first entries.</summary>
    private double[] Correlator(JsonElement list, int skipped, string what)
    {
        if (list.GetArrayLength() - skipped != (double)times * size * size)
        {
            throw new InputException(
                $"{name}: {what} has {list.GetArrayLength() - skipped} numbers, "
                    + $"but the layout calls for {((double)times * size * size).Text()}. Write the file again."
            );
        }

        var values = new double[times];
        for (var time = 0; time < times; time++)
        {
            values[time] = Number(list[skipped + time * size * size + offset]);
        }

        return values;
    }
}
