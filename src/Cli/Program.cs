using System.CommandLine;
using System.CommandLine.Help;
using Kernels.Cli.Commands;

namespace Kernels.Cli;

/// <summary>Chooses the command, and turns whatever stops it into a message and an exit code.</summary>
internal static class Program
{
    private const string Examples = """
          kernels demo
          kernels bound pion.txt --period 64 --times 2:32 --target gaussian --width 0.1 --at 0.3:1.5:25
          kernels bound --help

        Exit codes:
          0 done, 1 verify rejects the file, 2 bad input or options, 3 no non-negative spectrum fits the data
        """;

    public static int Run(string[] args, Terminal terminal) => Guard(terminal, () => Dispatch(Commands(terminal), args, terminal));

    public static int Guard(Terminal terminal, Func<int> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            return terminal.Fail(ExitCode.BadInput, error.Message);
        }
        catch (ArgumentException error)
        {
            return terminal.Fail(ExitCode.BadInput, WithoutParameterName(error));
        }
        catch (OperationCanceledException)
        {
            return terminal.Fail(ExitCode.Interrupted, "Stopped. No file was changed.");
        }
        catch (LostReaderException)
        {
            return ExitCode.Done;
        }
        catch (OutOfMemoryException)
        {
            return terminal.Fail(ExitCode.BadInput, "There is not enough memory. Split --at over several runs, or use fewer inputs.");
        }
        catch (Exception error)
        {
            var cause = error.GetBaseException();
            return terminal.Fail(
                ExitCode.Fault,
                $"A fault in kernels itself: {cause.Message} ({cause.StackTrace?.Split('\n')[0].Trim()}).\n"
                + "Please report it, with the command and the data.");
        }
    }

    // A RootCommand would take its name and version from the process, which may be another program's.
    public static Command Commands(Terminal terminal) => new("kernels", "Proved bounds on smeared spectral functions, from lattice data.")
    {
        new HelpOption(), new VersionOption { Action = new VersionAction() },
        new BoundCommand(terminal), new CheckCommand(terminal), new VerifyCommand(terminal),
        new ExplainCommand(terminal), new MapCommand(terminal), new CompareCommand(terminal), new DemoCommand(terminal),
    };

    public static int Dispatch(Command root, string[] args, Terminal terminal)
    {
        HelpWithExamples.Install(root, Examples);

        // Values such as -1,0.5 are not bundles of letters, and a name may start with @.
        var parsed = root.Parse(
            args.Length == 0 ? ["--help"] : args, new() { EnablePosixBundling = false, ResponseFileTokenReplacer = null });
        UsageErrors.ThrowIfAny(parsed);

        using var output = Terminal.TextOn(terminal.Output);
        return parsed.Invoke(new() { Output = output, Error = terminal.Error, EnableDefaultExceptionHandler = false });
    }

    private static int Main(string[] args) => Run(args, Terminal.OfProcess());

    private static string WithoutParameterName(ArgumentException error) =>
        error.Message.Replace($" (Parameter '{error.ParamName}')", "", StringComparison.Ordinal);
}
