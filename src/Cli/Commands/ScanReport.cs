using Kernels.Cli.Requests;
using Kernels.Cli.Tables;
using Spectral.Kernels.Files.Results;

namespace Kernels.Cli.Commands;

/// <summary>A scan in each of its formats.</summary>
internal static class ScanReport
{
    // The covariance of this many rows' ends takes 128 MB.
    private const int MostCovarianceRows = 2000;

    public static Answer Of(Scan scan, Terminal terminal, CancellationToken cancellation, KnownSpectrum? truth = null, ErrorBudget? budget = null)
    {
        // A host may write the answer long after its job was cancelled.
        var stop = terminal.Host is null ? cancellation : CancellationToken.None;
        var table = scan.Table with { Columns = [.. scan.Table.Columns, .. budget?.Columns ?? []] };
        void Write(Stream stream, string format)
        {
            switch (format)
            {
                case Output.Table:
                    Say(stream, text => BoundTable.Write(text, scan, truth, budget, stop));
                    break;
                case Output.Latex:
                    Say(stream, text => LatexTable.Write(text, scan, budget));
                    break;
                case "csv":
                    CsvResultWriter.Write(stream, table, MachineText.Number, stop);
                    break;
                default:
                    scan.Write(stream, Enum.Parse<ResultFormat>(format, ignoreCase: true), stop);
                    break;
            }
        }

        void Say(Stream stream, Action<TextWriter> write)
        {
            using var text = Terminal.TextOn(stream, terminal.Spelling);
            write(text);
        }

        return new(Write, table) { Array = name => Array(scan, budget, name), Fact = name => Fact(scan, budget, name) };
    }

    /// <summary>What a caller needs to label a figure.</summary>
    public static string? Fact(Scan scan, string name) => name switch
    {
        "quantity" => scan.Quantity.Formula,
        "kind" => !scan.Quantity.IsTarget ? "quantity" : scan.Sum is null ? "kernel" : "sum",
        "level" => Assumptions.Level(scan.Data),
        "unit" => scan.Data.AsRead?.Parts[0] is { Options: { InverseSpacing: null, Thermal: null }, Times: [_, ..] times } && times.All(double.IsInteger) ? "lattice units" : null,
        _ => null,
    };

    /// <summary>The estimate of a linear method, where both ends have the same.</summary>
    public static double Estimate(Bound row) => row.LowerBudget?.Estimate is { } estimate && estimate == row.UpperBudget!.Estimate ? estimate : double.NaN;

    private static string? Fact(Scan scan, ErrorBudget? budget, string name) => name switch
    {
        "errors" => string.Join('\n', budget?.Sources.Select(source => $"{source.Option.Name}\t{source.Label}\t{Display.Exact(source.Moves[0].Value)}\t{Display.Exact(source.Moves[0].Error)}\t{string.Join(',', source.Moves.Select(move => move.Set))}") ?? []),
        _ => Fact(scan, name),
    };

    private static IEnumerable<double>? Array(Scan scan, ErrorBudget? budget, string name) => name switch
    {
        "end_covariance" when scan.Count <= MostCovarianceRows => scan.EndCovariance()?.Cast<double>(),
        "estimate_covariance" when scan.Count <= MostCovarianceRows && HasOneEstimate(scan) => scan.UpperCovariance()?.Cast<double>(),
        "estimates" => scan.Select(Estimate),
        _ => scan.Estimators(budget)?.Named(name),
    };

    private static bool HasOneEstimate(Scan scan) =>
        scan is { LowerMap: { } lower, UpperMap: { } upper } && lower.Rows.Zip(upper.Rows).All(pair => pair.First.SequenceEqual(pair.Second));
}
