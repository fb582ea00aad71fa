using static Kernels.Cli.Tables.Display;

namespace Kernels.Cli.Tables;

/// <summary>What verify has shown: the premises, the data, the limits and the verdict. It repeats no note that was not checked.</summary>
internal static class VerificationReport
{
    public static void Write(TextWriter text, Verification result)
    {
        var data = SpectralData.Of(result);
        var confidence = result.Confidence is { } noted ? $" (enough for {noted})" : " (no confidence was checked)";
        new Summary()
            .Add("Sources", result.Sources.Count == 0 ? null : $"{FileNames(result.Sources)} (as the file says; not opened)")
            .Add("SHA-256", result.Sources is [var source] ? source.Sha256 : null)
            .Add("χ₀²", result.Chi2 is { } chi2 ? Exact(chi2) + confidence : null)
            .AddPremises(data)
            .AddTarget(data, result.Target, result.OscillatingTarget)
            .AddSum(data, TimeSum.Of(result))
            .Add("Assumed", result.Ansatz is { } ansatz ? InWords(ansatz) : null)
            .Add("Quantity", result.Format < 3 ? null : result.Ansatz is null ? result.Quantity : $"q₀, the continuum limit of {result.Quantity}")
            .Write(text);
        WriteData(text, result, data);
        if (result.Limits.Count > 0)
        {
            var centers = new CenterText(result.Limits.Select(row => row.At));
            Columns.Write(text, [["x", "lower", "upper", "status"], .. result.Limits.Select(row => Cells(row, centers))]);
            WriteParts(text, result, data, centers);
        }

        text.WriteLine(Verdict(result));
        if (result.ProvedLimits > 0 && TimeSum.Of(result) is not null)
        {
            text.WriteLine(TimeSum.Of(result)!.Observable is null
                ? "The first weights were enclosed again from their formula, and so was the remainder past them."
                : "Each stored weight is the muon's to nine digits, and the remainder past them was enclosed again.");
        }

        if (result is { ProvedLimits: > 0, Witnesses: 0, LimitsCross: false } && data.SingleConfidence is null)
        {
            text.WriteLine("The limits hold for every spectrum that fits. The file does not show that any does.");
        }

        if (result.Confidence is not null)
        {
            text.WriteLine($"The confidence takes {(result.Format < 3 ? "a note's" : "the file's")} word for whether the covariance is exact, or how many samples it comes from.");
        }

        text.WriteLine($"Not checked, as premises or remarks: {string.Join(", ", result.NotChecked)}.");
        text.WriteLine("This takes the data and the assumptions above as the file states them. Compare them with what you expect.");
    }

    private static string InWords(IReadOnlyList<string> ansatz) =>
        $"on each ensemble, of spacing a, the quantity is q₀{string.Concat(ansatz.Select(term => $" + const·({term})"))}";

    private static void WriteData(TextWriter text, Verification result, SpectralData data)
    {
        if (result.Format > 2)
        {
            Columns.Write(text, [.. result.Statements.Select(statement => new[] { statement })]);
            return;
        }

        Columns.Write(text, Assumptions.Inputs(data));
        if (data.ExtraBand is { } band)
        {
            Columns.Write(text, Assumptions.Inputs(band));
        }
    }

    /// <summary>The limits that stand behind those of a ratio or a continuum limit.</summary>
    private static void WriteParts(TextWriter text, Verification result, SpectralData data, CenterText centers)
    {
        if (result.Limits[0].Denominator is not null)
        {
            Columns.Write(text, [["x", "denominator from", "to", "status"], .. result.Limits.Select(row => Cells(row.Denominator!, centers))]);
        }

        if (result.Ansatz is not null)
        {
            var labels = data.Measures.Select(measure => measure.Ensemble).Distinct().ToList();
            string[] Own(VerifiedRow row, int k) =>
                [.. Cells(row.Ensembles!.ElementAtOrDefault(k) ?? new(row.At, double.NegativeInfinity, double.PositiveInfinity), centers)[..^1], Plain(row.Weights![k]), labels[k]];
            Columns.Write(text, [["x", "own lower", "own upper", "weight", "ensemble"], .. result.Limits.SelectMany(row => labels.Select((_, k) => Own(row, k)))]);
            text.WriteLine("Each row's limits are on the sum over the ensembles with these weights, which add up to 1 and cancel each term of the ansatz.");
        }
    }

    private static string[] Cells(VerifiedRow row, CenterText centers)
    {
        var (lower, upper) = row.Lower > row.Upper ? (Exact(row.Lower), Exact(row.Upper)) : Outward.Interval(row.Lower, row.Upper);
        var status = row.Lower > row.Upper ? "CROSSED" : double.IsFinite(row.Lower) || double.IsFinite(row.Upper) ? "proved" : "no claim";
        return [centers[row.At], lower, upper, status];
    }

    private static string Verdict(Verification result) => result switch
    {
        { LimitsCross: true } or { ClaimsNothing: true } => result.ToString(),
        { Claim: ClaimKind.Fit } when SpectralData.Of(result).SingleConfidence is not null =>
            "Verified: the file's non-negative spectrum fits the data, with each input taken alone.",
        { Claim: ClaimKind.Conflict } when SpectralData.Of(result).SingleConfidence is not null =>
            "Verified: no non-negative spectrum fits the data, by Student's test at the confidence above.",
        { Claim: ClaimKind.Fit } => "Verified: the file's non-negative spectrum fits the data, to rounding.",
        { Claim: ClaimKind.Conflict } => "Verified: no non-negative spectrum fits the data"
            + (result.ConflictingAssumptions.Count > 0 ? $" with {string.Join(" and ", result.ConflictingAssumptions)}." : "."),
        _ => $"Verified: {Count(result.RowCount, "row")}, with {Count(result.ProvedLimits, "limit")} proved again, "
            + $"{result.InfiniteLimits} infinite, and "
            + $"{(result.Budgets > 0 ? Count(result.Budgets, "error budget") : Count(result.Witnesses, "witness", "witnesses"))} checked.",
    };
}
