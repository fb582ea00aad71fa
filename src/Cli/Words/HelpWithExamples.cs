using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Kernels.Cli.Words;

/// <summary>The usual help, followed by the command's examples.</summary>
internal sealed class HelpWithExamples(HelpAction usualHelp, string rootExamples) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public static void Install(Command root, string examples)
    {
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!, examples);
    }

    public override int Invoke(ParseResult parseResult)
    {
        usualHelp.Invoke(parseResult);
        var output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        output.WriteLine((parseResult.CommandResult.Command as CommandLine)?.Examples ?? rootExamples);
        return ExitCode.Done;
    }
}
