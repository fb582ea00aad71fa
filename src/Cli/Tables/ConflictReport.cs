using static Kernels.Cli.Tables.Display;

namespace Kernels.Cli.Tables;

/// <summary>Explains data that no non-negative spectrum fits.</summary>
internal static class ConflictReport
{
    private const int ValueDigits = 3;

    /// <summary>The cause, and what to try.</summary>
    public static string Message(SpectralData data, Conflict conflict)
    {
        var (read, advice) = (data.AsRead!, data.AsRead!.UnspeltAdvice());
        string[] causes = read.Study is not null && advice.Count == 0 ? ["A spectrum fits each data set by itself, but none fits them together."] : [.. advice];
        return string.Join('\n', [$"{FileNames(read.Study is null ? read.Sources : [read.Sources[0]])}: {conflict}", .. causes]);
    }

    /// <summary>What was read, the inputs in conflict, and the certificate.</summary>
    public static void Write(Stream stream, SpectralData data, Conflict conflict)
    {
        using var text = Terminal.TextOn(stream);
        Summary.Of(data, conflict.BestChi2).Write(text);
        WriteEvidence(text, data, conflict);
    }

    /// <summary>The inputs in conflict and the certificate, as part of a message.</summary>
    public static string Evidence(SpectralData data, Conflict conflict)
    {
        using var text = new StringWriter { NewLine = "\n" };
        WriteEvidence(text, data, conflict);
        return text.ToString().TrimEnd();
    }

    private static void WriteEvidence(TextWriter text, SpectralData data, Conflict conflict)
    {
        if (conflict.Inputs.Count > 0)
        {
            var labels = conflict.Inputs.Select(index => data.Labels[index]);
            text.WriteLine($"These inputs conflict by themselves: {string.Join("; ", labels)}.");
            text.WriteLine();
        }

        if (conflict is not { Coefficients: { } coefficients, Value: { } value })
        {
            text.WriteLine("No spectrum that fits was found. That there is none is NOT PROVED.");
            return;
        }

        var terms =
            from index in Enumerable.Range(0, coefficients.Count)
            where coefficients[index] != 0
            select new[] { data.Labels[index], Exact(coefficients[index]), data.Inputs[index].ToString() };
        Columns.Write(text, [["input", "λ", "φ"], .. terms]);
        text.WriteLine(data.Measures.Any(measure => measure.Size > 1)
            ? "Proved: the matrix of Σλφ, with each element off the diagonal halved, is positive semidefinite at every energy of the support. So every spectrum has Σλρ[φ] ≥ 0."
            : "Proved: Σλφ ≥ 0 at every energy of the support, so every spectrum ρ ≥ 0 has Σλρ[φ] ≥ 0.");
        if (data.AsRead?.Sets.Count > 1)
        {
            text.WriteLine("This holds for each spectrum of the study on its own support, with its own rows and their signs.");
        }
        else if (data.Oscillation is not null)
        {
            text.WriteLine("The same is proved on the support of ρ₋, for the measured rows times their signs.");
        }

        var premises = data.Inputs.Count > data.MeasuredCount ? "the data and the hard limits" : "the data";
        text.WriteLine($"Yet {premises} allow at most {Outward.Round(value, ValueDigits, up: true)}, so no such spectrum fits them.");
    }
}
