using Kernels.Cli.Requests;
using Kernels.Cli.Tables;

namespace Kernels.Cli.Commands;

internal sealed class ExplainCommand(Terminal terminal)
    : Subcommand(Takers.Explain, "Say whether each step of a chain of smearings has an exact map, and whether the fused chain has", terminal)
{
    public override (string Name, string Help)? Arguments => Chains.Arguments;

    public override string Examples => """
          The table of all maps:
            kernels explain
          A chain whose first step does not exist, though the whole does:
            kernels explain 'cauchy(2)' 'cauchy(1)' 'gaussian(1)'
          The bias of a cutoff, from a sum rule:
            kernels explain 'gaussian(1)' 'gaussian(0.7)' --regulator 4 --mass 3
        """;

    public override int Run(Request request)
    {
        var steps = Chains.Steps(request, Name);
        var fused = steps.Length > 0 ? Chains.Fuse(steps) : null;
        var regulated = Regulated(request, fused);
        using var text = Terminal.TextOn(Terminal.Output);
        if (fused is null)
        {
            WriteCatalogue(text);
            return ExitCode.Done;
        }

        ChainReport.Write(text, steps);
        regulated.ForEach(text.WriteLine);
        return ExitCode.Done;
    }

    private static void WriteCatalogue(TextWriter text)
    {
        var width = Transform.Catalogue.Max(map => map.Target.ToString().Length);
        foreach (var maps in Transform.Catalogue.GroupBy(map => map.Source))
        {
            text.WriteLine($"From {maps.Key} to");
            foreach (var map in maps)
            {
                text.WriteLine($"  {map.Target.ToString().PadRight(width)}  {(map.Existence == Existence.Exact ? "yes" : "no ")}  {map.Reason}");
            }

            if (maps.FirstOrDefault(map => map.Existence == Existence.Missing) is { } missing)
            {
                text.WriteLine($"  Where there is no exact map, use sip or one of {string.Join(", ", missing.Alternatives)}.");
            }

            text.WriteLine();
        }

        text.WriteLine("laplace is a correlator. A smearing's inputs lie at every centre; with \"any\", at every width about one centre.");
    }

    private static List<string> Regulated(Request request, Transform? fused)
    {
        if (Chains.Cutter(request)?.Invoke(fused!) is not { } cut)
        {
            return request[Option.Mass] is { } unused ? throw unused.Fault($"give the cutoff's frequency too, with {Option.Regulator}.") : [];
        }

        if (request[Option.Mass] is not { } limit)
        {
            return [$"With the cutoff: {cut}"];
        }

        var bias = (cut.Existence == Existence.Regulated ? cut.CutoffBias(limit.Positive()) : null)
            ?? throw limit.Fault("this bound is for a hard cutoff between two smearings.");
        return [$"With the cutoff: {cut}", $"Where ∫ρ ≤ {Display.Exact(limit.Positive())}, its bias is at most {Outward.Round(bias, 4, up: true)} at every centre."];
    }
}
