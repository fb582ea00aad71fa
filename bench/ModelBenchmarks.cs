using BenchmarkDotNet.Attributes;

namespace Spectral.Kernels.Bench;

/// <summary>The cost of one bound in a scan of 16 times on one thread, by model.</summary>
public class ModelBenchmarks
{
    private const int Centers = 2000;

    private readonly (Data Data, Kernel Target, double[] Centers) plain = Workloads.Of("correlator", 16, Centers);
    private readonly Data adding = Workloads.Staggered(StaggeredSign.Minus);
    private readonly Data cancelling = Workloads.Staggered(StaggeredSign.Plus);

    [Benchmark(Baseline = true, OperationsPerInvoke = 2 * Centers)]
    public Scan Plain() => ScanOf(plain.Data);

    [Benchmark(OperationsPerInvoke = 2 * Centers)]
    public Scan Staggered() => ScanOf(adding);

    /// <summary>The two parts cancel at the first time, so each witness needs a far atom, and is checked.</summary>
    [Benchmark(OperationsPerInvoke = 2 * Centers)]
    public Scan StaggeredWithFreeRow() => ScanOf(cancelling);

    [Benchmark(OperationsPerInvoke = 2 * Centers)]
    public Scan WithAssumption()
    {
        var envelope = AssumptionModule.parse("rho[window(1.5,inf)/w^2] <= 1").ResultValue;
        return ScanOf(DataModule.assuming([envelope], plain.Data));
    }

    private Scan ScanOf(Data data) =>
        Bounds.scanWith(new ScanOptions { Threads = 1 }, data, plain.Centers, plain.Target).ResultValue;
}
