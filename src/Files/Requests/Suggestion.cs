namespace Spectral.Kernels.Files;

/// <summary>Finds the name that a mistyped one stands for.</summary>
internal static class Suggestion
{
    // A word this many edits from a name, or fewer, is taken for a misspelling of it.
    private const int LargestTypo = 2;

    // What other tools of the field call our options.
    private static readonly (Option Option, string[] Words)[] Synonyms =
    [
        (Option.Times, ["tmin", "tmax"]),
        (Option.Width, ["sigma", "epsilon"]),
        (Option.Target, ["kernel"]),
        (Option.Regulator, ["lambda"]),
        (Option.At, ["center", "centre", "omega"]),
        (Option.Covariance, ["cov"]),
    ];

    /// <summary>A sentence after a space, or nothing.</summary>
    public static string OfOption(string word, IEnumerable<string> known)
    {
        var meant = Array.Find(Synonyms, synonym => synonym.Words.Contains(word)).Option?.Name ?? word;
        return Nearest(meant, known) is { } name ? Spelling.WithMentions($" Did you mean `{name}`?") : "";
    }

    public static string? Nearest(string word, IEnumerable<string> known) =>
        known.Where(name => Edits(word, name) <= LargestTypo).MinBy(name => Edits(word, name));

    // Levenshtein's distance, one row of the table at a time.
    private static int Edits(string from, string to)
    {
        var row = Enumerable.Range(0, to.Length + 1).ToArray();
        foreach (var letter in from)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= to.Length; j++)
            {
                (diagonal, row[j]) = (row[j], Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (letter == to[j - 1] ? 0 : 1)));
            }
        }

        return row[^1];
    }
}
