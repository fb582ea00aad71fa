using System.CommandLine;
using System.CommandLine.Invocation;

namespace Kernels.Cli.Words;

/// <summary>What --version does.</summary>
internal sealed class VersionAction : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        parseResult.InvocationConfiguration.Output.WriteLine(typeof(VersionAction).Assembly.GetName().Version!.ToString(3));
        return ExitCode.Done;
    }
}
