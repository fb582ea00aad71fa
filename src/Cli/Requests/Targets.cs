namespace Kernels.Cli.Requests;

/// <summary>The kernel to bound, and the values of its x.</summary>
internal static class Targets
{
    /// <summary>The target, and the one that was given for the oscillating part. They share `width`.</summary>
    public static (Kernel Main, Kernel? Oscillating) Of(Request request)
    {
        var oscillating = request[Option.OscillatingTarget];
        var text = request[Option.Target] ?? throw new InputException(oscillating is null
            ? $"Say what to bound, such as {Option.Target.Is("gaussian")} {Option.Width.Is(0.1)} {Option.At.Is("0.5,1")}."
            : $"Give {Option.Target} too. To bound the oscillating part alone, it is 0.");
        Kernel Read(Given given) => SmearingNamed(given)?.Invoke(
            request[Option.Width]?.Positive() ?? throw given.Fault($"give its width too, such as {Option.Width.Is(0.1)}.")) ?? given.Formula();

        var targets = (Read(text), oscillating is null ? null : Read(oscillating));
        return request[Option.Width] is { } unused && (SmearingNamed(text) ?? SmearingNamed(oscillating)) is null
            ? throw unused.Fault($"this goes with {Option.Target.Is("gaussian")}, cauchy or pv. Kernel text holds its own width.")
            : targets;
    }

    public static void RequireElement(SpectralData data)
    {
        if (data is { Measures: [{ Size: > 1 }, ..], Origin.Options: { Element: null, Project: null } })
        {
            throw new InputException($"Say which part of the matrix to bound: an element, as in {Option.Element.Is("0,1")}, or vᵀρv with {Option.Project}.");
        }
    }

    /// <summary>The g − 2 kernels take the correlator in the cube of the energy's unit, and a change of unit leaves it alone.</summary>
    public static void WarnOfUnits(Kernel target, SpectralData data, Terminal terminal)
    {
        if (data.Origin?.Options is { InverseSpacing: { } unit and not 1, Scale: null } && target.HoldsVacuumPolarisation)
        {
            terminal.Warn(
                $"hvp and delta_alpha need the correlator in the energy's unit cubed, and {Option.InverseSpacing} does not change the data. "
                + $"If they are in lattice units, add {Option.Scale.Is(Tables.Display.Short(unit * unit * unit))}; if not, {Option.Scale.Is(1)}.");
        }
    }

    public static double[] At(Request request, Kernel kernel, Terminal terminal) => At(request, kernel.HasParameter ? $"{kernel}" : null, terminal);

    /// <summary>The values of x for this formula, which is null where nothing holds x.</summary>
    public static double[] At(Request request, string? scanned, Terminal terminal)
    {
        if (request[Option.At] is not { } text)
        {
            return scanned is not null
                ? throw new InputException($"Give the values of x in {scanned}, such as {Option.At.Is("0.5,1")} or {Option.At.Is("0:2:21")}.")
                : [];
        }

        if (scanned is null)
        {
            terminal.Warn($"The target holds no x, so every value of {Option.At} gives the same row.");
        }

        return Centers.Parse(text);
    }

    private static Func<double, Kernel>? SmearingNamed(Given? text) => text?.Text.Trim().ToLowerInvariant() switch
    {
        "gaussian" => Smearing.Gaussian,
        "cauchy" => Smearing.Cauchy,
        "pv" => Smearing.PrincipalValue,
        _ => null,
    };
}
