using Kernels.Cli.Requests;
using Kernels.Cli.Tables;

namespace Kernels.Cli.Commands;

internal sealed class CheckCommand(Terminal terminal)
    : Subcommand(Takers.Check, "Say what was read, and whether a non-negative spectrum fits it", terminal)
{
    public override string Examples => """
          Does a spectrum fit these times?
            kernels check pion.txt --period 64 --times 1:32
          Do bands with different smearings agree? Keep the evidence, and check it again:
            kernels check cauchy.csv gaussian.csv --output evidence.json
            kernels verify evidence.json
        """;

    public override int Run(Request request)
    {
        var output = new Output(request, Option.CheckFormat, Terminal);
        var data = Read(request);
        var deliver = output.Delivery(data.Origin!.Sources);
        void Deliver(Action<Stream> table, Action<Stream> json) => deliver(new((stream, format) => (format == Output.Table ? table : json)(stream)));

        var outcome = data.Check();
        if (outcome.Succeeded)
        {
            Terminal.Warn(outcome.Value.Warnings);
            Deliver(stream => WriteFit(stream, data, outcome.Value, request.Has(Option.BestFit)), outcome.Value.Write);
            return ExitCode.Done;
        }

        if (outcome.Error is not BoundsError.NoFit { Conflict: var conflict })
        {
            return Terminal.Fail(ExitCode.BadInput, outcome.Error.Message);
        }

        Deliver(stream => ConflictReport.Write(stream, data, conflict), conflict.Write);
        return Terminal.Fail(ExitCode.NoFit, ConflictReport.Message(data, conflict));
    }

    private static void WriteFit(Stream stream, SpectralData data, Fit fit, bool listsAtoms)
    {
        using var text = Terminal.TextOn(stream);
        Summary.Of(data, fit.BestChi2).Write(text);
        text.WriteLine(fit);
        if (listsAtoms)
        {
            BestFitTable.Write(text, data, fit);
        }
    }
}
