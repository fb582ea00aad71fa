namespace Spectral.Kernels.Files;

/// <summary>The configurations that a file names for its samples. Measurements on one configuration are not independent.</summary>
internal static class Configurations
{
    /// <summary>In standard deviations: independent streams are not this much alike by chance.</summary>
    private const double ClearLikeness = 4;

    /// <summary>The table with its chain numbered.</summary>
    /// <param name="table">Samples in one chain.</param>
    /// <param name="labels">The configuration of each sample, such as 120, cfg120 or "b 120"; null where none is named.</param>
    /// <param name="options">With `bin`, the user has said which samples belong together.</param>
    public static SampleTable Named(this SampleTable table, IReadOnlyList<string>? labels, ReadOptions options)
    {
        if (labels is null)
        {
            return table;
        }

        long[] numbers = [.. labels.Select(NumberIn).OfType<long>()];
        var chain = table.Chains.Single() with { Numbers = numbers.Length == labels.Count ? numbers : null };
        table = table with { Ensembles = [new([chain])] };
        return labels.Distinct().Count() == labels.Count ? table : WithRepeats(table, chain, labels, options.Bin);
    }

    private static long? NumberIn(string label) =>
        NumberText.Parse(label) is { IsNumber: true } whole ? (whole.IsInteger ? (long)whole.Value : null)
        : long.TryParse(label.AsSpan(label.AsSpan().TrimEnd("0123456789").Length), out var ending) ? ending
        : null;

    private static SampleTable WithRepeats(SampleTable table, Chain chain, IReadOnlyList<string> labels, int? bin)
    {
        int[][] groups = [.. Enumerable.Range(0, labels.Count).GroupBy(k => labels[k]).Select(group => group.ToArray())];
        bool AreWholeIn(int size) => Array.TrueForAll(groups, group => group[0] / size == group[^1] / size);
        if (bin is { } given && AreWholeIn(given))
        {
            return table;
        }

        var repeats = $"its {labels.Count} measurements have {Wording.Count(groups.Length, "configuration number")}";
        var (most, followEachOther) = (groups.Max(group => group.Length), labels.Zip(labels.Skip(1)).Any(pair => pair.First == pair.Second));
        if (bin is null && (followEachOther || AreAlike(chain, table.Width, groups)))
        {
            throw new InputException(
                $"{table.Name}: {repeats}, and measurements on one configuration are not independent. "
                    + $"If they are different correlators, keep one with {Option.Where}. If they are of independent streams, confirm it with {Option.Bin.Is(1)}. "
                    + (AreWholeIn(most) ? $"To average those of each configuration, try {Option.Bin.Is(most)}." : "Otherwise average those of each configuration first.")
            );
        }

        return table.Warn(
            $"{repeats}, and were taken as independent samples of one correlator. That suits streams whose numbers restart. "
                + "Otherwise average those of each configuration first, or keep one correlator."
        );
    }

    /// <summary>
    /// Whether samples of one number deviate together at some time. For independent samples, the products of their
    /// deviations add up to 0, within the variance times the root of the number of pairs.
    /// </summary>
    private static bool AreAlike(Chain chain, int width, int[][] groups)
    {
        var pairs = groups.Sum(group => group.Length * (group.Length - 1.0) / 2);

        // A column of integers may be the numbers themselves, which `first-time` passes over.
        var measured = Enumerable.Range(0, width).Select(column => chain.Column(width, column)).Where(values => !values.All(double.IsInteger));
        return measured.Any(values =>
        {
            var mean = values.Average();
            var squares = values.Sum(value => (value - mean) * (value - mean));
            var products = (groups.Sum(group => Math.Pow(group.Sum(k => values[k] - mean), 2)) - squares) / 2;
            return values.Min() < values.Max() && products > ClearLikeness * Math.Sqrt(pairs) * squares / values.Length;
        });
    }
}
