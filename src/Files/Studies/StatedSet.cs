namespace Spectral.Kernels.Files;

/// <summary>One data set of a study, with all the options that hold for it.</summary>
/// <param name="Name">What a quantity calls it.</param>
/// <param name="Ensemble">Empty only where the study has one set.</param>
/// <param name="Files">Its data files.</param>
/// <param name="Options">Its own, over the flags, over those at the top.</param>
internal sealed record StatedSet(string Name, string Ensemble, string[] Files, ReadOptions Options)
{
    public string Label => Ensemble.Length == 0 ? Name : $"{Name} on {Ensemble}";

    /// <summary>A message about this set, with its options as keys of the study.</summary>
    public string Says(string message) => $"{Label}: {Spelling.Keys.Spell(message)}";

    /// <summary>Whether the two take the same numbers from the same files.</summary>
    public bool ChoosesAs(StatedSet other) => Choice() == other.Choice();

    private string Choice() => string.Join(
        '\n', [Options.Tag, .. Options.Axes ?? [], .. Options.Columns?.Select(pair => $"{pair}") ?? [], .. Options.Where?.Select(pair => $"{pair}") ?? []]);
}
