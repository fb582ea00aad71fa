using System.CommandLine;
using Kernels.Cli.Commands;
using Kernels.Cli.Options;
using Kernels.Cli.Tables;

namespace Kernels.Native;

/// <summary>Reads data and solves nothing, for a program that will ask several things of them.</summary>
internal sealed class ReadCommand : Subcommand
{
    private readonly DataOptions dataOptions;

    public ReadCommand(Terminal terminal)
        : base("read", "Read data for later jobs, and say what was understood", terminal) => dataOptions = new(this);

    public override string Examples => "  read pion.txt --period 64 --times 2:32";

    protected override int Run(ParseResult parsed)
    {
        var data = dataOptions.Read(parsed, Terminal);
        using var text = Terminal.TextOn(Terminal.Output);
        Summary.Of(data, null).Write(text);
        return ExitCode.Done;
    }
}
