namespace Spectral.Kernels.Files;

/// <summary>
/// Finds out why no spectrum fits. Wrong data often fit once they are thinned, shifted or folded, so a fit alone is
/// never a reason: an option is suggested only if the data show its cause, and fit under it as well.
/// </summary>
internal sealed class Advice(Reading original, ReadOptions options, Func<ReadOptions, Reading> interpret)
{
    /// <summary>Data that fit at this confidence may have missed a lower one by chance.</summary>
    private const double Lenient = 0.999;

    /// <summary>Contact terms spoil the first few times: this many, or a quarter of those used.</summary>
    private const int ContactTimes = 3;

    /// <summary>A fit to fewer times than this says nothing.</summary>
    private const int FewestTimes = 3;

    private readonly Trial asGiven = new(options, [], original, []);

    public IReadOnlyList<string> Find()
    {
        if (!IsConflict(original))
        {
            return [];
        }

        var trial = asGiven;
        if (HardLimits() is { } contradiction)
        {
            return Chance(trial) is { } chance ? [contradiction, chance] : [contradiction];
        }

        trial = WithShape(WithSign(trial));
        if (trial.IsStuck)
        {
            return trial.Evidence;
        }

        if (trial.Changes.Length > 0 && Fit(trial) is { } repaired)
        {
            // A boson's data at finite temperature have the very shape of periodic ones.
            string[] thermal = options.Period is null && trial.Options is { Period: not null, Thermal: null, Oscillating: null }
                ? [$"For a spectral function at finite temperature add {Option.Thermal}, which changes what ρ means."]
                : [];
            return [.. trial.Evidence, $"Then a spectrum fits{repaired}.", .. thermal];
        }

        string?[] causes = [Resampled(trial), Binned(trial), Chance(trial), WiderSupport(trial)];
        var found = causes.OfType<string>().ToList();
        return [.. trial.Evidence, .. found.Count > 0 ? found : [Ends(trial) ?? Unexplained(trial)]];
    }

    /// <summary>A few times fit many models, so the times that `times` leaves out may be all that shows a wrong one.</summary>
    public string[] OnSkippedTimes() => [.. OnTimesBetween(), .. OnLaterTimes()];

    // Earlier times are not looked at, since a contact term spoils them and says nothing of the rest.
    private string[] OnLaterTimes()
    {
        if (options.Times is null || original is not { Times.Used: [.., var last], Premises: { } premises } || !premises.IsContradictedLater() || IsConflict(original))
        {
            return [];
        }

        var cause = options.Thermal != ThermalKind.Fermion && premises.Symmetry() is { } remedy
            ? Apply(asGiven, remedy) is { IsStuck: false } trial && Fit(trial) is { } fit
                ? $"{remedy.Evidence} Then a spectrum fits{fit}."
                : $"{remedy.Evidence} That calls for {remedy.Mentions}."
            : $"Check {Option.Period}, {Option.Oscillating} and {Option.Thermal}. If it is a boundary or a backward state, end {Option.Times} well before it matters.";
        return
        [
            $"The times after {last.Text()}, which {Option.Times} leaves out, contradict the model: no spectrum fits once they are "
                + $"included. The cause may reach the times used, and then the bounds are wrong. {cause}",
        ];
    }

    private string[] OnTimesBetween()
    {
        if (options is not (({ Times.Step: not null } or { Every: > 1 }) and { Oscillating: null, Thermal: null }) || original is not { Times.Used: [var first, .., var last] used, Premises: { } premises })
        {
            return [];
        }

        var skips = premises.Symptoms.Times.Count(time => time >= first && time <= last) > used.Length;
        var step = options.Every > 1 ? $"{Option.Every}" : $"the step in {Option.Times}";
        return !skips ? []
            : premises.Symptoms.Oscillation(first - 1, last + 1) is not 0 and var sign
                ?
                [
                    $"The times that {step} skips oscillate, as with staggered quarks. Even and odd times alone "
                        + $"measure the sum or the difference of two spectra. Use all times, with {Option.Oscillating.Is(sign)}.",
                ]
            : Change(asGiven with { Options = options with { Every = null } }, Option.Times.Is(new TimeRange(first, last))) is { } all
            && IsConflict(all.Reading)
            && Chance(all) is null
            && !IsConflict(original)
                ?
                [
                    $"No spectrum fits once the times that {step} skips are included. If they oscillate, the "
                        + "result is about the sum or the difference of two spectra. Run kernels check without the step.",
                ]
            : [];
    }

    private static bool IsConflict(Reading reading) => Solve.fit(reading.Data) is { IsError: true, ErrorValue.IsNoFit: true };

    /// <summary>The end of a sentence that says how well a trial fits, and how to ask for it; null unless it fits.</summary>
    private static string? Fit(Trial? trial) =>
        trial is not null && Solve.fit(trial.Reading.Data) is { IsOk: true } fit
            ? (fit.ResultValue.BestChi2 is { } chi2 ? $" (χ² {chi2.Value.Rough()}, allowed {trial.Reading.Chi2?.Rough()})" : "")
                + $": try {trial.Mentions()}"
            : null;

    /// <summary>Where the measured rows fit by themselves, the fault lies with what stands beside them.</summary>
    private string? HardLimits()
    {
        var data = original.Data;
        var limits = data.Assumptions.Select(assumption => $"{Option.Assume.Is($"{assumption}")}").Concat(data.Band is null ? [] : ["the band"]);
        return data.Inputs.Count > data.MeasuredCount && Solve.fit(DataModule.subset(Enumerable.Range(0, data.MeasuredCount), data)).IsOk
            ? $"The data fit by themselves, but not together with {Wording.List(limits)}. Check each limit, its normalisation and its unit."
                + (options.Thermal == ThermalKind.Fermion && options.Period is not null ? $" Check too that {Option.Period} is β in the unit of the times." : "")
            : null;
    }

    private Trial WithSign(Trial trial)
    {
        // Matsubara data are negative by right, and so may every second time of staggered data be.
        if (options is { Oscillating: not null } and ({ Times.Step: not null } or { Every: > 1 }) || (options.Thermal is not null && original.Times is null))
        {
            return trial;
        }

        // Late times may be noise, so a correlator is judged by its first. Off the diagonal, a matrix may have either sign.
        var values = original.Times is null ? original.Values : [.. original.Values.Where((_, row) => original.Data.Elements[row] is var (i, j) && i == j).Take(4)];
        var scale = -(options.Scale ?? 1);
        return 4 * values.Count(value => value < 0) < 3 * values.Length
            ? trial
            : Apply(trial, new("The data are negative, which may be a convention of sign.", Option.Scale.Is(scale)));
    }

    private Trial WithShape(Trial trial)
    {
        if (trial.Reading is not { Premises: { } premises, Times: { } times } || options.Thermal is not null)
        {
            return trial;
        }

        var (symptoms, end) = (premises.Symptoms, times.Stored.Max());
        if (options.Oscillating is null && WithFermion(trial) is { } fermion)
        {
            return fermion;
        }

        if (premises.Symmetry() is { } remedy)
        {
            trial = Apply(trial, remedy);
        }
        else if (!times.IsFolded && premises.Peak() is { } peak)
        {
            return trial.Stuck(
                $"The data {peak} If it is at time 0, and the rise is an artefact of the action or a boundary, start {Option.Times} after the rise."
            );
        }
        else if (options.Period is null && times.Used[^1] > end / 2 && symptoms.RisesAgain)
        {
            return trial.Stuck(
                $"The data rise again, but show no period for certain. On a periodic lattice give {Option.Period}, and {Option.FirstTime} "
                    + $"if the file states no times. Halves that differ are a baryon's, for which {Option.Times} must end well before "
                    + $"the middle, or a fermion's at finite temperature ({Option.Thermal.Is("fermion")})."
            );
        }

        var shaped = WithOscillation(trial);
        return shaped switch
        {
            { IsStuck: true } or { Reading.Times.IsFolded: true } => shaped,
            { Reading.Times.MayStartAtOne: false } => WithLevelEnd(shaped),
            _ => StartingAtOne(trial) is var shifted && FitsLate(shifted) && !FitsLate(shaped) ? shifted : shaped,
        };
    }

    /// <summary>Null unless the data obey a fermion's sum rule. If it shows only with a mirror image, that may be a coincidence.</summary>
    private Trial? WithFermion(Trial trial)
    {
        var (symptoms, scale) = (trial.Reading.Premises!.Symptoms, trial.Options.Scale ?? 1);

        // Data that are symmetric about a source at time 0 end a slice before their period, which is then no β.
        if (symptoms.IsFermion(scale) && symptoms.Source != 0)
        {
            var beta = symptoms.Times[^1];
            var evidence = "The data fall and rise again, and their first and last values add up to 1, as a fermion's do at finite temperature."
                + (options.InverseSpacing is null && double.IsInteger(symptoms.Times[1]) ? $" Energies are in units of 1/Δτ, unless you give that as {Option.InverseSpacing}." : "");
            return Apply(trial, new(evidence, Option.Thermal.Is("fermion"), Option.Period.Is(beta)));
        }

        return options.Period is null && symptoms.StartsAtOneHalf(scale) && symptoms.Mirror is > 0 and var period
            ? trial.Stuck(
                "The data start at 1/2 and are symmetric, which fits two models. For a half-filled fermion at finite temperature, "
                    + $"give {trial.Mentions(Option.Thermal.Is("fermion"), Option.Period.Is(period))}. For a periodic lattice in the vacuum, leave out {Option.Thermal}.")
            : null;
    }

    private Trial WithOscillation(Trial trial)
    {
        var sign = trial.IsStuck ? 0 : trial.Reading.Premises!.Symptoms.Oscillation(0, trial.Reading.Times!.Used[^1]);
        if (sign == 0 || sign == options.Oscillating)
        {
            return trial;
        }

        // Noise oscillates too if its errors are far too small, as resampled or autocorrelated samples' are.
        // But then nothing fits it.
        var evidence = $"The data oscillate from one time to the next, as with staggered quarks of sign {sign}.";
        Given[] everyTime = trial.Options.Times is { Step: > 1 } stepped ? [Option.Times.Is(stepped with { Step = null })] : [];
        var staggered = Apply(trial, new(evidence, [Option.Oscillating.Is(sign), .. everyTime]));
        return original is { LooksResampled: false, BetterBin: null }
            || FitsLate(staggered)
            || (!staggered.IsStuck && original.BetterBin is { } bin && Change(staggered, Option.Bin.Is(bin)) is { } binned && FitsLate(binned))
            ? staggered
            : trial;
    }

    /// <summary>The sign of an oscillation depends on the first time, so it is found afterwards.</summary>
    private Trial StartingAtOne(Trial trial)
    {
        const string Evidence = "The data level off as if their last column were half of the period, and so their first time 1.";
        return WithOscillation(Apply(trial, new(Evidence, Option.FirstTime.Is(1))));
    }

    /// <summary>Folded data level off at half of the period. That names a period only if its neighbours do not fit.</summary>
    private Trial WithLevelEnd(Trial trial)
    {
        var times = trial.Reading.Times!;
        var period = 2 * times.Stored.Max();
        Trial Periodic(double length) =>
            Apply(trial, new($"The data level off at the end, as if folded at half of a period {length.Text()}.", Option.Period.Is(length)));
        if (trial.Options.Period is not null || !double.IsInteger(period) || FitsLate(trial) || !FitsLate(Periodic(period)))
        {
            return trial;
        }

        // The last time is half of the period, but it is known only if the first time is.
        return !times.AreAssumed && trial.Reading.Premises!.Symptoms.FallsAtTheEnd && !FitsLate(Periodic(period + 1))
            ? Periodic(period)
            : trial.Stuck(
                $"The data level off at the end, as near the middle of a periodic lattice. Give its extent with {Option.Period}"
                    + (times.AreAssumed ? $", and the time of the first column with {Option.FirstTime}." : ".")
            );
    }

    /// <summary>Whether the times fit once the first quarter, where contact terms lie, is left out.</summary>
    private bool FitsLate(Trial trial) =>
        !trial.IsStuck && trial.Reading.Times!.Used is var used && Fit(Between(trial, used[used.Length / 4], used[^1])) is not null;

    private string? Chance(Trial trial) =>
        trial.Reading.Chi2 is not null
        && options.Chi2 is null
        && (options.Confidence ?? Regions.DefaultConfidence) is < Lenient and var confidence
        && !original.LooksResampled
        && Fit(Change(trial, Option.Confidence.Is(Lenient))) is { } fit
            ? $"The miss is small enough to be chance: at {(100 * confidence).Text()}% confidence, up to one sound data set in "
                + $"{(1 / (1 - confidence)).Rough()} misses. "
                + (RivalOfChance(trial) is { } rival
                    ? $"But {rival} Raise {Option.Confidence} only if that is not the cause."
                    : $"A spectrum fits at a higher confidence{fit}.")
            : null;

    /// <summary>A wrong premise that shows only in the last, noisy times also gives a small miss.</summary>
    private string? RivalOfChance(Trial trial)
    {
        bool FitsFolded(double middle) => Fit(Change(trial, Option.Period.Is(2 * middle))) is not null;
        return trial.Reading.Times switch
        {
            { MayStartAtOne: true } => $"the first column may be time 1: say which it is with {Option.FirstTime}.",
            { Stored: var times } when trial.Options.Period is null && (FitsFolded(times.Max()) || FitsFolded(times.Max() + 1)) =>
                $"the data also fit if they end near the middle of a periodic lattice, whose extent is {Option.Period}.",
            _ => null,
        };
    }

    // Bootstrap samples read as jackknife samples get errors that are too large, which is safe.
    private string? Resampled(Trial trial) =>
        original.LooksResampled
        && Fit(Change(trial with { Options = trial.Options with { Bin = null } }, Option.Samples.Is("jackknife"))) is { } fit
            ? FittingSign(trial) is not 0 and var sign
                ? $"The samples scatter little, and the data cannot tell why nothing fits. If they are resampled, say how with {Option.Samples}. "
                    + $"If they are raw and of staggered quarks, they fit with {trial.Mentions(Option.Oscillating.Is(sign))}."
                : $"The samples look resampled. If they are bootstrap samples, say so. As jackknife samples they fit{fit}."
            : null;

    private string? Binned(Trial trial) =>
        original.BetterBin is { } bin && Fit(Change(trial, Option.Bin.Is(bin))) is { } fit
            ? $"Binned against their autocorrelation, the samples fit{fit}."
            : null;

    // A wider support assumes less, so it cannot lead to a wrong answer.
    private string? WiderSupport(Trial trial)
    {
        var (main, second) = (StatedModel.SupportOf(options), options.OscillatingSupport);
        EnergyRange[] given = [.. main ?? [], .. second ?? []];
        var low = trial.Options.Thermal == ThermalKind.Fermion ? double.NegativeInfinity : given.Select(part => part.Low).Append(0).Min();
        var range = $"{(double.IsFinite(low) ? low.Text() : "-inf")}:inf";
        Given?[] wider = [main is null && low == 0 ? null : Option.Support.Is(range), second is null ? null : Option.OscillatingSupport.Is(range)];
        return given.Any(part => part != new EnergyRange(low, double.PositiveInfinity)) && Fit(Change(trial, [.. wider.OfType<Given>()])) is { } fit
            ? $"Check the support's ends and their unit. A spectrum that reaches outside it fits{fit}."
            : null;
    }

    /// <summary>Leaves out the first few times, and the last quarter where the data plunge as they do at a boundary.</summary>
    private string? Ends(Trial trial)
    {
        if (trial.Reading is not { Times.Used: { Length: > FewestTimes } used, Premises: { } premises } || original.LooksResampled || original.BetterBin is not null
            || trial.Options.Thermal == ThermalKind.Fermion)
        {
            return null;
        }

        var inner = 3 * used.Length / 4 - 1;
        int[] ends = trial.Options is { Period: null, Oscillating: null } && premises.Symptoms.PlungesAfter(used[inner]) ? [used.Length - 1, inner] : [used.Length - 1];
        foreach (var last in ends)
        {
            for (var first = 0; first <= Math.Min(Math.Max(ContactTimes, used.Length / 4), last + 1 - FewestTimes); first += 1 + first / 8)
            {
                var shorter = Between(trial, used[first], used[last]);
                if (Fit(shorter) is { } fit)
                {
                    var range = $"Times {used[first].Text()} to {used[last].Text()} fit{fit}.";
                    return last == inner
                        ? $"The last times plunge, as near an open boundary. {range}"
                        : (first > 1 ? HeavyOscillation(trial, shorter!) : null) ?? $"Only the first times are at fault, as with a contact term. {range}";
                }
            }
        }

        return null;
    }

    // Such a state dies out before it has shown a pattern, so the data cannot tell it from a contact term.
    private string? HeavyOscillation(Trial trial, Trial shorter) =>
        FittingSign(trial) is not 0 and var found
            ? "Only the first times are at fault, and the data cannot tell why. With staggered quarks it may be a heavy oscillating "
                + $"state: all times fit with {trial.Mentions(Option.Oscillating.Is(found))}. Otherwise it may be a contact term: "
                + $"the later times fit with {shorter.Mentions()}."
            : null;

    /// <summary>A sign of staggered quarks with which the data fit, or 0. That is no evidence, and only rules out a sure answer.</summary>
    private int FittingSign(Trial trial) =>
        trial.Options.Oscillating is null ? Array.Find([-1, 1], sign => Fit(Change(trial, Option.Oscillating.Is(sign))) is not null) : 0;

    private string Unexplained(Trial trial) =>
        (trial.Changes is [] ? "" : $"That calls for {trial.Mentions()}, but no spectrum fits even then. ")
        + (
            original.Times is null
                ? "Check that the rows come from one spectrum, with the same normalisation and units, and that their limits are wide enough."
                : "Check that the source and the sink are the same operator, that the errors are complete"
                    + (original.Samples is null ? "" : $", that {Option.Samples} says what the samples are")
                    + $", and that the model is right ({Option.Period}, {Option.Oscillating}, {Option.Thermal})."
        );

    /// <summary>The trial under a remedy. A period also ends the times given at its half.</summary>
    private Trial Apply(Trial trial, Remedy remedy)
    {
        var (changes, changed) = (remedy.Changes, trial.Under(remedy.Changes));
        if (changed.Thermal is null && changed.Period / 2 is { } half && changed.Times is { } given && given.Last > half && given.First < half)
        {
            changes = [.. changes, Option.Times.Is(given with { Last = half })];
        }

        return Change(trial, changes) is { } next
            ? next with { Evidence = [.. trial.Evidence, remedy.Evidence] }
            : trial.Stuck($"{remedy.Evidence} That calls for {trial.Mentions(changes)}.");
    }

    private Trial? Between(Trial trial, double first, double last) =>
        Change(trial, Option.Times.Is(new TimeRange(first, last, trial.Options.Times?.Step)));

    private Trial? Change(Trial trial, params Given[] changes)
    {
        try
        {
            var changed = trial.Under(changes);
            return new(changed, trial.With(changes), interpret(changed), trial.Evidence);
        }
        catch (InputException)
        {
            // Options that the table refuses are no advice.
            return null;
        }
    }

    /// <summary>The options after some changes, those changes, and the evidence for them.</summary>
    private sealed record Trial(ReadOptions Options, Given[] Changes, Reading Reading, IReadOnlyList<string> Evidence)
    {
        /// <summary>The data show a cause that only the user can settle, so nothing further is tried.</summary>
        public bool IsStuck { get; private init; }

        public ReadOptions Under(Given[] more) => more.Aggregate(Options, (changed, given) => given.ApplyTo(changed));

        /// <summary>Each option once, with its last value.</summary>
        public Given[] With(Given[] more) => [.. Changes.Concat(more).Reverse().DistinctBy(given => given.Option).Reverse()];

        public string Mentions(params Given[] more) => string.Join(' ', With(more).AsEnumerable());

        public Trial Stuck(string evidence) => this with { Evidence = [.. Evidence, evidence], IsStuck = true };
    }
}
