using BenchmarkDotNet.Attributes;

namespace Spectral.Kernels.Bench;

/// <summary>
/// The sharpening example of Jay and Saccardi: 200 Cauchy inputs of width 2 to 200 targets of width 1. The time covers
/// the decomposition, the tuning of each target, and the proofs of both ends and their biases, on one thread.
/// </summary>
public class SharpeningBenchmarks
{
    private const int Count = 200;
    private const double InputWidth = 2;

    private static readonly double[] Targets = Evenly(-1, 6);

    private readonly Data band = ToyBand();

    [Benchmark]
    public Scan Tikhonov() => Run(MethodModule.tikhonov);

    [Benchmark]
    public Scan TikhonovSymmetric() => Run(MethodModule.withTuning(Tuning.Symmetric, MethodModule.tikhonov));

    [Benchmark]
    public Scan Svd() => Run(MethodModule.svd);

    [Benchmark]
    public Scan Fourier() => Run(MethodModule.fourier(Cutoff.Hard));

    private static double[] Evenly(double low, double high) => [.. Enumerable.Range(0, Count).Select(i => low + (high - low) * i / (Count - 1))];

    private static Data ToyBand()
    {
        var spectrum = new Spectrum([0.5, 4], [1, 2]);
        var spread = 1 + Math.Pow(0.75 / InputWidth, 2);
        Kernel[] inputs = [.. Evenly(-8, 14).Select(center => KernelModule.cauchy(center, InputWidth))];
        return DataModule.band(inputs, inputs.Select(input => spectrum.Smear(input) / spread), inputs.Select(input => spectrum.Smear(input) * spread));
    }

    private Scan Run(Method method)
    {
        var scan = Bounds.scanByWith(new() { Threads = 1 }, method, band, Targets, Smearing.cauchy(1)).ResultValue;
        return scan.Rows.All(row => row.Lower.IsProved && row.Upper.IsProved) ? scan : throw new InvalidOperationException("A bound is not proved.");
    }
}
