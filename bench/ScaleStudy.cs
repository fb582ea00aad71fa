using System.Diagnostics;
using System.Globalization;

namespace Spectral.Kernels.Bench;

/// <summary>Time and peak memory of whole scans as the problem grows. Each has a process of its own.</summary>
internal static class ScaleStudy
{
    private static readonly string[] Sizes =
    [
        "band 221 2000 1", "band 2210 2000 1", "band 20000 2000 1", "band 221 20000 1",
        "correlator 16 2000 1", "correlator 160 2000 1", "correlator 16 20000 1",
        "band 221 100000 1", "band 221 100000 2", "correlator 16 100000 1", "correlator 16 100000 2",
    ];

    public static void Run()
    {
        Console.WriteLine("| Data | Inputs | Centres | Threads | Seconds | CPU seconds | Collector seconds | Peak MB |");
        foreach (var size in Sizes)
        {
            using var child = Process.Start(Environment.ProcessPath!, $"scale {size}");
            child.WaitForExit();
        }
    }

    public static void RunOne(string kind, int inputs, int count, int threads)
    {
        var (data, target, centers) = Workloads.Of(kind, inputs, count);
        var clock = Stopwatch.StartNew();
        var scan = Bounds.scanWith(new ScanOptions { Threads = threads }, data, centers, target).ResultValue;
        var seconds = clock.Elapsed.TotalSeconds;
        if (!scan.Rows.All(row => row.Lower.IsProved && row.Upper.IsProved))
        {
            throw new InvalidOperationException("A bound was not proved, so the time means nothing.");
        }

        using var self = Process.GetCurrentProcess();
        Console.WriteLine(string.Create(
            CultureInfo.InvariantCulture,
            $"| {kind} | {inputs} | {count} | {threads} | {seconds:F2} | {self.TotalProcessorTime.TotalSeconds:F2} | {GC.GetTotalPauseDuration().TotalSeconds:F2} | {self.PeakWorkingSet64 >> 20} |"));
    }
}
