using System.CommandLine;

namespace Kernels.Cli.Options;

/// <summary>A chain of smearings, its cutoff, and the Fourier transform of a target that has no known one.</summary>
internal sealed class ChainOptions
{
    private const string Names = "gaussian(S), cauchy(E), pv(E), voigt(E,S), gaussian(any), cauchy(any), laplace, or kernel text";

    private readonly Argument<string[]> smearings = new("SMEARING") { Description = $"The steps of a chain: {Names}." };
    private readonly TextOption regulator, cutoff, fourier, imaginary, singularity;

    public ChainOptions(Command command)
    {
        command.Arguments.Add(smearings);
        regulator = new(command, "--regulator", "T", "Cut the fused map's Fourier symbol off at T");
        cutoff = new(command, "--cutoff", "hard|smooth", "How it is cut off. Default: hard");
        fourier = new(command, "--fourier", "TEXT", "The real part of the last kernel's Fourier transform, with w for the frequency");
        imaginary = new(command, "--fourier-imaginary", "TEXT", "Its imaginary part. Default: 0");
        singularity = new(command, "--singularity", "D", "The distance from the real axis to that kernel's nearest singularity, or inf");
    }

    public static Transform Fuse(IEnumerable<Transform> steps) => steps.Aggregate((first, second) => first >> second);

    public static Transform[] Steps(Family[] chain) => [.. chain.Zip(chain.Skip(1), (from, to) => from.To(to))];

    /// <summary>The maps from each smearing to the next. There are none where none was named.</summary>
    public Transform[] Steps(ParseResult parsed)
    {
        var texts = parsed.GetValue(smearings) ?? [];
        var chain = Array.ConvertAll(texts, text => ViaOption.Parse(text, ""));
        if (chain.Length == 1)
        {
            throw new InputException(
                $"Give where the map ends too, as in kernels {parsed.CommandResult.Command.Name} 'cauchy(2)' 'gaussian(1)'.");
        }

        if (chain.Length == 0 && (regulator.In(parsed) ?? fourier.In(parsed)) is { } unused)
        {
            throw unused.Fault("name the smearings of the map too.");
        }

        if (OwnTarget(parsed, texts) is { } target)
        {
            chain[^1] = target;
        }

        return Steps(chain);
    }

    /// <summary>What applies the cutoff to a map, or null where none was asked for.</summary>
    public Func<Transform, Transform>? Cutter(ParseResult parsed)
    {
        if (regulator.In(parsed)?.Positive() is not { } frequency)
        {
            return cutoff.In(parsed) is { } unused ? throw unused.Fault("give the cutoff's frequency too, with --regulator.") : null;
        }

        var kind = MethodOptions.CutoffOf(cutoff.In(parsed));
        return map => map.CutOff(kind, frequency);
    }

    private static Func<double, double> Finite(OptionText formula)
    {
        var function = formula.Function();
        return frequency => function(frequency) is var value && double.IsFinite(value)
            ? value
            : throw formula.Fault(FormattableString.Invariant($"it has no finite value at w = {frequency:G6}."));
    }

    private Family? OwnTarget(ParseResult parsed, string[] texts)
    {
        if (fourier.In(parsed) is not { } transform)
        {
            return (imaginary.In(parsed) ?? singularity.In(parsed)) is { } unused ? throw unused.Fault("this goes with --fourier.") : null;
        }

        var strip = singularity.In(parsed) ?? throw transform.Fault("give --singularity too. It decides whether the map exists.");
        var distance = strip.NumberOrInfinity() is >= 0 and var given ? given : throw strip.Fault("it must not be negative.");
        var (even, odd) = (Finite(transform), imaginary.In(parsed) is { } part ? Finite(part) : _ => 0);
        var kernel = new OptionText("With --fourier the last smearing is kernel text", texts[^1]).Formula();
        return Family.FromFourier(kernel, frequency => new(even(frequency), odd(frequency)), distance);
    }
}
