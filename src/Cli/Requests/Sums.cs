using static Kernels.Cli.Tables.Display;

namespace Kernels.Cli.Requests;

/// <summary>A sum over endless time, in place of a target.</summary>
internal static class Sums
{
    // In GeV. Lattices lie well within this range, and 1/a in MeV or a in fm lies outside it.
    private const double Coarsest = 0.5, Finest = 20;

    private static readonly Option[] OfKernelTargets = [Option.Target, Option.Width, Option.OscillatingTarget, Option.Coefficients, Option.Trials, Option.Via];

    /// <summary>Null where no sum is asked for.</summary>
    public static TimeSum? Of(Request request)
    {
        if (request.Any(Option.Weight, Option.Observable) is not { } given)
        {
            request.Refuse($"this goes with {Option.Weight} or {Option.Observable}.", Option.SumFrom);
            return null;
        }

        var isWeight = given.Option == Option.Weight;
        if (request.Any([.. OfKernelTargets, isWeight ? Option.Observable : Option.Weight]) is { } rival)
        {
            throw given.Fault($"this says what to bound by itself. Leave out {rival.Option}.");
        }

        // The choices are in the order of the enumeration.
        var unit = request[Option.InverseSpacing]?.Positive();
        var sum = isWeight
            ? given.Parsed(TimeSum.Parse).WithInverseSpacing(unit ?? 1)
            : TimeSum.Of(
                (Observable)Array.IndexOf(given.Option.Choices, given.Choice()),
                unit ?? throw given.Fault($"give 1/a in GeV too, with {Option.InverseSpacing}."));
        return request[Option.SumFrom] is { } first ? From(first, sum) : sum;
    }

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

    public static void WarnOfUnit(TimeSum sum, Terminal terminal)
    {
        if (sum is { Observable: not null, InverseSpacing: < Coarsest or > Finest })
        {
            terminal.Warn($"{Option.InverseSpacing} is taken as 1/a = {Exact(sum.InverseSpacing)} GeV, which few lattices have. It is not in MeV, and not a in fm.");
        }
    }

    /// <summary>What to do about a sum that is infinite because it starts before the data limit the spectrum at high energy.</summary>
    public static string? WhyInfinite(Scan scan)
    {
        if (scan is not { Sum: { } sum, Data.Origin: { Times: [var earliest, ..] times } origin } || scan.All(row => double.IsFinite(row.Upper.Value - row.Lower.Value)))
        {
            return null;
        }

        var signs = scan.Data.Oscillation?.Signs;
        var first = times.Where((_, k) => signs is null || signs[k * (signs.Count / times.Count)] > 0).DefaultIfEmpty().Min();
        var (start, later) = (Option.SumFrom.Is(first), Option.Times.Is(new TimeRange(first, times[^1], origin.Options.Times?.Step)));
        var ways = $"Give earlier {Option.Times}, or add the earlier slices from their measured values and bound the rest";
        var cancels = $"The data start at slice {Exact(earliest)}, where the two parts cancel, and so cannot limit either at high energy.";

        // On a finite support, a row that cancels may keep the limit infinite even where the sum starts after it.
        return (sum.First < first, earliest < first) switch
        {
            (true, false) => $"The sum starts at slice {sum.First} and the data at {Exact(first)}, and nothing limits C before that. {ways}: try {start}.",
            (true, true) => $"{cancels} {ways}: try {start} {later}.",
            (false, true) when sum.First == first => $"{cancels} Leave that slice out of the data too: try {later}.",
            _ => null,
        };
    }

    private static TimeSum From(Given first, TimeSum sum)
    {
        try
        {
            return sum.From(first.Integer());
        }
        catch (ArgumentException)
        {
            throw first.Fault("it must be from 0 to 1,000,000.");
        }
    }
}
