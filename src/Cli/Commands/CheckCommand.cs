using System.CommandLine;
using Kernels.Cli.Options;
using Kernels.Cli.Tables;

namespace Kernels.Cli.Commands;

internal sealed class CheckCommand : Subcommand
{
    private readonly DataOptions dataOptions;
    private readonly OutputOptions outputOptions;

    public CheckCommand(Terminal terminal)
        : base("check", "Say what was read, and whether a non-negative spectrum fits it", terminal)
    {
        dataOptions = new(this);
        outputOptions = new(this, OutputOptions.TableFormat, "json");
    }

    public override string Examples => """
          Does a spectrum fit these times?
            kernels check pion.txt --period 64 --times 1:32
          Do bands with different smearings agree? Keep the evidence, and check it again:
            kernels check cauchy.csv gaussian.csv --output evidence.json
            kernels verify evidence.json
        """;

    protected override int Run(ParseResult parsed)
    {
        var format = outputOptions.Format(parsed);
        var data = dataOptions.Read(parsed, Terminal);
        var deliver = outputOptions.Destination(parsed, data.Origin!.Sources, Terminal);
        void Deliver(Action<Stream> table, Action<Stream> json)
        {
            Action<Stream> Writer(string name) => name == OutputOptions.TableFormat ? table : json;
            outputOptions.Offer(Terminal, data.Origin!.Sources, (stream, other) => Writer(other)(stream));
            deliver(Writer(format));
        }

        var outcome = data.Check();
        if (outcome.Succeeded)
        {
            foreach (var warning in outcome.Value.Warnings)
            {
                Terminal.Warn(warning);
            }

            Deliver(stream => WriteFit(stream, data, outcome.Value), outcome.Value.Write);
            return ExitCode.Done;
        }

        if (outcome.Error is not BoundsError.NoFit { Conflict: var conflict })
        {
            return Terminal.Fail(ExitCode.BadInput, outcome.Error.Message);
        }

        Deliver(stream => ConflictReport.Write(stream, data, conflict), conflict.Write);
        return Terminal.Fail(ExitCode.NoFit, ConflictReport.Message(data, conflict));
    }

    private static void WriteFit(Stream stream, SpectralData data, Fit fit)
    {
        using var text = Terminal.TextOn(stream);
        Summary.Of(data, fit.BestChi2).Write(text);
        text.WriteLine(fit);
    }
}
