using static Kernels.Cli.Tables.Display;

namespace Kernels.Cli.Tables;

/// <summary>The lines above a table that say what was understood.</summary>
internal sealed class Summary
{
    private const int NameWidth = 9;
    private const int MostWidthsShown = 6;

    private readonly List<string> lines = [];

    public IReadOnlyList<string> Lines => lines;

    /// <summary>Describes data. Where they come from no file, the description stands in for its name.</summary>
    public static Summary Of(SpectralData data, double? bestChi2, string? description = null)
    {
        var origin = data.Origin;
        if (data.AsRead is { Study: not null } study)
        {
            var summary = new Summary().Add("Study", study.Sources[0].Name);
            return study.SetNotes.Aggregate(summary, (lines, set) => lines.Add("Data", set)).Add("Split", study.Split).AddRegion(data, bestChi2);
        }

        return new Summary()
            .Add("Data", origin is { Sources.Count: > 0 } ? $"{FileNames(origin.Sources)} ({origin.Format})" : description)
            .Add("Samples", origin?.Samples)
            .Add("Split", data.AsRead?.Split)
            .Add("Times", origin is { Times.Count: > 0 } ? Times(origin.Times) : null)
            .Add("Period", origin is { Times.Count: > 0 } ? (origin.Period is { } period ? Plain(period) : "none") : null)
            .Add("Thermal", origin?.Options.Thermal switch
            {
                ThermalKind.Fermion => "a fermion" + Beta(origin),
                ThermalKind.Boson => $"a boson{Beta(origin)}: ρ is the spectral function over ω",
                _ => null,
            })
            .Add("Inputs", origin is { Times.Count: > 0 } ? null : Count(data.MeasuredCount, "kernel") + Widths(origin?.Widths ?? []))
            .Add("Scale", origin?.Options.Scale is { } scale ? $"data multiplied by {Stated(scale, origin.Options.ScaleSpread)}" : null)
            .Add("Unit", origin?.Options.InverseSpacing is { } unit ? $"energies with 1/a = {Stated(unit, origin.Options.InverseSpacingSpread)}" : null)
            .Add("SVD cut", origin?.Options.SvdCut is { } cut ? Exact(cut) : null)
            .AddRegion(data, bestChi2);
    }

    /// <summary>Adds a line, unless there is nothing to say.</summary>
    public Summary Add(string name, string? value)
    {
        if (value is not null)
        {
            lines.Add(name.PadRight(NameWidth) + PrintableWriter.OneLine(value));
        }

        return this;
    }

    public void Write(TextWriter text)
    {
        lines.ForEach(text.WriteLine);
        text.WriteLine();
    }

    private Summary AddRegion(SpectralData data, double? bestChi2) =>
        Add("χ₀²", Assumptions.Chi2(data) is { } allowed ? Short(allowed) + (data.Origin?.Chi2Origin is { } why ? $" ({why})" : "") : null)
            .Add("χ²min", bestChi2 is { } best ? Short(best) : null)
            .AddPremises(data);

    private static string Stated(double number, Spread? spread) =>
        Plain(number) + (spread is null ? ", taken as exact" : $" ± {Plain(spread.Error)}, whose error no proved limit counts");

    private static string Beta(Origin origin) =>
        origin.Options.Period is { } period ? $" at β = {Short(period / (origin.Options.InverseSpacing ?? 1))}" : "";

    private static string Times(IReadOnlyList<double> times) =>
        times.Count == 1 ? Plain(times[0]) : $"{times.Count}, from {Plain(times[0])} to {Plain(times[^1])}";

    private static string Widths(IReadOnlyList<double?> widths) => widths.OfType<double>().Distinct().Order().ToList() switch
    {
        [] => "",
        [var only] => $", width {Plain(only)}",
        { Count: <= MostWidthsShown } few => $", widths {string.Join(", ", few.Select(Plain))}",
        var many => $", {many.Count} widths from {Plain(many[0])} to {Plain(many[^1])}",
    };
}
