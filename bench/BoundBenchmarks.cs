using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using Spectral.Kernels.Methods;

namespace Spectral.Kernels.Bench;

/// <summary>The cost of one bound in a scan on one thread, and of its two main parts.</summary>
[MemoryDiagnoser(displayGenColumns: false)]
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByParams)]
public class BoundBenchmarks
{
    private const int Centers = 2000;

    private Scan scan = null!;
    private double[] centers = [];
    private (Kernel Target, Side Side, Limit.Proved Limit, double[] Coefficients)[] claims = [];

    [Params("correlator", "band")]
    public string Kind { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        (var data, var target, centers) = Workloads.Of(Kind, Kind == "band" ? 221 : 16, Centers);
        scan = Bounds.scan(data, centers, target).ResultValue;
        claims = [.. scan.Rows.SelectMany(row => new[] { Claim(row, Side.Lower, row.Lower), Claim(row, Side.Upper, row.Upper) })];
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = 2 * Centers)]
    public Scan WholeScan() => Bounds.scanWith(new ScanOptions { Threads = 1 }, scan.Data, centers, scan.Target).ResultValue;

    [Benchmark(OperationsPerInvoke = 2 * Centers)]
    public double Solving()
    {
        var problem = ProblemModule.ofData(scan.Data).ResultValue;
        var pricers = new Pricers(problem.Grids);
        var (lowest, highest) = (new Follower(problem.Grids, pricers, problem.Start, -1), new Follower(problem.Grids, pricers, problem.Start, 1));
        var objective = Objectives.Zero(problem.Grids);
        foreach (var center in centers)
        {
            Array.ForEach(pricers.Scalars, pricer => pricer.Source.KeepOnly(lowest.Master.Atoms, highest.Master.Atoms));
            objective = new Objectives(problem.Grids, problem.Prover.OnChannels(scan.Resolved.At(center).Numerator), objective);
            highest.Next(objective, Sip.valueAt(objective, 1, lowest.Master));
            lowest.Next(objective, Sip.valueAt(objective, -1, highest.Master));
        }

        return highest.Master.Value;
    }

    [Benchmark(OperationsPerInvoke = 2 * Centers)]
    public void Proving()
    {
        var verifier = new Verifier(scan.Data);
        foreach (var (target, side, limit, coefficients) in claims)
        {
            if (verifier.Limit(target, side, limit.value, coefficients) is { IsError: true } failure)
            {
                throw new InvalidOperationException(failure.ErrorValue);
            }
        }
    }

    private static (Kernel, Side, Limit.Proved, double[]) Claim(Bound row, Side side, Limit limit) =>
        (row.Target, side, (Limit.Proved)limit, [.. ((Limit.Proved)limit).certificate.Coefficients]);
}
