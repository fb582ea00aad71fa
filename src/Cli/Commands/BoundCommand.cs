using Kernels.Cli.Requests;
using Kernels.Cli.Tables;

namespace Kernels.Cli.Commands;

internal sealed class BoundCommand(Terminal terminal)
    : Subcommand(Takers.Bound, "Prove bounds on the smeared spectral function at each centre", terminal)
{
    // A value of `at` picks the row of a coefficient file whose x is the same to nine digits.
    private const double SameCenter = 1e-9;

    public override string Examples => """
          Samples of a periodic correlator, a row for each configuration:
            kernels bound pion.txt --period 64 --times 2:32 --target gaussian --width 0.1 --at 0.4,0.7,1.0
          A mean correlator with its covariance, and a kernel of your own:
            kernels bound mean.csv --covariance mean.cov --support 0.27:inf --target 'w^2/(1+exp((w-x)/0.1))' --at 0.9,1.2
          A band of Cauchy-smeared values, with a result file that anyone can check:
            kernels bound band.csv --target gaussian --width 1 --at 0:5:51 --output result.json
            kernels verify result.json
          Staggered quarks, and a fermion at finite temperature with its sum rule:
            kernels bound ds.txt --period 64 --times 2:32 --oscillating -1 --target gaussian --width 0.2 --at 1.2
            kernels bound green.csv --thermal fermion --period 10 --assume 'rho[1] = 1' --target gaussian --width 0.5 --at -3:3:25
          An element of ρ from a whole correlator matrix:
            kernels bound matrix.npy --matrix --axes sample,time,row,column --element 0,1 --interval single --target gaussian --width 0.2 --at 0.7
          The long-distance window of the muon's g − 2, summed to infinite time:
            kernels bound vector.txt --period 64 --inverse-spacing 2 --support 0.28:inf --observable amu-ld
          A mean energy as a ratio, and a study file with several data sets:
            kernels bound pion.txt --period 64 --quantity 'rho[w*window(0,0.6)] / rho[window(0,0.6)]'
            kernels bound study.toml --quantity 'V - A' --interval single
          The exact map from the best of the band's widths, and HLT with its estimate and proved bias:
            kernels bound band.csv --target gaussian --width 1 --at 0:5:51 --method rk
            kernels bound mean.csv --covariance mean.cov --target gaussian --width 0.3 --at 0.77 --method hlt --tune symmetric

        Kernel text:
          Numbers, w, x, pi, + - * / ^, exp log sqrt erf erfc sin cos atan sinh cosh tanh abs min max, and
          gaussian(c,s) cauchy(c,e) pv(c,e) cauchy_like(c,e,t0) laplace(t) laplace(t,T) fermion(t,T) boson(t,T)
          window(a,b) logistic_window(a,b,s) erf_window(a,b,s)
          smear_gaussian(K,s) smear_cauchy(K,e) hvp(m) delta_alpha(Q)
        """;

    public override int Run(Request flags)
    {
        // A study is read first, since it holds options. Any other file is read only once the options are known to be sound.
        var study = StudyFile.IsAmong(flags.Arguments) ? Read(flags) : null;
        var request = study?.AsRead!.Study!.Under(flags) ?? flags;
        var quantity = Requested.Quantity(request, study);
        var givenFile = request[Option.Coefficients];
        var at = givenFile is null || request.Has(Option.At) ? Targets.At(request, quantity, Terminal) : null;
        var output = new Output(request, Option.Format, Terminal);
        var options = new ScanOptions { Method = Methods.One(request), EveryTrial = request.Has(Option.Trials), Threads = request[Option.Threads]?.Count() };
        if (options.EveryTrial && (!options.Method.IsLinear || output.Format is "band" or Output.Latex))
        {
            throw new InputException($"{Option.Trials} needs a linear {Option.Method}, and a table, csv or json. For sip over input widths, use kernels compare.");
        }

        var onward = Chains.Onward(request);
        var data = study ?? Read(request);
        if (study is null)
        {
            Targets.RequireSuitable(request, data);
        }

        Terminal.Warn(Requested.Doubts(quantity, data));
        var given = givenFile is null ? null : CoefficientFile.Read(givenFile.Text, data.Inputs.Count, data.Origin!.Times);
        if (given?.Warning is { } doubt)
        {
            Terminal.Warn(doubt);
        }

        if (given is not null && data.SingleConfidence is not null)
        {
            Terminal.Warn($"single intervals hold only if the weights in {given.Source.Name} were chosen without these samples.");
        }

        var centers = at ?? [.. given!.At];
        options = options with { Method = given is null ? options.Method : Method.Coefficients(RowsAt(centers, at is null, given)) };
        SourceFile[] inputs = [.. data.Origin!.Sources, .. given is null ? [] : new[] { given.Source }];
        if (onward is not null)
        {
            ChainReport.Write(Terminal.Error, data, onward, options.Method);
        }

        var hasErrors = Uncertainty.Of(data.AsRead!).Length > 0;
        if (hasErrors)
        {
            request.Refuse($"this needs {Option.InverseSpacing} and {Option.Scale} without errors.", Option.Trials, Option.Coefficients);
        }

        // A sum over the times of one data set holds its spacing.
        Quantity On(ReadOptions moved) => study is null && moved.InverseSpacing is { } unit
            ? Requested.Quantity(request with { Values = [.. request.Values, Option.InverseSpacing.Is(unit)] }, null)
            : quantity;
        return Report(output, data, inputs, quantity, centers, options, hasErrors ? On : null);
    }

    private int Report(Output output, SpectralData data, SourceFile[] inputs, Quantity quantity, double[] centers, ScanOptions options, Func<ReadOptions, Quantity>? onMoved)
    {
        var (format, deliver, plot) = (output.Format, output.Delivery(inputs), output.Plot(inputs));
        var doubts = new ScanDoubts(isTable: format == Output.Table);
        using var job = new LongJob(Terminal);
        Outcome<Scan> Whole() => data.Solve(quantity, centers, options, job, job.Cancellation);
        Outcome<Scan> InParts(Action<int, Scan> write) =>
            data.Solve(quantity, centers, options with { Parts = write + ((_, part) => doubts.Note(part)) }, job, job.Cancellation);

        // A plot, a host and an error budget use the rows afterwards.
        var isInParts = format == "csv" && centers.Length >= LongCsv.FewestRows && plot is null && Terminal.Host is null && onMoved is null;
        var outcome = job.Run("Bounding", Math.Max(centers.Length, 1), () =>
            isInParts ? LongCsv.Write(output.Destination(inputs), InParts, job.Cancellation) : Whole());
        if (!outcome.Succeeded)
        {
            // The search for advice cannot be cancelled, so Ctrl-C goes back to ending the process.
            job.Dispose();
            return Explain(outcome.Error, data);
        }

        // The outcome holds the rows that were not handed over in parts: all or none.
        doubts.Note(outcome.Value);
        doubts.Tell(Terminal);
        var budget = onMoved is null ? null : outcome.Value.Propagate((moved, stated) =>
            job.Run("Propagating errors", Math.Max(centers.Length, 1), () => moved.Solve(onMoved(stated), centers, options, job, job.Cancellation)));
        Terminal.Warn(budget?.Warnings ?? []);
        if (!isInParts)
        {
            deliver(ScanReport.Of(outcome.Value, Terminal, job.Cancellation, budget: budget));
        }

        if (budget is not null && format is "json" or "band")
        {
            Terminal.Error.WriteLine("This file holds the limits at the central spacing and scale. Their errors are in the table, in csv and in latex.");
        }

        if (format is "csv" or "band" || output.IsKeptOnly)
        {
            Assumptions.WriteBeside(Terminal.Error, data, quantity);
        }

        if (format == "band")
        {
            SayWhatABandLeavesOut(data);
        }

        // Nor can drawing be cancelled.
        job.Dispose();
        plot?.Draw(outcome.Value, options.EveryTrial);
        return ExitCode.Done;
    }

    private static IEnumerable<IReadOnlyList<double>> RowsAt(double[] centers, bool takeAll, CoefficientFile given)
    {
        var places = given.At.ToList();
        return takeAll ? given.Rows : centers.Select(x => places.FindIndex(place => Math.Abs(place - x) <= SameCenter * Math.Abs(x)) is >= 0 and var row
            ? given.Rows[row]
            : throw new InputException($"{given.Source.Name} has no row for x = {Display.Exact(x)}. Leave out {Option.At} to take the file's own values."));
    }

    private void SayWhatABandLeavesOut(SpectralData data)
    {
        if (Assumptions.SupportOption(data) is { } option)
        {
            Terminal.Error.WriteLine($"A band file does not hold the support. Give {option} again when you read it.");
        }

        if (data.Origin!.Chi2Origin is { } why)
        {
            Terminal.Error.WriteLine($"The band, and every bound from it, holds where the χ² limit does ({why}).");
        }
    }

    private int Explain(BoundsError error, SpectralData data)
    {
        if (error is not BoundsError.NoFit { Conflict: var conflict })
        {
            return Terminal.Fail(ExitCode.BadInput, error.Message);
        }

        var details = data.Check().Succeeded
            ? $"The data miss by no more than rounding, which kernels check lets pass.\n{ConflictReport.Evidence(data, conflict)}"
            : data.Assumptions.Count > 0 ? ConflictReport.Evidence(data, conflict)
            : "kernels check gives the details.";
        return Terminal.Fail(ExitCode.NoFit, $"{ConflictReport.Message(data, conflict)}\n{details}");
    }
}
