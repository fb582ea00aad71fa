using Kernels.Cli.Tables;
using static Kernels.Cli.Tables.Display;

namespace Kernels.Cli.Commands;

internal sealed class VerifyCommand(Terminal terminal)
    : Subcommand(Takers.Verify, "Prove every claim of a result file again, from that file alone and with no solver", terminal)
{
    private const int MostRejectionsShown = 20;

    public override (string Name, string Help)? Arguments => ("RESULT", "Result files, as bound or check writes with --format json.");

    public override string Examples => """
          kernels demo --output result.json
          kernels verify result.json
        """;

    public override int Run(Request request)
    {
        var paths = request.Arguments is { Count: > 0 } named && !named.Contains("")
            ? named
            : throw new InputException($"Name a result file. kernels bound writes one with {Option.Output.Is("result.json")}.");
        var mostThreads = request[Option.Threads]?.Count();
        return paths.Max(path => Verify(path, mostThreads, isOneOfMany: paths.Count > 1));
    }

    private int Verify(string path, int? mostThreads, bool isOneOfMany)
    {
        using var job = new LongJob(Terminal);
        var result = job.Run("Verifying", 1, () => Verifier.VerifyFile(path, mostThreads, job, job.Cancellation));
        if (!result.Holds)
        {
            return Reject(path, result.Rejections);
        }

        using var text = Terminal.TextOn(Terminal.Output);
        text.Write(isOneOfMany ? $"== {PrintableWriter.OneLine(path)}\n" : "");
        VerificationReport.Write(text, result);
        return result.LimitsCross ? ExitCode.NoFit : ExitCode.Done;
    }

    private int Reject(string path, IReadOnlyList<Rejection> rejections)
    {
        foreach (var rejection in rejections.Take(MostRejectionsShown))
        {
            Terminal.Error.WriteLine($"{path}: {rejection}");
        }

        var shown = rejections.Count > MostRejectionsShown ? $" The first {MostRejectionsShown} are above." : "";
        return Terminal.Fail(ExitCode.Rejected, $"Rejected: {Count(rejections.Count, "claim")} could not be shown.{shown}");
    }
}
