using System.CommandLine;

namespace Kernels.Cli.Options;

/// <summary>The kernel to bound, and the values of its x.</summary>
internal sealed class TargetOptions(Command command)
{
    private readonly TextOption target =
        new(command, "--target", "KERNEL", "gaussian, cauchy or pv with --width, or kernel text in the energy w and the scanned x");

    private readonly TextOption width = new(command, "--width", "W", "The width of a gaussian, cauchy or pv target");
    private readonly TextOption at = new(command, "--at", "A,B,C|LO:HI:N", "The values of x: a list, or N from LO to HI");

    public Kernel Target(ParseResult parsed) => Targets(parsed, null).Main;

    /// <summary>The target, and the one that was given for the oscillating part. They share --width.</summary>
    public (Kernel Main, Kernel? Oscillating) Targets(ParseResult parsed, OptionText? oscillating)
    {
        var text = target.In(parsed) ?? throw new InputException(oscillating is null
            ? "Say what to bound, such as --target gaussian --width 0.1 --at 0.5,1."
            : "Give --target too. To bound the oscillating part alone, it is 0.");
        Kernel Read(OptionText given) => SmearingNamed(given)?.Invoke(
            width.In(parsed)?.Positive() ?? throw given.Fault("give its width too, such as --width 0.1.")) ?? given.Formula();

        var targets = (Read(text), oscillating is null ? null : Read(oscillating));
        return width.In(parsed) is { } unused && (SmearingNamed(text) ?? SmearingNamed(oscillating)) is null
            ? throw unused.Fault("this goes with --target gaussian, cauchy or pv. Kernel text holds its own width.")
            : targets;
    }

    /// <summary>The g − 2 kernels take the correlator in the cube of the energy's unit, and a change of unit leaves it alone.</summary>
    public static void WarnOfUnits(Kernel target, SpectralData data, Terminal terminal)
    {
        var text = target.ToString();
        if (data.Origin?.Options is { InverseSpacing: { } unit and not 1, Scale: null }
            && (text.Contains("hvp(", StringComparison.Ordinal) || text.Contains("delta_alpha(", StringComparison.Ordinal)))
        {
            terminal.Warn(
                "hvp and delta_alpha need the correlator in the energy's unit cubed, and --inverse-spacing does not change the data. "
                + $"If they are in lattice units, add --scale {Tables.Display.Short(unit * unit * unit)}; if not, --scale 1.");
        }
    }

    public bool HasAt(ParseResult parsed) => at.In(parsed) is not null;

    public double[] At(ParseResult parsed, Kernel kernel, Terminal terminal) => At(parsed, kernel.HasParameter ? $"{kernel}" : null, terminal);

    /// <summary>The values of x for this formula, which is null where nothing holds x.</summary>
    public double[] At(ParseResult parsed, string? scanned, Terminal terminal)
    {
        if (at.In(parsed) is not { } text)
        {
            return scanned is not null
                ? throw new InputException($"Give the values of x in {scanned}, such as --at 0.5,1 or --at 0:2:21.")
                : [];
        }

        if (scanned is null)
        {
            terminal.Warn("The target holds no x, so every value of --at gives the same row.");
        }

        return Centers.Parse(text);
    }

    private static Func<double, Kernel>? SmearingNamed(OptionText? text) => text?.Text.Trim().ToLowerInvariant() switch
    {
        "gaussian" => Smearing.Gaussian,
        "cauchy" => Smearing.Cauchy,
        "pv" => Smearing.PrincipalValue,
        _ => null,
    };
}
