using Kernels.Cli.Requests;
using Kernels.Cli.Tables;

namespace Kernels.Cli.Commands;

/// <summary>A scan in each of its formats.</summary>
internal static class ScanReport
{
    // The covariance of this many rows' ends takes 128 MB.
    private const int MostCovarianceRows = 2000;

    public static Answer Of(Scan scan, Terminal terminal, CancellationToken cancellation, KnownSpectrum? truth = null)
    {
        // A host may write the answer long after its job was cancelled.
        var stop = terminal.Host is null ? cancellation : CancellationToken.None;
        void Write(Stream stream, string format)
        {
            if (format == Output.Table)
            {
                using var text = Terminal.TextOn(stream, terminal.Spelling);
                BoundTable.Write(text, scan, truth, stop);
            }
            else
            {
                scan.Write(stream, Enum.Parse<ResultFormat>(format, ignoreCase: true), stop);
            }
        }

        return new(Write, scan.Table) { Matrix = name => scan.Count <= MostCovarianceRows ? Matrix(scan, name) : null };
    }

    private static double[,]? Matrix(Scan scan, string name) => name switch
    {
        "end_covariance" => scan.EndCovariance(),
        "estimate_covariance" when HasOneEstimate(scan) => scan.UpperCovariance(),
        _ => null,
    };

    private static bool HasOneEstimate(Scan scan) =>
        scan is { LowerMap: { } lower, UpperMap: { } upper } && lower.Rows.Zip(upper.Rows).All(pair => pair.First.SequenceEqual(pair.Second));
}
