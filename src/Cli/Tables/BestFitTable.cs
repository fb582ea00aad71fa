using static Kernels.Cli.Tables.Display;

namespace Kernels.Cli.Tables;

/// <summary>The atoms of a spectrum that fits.</summary>
internal static class BestFitTable
{
    public static void Write(TextWriter text, SpectralData data, Fit fit)
    {
        if (fit.Spectrum is not { } spectrum)
        {
            text.WriteLine("Its weights are past the range of doubles.");
            return;
        }

        text.WriteLine();
        Columns.Write(text, [["energy", "weight", "of"], .. spectrum.Parts.Zip(data.Measures, Atoms).SelectMany(rows => rows)]);
        text.WriteLine("This is one of many spectra that fit, and no estimate of ρ. A best fit is a few atoms even where ρ is smooth.");
        text.WriteLine("They are not states, and have no errors.");
    }

    private static IEnumerable<string[]> Atoms(Spectrum part, Measure measure) =>
        from atom in Enumerable.Range(0, part.Energies.Count)
        let vector = part.Vectors.Count > 0 ? $" along ({string.Join(", ", part.Vectors[atom].Select(Short))})" : ""
        orderby part.Energies[atom]
        select new[] { Short(part.Energies[atom]), Short(part.Weights[atom]), $"{measure.Name} {measure.Ensemble}".TrimEnd() + vector };
}
