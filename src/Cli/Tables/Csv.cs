using Spectral.Kernels.Files.Results;

namespace Kernels.Cli.Tables;

/// <summary>Writes columns with every digit.</summary>
internal static class Csv
{
    public static void WriteCsv(this NumberTable table, Stream stream) => CsvResultWriter.Write(stream, table, Display.Exact, CancellationToken.None);
}
