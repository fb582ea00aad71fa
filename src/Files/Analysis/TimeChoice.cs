namespace Spectral.Kernels.Files;

/// <summary>The times used, rising, and the stored columns that give each.</summary>
internal sealed class TimeChoice
{
    private readonly string name;
    private readonly ReadOptions options;
    private readonly bool areAssumed;

    /// <param name="name">The file, for messages.</param>
    /// <param name="stored">The time of each column.</param>
    /// <param name="canFold">False where the errors of t and T − t are given without their correlation.</param>
    /// <param name="options">The period and the range.</param>
    /// <param name="areAssumed">Neither the file nor an option says which time comes first.</param>
    public TimeChoice(string name, double[] stored, bool canFold, ReadOptions options, bool areAssumed = false)
    {
        (this.name, this.options, this.areAssumed, Stored) = (name, options, areAssumed, stored);
        if (stored.Max() > options.Period)
        {
            throw Error(
                $"its times reach {stored.Max().Text()}, past the period {options.Period.Value.Text()}. "
                    + "Check --period and --first-time."
            );
        }

        Used = options.Times is { } range ? InRange(range) : Sorted(time => time > 0 && InFirstHalf(time));
        if (Used.Length == 0)
        {
            throw Error($"no time is left to use. The file has {StoredRange}: choose among them with --times.");
        }

        if (Used.Length > Limits.Values)
        {
            throw Error(
                $"{Used.Length} times are more than the limit of {Limits.Values}. "
                    + $"Choose fewer, as in --times {Option(Used[..Limits.Values])}."
            );
        }

        Folds = new Fold[Used.Length];
        for (var i = 0; i < Used.Length; i++)
        {
            var column = Folding.find(stored, Used[i]);
            Folds[i] = canFold && options.Period is { } period ? Pair(period, column) : new(column, column);
            IsFolded |= Folds[i].Mirror != column;
        }
    }

    public double[] Stored { get; }

    public double[] Used { get; }

    public Fold[] Folds { get; }

    public bool IsFolded { get; }

    /// <summary>A folded correlator ends at T/2, so T/2 columns may well start at 1.</summary>
    public bool MayStartAtOne => areAssumed && 2 * Stored.Length == options.Period;

    private string StoredRange => $"times {Stored.Min().Text()} to {Stored.Max().Text()}";

    public string[] Labels() => Array.ConvertAll(Used, time => $"t = {time.Text()}");

    public Kernel[] Inputs()
    {
        var unit = options.InverseSpacing ?? 1;
        try
        {
            return Array.ConvertAll(Used, time =>
                options.Period is { } period
                    ? KernelModule.periodicLaplace(period / unit, time / unit)
                    : KernelModule.laplace(time / unit)
            );
        }
        catch (ArgumentException error)
        {
            throw Error($"the times give no input kernels. {error.Reason()} Check --times and --inverse-spacing.");
        }
    }

    /// <summary>The value of --times that chooses these of the times used.</summary>
    public string Option(double[] times) =>
        $"{times[0].Text()}:{times[^1].Text()}" + (options.Times?.Step is { } step ? $":{step.Text()}" : "");

    private bool InFirstHalf(double time) =>
        options.Period is not { } period || time <= period / 2 || Folding.sameTime(time, period / 2);

    private double[] Sorted(Predicate<double> isUsed)
    {
        var (times, count, rises) = (new double[Stored.Length], 0, true);
        foreach (var time in Stored)
        {
            if (isUsed(time))
            {
                rises &= count == 0 || times[count - 1] < time;
                times[count++] = time;
            }
        }

        // Most files are in order, and compiling the sort would slow their start.
        if (!rises)
        {
            Array.Sort(times, 0, count);
        }

        return times[..count];
    }

    private double[] InRange(TimeRange range)
    {
        static bool NotAfter(double a, double b) => a <= b || Folding.sameTime(a, b);
        var steps = range.Step is { } size ? Math.Floor((range.Last - range.First) / size + 1e-9) : 0;
        var last = range.Step is null ? range.Last : range.First + steps * range.Step.Value;
        if (!NotAfter(Stored.Min(), range.First) || !NotAfter(last, Stored.Max()))
        {
            throw Error(
                $"--times asks for {range.First.Text()} to {range.Last.Text()}, but the file has {StoredRange}. "
                    + (areAssumed ? "Choose among those, or give --first-time if its first column is not time 0." : "Choose among those.")
            );
        }

        if (range.Step is not { } step)
        {
            return Sorted(time => NotAfter(range.First, time) && NotAfter(time, last));
        }

        var times = Sorted(time =>
            Math.Round((time - range.First) / step) is >= 0 and var k
            && k <= steps
            && Folding.sameTime(time, range.First + k * step)
        );
        if (times.Length <= steps)
        {
            var missing =
                range.First
                + step * times.TakeWhile((time, k) => Folding.sameTime(time, range.First + k * step)).Count();
            throw Error($"the file has no time {missing.Text()}. Change the start or the step of --times.");
        }

        return times;
    }

    private Fold Pair(double period, int column)
    {
        var time = Stored[column];
        if (!InFirstHalf(time))
        {
            throw Error(
                $"time {time.Text()} is folded onto {(period - time).Text()}. "
                    + $"Let --times end at {Math.Floor(period / 2).Text()} or before."
            );
        }

        var fold = Folding.pair(period, Stored, column);
        return fold.Mirror >= 0
            ? fold
            : throw Error(
                $"it has {StoredRange}, so it is not folded, yet time {time.Text()} lacks its other half, "
                    + $"{(period - time).Text()}. "
                    + "Check --period and --first-time, or start --times later."
            );
    }

    private InputException Error(string problem) => new($"{name}: {problem}");
}
