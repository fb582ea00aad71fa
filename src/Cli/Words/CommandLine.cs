using System.CommandLine;
using System.CommandLine.Help;
using Kernels.Cli.Commands;
using Flag = System.CommandLine.Option;
using Option = Spectral.Kernels.Files.Option;

namespace Kernels.Cli.Words;

/// <summary>A command as the shell spells it: flags from the table of options, which make a request.</summary>
internal sealed class CommandLine : Command
{
    private const string RootExamples = """
          kernels demo
          kernels bound pion.txt --period 64 --times 2:32 --target gaussian --width 0.1 --at 0.3:1.5:25
          kernels bound --help

        Exit codes:
          0 done, 1 verify rejects the file, 2 bad input or options, 3 no non-negative spectrum fits the data
        """;

    private CommandLine(Subcommand command)
        : base(command.Name, command.Description)
    {
        Examples = command.Examples;
        if (command.Arguments is var (name, help))
        {
            Arguments.Add(new Argument<string[]>(name) { Arity = ArgumentArity.ZeroOrMore, Description = help });
        }

        var flags = command.Options.Select(option => (Option: option, Flag: FlagOf(option))).ToList();
        flags.ForEach(pair => Options.Add(pair.Flag));
        SetAction(parsed => command.Run(new(
            Arguments is [Argument<string[]> words] ? parsed.GetValue(words) ?? [] : [],
            [.. flags.SelectMany(pair => Texts(parsed, pair.Flag).Select(pair.Option.Is))])));
    }

    public string Examples { get; }

    public static int Run(Subcommand[] commands, string[] args, Terminal terminal)
    {
        // A RootCommand would take its name and version from the process, which may be another program's.
        var root = new Command("kernels", "Proved bounds on smeared spectral functions, from lattice data.")
        {
            new HelpOption(), new VersionOption { Action = new VersionAction() },
        };
        Array.ForEach(commands, command => root.Add(new CommandLine(command)));
        HelpWithExamples.Install(root, RootExamples);

        // Values such as -1,0.5 are not bundles of letters, and a name may start with @.
        var parsed = root.Parse(args.Length == 0 ? ["--help"] : args, new() { EnablePosixBundling = false, ResponseFileTokenReplacer = null });
        UsageErrors.ThrowIfAny(parsed);

        using var output = Terminal.TextOn(terminal.Output);
        return parsed.Invoke(new() { Output = output, Error = terminal.Error, EnableDefaultExceptionHandler = false });
    }

    // Values stay text, so that every locale reads them alike and a fault names the option.
    private static Flag FlagOf(Option option)
    {
        var name = Spelling.Flags.Write(option.Name, null);
        Flag flag = option.Kind switch
        {
            ValueKind.Switch => new Option<bool>(name),
            ValueKind.Repeated => new Option<string[]>(name) { HelpName = option.Form },
            _ => new Option<string>(name, option == Option.Output ? ["-o"] : []) { HelpName = option.Form },
        };
        flag.Description = Spelling.Flags.Spell(option.Help);
        return flag;
    }

    private static string[] Texts(ParseResult parsed, Flag flag) => flag switch
    {
        Option<bool> on when parsed.GetValue(on) => [""],
        Option<string[]> many => parsed.GetValue(many) ?? [],
        Option<string> one when parsed.GetValue(one) is { } text => [text],
        _ => [],
    };
}
