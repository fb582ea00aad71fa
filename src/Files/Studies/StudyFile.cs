using System.Text;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Spectral.Kernels.Files;

/// <summary>A TOML file that names data sets, and says what to bound. Its keys are the options of the command bound.</summary>
internal sealed class StudyFile
{
    private const string SetsKey = "data";

    // Room for the names of ten thousand files.
    private const int MostBytes = 1 << 20;

    private readonly InputFile file;
    private readonly StudyKeys top;
    private readonly List<(string Place, StudyKeys Keys)> sets = [];

    public StudyFile(string path)
    {
        file = InputFile.Load(path);
        var document = Parse();
        var inline = document.KeyValues.Where(pair => StudyKeys.NameOf(pair.Key) == SetsKey).ToList();
        top = new(path, document.KeyValues.Except(inline), isTop: true);
        foreach (var node in inline.SelectMany(ItemsOf).Concat(document.Tables))
        {
            var place = StudyKeys.PlaceOf(path, ((node as TableSyntaxBase)?.Name ?? node).Span);
            var pairs = node switch
            {
                TableArraySyntax table when StudyKeys.NameOf(table.Name) == SetsKey => table.Items,
                InlineTableSyntax table => table.Items.Select(item => item.KeyValue!),
                _ => throw new InputException($"{place}: a study's only tables are its data sets, each under the line [[data]]."),
            };
            sets.Add((place, new(path, pairs, isTop: false)));
        }

        if (sets.Count == 0)
        {
            throw new InputException($"{path}: the study has no data set. Give each under the line [[data]], with its file = \"…\".");
        }
    }

    public string Name => file.Name;

    public Lazy<SourceFile> Source => file.Source;

    /// <summary>Whether these paths name a study, which stands alone.</summary>
    public static bool IsAmong(IReadOnlyList<string> paths) =>
        paths.FirstOrDefault(path => path.EndsWith(".toml", StringComparison.OrdinalIgnoreCase)) is { } study
        && (paths.Count == 1 ? true : throw new InputException($"{study}: a study names its own data files. Give it alone."));

    /// <summary>The request, with each key at the top that is not about the data and that no flag overrides.</summary>
    public Request Under(Request flags)
    {
        // A kernel and a sum over time each say what to bound, so a flag for one replaces the keys of the other.
        Option[] replaced = flags.Any(Option.Weight, Option.Observable) is not null
            ? [Option.Weight, Option.Observable, Option.Target, Option.Width, Option.OscillatingTarget, Option.At]
            : flags.Has(Option.Target) ? [Option.Weight, Option.Observable, Option.SumFrom] : [];
        var kept = top.Request.Values.Where(key => key.Option.Apply is null && !flags.Has(key.Option) && !replaced.Contains(key.Option));
        return flags with { Values = [.. kept, .. flags.Values] };
    }

    /// <summary>The options of a data set that sets none itself.</summary>
    public ReadOptions Shared(ReadOptions flags) => flags.Over(top.Request.Reading);

    public bool IsSetByAll(Option option) => sets.TrueForAll(set => set.Keys.Sets(option));

    public List<StatedSet> Sets(ReadOptions flags)
    {
        var stated = new List<StatedSet>();
        foreach (var (place, keys) in sets)
        {
            var shared = keys.Sets(Option.Matrix) ? Shared(flags) with { Matrix = false } : Shared(flags);
            var files = keys.Files ?? top.Files ?? throw new InputException($"{place}: the data set has no file. Give it as file = \"…\".");
            var ensemble = keys.Ensemble ?? top.Ensemble ?? (sets.Count == 1 ? "" : throw new InputException(
                $"{place}: the data set has no ensemble. Give each a label, as in ensemble = \"a09\": "
                + "sets with one label share their configurations, and others are taken to be independent."));
            var set = new StatedSet(keys.Name ?? top.Name ?? Measure.DefaultSet, ensemble, files, keys.Request.Reading.Over(shared));
            if (NumberTable.ReservedLabels.Contains(ensemble))
            {
                throw new InputException($"{place}: the label {ensemble} would give two columns the name lower_{ensemble}. Choose another.");
            }

            // A slip in a label would silently make two sets independent.
            if (stated.Find(other => other.Ensemble != ensemble && AreAlike(other.Ensemble, ensemble)) is { } near)
            {
                throw new InputException(
                    $"{place}: the labels '{near.Ensemble}' and '{ensemble}' are nearly the same. Write them alike for one ensemble, or clearly apart for two.");
            }

            if (stated.Exists(other => other.Label == set.Label))
            {
                throw new InputException($"{place}: there is a data set {set.Label} already. Give each set of an ensemble its own name = \"…\".");
            }

            stated.Add(set);
        }

        return stated;
    }

    private static bool AreAlike(string label, string other) => label.Trim(' ', '.').Equals(other.Trim(' ', '.'), StringComparison.OrdinalIgnoreCase);

    private static IEnumerable<SyntaxNode> ItemsOf(KeyValueSyntax pair) =>
        pair.Value is ArraySyntax list ? list.Items.Select(item => item.Value!) : [pair.Key!];

    private DocumentSyntax Parse()
    {
        if (file.Bytes.Length > MostBytes)
        {
            throw new InputException($"{Name}: a study file may have {MostBytes} bytes. Keep the numbers in data files of their own.");
        }

        using var text = new StreamReader(new MemoryStream(file.Bytes), Encoding.UTF8, detectEncodingFromByteOrderMarks: true);
        DocumentSyntax document;
        try
        {
            document = SyntaxParser.Parse(text.ReadToEnd(), Name, validate: true);
        }
        catch (Tomlyn.TomlException error)
        {
            throw new InputException($"{Name}: the file cannot be read as TOML. {error.Message.Split(". ")[0]}.", error);
        }

        return document.Diagnostics.Where(note => note.Kind == DiagnosticMessageKind.Error).MinBy(note => note.Span.Start.Line) is { } fault
            ? throw new InputException(
                $"{StudyKeys.PlaceOf(Name, fault.Span)}: this is not TOML, where each line is key = value, once, and text stands in quotes. {fault.Message}")
            : document;
    }
}
