using System.CommandLine;
using Kernels.Cli.Options;
using Kernels.Cli.Tables;

namespace Kernels.Cli.Commands;

internal sealed class CompareCommand : Subcommand
{
    private readonly TargetOptions targetOptions;
    private readonly DataOptions dataOptions;
    private readonly MethodOptions methodOptions;
    private readonly OutputOptions outputOptions;
    private readonly PlotOption plotOption;
    private readonly TextOption threads;
    private readonly Option<bool> eachWidth = new("--each-width") { Description = "Make each width of a band a route of its own" };

    public CompareCommand(Terminal terminal)
        : base("compare", "Bound the target by several methods or from each input width, and mark the narrowest", terminal)
    {
        targetOptions = new(this);
        dataOptions = new(this);
        methodOptions = new(this, "A,B,C", "Default: all that suit");
        Options.Add(eachWidth);
        outputOptions = new(this, OutputOptions.TableFormat, "csv");
        plotOption = new(this, outputOptions);
        threads = AddThreads();
    }

    public override string Examples => """
          Every method that suits a correlator:
            kernels compare mean.csv --covariance mean.cov --target gaussian --width 0.3 --at 0.5,0.77
          The best input width, for RK and for SIP:
            kernels compare band.csv --target gaussian --width 1 --at 2.5 --method rk,sip --each-width
        """;

    protected override int Run(ParseResult parsed)
    {
        var target = targetOptions.Target(parsed);
        var at = targetOptions.At(parsed, target, Terminal);
        var format = outputOptions.Format(parsed);
        var methods = methodOptions.Several(parsed);
        var options = new ScanOptions { Threads = threads.In(parsed)?.Count() };
        var data = dataOptions.Read(parsed, Terminal);
        TargetOptions.WarnOfUnits(target, data, Terminal);
        var deliver = outputOptions.Destination(parsed, data.Origin!.Sources, Terminal);
        var plot = plotOption.Destination(parsed, data.Origin!.Sources);
        Route[] routes = [.. methods.SelectMany(method => parsed.GetValue(eachWidth) ? Route.OverWidths(data, method) : [new(method.Name, data, method)])];
        if (routes.Length == 0)
        {
            throw new InputException("--each-width needs a band of Cauchy or Gaussian smearings.");
        }

        using var job = new LongJob(Terminal);
        var outcome = job.Run("Comparing", routes.Length * Math.Max(at.Length, 1), () => Route.Compare(routes, target, at, options, job, job.Cancellation));
        if (!outcome.Succeeded)
        {
            return outcome.Error is BoundsError.NoFit
                ? Terminal.Fail(ExitCode.NoFit, $"{outcome.Error.Message}\nkernels check gives the details.")
                : Terminal.Fail(ExitCode.BadInput, outcome.Error.Message);
        }

        foreach (var warning in outcome.Value.Scans.SelectMany(found => found.Scan.Warnings).Distinct())
        {
            Terminal.Warn(warning);
        }

        var table = new ComparisonTable(outcome.Value, data);
        Action<Stream> Writer(string name) => name == OutputOptions.TableFormat ? table.Write : table.WriteCsv;
        outputOptions.Offer(Terminal, data.Origin!.Sources, (stream, other) => Writer(other)(stream));
        deliver(Writer(format));
        if (format != OutputOptions.TableFormat)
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
