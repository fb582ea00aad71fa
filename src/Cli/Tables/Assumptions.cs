using static Kernels.Cli.Tables.Display;

namespace Kernels.Cli.Tables;

/// <summary>All that the command says of the data's support, region and model.</summary>
internal static class Assumptions
{
    /// <summary>Adds the support, and for a model every premise.</summary>
    public static Summary AddPremises(this Summary summary, SpectralData data) => data.IsPlain
        ? summary.Add("Support", $"{Exact(data.Support.Low)} to {Exact(data.Support.High)}")
        : data.Premises.Aggregate(summary, (lines, premise) => lines.Add("Assumed", premise));

    /// <summary>Adds what is bounded.</summary>
    public static Summary AddTarget(this Summary summary, SpectralData data, string? target, string? oscillating) =>
        summary.Add("Target", target is null || data.Oscillation is null ? target : $"ρ₊[{target}]{(oscillating is null ? "" : $" + ρ₋[{oscillating}]")}");

    public static Summary AddTarget(this Summary summary, Scan scan) => scan.Quantity.IsTarget && scan.Data.AsRead?.Study is null
        ? summary.AddTarget(scan.Data, scan.Sum is null ? scan.Target.ToString() : null, scan.OscillatingTarget?.ToString()).AddSum(scan.Data, scan.Sum)
        : summary.Add("Assumed", ContinuumTable.Premise(scan.Quantity))
            .Add("Quantity", scan.Quantity.ToString())
            .Add("", scan.Quantity.HoldsSum ? "sums run to infinite time on an endless lattice, with any oscillating part and its sign" : null);

    /// <summary>Adds a sum over time, with what its correlator is.</summary>
    public static Summary AddSum(this Summary summary, SpectralData data, TimeSum? sum) => sum is null
        ? summary
        : summary.Add("Sum", sum.ToString())
            .Add("", $"to infinite time on an endless lattice{(data.Oscillation is null ? "" : ", with the oscillating part and its sign")}");

    /// <summary>Says on the error stream what a format without room for premises leaves out.</summary>
    public static void WriteBeside(TextWriter error, SpectralData data, Quantity? quantity = null)
    {
        string?[] premises = [.. data.IsPlain ? [] : data.Premises, quantity is null ? null : ContinuumTable.Premise(quantity)];
        foreach (var premise in premises.OfType<string>())
        {
            error.WriteLine($"Assumed: {premise}.");
        }
    }

    /// <summary>The option that sets this support; null for the default.</summary>
    public static Given? SupportOption(SpectralData data) =>
        data.Supports.Parts is [{ Low: 0, High: double.PositiveInfinity }] ? null : Option.Support.Is($"{data.Supports}");

    public static double? Chi2(SpectralData data) => (data.Region as Region.Ellipsoid)?.Chi2;

    /// <summary>What the intervals are, in a few words.</summary>
    public static string Level(SpectralData data) => (data.SingleConfidence, Chi2(data), data.AsRead?.Parts[0].Options) switch
    {
        ({ } confidence, _, _) => $"{Percent(confidence)}, single intervals",
        (_, null, _) => "Within hard limits",
        (_, _, { Chi2: null } options) => $"{Percent(options.Confidence ?? Regions.DefaultConfidence)}, joint intervals",
        (_, { } chi2, _) => $"χ² ≤ {Short(chi2)}",
    };

    /// <summary>A table of the measured inputs, each with its limits, or with its value and standard deviation.</summary>
    public static List<string[]> Inputs(SpectralData data)
    {
        var region = data.Region;
        var isSingle = data.SingleConfidence is not null;
        string[] Numbers(int row) => region switch
        {
            Region.Ellipsoid known => [Exact(known.Values[row]), Short(Math.Sqrt(known.Covariance[row][row]))],
            Region.Box box when isSingle => [Short(box.Lower[row] / 2 + box.Upper[row] / 2)],
            _ => [Exact(((Region.Box)region).Lower[row]), Exact(((Region.Box)region).Upper[row])],
        };
        var signs = data.Oscillation?.Signs;
        string[] header = region is Region.Ellipsoid ? ["value", "error"] : isSingle ? ["held-out mean"] : ["from", "to"];
        return
        [
            signs is null ? [.. header, "input"] : [.. header, "sign of ρ₋", "input"],
            .. data.Inputs.Take(data.MeasuredCount).Select<Kernel, string[]>((input, row) =>
                signs is null ? [.. Numbers(row), $"{input}"] : [.. Numbers(row), Exact(signs[row]), $"{input}"]),
        ];
    }

    /// <summary>The lines under a table that say for which spectra it holds.</summary>
    public static string[] OfProvedRows(SpectralData data, bool isRatio = false)
    {
        if (data.SingleConfidence is not null)
        {
            return
            [
                "Rows hold one at a time, not together. The inequality between kernels is proved at every energy.",
                isRatio
                    ? "Each limit r is where Student's test on N − r·D just passes, and takes the held-out mean of that to be Gaussian."
                    : "Each limit is Student's on the mean ± error beside it, and takes that mean to be Gaussian.",
                "Picking the narrowest of several results for one quantity voids the confidence.",
            ];
        }

        var spectra = data.IsPlain ? "every spectrum ρ ≥ 0 on the support" : "every spectrum that meets all that is assumed above";
        return Chi2(data) is null
            ? [$"Proved rows hold for {spectra}{(data.IsPlain ? " that lies within the band" : "")}."]
            :
            [
                $"Proved rows hold, all at once, for {spectra}{(data.IsPlain ? " with χ² ≤ χ₀²" : "")}.",
                "The chance that the true spectrum is one of them assumes Gaussian errors.",
            ];
    }
}
