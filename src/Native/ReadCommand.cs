using Kernels.Cli.Commands;
using Kernels.Cli.Tables;

namespace Kernels.Native;

/// <summary>Reads data and solves nothing, for a program that will ask several things of them.</summary>
internal sealed class ReadCommand(Terminal terminal) : Subcommand(Takers.Read, "Read data for later jobs, and say what was understood", terminal)
{
    public override string Examples => "  read pion.txt --period 64 --times 2:32";

    public override int Run(Request request)
    {
        var data = Read(request);
        using var text = Terminal.TextOn(Terminal.Output);
        Summary.Of(data, null).Write(text);
        return ExitCode.Done;
    }
}
