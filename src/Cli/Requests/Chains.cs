namespace Kernels.Cli.Requests;

/// <summary>A chain of smearings, its cutoff, and the Fourier transform of a target that has no known one.</summary>
internal static class Chains
{
    public static (string Name, string Help) Arguments =>
        ("SMEARING", "The steps of a chain: gaussian(S), cauchy(E), pv(E), voigt(E,S), gaussian(any), cauchy(any), laplace, or kernel text.");

    public static Transform Fuse(IEnumerable<Transform> steps) => steps.Aggregate((first, second) => first >> second);

    public static Transform[] Steps(Family[] chain) => [.. chain.Zip(chain.Skip(1), (from, to) => from.To(to))];

    /// <summary>The maps from each smearing to the next. There are none where none was named.</summary>
    public static Transform[] Steps(Request request, string command)
    {
        Family[] chain = [.. request.Arguments.Select(text => Formulas.Parsed(text, "", Family.Parse))];
        if (chain.Length == 1)
        {
            throw new InputException($"Give where the map ends too, as in kernels {command} 'cauchy(2)' 'gaussian(1)'.");
        }

        if (chain.Length == 0)
        {
            request.Refuse("name the smearings of the map too.", Option.MapRegulator, Option.Fourier);
        }

        if (OwnTarget(request) is { } target)
        {
            chain[^1] = target;
        }

        return Steps(chain);
    }

    /// <summary>The smearings after the data's own, up to the target's. Null where none is named on the way.</summary>
    public static Family[]? Onward(Request request)
    {
        if (request.Has(Option.Quantity) || StudyFile.IsAmong(request.Arguments))
        {
            request.Refuse($"this goes with one data set and its {Option.Target}.", Option.Via);
        }

        return request.Has(Option.Via)
            ? [.. request.All(Option.Via).Select(step => Formulas.Parsed(step.Text, $"{Option.Via} ", Family.Parse)), Family.Of(Requested.Target(request))]
            : null;
    }

    /// <summary>What applies the cutoff to a map, or null where none was asked for.</summary>
    public static Func<Transform, Transform>? Cutter(Request request)
    {
        if (request[Option.MapRegulator]?.Positive() is not { } frequency)
        {
            return request[Option.MapCutoff] is { } unused ? throw unused.Fault($"give the cutoff's frequency too, with {Option.Regulator}.") : null;
        }

        var kind = request[Option.MapCutoff]?.Choice<Cutoff>() ?? Cutoff.Hard;
        return map => map.CutOff(kind, frequency);
    }

    private static Func<double, double> Finite(Given formula)
    {
        var function = formula.Function();
        return frequency => function(frequency) is var value && double.IsFinite(value)
            ? value
            : throw formula.Fault(FormattableString.Invariant($"it has no finite value at w = {frequency:G6}."));
    }

    private static Family? OwnTarget(Request request)
    {
        if (request[Option.Fourier] is not { } transform)
        {
            return request.Any(Option.FourierImaginary, Option.Singularity) is { } unused ? throw unused.Fault($"this goes with {Option.Fourier}.") : null;
        }

        var strip = request[Option.Singularity] ?? throw transform.Fault($"give {Option.Singularity} too. It decides whether the map exists.");
        var distance = strip.NumberOrInfinity() is >= 0 and var given ? given : throw strip.Fault("it must not be negative.");
        var (even, odd) = (Finite(transform), request[Option.FourierImaginary] is { } part ? Finite(part) : _ => 0);
        var kernel = Formulas.Parsed(request.Arguments[^1], $"With {Option.Fourier} the last smearing is kernel text: ", Kernel.Parse);
        return Family.FromFourier(kernel, frequency => new(even(frequency), odd(frequency)), distance);
    }
}
