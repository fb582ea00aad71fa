using System.CommandLine;
using System.Text;
using Kernels.Cli.Commands;

namespace Kernels.Native;

/// <summary>Lists every command's options, so that another language needs no list of its own.</summary>
internal sealed class OptionsCommand(Command root, Terminal terminal) : Subcommand("options", "List the options of every command", terminal)
{
    public override string Examples => "  options";

    protected override int Run(ParseResult parsed)
    {
        var lines =
            from command in root.Subcommands
            from option in command.Options
            let form = option.ValueType == typeof(bool) ? "" : option.HelpName ?? "VALUE"
            let repeats = option.Arity.MaximumNumberOfValues > 1 ? "repeats" : ""
            select $"{command.Name}\t{option.Name}\t{form}\t{repeats}\t{option.Description?.ReplaceLineEndings(" ")}\n";
        Terminal.Output.Write(Encoding.UTF8.GetBytes(string.Concat(lines)));
        return ExitCode.Done;
    }
}
