using System.Globalization;
using System.Text.Json;

namespace Spectral.Kernels.Files;

/// <summary>
/// The JSON of pyerrors: central values, each configuration's deviation from them, and external errors. The numbers
/// of several entries, one for each time, are read side by side as if they were one's.
/// </summary>
internal sealed class PyerrorsFile
{
    private readonly string name;
    private readonly double size;
    private readonly Axes axes;

    private PyerrorsFile(string name, JsonElement[] entries, ReadOptions options)
    {
        var layout = entries.Length > 1 ? $"{entries.Length}" : entries[0].GetProperty("layout").GetString() ?? "";
        var lengths = layout
            .Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(text => ulong.Parse(text, NumberStyles.None, CultureInfo.InvariantCulture))
            .ToList();
        (this.name, size) = (name, lengths.Aggregate(1.0, (product, length) => product * length));
        _ = Numbers(Members(entries, "value"), 0, "value");
        axes = new(name, NumberArray.CheckedShape(name, lengths, isComplex: false), options, isOneSample: true);
    }

    public static SampleTable Read(string name, ReadOnlyMemory<byte> text, ReadOptions options)
    {
        try
        {
            using var document = JsonDocument.Parse(StrictJson.From(name, text));
            if (!document.RootElement.TryGetProperty("obsdata", out _))
            {
                throw new InputException(
                    $"{name}: this JSON has no obsdata, so it is not from pyerrors. "
                        + $"To use a result as data, write it with {Option.Format.Is("band")}."
                );
            }

            var (tag, entries) = PyerrorsEntries.Choose(name, document.RootElement, options.Tag);
            var table = new PyerrorsFile(name, entries, options).ReadEntries(entries) with { Tag = tag };
            return table.NamesTimeZero && options.FirstTime is { } first and not 0
                ? table.Warn($"a Corr starts at time 0, but {Option.FirstTime} makes that time {first}. Leave it out unless you mean to shift the times.")
                : table;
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
            throw Caps.TooLarge(name);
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

    private static double Number(JsonElement number) =>
        number.ValueKind == JsonValueKind.Null ? double.NaN : number.GetDouble();

    private static JsonElement[] Members(JsonElement[] parents, string property) =>
        Array.ConvertAll(parents, parent => parent.GetProperty(property));

    private static string Label(JsonElement item) =>
        item.ValueKind == JsonValueKind.Array ? item[0].GetRawText()
        : item.TryGetProperty("name", out var label) || item.TryGetProperty("id", out label) ? label.ToString()
        : "";

    /// <summary>The items of a list, each from every entry. With labels, those must be alike in all.</summary>
    private IEnumerable<JsonElement[]> Items(JsonElement[] parents, string property, bool haveLabels = true)
    {
        var lists = Array.ConvertAll(parents, parent =>
            parent.TryGetProperty(property, out var list) ? list.EnumerateArray().ToArray() : []
        );
        bool IsLikeFirst(JsonElement[] list) =>
            list.Length == lists[0].Length && (!haveLabels || list.Select(Label).SequenceEqual(lists[0].Select(Label)));
        return lists.Skip(1).All(IsLikeFirst)
            ? Enumerable.Range(0, lists[0].Length).Select(k => Array.ConvertAll(lists, list => list[k]))
            : throw new InputException(
                $"{name}: its Obs differ in their ensembles, replicas or configurations, so they are not the times of "
                    + "one correlator. Save the correlator as a Corr."
            );
    }

    private SampleTable ReadEntries(JsonElement[] entries)
    {
        var center = axes.Apply(Numbers(Members(entries, "value"), 0, "value"));
        Ensemble[] ensembles =
        [
            .. Items(entries, "data")
                .Select(ensemble => new Ensemble([.. Items(ensemble, "replica").Select(replica => ReadChain(replica, center))])),
        ];
        if (ensembles.Length == 0 || Array.Exists(ensembles, ensemble => ensemble.Chains.Count == 0))
        {
            throw new InputException(
                $"{name}: the correlator has no Monte Carlo samples. "
                    + $"Save its values as t,value, and give their matrix with {Option.Covariance}."
            );
        }

        return new(name, $"pyerrors{axes.Description}", axes.Width, ensembles)
        {
            Center = center,

            // The index of a Corr is its time. A list of Obs may start at any.
            NamesTimeZero = entries is [var only] && only.GetProperty("type").ValueEquals("Corr"),
            ExternalErrors = [.. Items(entries, "cdata").Select(ReadExternal)],
            IsMatrix = axes.IsMatrix,
            Operators = axes.Operators,
            HasAxes = true,
        };
    }

    private Chain ReadChain(JsonElement[] replica, double[] center)
    {
        var label = $"replica {Wording.Quote(Label(replica[0]))}";
        var (values, numbers) = (new List<double>(), new List<long>());
        foreach (var row in Items(replica, "deltas"))
        {
            var deltas = axes.Apply(Numbers(row, 1, $"row {numbers.Count + 1} of {label}"));
            for (var time = 0; time < deltas.Length; time++)
            {
                values.Add(values.Count < Caps.Numbers ? center[time] + deltas[time] : throw Caps.TooLarge(name));
            }

            numbers.Add(checked((long)row[0][0].GetDouble()));
        }

        return new([.. values], numbers.Count, (sample, _) => $"{name}, {label}, configuration {numbers[sample]}") { Numbers = numbers };
    }

    private ExternalError ReadExternal(JsonElement[] source)
    {
        double[] covariance = [.. source[0].GetProperty("cov").EnumerateArray().Select(Number)];
        double[][] gradients =
        [
            .. Items(source, "grad", haveLabels: false).Select(row => axes.Apply(Numbers(row, 0, "a gradient in cdata"))),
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

    /// <summary>The numbers of one list in each entry, after the first few of each.</summary>
    private double[] Numbers(JsonElement[] lists, int skipped, string what)
    {
        double[] numbers = [.. lists.SelectMany(list => list.EnumerateArray().Skip(skipped)).Select(Number)];
        return numbers.Length == size && size > 0
            ? numbers
            : throw new InputException(
                $"{name}: {what} has {numbers.Length} numbers, but the layout calls for {size.Text()}. Write the file again."
            );
    }
}
