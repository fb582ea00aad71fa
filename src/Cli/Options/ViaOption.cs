using System.CommandLine;

namespace Kernels.Cli.Options;

/// <summary>Smearings on the way from the data to the target.</summary>
internal sealed class ViaOption : Option<string[]>
{
    public ViaOption(Command command)
        : base("--via")
    {
        (HelpName, Description) = ("SMEARING", "A smearing on the way, such as 'gaussian(0.8)'. It may repeat. The chain is fused");
        command.Options.Add(this);
    }

    public static Family Parse(string text, string place)
    {
        try
        {
            return Family.Parse(text);
        }
        catch (FormatException error)
        {
            throw new InputException($"{place}{error.Message}", error);
        }
    }

    /// <summary>The chain in words, or null where there is none. A fused map is its two ends, so no more is needed of it.</summary>
    public string? Chain(ParseResult parsed, Kernel target) => parsed.GetValue(this) is { Length: > 0 } steps
        ? string.Join(" → ", steps.Select(step => Parse(step, "--via ")).Append(Family.Of(target)))
        : null;
}
