using System.CommandLine;

namespace Kernels.Cli.Options;

/// <summary>What proposes the coefficients, and how it is regulated.</summary>
internal sealed class MethodOptions(Command command, string value, string advice)
{
    private static readonly Method[] Known =
        [Method.Sip, Method.Rk, Method.Tikhonov, Method.Svd, Method.Fourier(), Method.Hlt, Method.BackusGilbert, Method.Chebyshev];

    private static readonly string[] Names = [.. Known.Select(known => known.Name)];

    private readonly TextOption method = new(command, "--method", value, $"{string.Join(", ", Names)}. {advice}");
    private readonly TextOption regulator = new(command, "--regulator", "V", "Fix ξ, n or T, or list values to tune among. Default: tuned");
    private readonly TextOption tune = new(command, "--tune", "sides|symmetric", "Tune for each end on its own, or once for both. Default: sides");
    private readonly TextOption cutoff = new(command, "--cutoff", "hard|smooth", "For the method fourier. Default: hard");

    public static Cutoff CutoffOf(OptionText? text) => text?.OneOf("hard", "smooth") == "smooth" ? Cutoff.Smooth : Cutoff.Hard;

    /// <summary>The one method that was named. Where coefficients are given it stands for any linear method.</summary>
    public Method One(ParseResult parsed, OptionText? coefficients)
    {
        if (coefficients is null)
        {
            return Configure(parsed, [method.In(parsed)?.OneOf(Names) ?? Method.Sip.Name])[0];
        }

        return (method.In(parsed) ?? regulator.In(parsed) ?? tune.In(parsed) ?? cutoff.In(parsed)) is { } unused
            ? throw unused.Fault("this does not go with --coefficients, which gives the weights itself.")
            : Method.Coefficients([]);
    }

    /// <summary>The methods of a list. By default there are all of them.</summary>
    public Method[] Several(ParseResult parsed) =>
        Configure(parsed, [.. method.In(parsed)?.Split(',').Select(name => name.OneOf(Names)).Distinct() ?? Names]);

    private static Method Regulate(Method chosen, OptionText values)
    {
        try
        {
            return chosen.Among(values.Split(',').Select(part => part.Number()));
        }
        catch (ArgumentException error)
        {
            throw values.Fault(char.ToLowerInvariant(error.Message[0]) + error.Message[1..]);
        }
    }

    private Method[] Configure(ParseResult parsed, string[] names)
    {
        if (cutoff.In(parsed) is { } unusedCutoff && !names.Contains("fourier"))
        {
            throw unusedCutoff.Fault("this goes with --method fourier.");
        }

        if (tune.In(parsed) is { } unusedTuning && names is ["sip"])
        {
            throw unusedTuning.Fault("the method sip has nothing to tune. Name another --method.");
        }

        if (regulator.In(parsed) is { } ambiguous && names.Length > 1)
        {
            throw ambiguous.Fault("a regulator means something else to each method. Name one --method.");
        }

        var tuning = tune.In(parsed)?.OneOf("sides", "symmetric") == "symmetric" ? Tuning.Symmetric : Tuning.Sides;
        return Array.ConvertAll(names, name =>
        {
            var chosen = name == "fourier" ? Method.Fourier(CutoffOf(cutoff.In(parsed))) : Known.First(known => known.Name == name);
            return (regulator.In(parsed) is { } values ? Regulate(chosen, values) : chosen).WithTuning(tuning);
        });
    }
}
