using System.Text;
using Kernels.Cli.Commands;

namespace Kernels.Native;

/// <summary>Lists every command's options, so that another language needs no list of its own.</summary>
internal sealed class OptionsCommand(Subcommand[] commands, Terminal terminal) : Subcommand(Takers.Options, "List the options of every command", terminal)
{
    public override string Examples => "  options";

    public override int Run(Request request)
    {
        var rows = commands.SelectMany(command => command.Options, (command, option) => (Command: command.Name, Option: option)).ToList();
        var table = new NumberTable(
            rows.Count,
            new("command", i => rows[i].Command),
            new("name", i => Terminal.Spelling.Write(rows[i].Option.Name, null).TrimEnd('=')),
            new("form", i => rows[i].Option.Form),
            new("repeats", i => rows[i].Option.Kind == ValueKind.Repeated ? "repeats" : ""),
            new("description", i => Terminal.Spelling.Spell(rows[i].Option.Help)),
            new("kind", i => rows[i].Option.Kind.ToString().ToLowerInvariant()));
        var lines = Enumerable.Range(0, table.Count).Select(i => string.Join('\t', table.Columns[..^1].Select(column => column.Cell(i))) + "\n");
        void Write(Stream stream, string format) => stream.Write(Encoding.UTF8.GetBytes(string.Concat(lines)));
        Terminal.Host!.Keep(new(Write, table), []);
        Write(Terminal.Output, "");
        return ExitCode.Done;
    }
}
