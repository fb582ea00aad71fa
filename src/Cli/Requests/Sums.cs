using static Kernels.Cli.Tables.Display;

namespace Kernels.Cli.Requests;

/// <summary>What a sum over endless time needs of the data.</summary>
internal static class Sums
{
    /// <summary>Names the option that gives the threshold, if the data have none.</summary>
    public static void RequireThreshold(SpectralData data)
    {
        foreach (var (option, support) in new[] { (Option.Support, data.Supports), (Option.OscillatingSupport, data.Oscillation?.Support) })
        {
            if (support?.Parts[0].Low <= 0)
            {
                throw new InputException(
                    $"A sum to infinite time needs a threshold, and the support reaches 0. Give the least energy that a state can have, as {option.Is("LOW:inf")}.");
            }
        }
    }

    /// <summary>What to do about a sum that is infinite because it starts before the data limit the spectrum at high energy.</summary>
    public static string? WhyInfinite(Scan scan)
    {
        if (scan is not { Sum: { } sum, Data.Origin.Times: [var earliest, ..] times } || scan.All(row => double.IsFinite(row.Upper.Value - row.Lower.Value)))
        {
            return null;
        }

        var signs = scan.Data.Oscillation?.Signs;
        var first = times.Where((_, k) => signs is null || signs[k * (signs.Count / times.Count)] > 0).DefaultIfEmpty().Min();
        var cause = earliest < first
            ? $"The data start at slice {Exact(earliest)}, where the two parts cancel, and so cannot limit either at high energy."
            : $"The sum starts at slice {sum.First} and the data at {Exact(first)}, and nothing limits C before that.";
        return sum.First < first
            ? $"{cause} Give earlier {Option.Times}, or add the earlier slices from their measured values and bound the rest: try {Option.SumFrom.Is(first)}."
            : null;
    }
}
