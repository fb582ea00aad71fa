namespace Kernels.Cli.Requests;

/// <summary>What proposes the coefficients, and how it is regulated.</summary>
internal static class Methods
{
    private static readonly Method[] Known =
        [Method.Sip, Method.Rk, Method.Tikhonov, Method.Svd, Method.Fourier(), Method.Hlt, Method.BackusGilbert, Method.Chebyshev];

    private static readonly string[] Names = [.. Known.Select(known => known.Name)];

    /// <summary>The one method that was named. Where coefficients are given it stands for any linear method.</summary>
    public static Method One(Request request)
    {
        if (!request.Has(Option.Coefficients))
        {
            return Configure(request, [request[Option.Method]?.OneOf(Names) ?? Method.Sip.Name])[0];
        }

        request.Refuse($"this does not go with {Option.Coefficients}, which gives the weights itself.", Option.Method, Option.Regulator, Option.Tune, Option.Cutoff, Option.HltAlpha);
        return Method.Coefficients([]);
    }

    /// <summary>The methods of a list. By default there are all of them.</summary>
    public static Method[] Several(Request request) =>
        Configure(request, [.. request[Option.Methods]?.Split(',').Select(name => name.OneOf(Names)).Distinct() ?? Names]);

    private static Method Regulate(Method chosen, Given values)
    {
        try
        {
            return chosen.Among(values.Numbers());
        }
        catch (ArgumentException error)
        {
            throw values.Fault(char.ToLowerInvariant(error.Message[0]) + error.Message[1..]);
        }
    }

    private static Method[] Configure(Request request, string[] names)
    {
        if (request[Option.Cutoff] is { } unusedCutoff && !names.Contains("fourier"))
        {
            throw unusedCutoff.Fault($"this goes with {Option.Method.Is("fourier")}.");
        }

        if (request[Option.HltAlpha] is { } unusedAlpha && !names.Contains("hlt"))
        {
            throw unusedAlpha.Fault($"this goes with {Option.Method.Is("hlt")}.");
        }

        if (request[Option.Tune] is { } unusedTuning && names is ["sip"])
        {
            throw unusedTuning.Fault($"the method sip has nothing to tune. Name another {Option.Method}.");
        }

        if (request[Option.Regulator] is { } ambiguous && names.Length > 1)
        {
            throw ambiguous.Fault($"a regulator means something else to each method. Name one {Option.Method}.");
        }

        var tuning = request[Option.Tune]?.Choice<Tuning>() ?? Tuning.Sides;
        return Array.ConvertAll(names, name =>
        {
            var chosen = name switch
            {
                "fourier" => Method.Fourier(request[Option.Cutoff]?.Choice<Cutoff>() ?? Cutoff.Hard),
                "hlt" => Method.WeightedHlt(request[Option.HltAlpha]?.Number() ?? 0),
                _ => Known.First(known => known.Name == name),
            };
            return (request[Option.Regulator] is { } values ? Regulate(chosen, values) : chosen).WithTuning(tuning);
        });
    }
}
