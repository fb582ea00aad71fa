using System.CommandLine;

namespace Kernels.Cli.Options;

/// <summary>Smearings on the way from the data to the target.</summary>
internal sealed class ViaOption : Option<string[]>
{
    public ViaOption(Command command)
        : base("--via")
    {
        (HelpName, Description) = ("SMEARING", "A smearing on the way, such as 'gaussian(0.8)'. It may repeat. Says which maps exist, and changes no bound");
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

    /// <summary>The smearings after the data's own, up to the target's. Null where the option is absent.</summary>
    public Family[]? Onward(ParseResult parsed, Kernel target) =>
        parsed.GetValue(this) is { Length: > 0 } steps ? [.. steps.Select(step => Parse(step, "--via ")), Family.Of(target)] : null;
}
