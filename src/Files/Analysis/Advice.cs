namespace Spectral.Kernels.Files;

/// <summary>Finds out why no spectrum fits, by reading the same table under other options until one does.</summary>
internal sealed class Advice(Reading original, ReadOptions options, Func<ReadOptions, Reading> interpret)
{
    private readonly List<string> sentences = [];

    public IReadOnlyList<string> Find()
    {
        if (Bounds.check(original.Data) is not { IsError: true, ErrorValue.IsNoFit: true })
        {
            return [];
        }

        var start = WithFirstTime(WithPeriod(WithSign(new(options, "", original))));
        if (start.Flags != "" && Try(start.Options, start.Flags) is { } repaired)
        {
            sentences.Add($"Then a spectrum fits{repaired.Quality}: try{repaired.Flags}.");
            return sentences;
        }

        var symptoms = sentences.Count;
        TryLargerErrors(start);
        TryWiderSupport(start);
        TryFewerTimes(start);
        if (sentences.Count == symptoms)
        {
            sentences.Add(
                original.Times is null
                    ? "Check that the rows come from one spectrum, with the same normalisation and units, "
                        + "and that their limits are wide enough."
                    : "No later start and no step of 2 fits. "
                        + "Check that the source and the sink are the same operator, and that the errors are complete."
            );
        }

        return sentences;
    }

    private Trial WithSign(Trial trial)
    {
        // Late times may be noise, so a correlator is judged by its first.
        var values = original.Times is null ? original.Values : original.Values.Take(4).ToArray();
        if (4 * values.Count(value => value < 0) < 3 * values.Length)
        {
            return trial;
        }

        var scale = -(options.Scale ?? 1);
        sentences.Add("The data are negative, which may be a convention of sign.");
        return Read(trial.Options with { Scale = scale }, $"{trial.Flags} --scale {scale.Text()}") ?? trial;
    }

    private Trial WithFirstTime(Trial trial)
    {
        if (trial.Reading.Times is not { MayStartAtOne: true }
            || Read(trial.Options with { FirstTime = 1 }, $"{trial.Flags} --first-time 1") is not { } shifted
            || !FitsLate(shifted, null)
            || FitsLate(trial, null))
        {
            return trial;
        }

        sentences.Add("The data level off as if their last column were half of the period, and so their first time 1.");
        return shifted;
    }

    /// <summary>A periodic correlator is least at T/2, and a file that holds all of it has T columns.</summary>
    private Trial WithPeriod(Trial trial)
    {
        if (original.Times is not { Stored.Length: > 3 } times || times.Stored.Min() is not (0 or 1))
        {
            return trial;
        }

        var last = times.Stored.Max();
        var risesAgain = RisesAgain(trial, last);
        var period = risesAgain ? 2 * Math.Ceiling(last / 2) : 2 * last;
        var isNews = options.Period is null || (risesAgain && options.Period != period);
        if (!isNews || Periodic(trial, period) is not { } periodic)
        {
            return trial;
        }

        if (risesAgain)
        {
            sentences.Add($"The data rise again toward the end, as on a lattice of period {period.Text()}.");
            return periodic;
        }

        bool Helps(double? step) => FitsLate(periodic, step) && !FitsLate(trial, step);
        if (Helps(null) || Helps(2))
        {
            sentences.Add($"The data level off at the end, as if folded at half of a period {period.Text()}.");
            return periodic;
        }

        return trial;
    }

    /// <summary>Whether the last third of all stored times is above the middle third, and not far below the first.</summary>
    private bool RisesAgain(Trial trial, double last)
    {
        // Only the values matter here. A cut and a given χ₀² let the reading through with few samples.
        var all = new TimeRange(1, last, last > Limits.Values ? Math.Ceiling(last / Limits.Values) : null);
        var lenient = trial.Options with { Times = all, Chi2 = 1, SvdCut = 1 };
        var values = (Read(lenient with { Period = null }, "") ?? trial).Reading.Values;
        var third = values.Length / 3;
        double Sum(int start) => values.Skip(start).Take(third).Sum();
        return Sum(values.Length - third) > Math.Max(1.2 * Sum((values.Length - third) / 2), 0.1 * Math.Abs(Sum(0)));
    }

    private Trial? Periodic(Trial trial, double period)
    {
        var (changed, flags) = (trial.Options with { Period = period }, $"{trial.Flags} --period {period.Text()}");
        if (options.Times is not { } given || given.Last <= period / 2 || given.First >= period / 2)
        {
            return Read(changed, flags);
        }

        var half = given with { Last = period / 2 };
        return Read(changed with { Times = half }, $"{flags} --times {Option(half)}");
    }

    /// <summary>Whether the times fit once the first quarter, where contact terms lie, is left out.</summary>
    private bool FitsLate(Trial trial, double? step)
    {
        var used = trial.Reading.Times!.Used;
        var late = new TimeRange(used[used.Length / 4], used[^1], step ?? trial.Options.Times?.Step);
        return Try(trial.Options with { Times = late }, "") is not null;
    }

    private void TryLargerErrors(Trial start)
    {
        if (original.LooksResampled)
        {
            var bootstrap = Try(
                start.Options with
                {
                    Samples = SampleKind.Bootstrap,
                    Bin = null,
                },
                $"{start.Flags} --samples bootstrap"
            );
            if (
                Try(
                    start.Options with
                    {
                        Samples = SampleKind.Jackknife,
                        Bin = null,
                    },
                    $"{start.Flags} --samples jackknife"
                ) is
                { } fit
            )
            {
                sentences.Add(
                    "If the samples are resampled, say so. "
                        + $"As jackknife samples they fit{fit.Quality}: "
                        + $"try{fit.Flags}{(bootstrap is null ? "" : ", or --samples bootstrap")}."
                );
            }
        }

        if (
            original.BetterBin is { } bin
            && Try(start.Options with { Bin = bin }, $"{start.Flags} --bin {bin}") is { } binned
        )
        {
            sentences.Add($"Binned against their autocorrelation, the samples fit{binned.Quality}: try{binned.Flags}.");
        }

        if (
            options.Errors == ErrorKind.Hard
            && Try(start.Options with { Errors = ErrorKind.Sigma }, $"{start.Flags} --errors sigma") is { } sigma
        )
        {
            sentences.Add($"If the errors are standard deviations, the data fit{sigma.Quality}: try{sigma.Flags}.");
        }
    }

    private void TryWiderSupport(Trial start)
    {
        var given = options.Support ?? new(0, double.PositiveInfinity);
        var wide = new EnergyRange(Math.Min(0, given.Low), double.PositiveInfinity);
        if (
            wide != given
            && Try(start.Options with { Support = wide }, $"{start.Flags} --support {wide.Low.Text()}:inf") is { } fit
        )
        {
            sentences.Add(
                $"A spectrum outside the support fits{fit.Quality}: check its ends and their unit, or try{fit.Flags}."
            );
        }
    }

    private void TryFewerTimes(Trial start)
    {
        if (start.Reading.Times?.Used is not { Length: > 2 } used)
        {
            return;
        }

        var step = start.Options.Times?.Step;
        var later = EarliestFit(start, used[1..], step);

        // An open or a Dirichlet boundary spoils the last times as well.
        var inner = later is null ? EarliestFit(start, used[..(3 * used.Length / 4)], step) : null;

        // A contact term spoils one time or two. An oscillation spoils many, and a step of 2 then keeps earlier ones.
        var firstKept = (later ?? inner)?.Options.Times?.First ?? used[^1];
        if (used[1] - used[0] == 1 && firstKept > used[2])
        {
            var alternate = EarliestFit(start, Array.FindAll(used, time => time % 2 == 0), 2)
                ?? EarliestFit(start, Array.FindAll(used, time => time % 2 != 0), 2);
            if (
                alternate is { Options.Times: { } range }
                && range.First + 2 < firstKept
                && range.First <= used[used.Length / 2]
            )
            {
                sentences.Add(
                    $"Every second time from {range.First.Text()} to {range.Last.Text()} fits{alternate.Quality}, "
                        + $"as it would where staggered quarks oscillate: try{alternate.Flags}."
                );
            }
        }

        if ((later ?? inner) is { Options.Times: { } rest } fit)
        {
            sentences.Add($"Times {rest.First.Text()} to {rest.Last.Text()} fit{fit.Quality}: try{fit.Flags}.");
        }
    }

    /// <summary>
    /// Tries the first few starts in turn, since those are likeliest, and then bisects.
    /// A fit to a few last times says nothing.
    /// </summary>
    private Trial? EarliestFit(Trial start, double[] times, double? step)
    {
        Trial? best = null;
        for (int low = 0, high = times.Length - Math.Max(3, times.Length / 5); low <= high;)
        {
            var first = low < 4 ? low : (low + high) / 2;
            var range = new TimeRange(times[first], times[^1], step);
            var fit = Try(
                start.Options with
                {
                    Times = range,
                },
                $"{start.Flags.Split(" --times")[0]} --times {Option(range)}"
            );
            (best, low, high) = fit is null ? (best, first + 1, high) : (fit, low, first - 1);
        }

        return best;
    }

    private static string Option(TimeRange range) =>
        $"{range.First.Text()}:{range.Last.Text()}{(range.Step is { } step ? $":{step.Text()}" : "")}";

    /// <summary>The trial, if a spectrum fits it.</summary>
    private Trial? Try(ReadOptions changed, string flags)
    {
        if (Read(changed, flags) is not { } trial || Bounds.check(trial.Reading.Data) is not { IsOk: true } fit)
        {
            return null;
        }

        return trial with
        {
            Quality = fit.ResultValue.BestChi2 is { } chi2
                ? $" (χ² {chi2.Value.Rough()}, allowed {trial.Reading.Chi2?.Rough()})"
                : "",
        };
    }

    private Trial? Read(ReadOptions changed, string flags)
    {
        try
        {
            return new(changed, flags, interpret(changed));
        }
        catch (InputException)
        {
            // Options that the table refuses are no advice.
            return null;
        }
    }

    /// <summary>Changed options, with the command's flags that say the change, each after a space.</summary>
    private sealed record Trial(ReadOptions Options, string Flags, Reading Reading, string Quality = "");
}
