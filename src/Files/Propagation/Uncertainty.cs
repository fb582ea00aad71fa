namespace Spectral.Kernels.Files;

/// <summary>The standard deviation that was written beside a spacing or a scale.</summary>
/// <param name="Error">It is positive, and less than the number's size.</param>
/// <param name="Label">Numbers with one label move together.</param>
internal sealed record Spread(double Error, string? Label);

/// <summary>One independent error of the spacing or the scale, and the data sets that it moves.</summary>
/// <param name="Option">`inverse-spacing` or `scale`.</param>
/// <param name="Label">As it was written, if it was.</param>
/// <param name="Moves">Each data set by its index, with its value and its standard deviation.</param>
internal sealed record Uncertainty(Option Option, string? Label, (int Set, double Value, double Error)[] Moves)
{
    public bool IsScale => Option == Option.Scale;

    /// <summary>Without a label, data sets share an error where they have one ensemble, and the same value and error.</summary>
    public static Uncertainty[] Of(DataSet data) =>
    [
        .. Of(data, Option.InverseSpacing, options => (options.InverseSpacing, options.InverseSpacingSpread)),
        .. Of(data, Option.Scale, options => (options.Scale, options.ScaleSpread)),
    ];

    /// <summary>The same data, with these numbers so many standard deviations from their values.</summary>
    public DataSet Moved(DataSet data, double deviations)
    {
        var options = data.Parts.Select(part => part.Options).ToArray();
        foreach (var (set, value, error) in Moves)
        {
            var moved = value + deviations * error;
            options[set] = IsScale ? options[set] with { Scale = moved } : options[set] with { InverseSpacing = moved };
        }

        return data.Changed(options);
    }

    /// <summary>Such as "1/a", or "scale of V on a09".</summary>
    public string NameIn(DataSet data)
    {
        var (name, sets) = (IsScale ? "scale" : "1/a", Moves.Select(move => data.Sets.ElementAtOrDefault(move.Set)).OfType<StatedSet>().ToList());
        return sets.Count == data.Sets.Count ? name
            : data.Sets.Where(set => set.Ensemble == sets[0].Ensemble).SequenceEqual(sets) ? $"{name} of {sets[0].Ensemble}"
            : $"{name} of {string.Join(" + ", sets.Select(set => set.Label))}";
    }

    private static IEnumerable<Uncertainty> Of(DataSet data, Option option, Func<ReadOptions, (double? Value, Spread? Spread)> stated) =>
        from part in data.Parts.Index()
        let own = stated(part.Item.Options)
        where own.Spread is not null
        let ensemble = data.Sets.ElementAtOrDefault(part.Index)?.Ensemble
        group (part.Index, own.Value!.Value, own.Spread!.Error) by (own.Spread!.Label, own.Spread.Label is null ? (ensemble, own) : default) into shared
        select new Uncertainty(option, shared.Key.Label, [.. shared]);
}
