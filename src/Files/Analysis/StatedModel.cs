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
                _ => throw new InputException("--thermal needs the inverse temperature β, in the unit of the times. Give it with --period."),
            },
            options
        );

    public static Model Of(Model model, ReadOptions options)
    {
        if (options.Oscillating is { } sign)
        {
            model = For("--oscillating", () => ModelModule.staggered(sign > 0 ? StaggeredSign.Plus : StaggeredSign.Minus, model));
        }

        if (SupportOf(options) is { } support)
        {
            model = ModelModule.withSupport(Union("--support", support), model);
        }

        if (options.OscillatingSupport is { } second)
        {
            model = ModelModule.withOscillatingSupport(Union("--oscillating-support", second), model);
        }

        foreach (var text in options.Assume ?? [])
        {
            var parsed = AssumptionModule.parse(text ?? "");
            model = ModelModule.assuming(parsed.IsOk ? parsed.ResultValue : throw new InputException($"--assume: {parsed.ErrorValue}"), model);
        }

        return ModelModule.withInverseSpacing(options.InverseSpacing ?? 1, model);
    }

    /// <summary>The parts of the support, or null where none is stated.</summary>
    public static IReadOnlyList<EnergyRange>? SupportOf(ReadOptions options) => options.Support is { } only ? [only] : options.Supports;

    private static SupportUnion Union(string option, IReadOnlyList<EnergyRange> parts) =>
        For(option, () => SupportUnionModule.ofParts(parts.Select(part => Tuple.Create(part.Low, part.High))));

    private static T For<T>(string option, Func<T> build)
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
