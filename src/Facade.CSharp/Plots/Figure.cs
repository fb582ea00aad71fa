using static Spectral.Kernels.CSharp.Interop;

namespace Spectral.Kernels.CSharp;

/// <summary>Panels with a title, and a caption that states the assumptions. It is immutable. Its text is never read as markup.</summary>
public sealed class Figure
{
    private Figure(Core.Plots.Figure inner, IReadOnlyList<SourceFile> sources) => (Inner, Sources) = (inner, sources);

    internal Core.Plots.Figure Inner { get; }

    internal IReadOnlyList<SourceFile> Sources { get; }

    /// <summary>The figure with what this spectrum gives drawn in. Figures of weights and transition kernels stay as they are.</summary>
    public Figure WithTruth(Spectrum truth) => new(Core.Plots.Plot.withTruth(NotNull(truth).Inner, Inner), Sources);

    /// <summary>The figure under another title.</summary>
    public Figure WithTitle(string title) => new(Core.Plots.Plot.withTitle(title, Inner), Sources);

    /// <summary>The figure with a paragraph added to its caption.</summary>
    public Figure WithNote(string note) => new(Core.Plots.Plot.withNote(note, Inner), Sources);

    /// <summary>The figure with other labels on its horizontal axis and on the vertical axis of its first panel.</summary>
    public Figure WithLabels(string x, string y) => new(Core.Plots.Plot.withLabels(x, y, Inner), Sources);

    /// <summary>The title.</summary>
    public override string ToString() => Inner.ToString();

    /// <summary>The figure of these scans, with their files and the readers' warnings in its caption.</summary>
    internal static Figure Of(Core.Plots.Figure inner, params IEnumerable<Scan> scans)
    {
        Origin[] origins = [.. scans.Select(scan => scan.Data.Origin).OfType<Origin>()];
        var notes = origins.Select(Describe).Concat(origins.SelectMany(origin => origin.Warnings).Select(warning => $"Warning: {warning}"));
        var figure = new Figure(inner, [.. origins.SelectMany(origin => origin.Sources).Distinct()]);
        return notes.Distinct().Aggregate(figure, (noted, note) => noted.WithNote(note));
    }

    private static string Describe(Origin origin)
    {
        var files = origin.Sources is [var first, _, _, ..]
            ? $"{first.Name} and {origin.Sources.Count - 1} more files"
            : string.Join(" and ", origin.Sources.Select(source => source.Name));
        return $"Data: {string.Join("; ", origin.Inner.Notes.Prepend($"{files} ({origin.Format})"))}.";
    }
}
