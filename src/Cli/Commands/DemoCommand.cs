using System.CommandLine;
using Kernels.Cli.Options;

namespace Kernels.Cli.Commands;

internal sealed class DemoCommand : Subcommand
{
    private readonly OutputOptions outputOptions;
    private readonly PlotOption plotOption;

    public DemoCommand(Terminal terminal)
        : base("demo", "Bound a built-in example, beside its known answer", terminal)
    {
        outputOptions = new(this, ScanReport.Formats);
        plotOption = new(this, outputOptions);
    }

    public override string Examples => """
          kernels demo
          kernels demo --output result.json
          kernels demo --plot demo.html
        """;

    protected override int Run(ParseResult parsed)
    {
        var format = outputOptions.Format(parsed);
        var data = DemoExample.Measure();
        var deliver = outputOptions.Destination(parsed, [], Terminal);
        var plot = plotOption.Destination(parsed, [], "Bounds from the built-in example");
        var scan = data.Scan(DemoExample.Target, DemoExample.Centers).Value;
        outputOptions.Offer(Terminal, [], (stream, other) => ScanReport.Write(stream, scan, other, CancellationToken.None, DemoExample.Truth));
        deliver(stream => ScanReport.Write(stream, scan, format, CancellationToken.None, DemoExample.Truth));
        plot?.Draw(data.Scan(DemoExample.Target, DemoExample.PlottedCenters).Value, DemoExample.Truth);
        return ExitCode.Done;
    }
}
