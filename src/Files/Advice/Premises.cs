namespace Spectral.Kernels.Files;

/// <summary>Options that the data's shape calls for.</summary>
internal sealed record Remedy(string Evidence, params Given[] Changes)
{
    public string Mentions => string.Join(' ', Changes.AsEnumerable());
}

/// <summary>Holds what was assumed of a correlator's times against the shape of its values.</summary>
internal sealed class Premises(string name, TimeChoice times, Measured measured, ReadOptions options)
{
    public Symptoms Symptoms => field ??= new(times.Stored, times.Model.Operators, measured, options.Bin ?? 1);

    /// <summary>The period, if the stored times are all of a lattice.</summary>
    private double Ring => Symptoms.Times.Length * (Symptoms.Times[^1] - Symptoms.Times[0]) / (Symptoms.Times.Length - 1);

    public Regions Regions() => new(name, times.Model, times.Labels(), options) { Points = times.Used, OnUnequalHalves = OnUnequalHalves };

    /// <summary>The source and the period for which the data are symmetric, if those are clear and are not the ones given.</summary>
    public Remedy? Symmetry()
    {
        var all = Symptoms.Times;
        var (period, source) = (Ring, Symptoms.Source);
        var isPeriodKnown = options.Period is { } given && Folding.sameTime(given, period);
        if (double.IsFinite(source) && source % period != 0)
        {
            var slice = (int)((source + (options.SourceTime ?? 0)) % period);
            return period == all.Length && double.IsInteger(source) && (isPeriodKnown || options.Period is null)
                ? new(
                    $"The data peak at time {source.Text()} and are symmetric about it, as if the source were there.",
                    isPeriodKnown ? [Option.SourceTime.Is(slice)] : [Option.Period.Is(period), Option.SourceTime.Is(slice)]
                )
                : null;
        }

        // A valley's middle is half of the period only if the first time is known.
        var mirror = double.IsFinite(source) ? period : Symptoms.Mirror;
        if (times.AreAssumed && double.IsNaN(source))
        {
            return (options.Period - mirror) / 2 is > 0 and var shift && double.IsInteger(shift)
                ? new($"The data are symmetric about column {(mirror / 2).Text()}, counted from 0.", Option.FirstTime.Is(shift))
                : null;
        }

        return double.IsFinite(mirror) && !Folding.sameTime(mirror, options.Period ?? 0)
            ? new($"The data rise again, and are symmetric about time {(mirror / 2).Text()}.", Option.Period.Is(mirror))
            : null;
    }

    public InputException UnequalHalves(Signal difference) => Regions().Refusal(Fault.NewUnequalHalves(difference), measured);

    /// <summary>Whether the times after those used contradict the model.</summary>
    public bool IsContradictedLater()
    {
        // The slices before a source wrap round to the end, but they are later times only on a ring.
        var wrapsFalsely = options is { SourceTime: not null, Period: null } && Symptoms.Source != 0;
        var end = wrapsFalsely ? times.Stored[^1] : double.PositiveInfinity;
        return Enumerable.Range(0, times.Model.Operators).Any(diagonal => new LaterTimes(times, measured, diagonal, options).ContradictModel(end));
    }

    private string OnUnequalHalves()
    {
        var resampled = measured is Measured.Samples { set.Center: null } && options.Samples is null or SampleKind.Raw;
        string[] causes =
        [
            $"a source that is not at time 0 ({Option.SourceTime}, {Option.FirstTime}) or another period",
            $"a baryon, whose halves hold different states, or a sign between the halves (leave out {Option.Period}, and end {Option.Times} well before the middle)",
            $"a fermion at finite temperature ({Option.Thermal.Is("fermion")})",
            .. resampled ? [$"jackknife or bootstrap samples read as raw ({Option.Samples}), or strong autocorrelation ({Option.Bin})"] : Array.Empty<string>(),
        ];
        return Symmetry() is { } remedy
            ? $"{remedy.Evidence} If so, try {remedy.Mentions}."
            : $"The usual causes are:\n- {string.Join(";\n- ", causes)}.";
    }

    /// <summary>What was assumed, and what the data suggest instead, where they are read all the same.</summary>
    public IEnumerable<string> Doubts()
    {
        if (times.AreAssumed)
        {
            yield return $"{name}: no times are stated, so the first value was taken as time 0. "
                + (
                    times.MayStartAtOne
                        ? $"Folded data often run from 1 to {times.Stored.Length}. Say which: {Option.FirstTime.Is(0)} or {Option.FirstTime.Is(1)}."
                        : $"Confirm or change that with {Option.FirstTime}."
                );
        }

        foreach (var doubt in new[] { UnitDoubt(), options.Thermal == ThermalKind.Fermion ? BetaDoubt() : null }.OfType<string>())
        {
            yield return $"{name}: {doubt}";
        }

        if (Diagnostics.asymmetry(false, measured, options.Bin ?? 1, times.Pairs) is { } difference)
        {
            yield return $"{name}: the halves seem to differ: {Describe(difference.Value)}. "
                + $"Check {Option.Period} and {Option.SourceTime}, and that the correlator is symmetric in time."
                + (measured.IsSamples ? $" Autocorrelated samples can look so too, until they are averaged with {Option.Bin}." : "");
        }

        // Folding would have shown a source elsewhere. A thermal fermion has no source to shift.
        if (!times.IsFolded && options.Thermal != ThermalKind.Fermion && Peak() is { } peak)
        {
            yield return $"{name}: the data {peak}";
        }
    }

    /// <summary>Words that follow "the data" where they peak away from time 0, with what to do; otherwise null.</summary>
    public string? Peak()
    {
        // On a ring the source may be the first or the last time, where the data do not both rise and fall.
        var (all, source) = (Symptoms.Times, Symptoms.Source);
        var peak = source > 0 && source % Ring != 0 ? source : options.Oscillating is null ? Symptoms.Peak : double.NaN;
        return !(peak > 0)
            ? null
            : $"peak at time {peak.Text()}. If the source is there, "
                + (
                    Array.TrueForAll(all, double.IsInteger)
                        ? $"say so with {Option.SourceTime}. Times then count from it and wrap round"
                            + (peak == source ? "." : $", so unless the lattice is periodic, end {Option.Times} by {(all[^1] - peak).Text()}.")
                        : "count the file's times from it."
                );
    }

    private string? UnitDoubt() => (options.InverseSpacing, Array.TrueForAll(times.Stored, double.IsInteger)) switch
    {
        (null, true) when options.Thermal == ThermalKind.Fermion =>
            $"its times count slices, so energies are in units of 1/Δτ. For another unit give 1/Δτ as {Option.InverseSpacing}, or confirm this one with 1.",
        ({ } unit and not 1, false) =>
            $"its times are no whole slices, and {Option.InverseSpacing} divides them by {unit.Text()} all the same. If they are in your unit already, leave it out.",
        _ => null,
    };

    // A fermion's data fit almost any β, with another spectrum. So nothing but their ends can show a wrong one.
    private string? BetaDoubt()
    {
        if (Symptoms.Times is not [.., var before, var last] || options.Period is not { } beta)
        {
            return null;
        }

        var check = $"Check {Option.Period}, since the data would also fit a wrong β.";
        var (addToOne, slicesLeft) = (Symptoms.EndsAddToOne(options.Scale ?? 1)?.Value, Math.Round((beta - last) / (last - before)));
        return (slicesLeft, addToOne) switch
        {
            (0, false) => $"its last time is taken for β, but its first and last values do not add up to 1. It may end a slice before β. {check}",
            ( > 0, true) => $"its first and last values add up to 1, as if β were {last.Text()} and not {beta.Text()}. {check}",
            ( > 1, _) => $"its times end at {last.Text()}, well before β = {beta.Text()}. {check}",
            _ => null,
        };
    }

    private string Describe(Signal difference) =>
        $"C(t) − C(T − t) is {difference.Size.Rough()} ± {difference.Error.Rough()} at {times.Place(difference.Index)}";
}
