using System.CommandLine;
using Kernels.Cli.Options;
using Kernels.Cli.Tables;

namespace Kernels.Cli.Commands;

internal sealed class BoundCommand : Subcommand
{
    private readonly TargetOptions targetOptions;
    private readonly DataOptions dataOptions;
    private readonly OutputOptions outputOptions;
    private readonly TextOption method, threads;

    public BoundCommand(Terminal terminal)
        : base("bound", "Prove bounds on the smeared spectral function at each centre", terminal)
    {
        targetOptions = new(this);
        dataOptions = new(this);
        method = new(this, "--method", "sip", "The tightest bounds that positivity allows. Default: sip");
        outputOptions = new(this, ScanReport.Formats);
        threads = AddThreads();
    }

    public override string Examples => """
          Samples of a periodic correlator, a row for each configuration:
            kernels bound etas.data --period 64 --times 2:32 --target gaussian --width 0.1 --at 0.4162,0.7,1.0
          A mean correlator with its covariance, and a kernel of your own:
            kernels bound mean.csv --covariance mean.cov --support 0.27:inf --target 'w^2/(1+exp((w-x)/0.1))' --at 0.9,1.2
          A band of Cauchy-smeared values, with a result file that anyone can check:
            kernels bound band.csv --target gaussian --width 1 --at 0:5:51 --output result.json
            kernels verify result.json

        Kernel text:
          Numbers, w, x, pi, + - * / ^, exp log sqrt erf erfc tanh atan, and
          gaussian(c,s) cauchy(c,e) pv(c,e) cauchy_like(c,e,t0) laplace(t) laplace(t,T)
          window(a,b) logistic_window(a,b,s) erf_window(a,b,s)
          smear_gaussian(K,s) smear_cauchy(K,e) hvp(m) delta_alpha(Q)
        """;

    protected override int Run(ParseResult parsed)
    {
        var target = targetOptions.Target(parsed);
        var at = targetOptions.At(parsed, target, Terminal);
        var format = outputOptions.Format(parsed);
        method.In(parsed)?.OneOf("sip");
        var options = new ScanOptions { Threads = threads.In(parsed)?.Count() };
        var data = dataOptions.Read(parsed, Terminal);
        var deliver = outputOptions.Destination(parsed, data, Terminal);

        using var job = new LongJob(Terminal);
        var outcome = job.Run("Bounding", Math.Max(at.Length, 1), () => data.Scan(target, at, options, job, job.Cancellation));
        if (!outcome.Succeeded)
        {
            // The search for advice takes no token, so Ctrl-C must end the process again.
            job.Dispose();
            return Explain(outcome.Error, data);
        }

        if (format != OutputOptions.Table && outcome.Value.Count(row => !row.IsProved) is > 0 and var sampled)
        {
            Terminal.Warn($"{sampled} of {outcome.Value.Count} rows are sampled, not proved.");
        }

        deliver(stream => ScanReport.Write(stream, outcome.Value, format, job.Cancellation));
        return ExitCode.Done;
    }

    private int Explain(BoundsError error, SpectralData data) => error is BoundsError.NoFit { Conflict: var conflict }
        ? Terminal.Fail(ExitCode.NoFit, $"{ConflictReport.Message(data, conflict)}\nkernels check gives the details.")
        : Terminal.Fail(ExitCode.BadInput, error.Message);
}
