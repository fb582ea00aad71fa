using Kernels.Cli.Requests;

namespace Kernels.Cli.Tables;

/// <summary>Says which steps of a chain of smearings have an exact map, and whether the fused chain has.</summary>
internal static class ChainReport
{
    private const int MostSourcesShown = 3;

    public static void Write(TextWriter text, Transform[] steps)
    {
        for (var i = 0; steps.Length > 1 && i < steps.Length; i++)
        {
            text.WriteLine($"Step {i + 1}: {steps[i]}");
        }

        text.WriteLine((steps.Length > 1 ? "Fused:  " : "") + Chains.Fuse(steps));
    }

    /// <summary>The chain from each family of the data's inputs, and what it means for bounds by this method.</summary>
    public static void Write(TextWriter text, SpectralData data, Family[] onward, Method method)
    {
        var chains = Family.OfInputs(data.Inputs)
            .Select(source => Chains.Steps([source, .. onward]))
            .OrderBy(steps => Chains.Fuse(steps).Existence)
            .ToList();
        chains.Take(MostSourcesShown).ToList().ForEach(steps => Write(text, steps));
        if (chains.Count == 0)
        {
            text.WriteLine("No map starts from these inputs: they are neither a correlator nor smearings that share a width or a centre.");
        }
        else if (chains.Count > MostSourcesShown)
        {
            text.WriteLine($"The inputs hold {Display.Count(chains.Count - MostSourcesShown, "more family", "more families")} that the chain can start from.");
        }

        text.WriteLine(method.Name is "rk" or "fourier"
            ? $"The method {method} starts from the fused map, which depends on its two ends alone. So the steps cost nothing, and change no bound."
            : $"The method {method} uses no map between smearings, so {Option.Via} cannot change these bounds.");
    }
}
