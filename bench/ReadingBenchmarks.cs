using System.Globalization;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using PureHDF;
using Spectral.Kernels.Files;

namespace Spectral.Kernels.Bench;

/// <summary>
/// From a file of 128 times to an ellipsoid. Linear reading shows as ratios of ten, in time and in memory.
/// </summary>
[MemoryDiagnoser(displayGenColumns: false)]
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByParams)]
public class ReadingBenchmarks
{
    private const int Times = 128;

    private DirectoryInfo? folder;
    private string path = "";
    private int samplesWritten;
    private double leastSeconds = double.PositiveInfinity;

    [Params("rows", "gzipped rows", "time rows", "NumPy", "HDF5", "pyerrors")]
    public string Format { get; set; } = "";

    [GlobalSetup(Target = nameof(TenThousand))]
    public void WriteTenThousand() => Write(10_000);

    [GlobalSetup(Target = nameof(HundredThousand))]
    public void WriteHundredThousand() => Write(100_000);

    [GlobalCleanup]
    public void Finish()
    {
        folder?.Delete(recursive: true);
        Console.WriteLine($"// Least processor time: {Format}, {samplesWritten} samples, {leastSeconds:F3} s");
    }

    [Benchmark(Baseline = true)]
    public DataSet TenThousand() => Read();

    [Benchmark]
    public DataSet HundredThousand() => Read();

    private static void WriteText(Stream stream, IEnumerable<string> lines)
    {
        using var writer = new StreamWriter(stream);
        foreach (var line in lines)
        {
            writer.WriteLine(line);
        }
    }

    private static void WriteNumpy(string path, double[,] samples)
    {
        var header =
            $"{{'descr': '<f8', 'fortran_order': False, 'shape': ({samples.GetLength(0)}, {Times}), }}".PadRight(117)
            + "\n";
        using var file = File.Create(path);
        file.Write([0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header)]);
        file.Write(MemoryMarshal.AsBytes(MemoryMarshal.CreateSpan(ref samples[0, 0], samples.Length)));
    }

    // Other work on the machine distorts the clock far more than the processor time, so that is kept too.
    private DataSet Read()
    {
        var before = Environment.CpuUsage.TotalTime;
        var set = DataReader.Read([path], new());
        leastSeconds = Math.Min(leastSeconds, (Environment.CpuUsage.TotalTime - before).TotalSeconds);
        return set;
    }

    private void Write(int count)
    {
        samplesWritten = count;
        folder = Directory.CreateTempSubdirectory("kernels-bench-");
        path = Path.Combine(folder.FullName, "samples");
        var samples = MockEnsemble.Draw(new Random(1), count, Times);
        var rows = Enumerable
            .Range(0, count)
            .Select(k =>
                Enumerable.Range(0, Times).Select(t => samples[k, t].ToString("E9", CultureInfo.InvariantCulture))
            );
        switch (Format)
        {
            case "rows":
                WriteText(File.Create(path), rows.Select(row => string.Join(' ', row)));
                break;
            case "gzipped rows":
                WriteText(
                    new GZipStream(File.Create(path), CompressionLevel.Fastest),
                    rows.Select(row => string.Join(' ', row))
                );
                break;
            case "time rows":
                WriteText(File.Create(path), rows.SelectMany(row => row.Select((value, t) => $"{t} {value}")));
                break;
            case "NumPy":
                WriteNumpy(path, samples);
                break;
            case "HDF5":
                new H5File { ["samples"] = samples }.Write(path);
                break;
            default:
                var start = $$"""
                    {"obsdata": [{"type": "List", "layout": "{{Times}}", "value": [{{string.Join(
                        ',',
                        new int[Times]
                    )}}],
                    "data": [{"replica": [{"deltas": [
                    """;
                var deltas = rows.Select((row, k) => $"{(k > 0 ? "," : "")}[{k},{string.Join(',', row)}]");
                WriteText(File.Create(path), deltas.Prepend(start).Append("]}]}]}]}"));
                break;
        }
    }
}
