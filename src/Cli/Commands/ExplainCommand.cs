using System.CommandLine;
using Kernels.Cli.Options;
using Kernels.Cli.Tables;

namespace Kernels.Cli.Commands;

internal sealed class ExplainCommand : Subcommand
{
    private const string Names = "gaussian(S), cauchy(E), pv(E), voigt(E,S), gaussian(any), cauchy(any), laplace, or kernel text";

    private readonly Argument<string[]> smearings = new("SMEARING") { Description = $"The steps of a chain: {Names}." };
    private readonly TextOption regulator, cutoff, mass;

    public ExplainCommand(Terminal terminal)
        : base("explain", "Say whether each step of a chain of smearings has an exact map, and whether the fused chain has", terminal)
    {
        Arguments.Add(smearings);
        regulator = new(this, "--regulator", "T", "Cut the fused map's Fourier symbol off at T");
        cutoff = new(this, "--cutoff", "hard|smooth", "How it is cut off. Default: hard");
        mass = new(this, "--mass", "M", "A known limit on ∫ρ, for the bias of a hard cutoff");
    }

    public override string Examples => """
          The table of all maps:
            kernels explain
          A chain whose first step does not exist, though the whole does:
            kernels explain 'cauchy(2)' 'cauchy(1)' 'gaussian(1)'
          The bias of a cutoff, from a sum rule:
            kernels explain 'gaussian(1)' 'gaussian(0.7)' --regulator 4 --mass 3
        """;

    protected override int Run(ParseResult parsed)
    {
        Family[] chain = [.. (parsed.GetValue(smearings) ?? []).Select(text => ViaOption.Parse(text, ""))];
        if (chain.Length == 1)
        {
            throw new InputException($"Give where the map ends too, as in kernels explain '{chain[0]}' 'gaussian(1)'.");
        }

        var steps = chain.Zip(chain.Skip(1), (from, to) => from.To(to)).ToList();
        var fused = steps.Count > 0 ? steps.Aggregate((first, second) => first >> second) : null;
        var regulated = Regulated(parsed, fused);
        using var text = Terminal.TextOn(Terminal.Output);
        if (fused is null)
        {
            WriteCatalogue(text);
            return ExitCode.Done;
        }

        for (var i = 0; steps.Count > 1 && i < steps.Count; i++)
        {
            text.WriteLine($"Step {i + 1}: {steps[i]}");
        }

        text.WriteLine((steps.Count > 1 ? "Fused:  " : "") + fused);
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

    private List<string> Regulated(ParseResult parsed, Transform? fused)
    {
        if (regulator.In(parsed) is not { } frequency)
        {
            return (cutoff.In(parsed) ?? mass.In(parsed)) is { } unused ? throw unused.Fault("give the cutoff's frequency too, with --regulator.") : [];
        }

        var cut = fused?.CutOff(MethodOptions.CutoffOf(cutoff.In(parsed)), frequency.Positive())
            ?? throw frequency.Fault("name the smearings of the map to cut off.");
        if (mass.In(parsed) is not { } limit)
        {
            return [$"With the cutoff: {cut}"];
        }

        var bias = (cut.Existence == Existence.Regulated ? cut.CutoffBias(limit.Positive()) : null)
            ?? throw limit.Fault("this bound is for a hard cutoff between two smearings.");
        return [$"With the cutoff: {cut}", $"Where ∫ρ ≤ {Words.Exact(limit.Positive())}, its bias is at most {Outward.Round(bias, 4, up: true)} at every centre."];
    }
}
