using System.Globalization;
using Tomlyn.Syntax;

namespace Spectral.Kernels.Files;

/// <summary>The keys at the top of a study file, or those of one of its data sets, as options.</summary>
internal sealed class StudyKeys
{
    private static readonly string[] OwnKeys = ["name", "ensemble", "file"];

    // One region holds all the data sets.
    private static readonly Option[] OfRegion = [Option.Confidence, Option.Interval, Option.Chi2];

    private readonly string path;
    private readonly List<Given> values = [];
    private readonly HashSet<string> written = [];

    public StudyKeys(string path, IEnumerable<KeyValueSyntax> pairs, bool isTop)
    {
        this.path = path;
        foreach (var pair in pairs)
        {
            Add(pair, isTop);
        }
    }

    public string? Name { get; private set; }

    public string? Ensemble { get; private set; }

    public string[]? Files { get; private set; }

    public Request Request => new([], values);

    public static string PlaceOf(string path, SourceSpan span) => $"{path}, line {span.Start.Line + 1}";

    public static string NameOf(KeySyntax? key) =>
        string.Join('.', key!.DotKeys.Select(part => part.Key).Prepend(key.Key).Select(part => (part as BareKeySyntax)?.Key!.Text ?? ((StringValueSyntax)part!).Value));

    /// <summary>Whether the option is written here. A switch that is false is written, and has no value.</summary>
    public bool Sets(Option option) => written.Contains(option.Name);

    private static ValueSyntax[] Items(ValueSyntax value) => value is ArraySyntax list ? [.. list.Items.Select(item => item.Value!)] : [value];

    private static bool IsNumber(ValueSyntax value) => value is IntegerValueSyntax or FloatValueSyntax;

    private static string Wanted(Option option) => option.Kind switch
    {
        ValueKind.Switch => "true or false",
        ValueKind.Number => "one number",
        ValueKind.Numbers => "a number, a list of numbers, or text in quotes",
        ValueKind.Words or ValueKind.Repeated => "text in quotes, or a list of such",
        _ => $"text in quotes, of the form {option.Form}",
    };

    /// <summary>The text that the flag would be given, once for each time that it would be. Null where the value does not suit.</summary>
    private static string[]? TextsOf(ValueSyntax value, ValueKind kind) => (value, kind) switch
    {
        (BooleanValueSyntax flag, ValueKind.Switch) => flag.Value ? [""] : [],
        (_, ValueKind.Switch) => null,
        (StringValueSyntax text, _) => [text.Value!],
        (IntegerValueSyntax whole, _) => [whole.Value.ToString(CultureInfo.InvariantCulture)],
        (FloatValueSyntax { Value: not double.NaN } real, _) => [Results.MachineText.Number(real.Value)],
        (ArraySyntax or InlineTableSyntax, ValueKind.Repeated) => Parts(value, ValueKind.Word),
        (ArraySyntax, ValueKind.Numbers) or (ArraySyntax or InlineTableSyntax, ValueKind.Words) => Joined(',', Parts(value, ValueKind.Word)),
        (ArraySyntax, ValueKind.Steps or ValueKind.Intervals) when Items(value) is [var low, var high] && IsNumber(low) && IsNumber(high) =>
            Joined(':', Parts(value, ValueKind.Word)),
        (ArraySyntax, ValueKind.Intervals) when !Items(value).All(IsNumber) => Joined(',', Parts(value, kind)),
        _ => null,
    };

    private static string[]? Parts(ValueSyntax value, ValueKind kind)
    {
        string? Pair(KeyValueSyntax pair) => TextsOf(pair.Value!, kind) is [var text] ? $"{NameOf(pair.Key)}={text}" : null;
        string?[] parts = value is InlineTableSyntax table
            ? [.. table.Items.Select(item => Pair(item.KeyValue!))]
            : [.. Items(value).Select(item => TextsOf(item, kind)?[0])];
        return parts.Length == 0 || parts.Contains(null) ? null : [.. parts.OfType<string>()];
    }

    private static string[]? Joined(char separator, string[]? parts) => parts is null ? null : [string.Join(separator, parts)];

    private void Add(KeyValueSyntax pair, bool isTop)
    {
        var (key, value, place) = (NameOf(pair.Key), pair.Value!, PlaceOf(path, pair.Key!.Span));
        InputException Fault(string problem) => new(Spelling.Keys.Spell($"{place}: {problem}"));
        string Text(ValueSyntax item) =>
            item is StringValueSyntax { Value: { Length: > 0 } text } ? text : throw Fault($"{key} takes text in quotes, which is not empty.");

        switch (key)
        {
            case "name":
                Name = Text(value);
                return;
            case "ensemble":
                Ensemble = Text(value);
                return;
            case "file":
                Files = [.. Items(value).Select(Text).Select(FromFolder)];
                return;
        }

        var known = Option.Of(Takers.Bound).ToList();
        var option = known.Find(one => one.Name == key)
            ?? throw Fault($"there is no key {Wording.Quote(key)}.{Suggestion.OfOption(key, known.Select(one => one.Name).Concat(OwnKeys))}");
        if (!isTop && (option.Apply is null || OfRegion.Contains(option)))
        {
            throw Fault($"{key} is about the whole study, and not about one data set. Move it above the first [[data]].");
        }

        written.Add(key);
        foreach (var text in TextsOf(value, option.Kind) ?? throw Fault($"{key} takes {Wanted(option)}."))
        {
            // A study may come from anyone, and so must not choose any file on the machine to replace.
            if (option.Kind == ValueKind.Destination && (Path.IsPathRooted(text) || text.Split('/', '\\').Contains("..")))
            {
                throw Fault($"{key} must lie within the study's folder. To write elsewhere, give it as a flag.");
            }

            var isPath = option.Kind is ValueKind.Array or ValueKind.Rows or ValueKind.Destination && text is not ("" or "-");
            values.Add(new(option, isPath ? FromFolder(text) : text) { Place = place });
        }
    }

    private string FromFolder(string name) => Path.Combine(Path.GetDirectoryName(path) ?? "", name);
}
