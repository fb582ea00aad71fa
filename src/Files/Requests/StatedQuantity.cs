using Microsoft.FSharp.Core;

namespace Spectral.Kernels.Files;

/// <summary>What the options say is to be bounded. A fault is named by its option.</summary>
internal static class StatedQuantity
{
    // In GeV. Lattices lie well within this range, and 1/a in MeV or a in fm lies outside it.
    private const double Coarsest = 0.5, Finest = 20;

    private static readonly Option[] OfKernelTargets = [Option.Target, Option.Width, Option.OscillatingTarget, Option.Coefficients, Option.Trials, Option.Via];
    private static readonly Option[] OfTargets = [Option.Target, Option.Weight, Option.Observable, Option.OscillatingTarget, Option.Width, Option.SumFrom];

    public static bool IsIn(Request request) => request.Any([Option.Quantity, .. OfTargets]) is not null;

    /// <summary>The quantity, on a study with these data sets, or on one data set where there are none.</summary>
    public static Quantity Of(Request request, IReadOnlyList<StatedSet> sets)
    {
        var quantity = request[Option.Quantity] is { } text ? Written(text, request, sets) : OnOnlyName(Target(request, sets), sets);
        if (request[Option.Continuum] is not { } ansatz)
        {
            return quantity;
        }

        try
        {
            return sets.Count > 0
                ? QuantityModule.continuum(request.All(Option.Continuum).Select(term => term.Text), quantity)
                : throw ansatz.Fault("this needs several ensembles. Give a study file that names them.");
        }
        catch (ArgumentException error)
        {
            throw ansatz.Fault(error.Reason());
        }
    }

    /// <summary>The target, and the one that was given for the oscillating part. They share `width`.</summary>
    public static (Kernel Main, Kernel? Oscillating) Kernels(Request request)
    {
        var oscillating = request[Option.OscillatingTarget];
        var text = request[Option.Target] ?? throw new InputException(oscillating is null
            ? $"Say what to bound, such as {Option.Target.Is("gaussian")} {Option.Width.Is(0.1)} {Option.At.Is("0.5,1")}."
            : $"Give {Option.Target} too. To bound the oscillating part alone, it is 0.");
        Kernel Read(Given given) => SmearingNamed(given)?.Invoke(
            request[Option.Width]?.Positive() ?? throw given.Fault($"give its width too, such as {Option.Width.Is(0.1)}.")) ?? Parsed(given, KernelModule.parse(given.Text));

        var targets = (Read(text), oscillating is null ? null : Read(oscillating));
        return request[Option.Width] is { } unused && (SmearingNamed(text) ?? SmearingNamed(oscillating)) is null
            ? throw unused.Fault($"this goes with {Option.Target.Is("gaussian")}, cauchy or pv. Kernel text holds its own width.")
            : targets;
    }

    /// <summary>Gives the element or the projection of the options to each term of the chosen data sets that names none.</summary>
    public static Quantity WithComponent(Quantity quantity, Func<string, bool> isChosen, ReadOptions options, int size)
    {
        if (options is { Matrix: false } and ({ Element: not null } or { Project: not null })
            && quantity.Terms.Concat(quantity.Denominator).Any(term => isChosen(term.Set) && !term.Component.IsWhole))
        {
            throw new InputException($"{Option.Quantity} names a part of a matrix, but only one correlator of it was read. Add {Option.Matrix.On}.");
        }

        return ComponentOf(options, size) is { } part ? QuantityModule.withComponent(FuncConvert.FromFunc(isChosen), part, quantity) : quantity;
    }

    /// <summary>The same for each data set of a study. A term is about every set of its name, so those must agree.</summary>
    public static Quantity WithComponents(Quantity quantity, IReadOnlyList<StatedSet> sets, Data data)
    {
        foreach (var alike in sets.Zip(data.Sets, (stated, rows) => (Stated: stated, rows.Size)).GroupBy(set => set.Stated.Name))
        {
            var (first, size) = alike.First();
            if (alike.FirstOrDefault(set => !Equals(ComponentOf(set.Stated.Options, set.Size), ComponentOf(first.Options, size))).Stated is { } other)
            {
                throw new InputException($"{first.Label} and {other.Label} have one name, so they need the same {Option.Element} or {Option.Project}.");
            }

            quantity = WithComponent(quantity, name => name == alike.Key, first.Options, size);
        }

        return quantity;
    }

    /// <summary>Signs that the data set of this name is not in the units that its terms need.</summary>
    public static IEnumerable<string> Doubts(Quantity quantity, string name, ReadOptions options)
    {
        var weightings = quantity.Terms.Concat(quantity.Denominator).Where(term => term.Set == name).Select(term => term.Weighting).ToList();
        if (options.InverseSpacing is { } inverse and (< Coarsest or > Finest) && weightings.Exists(own => own is Weighting.OfTime { Item.Observable: not null }))
        {
            yield return $"{Option.InverseSpacing} is taken as 1/a = {inverse.Text()} GeV, which few lattices have. It is not in MeV, and not a in fm.";
        }

        // The g − 2 kernels take the correlator in the cube of the energy's unit, and a change of unit leaves it alone.
        if (options is { InverseSpacing: { } unit and not 1, Scale: null } && weightings.Exists(own => own is Weighting.OfEnergy { Item: var kernel } && HoldsVacuumPolarisation(kernel)))
        {
            var cube = Option.Scale.Is(FormattableString.Invariant($"{unit * unit * unit:g6}"));
            yield return $"hvp and delta_alpha need the correlator in the energy's unit cubed, and {Option.InverseSpacing} does not change the data. "
                + $"If they are in lattice units, add {cube}; if not, {Option.Scale.Is(1)}.";
        }
    }

    private static Component? ComponentOf(ReadOptions options, int size) => options switch
    {
        { Matrix: true, Project: { } vector } => Component.NewProjection([.. vector]),
        { Matrix: true, Element: { } element } when size > 1 => Component.NewElement(element.Row, element.Column),
        _ => null,
    };

    private static bool HoldsVacuumPolarisation(Kernel kernel) => ExpressionModule.exists(
        FuncConvert.FromFunc((Expression part) => part is Expression.Call { Item1: { IsHvp: true } or { IsDeltaAlpha: true } }),
        kernel.Expression);

    private static Quantity Written(Given text, Request request, IReadOnlyList<StatedSet> sets)
    {
        var (alone, target) = (QuantityModule.parse(text.Text), request.Any(OfTargets));
        if (target is not null && alone.IsError)
        {
            return Parsed(text, QuantityModule.parseWith(Target(request, sets), text.Text));
        }

        // A flag may replace a study's quantity with one that has no use for the study's target.
        var unused = OfTargets.Select(option => request[option]).FirstOrDefault(given => given is not null && (given.Place is null || text.Place is not null));
        return unused is null
            ? Parsed(text, alone)
            : throw unused.Fault($"each term of {Option.Quantity} has its own square brackets, so this has no effect. Leave it out.");
    }

    private static Quantity OnOnlyName(Quantity target, IReadOnlyList<StatedSet> sets) => sets.Select(set => set.Name).Distinct().ToList() switch
    {
        [] => target,
        [var only] => QuantityModule.named(only, target),
        var names => throw new InputException(
            $"The study has the data sets {Wording.List(names)}. Say how they combine, as in {Option.Quantity.Is($"{names[0]} - {names[1]}")}."),
    };

    private static Quantity Target(Request request, IReadOnlyList<StatedSet> sets)
    {
        if (request.Any(Option.Weight, Option.Observable) is { } given)
        {
            return QuantityModule.sum(Sum(given, request, isOfStudy: sets.Count > 0));
        }

        request.Refuse($"this goes with {Option.Weight} or {Option.Observable}.", Option.SumFrom);
        var (main, oscillating) = Kernels(request);
        return oscillating is null ? QuantityModule.rho(main) : QuantityModule.rho(main) + QuantityModule.oscillating(oscillating);
    }

    private static TimeSum Sum(Given given, Request request, bool isOfStudy)
    {
        var isWeight = given.Option == Option.Weight;
        if (request.Any([.. OfKernelTargets, isWeight ? Option.Observable : Option.Weight]) is { } rival)
        {
            throw given.Fault($"this says what to bound by itself. Leave out {rival.Option}.");
        }

        // A sum in lattice units takes the spacing of each data set. The choices are in the order of the observables.
        var unit = isOfStudy ? 1 : request[Option.InverseSpacing]?.Central().Positive();
        var sum = isWeight
            ? TimeSumModule.withInverseSpacing(unit ?? 1, Parsed(given, TimeSumModule.parse(given.Text)))
            : TimeSumModule.ofObservable(
                TimeSumModule.observables[Array.IndexOf(given.Option.Choices, given.Choice())],
                unit ?? throw given.Fault($"give 1/a in GeV too, with {Option.InverseSpacing}."));
        return request[Option.SumFrom] is { } first ? From(first, sum) : sum;
    }

    private static TimeSum From(Given first, TimeSum sum)
    {
        try
        {
            return TimeSumModule.from(first.Integer(), sum);
        }
        catch (ArgumentException)
        {
            throw first.Fault("it must be from 0 to 1,000,000.");
        }
    }

    private static T Parsed<T>(Given given, FSharpResult<T, KernelTextError> parsed) =>
        parsed.IsOk ? parsed.ResultValue : throw given.Refusal($"{given.Option}: {parsed.ErrorValue}");

    private static Func<double, Kernel>? SmearingNamed(Given? text) => text?.Text.Trim().ToLowerInvariant() switch
    {
        "gaussian" => Smearing.gaussian,
        "cauchy" => Smearing.cauchy,
        "pv" => Smearing.principalValue,
        _ => null,
    };
}
