using System.CommandLine;

namespace Kernels.Cli.Options;

/// <summary>An option whose value is read here, so that every locale reads it alike and an error names the option.</summary>
internal sealed class TextOption : Option<string>
{
    public TextOption(Command command, string name, string value, string description, params string[] aliases)
        : base(name, aliases)
    {
        (HelpName, Description) = (value, description);
        command.Options.Add(this);
    }

    /// <summary>The value, or null where the option is absent.</summary>
    public OptionText? In(ParseResult parsed) => parsed.GetValue(this) is { } text ? new(Name, text) : null;
}
