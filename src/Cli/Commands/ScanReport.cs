using Kernels.Cli.Options;
using Kernels.Cli.Tables;

namespace Kernels.Cli.Commands;

/// <summary>Writes a scan in the format that was asked for.</summary>
internal static class ScanReport
{
    public static string[] Formats => [OutputOptions.TableFormat, "csv", "json", "band"];

    public static void Write(Stream stream, Scan scan, string format, CancellationToken cancellation, KnownSpectrum? truth = null)
    {
        if (format == OutputOptions.TableFormat)
        {
            using var text = Terminal.TextOn(stream);
            BoundTable.Write(text, scan, truth, cancellation);
        }
        else
        {
            scan.Write(stream, Enum.Parse<ResultFormat>(format, ignoreCase: true), cancellation);
        }
    }
}
