using Kernels.Cli.Requests;
using Kernels.Cli.Tables;
using static Kernels.Cli.Tables.Display;

namespace Kernels.Cli.Commands;

internal sealed class PlanCommand(Terminal terminal)
    : Subcommand(Takers.Plan, "Forecast the width that the data resolve, or the statistics that a width needs", terminal)
{
    private const double UsualPrecision = 0.1;

    private const string Caveat = """
        This is a forecast, not a bound: the median over mock data sets about spectra that fit. Two thirds lie from low to high.
        The further it reaches, the more it depends on the true spectrum. inf is out of reach.
        """;

    public override string Examples => """
          Which Gaussian width do these data resolve to 10% at each energy? And with four times the statistics?
            kernels plan pion.txt --period 64 --times 2:32 --target gaussian --at 0.4,0.7,1.0
            kernels plan pion.txt --period 64 --times 2:32 --target gaussian --at 0.4,0.7,1.0 --factor 4
          How many configurations does a width of 0.2 need for 5%?
            kernels plan pion.txt --period 64 --times 2:32 --target gaussian --width 0.2 --at 0.7 --precision 0.05
        """;

    public override int Run(Request request)
    {
        request.Refuse("a forecast draws its noise from the covariance, which a cut would change.", Option.SvdCut);
        request.Refuse("a forecast takes one correlator, not a whole matrix.", Option.Matrix);
        if (StudyFile.IsAmong(request.Arguments))
        {
            throw new InputException($"{request.Arguments[0]}: plan takes one data set. A study goes with kernels bound and kernels check.");
        }

        var smearing = request.Has(Option.Width) ? null : SmearingNamed(request[Option.Target]?.Text);
        var target = smearing?.Invoke(1) ?? Requested.Target(request);
        var at = Targets.At(request, target, Terminal) is { Length: > 0 } centers ? centers : [0];
        var (goal, factor) = (request[Option.Precision]?.Number() ?? UsualPrecision, request[Option.Factor]?.Number() ?? 1);
        var output = new Output(request, Option.CompareFormat, Terminal);
        var data = Read(request);
        var deliver = output.Delivery(data.Origin!.Sources);

        using var job = new LongJob(Terminal);
        (string Name, Outcome<IReadOnlyList<Forecast>> Outcome)[] found = smearing is null
            ? [("factor", data.ForecastStatistics(target, at, goal, job.Cancellation)), ("precision", data.ForecastPrecision(target, at, factor, job.Cancellation))]
            : [("width", data.ForecastWidth(smearing, at, goal, factor, job.Cancellation))];
        if (found.Select(one => one.Outcome.Error).FirstOrDefault(error => error is not null) is { } failure)
        {
            return failure is BoundsError.NoFit
                ? Terminal.Fail(ExitCode.NoFit, $"{failure.Message}\nkernels check gives the details.")
                : Terminal.Fail(ExitCode.BadInput, failure.Message);
        }

        // A mean with a covariance does not say how many samples it comes from.
        TableColumn[] samples = smearing is null && data.AsRead!.SampleCount is { } count
            ? [new("samples", row => Math.Ceiling(count * found[0].Outcome.Value[row].Median))]
            : [];
        var table = new NumberTable(at.Length, [new("at", row => at[row]), .. samples, .. found.SelectMany(one => Spread(one.Name, one.Outcome.Value))]);
        var summary = Summary.Of(data, null)
            .Add("Target", smearing is null ? target.ToString() : request[Option.Target]!.Text)
            .Add("Goal", $"a precision, half-width over middle, of {Exact(goal)}")
            .Add("Forecast", smearing is null
                ? $"the factor on the statistics that meets the goal, and the precision at a factor of {Exact(factor)}"
                : $"the least width that meets the goal, at a factor of {Exact(factor)} on the statistics");
        deliver(new((stream, format) => Write(stream, format, summary, table), table));
        if (output.Format != Output.Table || output.IsKeptOnly)
        {
            Terminal.Error.WriteLine(Caveat);
        }

        return ExitCode.Done;
    }

    private static Func<double, Kernel>? SmearingNamed(string? name) => name?.Trim().ToLowerInvariant() switch
    {
        "gaussian" => Smearing.Gaussian,
        "cauchy" => Smearing.Cauchy,
        _ => null,
    };

    private static TableColumn[] Spread(string name, IReadOnlyList<Forecast> rows) =>
        [new(name, row => rows[row].Median), new($"{name}_low", row => rows[row].Low), new($"{name}_high", row => rows[row].High)];

    private static void Write(Stream stream, string format, Summary summary, NumberTable table)
    {
        if (format != Output.Table)
        {
            table.WriteCsv(stream);
            return;
        }

        string[] Cells(int row) =>
            [Short((double)table.Columns[0].Cell(row)!), .. table.Columns.Skip(1).Select(column => Rough((double)column.Cell(row)!)), "forecast"];

        using var text = Terminal.TextOn(stream);
        summary.Write(text);
        string[] header = ["x", .. table.Columns.Skip(1).Select(column => column.Name.Split('_')[^1]), "status"];
        Columns.Write(text, [header, .. Enumerable.Range(0, table.Count).Select(Cells)]);
        text.WriteLine(Caveat);
    }
}
