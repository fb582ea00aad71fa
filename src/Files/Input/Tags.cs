namespace Spectral.Kernels.Files;

/// <summary>The choice of one data set, the same for every format that holds several.</summary>
internal static class Tags
{
    /// <summary>The index of the tag asked for, or of the only one.</summary>
    public static int Choose(string name, IReadOnlyList<string> tags, string? wanted)
    {
        if (tags.Count == 0)
        {
            throw new InputException($"{name}: the file holds no data set of numbers.");
        }

        if (wanted is null)
        {
            return tags.Count == 1
                ? 0
                : throw new InputException(
                    $"{name}: the file holds {tags.Count} data sets: {Wording.List(tags)}. Choose one with {Option.Tag}."
                );
        }

        var index = tags.ToList().IndexOf(wanted);
        return index >= 0
            ? index
            : throw new InputException(
                $"{name}: there is no data set {Wording.Quote(wanted)}. Give {Option.Tag} one of {Wording.List(tags)}."
            )
            { LacksDataSet = true };
    }

    /// <summary>The same, where any of a tag's words that single it out will do.</summary>
    public static int ChooseByWords(string name, List<string> tags, string? wanted)
    {
        static string[] Parts(string tag) => tag.Split([' ', '/'], StringSplitOptions.RemoveEmptyEntries);
        var matches = wanted is null || tags.Contains(wanted) ? [] : tags.FindAll(tag => !Parts(wanted).Except(Parts(tag)).Any());
        return matches switch
        {
            [] => Choose(name, tags, wanted),
            [var only] => tags.IndexOf(only),
            _ => throw new InputException(
                $"{name}: {matches.Count} data sets match {Wording.Quote(wanted)}: {Wording.List(matches)}. "
                    + $"Give {Option.Tag} more words of one, in quotes."
            ),
        };
    }
}
