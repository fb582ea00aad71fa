using System.CommandLine;
using static Kernels.Cli.Tables.Display;

namespace Kernels.Cli.Options;

/// <summary>A sum over endless time, in place of a target.</summary>
internal sealed class SumOptions(Command command)
{
    // In GeV. Lattices lie well within this range, and 1/a in MeV or a in fm lies outside it.
    private const double Coarsest = 0.5, Finest = 20;

    // In the order of the enumeration Observable.
    private static readonly string[] Observables = ["amu", "amu-sd", "amu-window", "amu-ld"];

    private static readonly string[] OfKernelTargets = ["--target", "--width", "--oscillating-target", "--coefficients", "--trials", "--via"];

    private readonly TextOption weight =
        new(command, "--weight", "TEXT", "In place of a target, bound Σ w(t)C(t) out to infinite time. TEXT is w, a formula in t and the scanned x");

    private readonly TextOption observable =
        new(command, "--observable", string.Join('|', Observables), "The same with the weight of the muon's g − 2, or of one of its windows");

    private readonly TextOption sumFrom = new(command, "--sum-from", "N", "The first slice of that sum. Default: 1");

    /// <summary>Null where no sum is asked for.</summary>
    public TimeSum? Sum(ParseResult parsed)
    {
        if ((weight.In(parsed) ?? observable.In(parsed)) is not { } given)
        {
            return sumFrom.In(parsed) is { } unused ? throw unused.Fault("this goes with --weight or --observable.") : null;
        }

        string[] rivals = [.. OfKernelTargets, given.Option == weight.Name ? observable.Name : weight.Name];
        if (rivals.FirstOrDefault(name => Find(name) is { } option && parsed.GetResult(option) is { Implicit: false }) is { } rival)
        {
            throw given.Fault($"this says what to bound by itself. Leave out {rival}.");
        }

        var unit = ((TextOption)Find("--inverse-spacing")!).In(parsed)?.Positive();
        var sum = given.Option == weight.Name
            ? Formula(given).WithInverseSpacing(unit ?? 1)
            : TimeSum.Of(
                (Observable)Array.IndexOf(Observables, given.OneOf(Observables)),
                unit ?? throw given.Fault("give 1/a in GeV too, with --inverse-spacing."));
        return sumFrom.In(parsed) is { } first ? From(first, sum) : sum;
    }

    /// <summary>Names the option that gives the threshold, if the data have none.</summary>
    public static void RequireThreshold(SpectralData data)
    {
        foreach (var (option, support) in new[] { ("--support", data.Supports), ("--oscillating-support", data.Oscillation?.Support) })
        {
            if (support?.Parts[0].Low <= 0)
            {
                throw new InputException(
                    $"A sum to infinite time needs a threshold, and the support reaches 0. Give the least energy that a state can have, as {option} LOW:inf.");
            }
        }
    }

    public static void WarnOfUnit(TimeSum sum, Terminal terminal)
    {
        if (sum is { Observable: not null, InverseSpacing: < Coarsest or > Finest })
        {
            terminal.Warn($"--inverse-spacing is taken as 1/a = {Exact(sum.InverseSpacing)} GeV, which few lattices have. It is not in MeV, and not a in fm.");
        }
    }

    /// <summary>Why a sum has an infinite limit, where the first time of the data shows it.</summary>
    public static string? WhyInfinite(Scan scan)
    {
        if (scan is not { Sum: { } sum, Data.Origin.Times: [var earliest, ..] } || scan.All(row => double.IsFinite(row.Upper.Value - row.Lower.Value)))
        {
            return null;
        }

        if (earliest > sum.First)
        {
            return $"The sum starts at slice {sum.First} and the data at {Exact(earliest)}, and nothing limits C before that. "
                + "Give earlier --times, or leave those slices out of the sum with --sum-from.";
        }

        return scan.Data.Oscillation?.Signs[0] < 0
            ? $"The data start at slice {Exact(earliest)}, where the two parts cancel, and so cannot limit either at high energy. "
                + "Start --times one slice earlier if the file has it, or else start both --times and --sum-from one slice later."
            : null;
    }

    private static TimeSum Formula(OptionText text)
    {
        try
        {
            return TimeSum.Parse(text.Text);
        }
        catch (KernelTextException error)
        {
            throw new InputException($"{text.Option}: {error.Message}", error);
        }
    }

    private static TimeSum From(OptionText first, TimeSum sum)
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

    private Option? Find(string name) => command.Options.FirstOrDefault(option => option.Name == name);
}
