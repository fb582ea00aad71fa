using Kernels.Cli.Requests;
using Kernels.Cli.Tables;

namespace Kernels.Cli.Commands;

internal sealed class CompareCommand(Terminal terminal)
    : Subcommand(Takers.Compare, "Bound the target by several methods or from each input width, and mark the narrowest", terminal)
{
    public override string Examples => """
          Every method that suits a correlator:
            kernels compare mean.csv --covariance mean.cov --target gaussian --width 0.3 --at 0.5,0.77
          The best input width, for RK and for SIP:
            kernels compare band.csv --target gaussian --width 1 --at 2.5 --method rk,sip --each-width
        """;

    public override int Run(Request request)
    {
        request.Refuse("only kernels bound takes a whole matrix.", Option.Matrix);
        if (StudyFile.IsAmong(request.Arguments))
        {
            throw new InputException($"{request.Arguments[0]}: compare takes one data set. A study goes with kernels bound and kernels check.");
        }

        var target = Requested.Target(request);
        var at = Targets.At(request, target, Terminal);
        var output = new Output(request, Option.CompareFormat, Terminal);
        var methods = Methods.Several(request);
        var options = new ScanOptions { Threads = request[Option.Threads]?.Count() };
        var data = Read(request);
        Terminal.Warn(Requested.Doubts(target, data));
        var (deliver, plot) = (output.Delivery(data.Origin!.Sources), output.Plot(data.Origin!.Sources));
        Route[] routes = [.. methods.SelectMany(method => request.Has(Option.EachWidth) ? Route.OverWidths(data, method) : [new(method.Name, data, method)])];
        if (routes.Length == 0)
        {
            throw new InputException($"{Option.EachWidth} needs a band of Cauchy or Gaussian smearings.");
        }

        using var job = new LongJob(Terminal);
        var outcome = job.Run("Comparing", routes.Length * Math.Max(at.Length, 1), () => Route.Compare(routes, target, at, options, job, job.Cancellation));
        if (!outcome.Succeeded)
        {
            return outcome.Error is BoundsError.NoFit
                ? Terminal.Fail(ExitCode.NoFit, $"{outcome.Error.Message}\nkernels check gives the details.")
                : Terminal.Fail(ExitCode.BadInput, outcome.Error.Message);
        }

        Terminal.Warn(outcome.Value.Scans.SelectMany(found => found.Scan.Warnings).Distinct());
        deliver(new ComparisonTable(outcome.Value, data).Answer());
        if (output.Format != Output.Table || output.IsKeptOnly)
        {
            Assumptions.WriteBeside(Terminal.Error, data);
        }

        foreach (var (route, reason) in outcome.Value.Unsuited.DistinctBy(unsuited => unsuited.Route.Method.Name))
        {
            Terminal.Error.WriteLine($"Left out {route.Method}: {reason}");
        }

        job.Dispose();
        plot?.Draw(outcome.Value);
        return ExitCode.Done;
    }
}
