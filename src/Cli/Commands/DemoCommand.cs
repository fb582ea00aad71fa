using Kernels.Cli.Requests;

namespace Kernels.Cli.Commands;

internal sealed class DemoCommand(Terminal terminal)
    : Subcommand(Takers.Demo, "Bound a built-in example, beside its known answer", terminal)
{
    public override string Examples => """
          kernels demo
          kernels demo --output result.json
          kernels demo --plot demo.html
        """;

    public override int Run(Request request)
    {
        var output = new Output(request, Option.Format, Terminal);
        var (deliver, plot) = (output.Delivery([]), output.Plot([], "Bounds from the built-in example"));
        var data = DemoExample.Measure();
        deliver(ScanReport.Of(data.Solve(DemoExample.Target, DemoExample.Centers).Value, Terminal, CancellationToken.None, DemoExample.Truth));
        plot?.Draw(data.Solve(DemoExample.Target, DemoExample.PlottedCenters).Value, DemoExample.Truth);
        return ExitCode.Done;
    }
}
