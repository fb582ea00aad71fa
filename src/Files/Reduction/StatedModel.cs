namespace Spectral.Kernels.Files;

/// <summary>The core's model for what the options state of the spectrum. A fault is named by its option.</summary>
internal static class StatedModel
{
    public static Model OfTimes(ReadOptions options) =>
        Of(
            (options.Thermal, options.Period) switch
            {
                (null, null) => ModelModule.vacuum,
                (null, { } period) => ModelModule.periodic(period),
                (ThermalKind.Fermion, { } period) => ModelModule.fermion(period),
                (_, { } period) => ModelModule.boson(period),
                _ => throw new InputException($"{Option.Thermal} needs the inverse temperature β, in the unit of the times. Give it with {Option.Period}."),
            },
            options
        );

    public static Model Of(Model model, ReadOptions options)
    {
        if (options.Oscillating is { } sign)
        {
            model = For(Option.Oscillating, () => ModelModule.staggered(sign > 0 ? StaggeredSign.Plus : StaggeredSign.Minus, model));
        }

        if (SupportOf(options) is { } support)
        {
            model = ModelModule.withSupport(Union(Option.Support, support), model);
        }

        if (options.OscillatingSupport is { } second)
        {
            model = ModelModule.withOscillatingSupport(Union(Option.OscillatingSupport, second), model);
        }

        foreach (var text in options.Assume ?? [])
        {
            var parsed = AssumptionModule.parse(text ?? "");
            model = ModelModule.assuming(parsed.IsOk ? parsed.ResultValue : throw new InputException($"{Option.Assume}: {parsed.ErrorValue}"), model);
        }

        return options.InverseSpacing is { } unit ? ModelModule.withInverseSpacing(unit, model) : model;
    }

    /// <summary>The parts of the support, or null where none is stated.</summary>
    public static IReadOnlyList<EnergyRange>? SupportOf(ReadOptions options) => options.Support is { } only ? [only] : options.Supports;

    private static SupportUnion Union(Option option, IReadOnlyList<EnergyRange> parts) =>
        For(option, () => SupportUnionModule.ofParts(parts.Select(part => Tuple.Create(part.Low, part.High))));

    private static T For<T>(Option option, Func<T> build)
    {
        try
        {
            return build();
        }
        catch (ArgumentException error)
        {
            throw new InputException($"{option}: {error.Reason()}", error);
        }
    }
}
