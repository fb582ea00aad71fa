using Kernels.Cli.Commands;
using Kernels.Cli.Words;

namespace Kernels.Cli;

/// <summary>Chooses the command, and turns whatever stops it into a message and an exit code.</summary>
internal static class Program
{
    public static int Run(string[] args, Terminal terminal) => Guard(terminal, () => CommandLine.Run(Subcommand.All(terminal), args, terminal));

    public static int Guard(Terminal terminal, Func<int> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (error is InputException or IOException)
        {
            return terminal.Fail(ExitCode.BadInput, (error as InputException)?.Unspelt ?? error.Message);
        }
        catch (ArgumentException error)
        {
            return terminal.Fail(ExitCode.BadInput, error.Reason());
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
            return terminal.Fail(ExitCode.BadInput, $"There is not enough memory. Split {Option.At} over several runs, or use fewer inputs.");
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

    private static int Main(string[] args) => Run(args, Terminal.OfProcess());
}
