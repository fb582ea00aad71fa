namespace Kernels.Cli.Requests;

/// <summary>What a quantity needs of the data, and the values of its x.</summary>
internal static class Targets
{
    /// <summary>Names the option that one data set lacks for the target that the options state.</summary>
    public static void RequireSuitable(Request request, SpectralData data)
    {
        if (request[Option.OscillatingTarget] is { } given && data.Oscillation is null)
        {
            throw given.Fault($"these data have no oscillating part. For staggered data, give its sign with {Option.Oscillating}.");
        }

        if (request.Any(Option.Weight, Option.Observable) is not null)
        {
            Sums.RequireThreshold(data);
        }

        if (data is { Measures: [{ Size: > 1 }, ..], Origin.Options: { Element: null, Project: null } } && !request.Has(Option.Quantity))
        {
            throw new InputException($"Say which part of the matrix to bound: an element, as in {Option.Element.Is("0,1")}, or vᵀρv with {Option.Project}.");
        }
    }

    public static double[] At(Request request, Quantity quantity, Terminal terminal)
    {
        if (request[Option.At] is not { } text)
        {
            return quantity.HasParameter
                ? throw new InputException($"Give the values of x in {quantity.Formula}, such as {Option.At.Is("0.5,1")} or {Option.At.Is("0:2:21")}.")
                : [];
        }

        if (!quantity.HasParameter)
        {
            terminal.Warn($"The target holds no x, so every value of {Option.At} gives the same row.");
        }

        return Centers.Parse(text);
    }
}
