using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using Spectral.Kernels.Methods;

namespace Spectral.Kernels.Bench;

/// <summary>The master for an ellipsoid alone, and that for a box alone, against the one that takes both.</summary>
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByParams)]
public class MasterBenchmarks
{
    private const int Centers = 200;

    private Problem problem = null!;
    private Target[] targets = [];
    private IMaster general = null!;

    [Params("correlator", "band")]
    public string Kind { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        var (data, target, centers) = Workloads.Of(Kind, Kind == "band" ? 221 : 16, Centers);
        problem = ProblemModule.ofData(data).ResultValue;
        targets = Array.ConvertAll(centers, center => ReleasedTargets.ofKernels(data, target.At(center), null));
        var start = (problem.Start as BandSimplex)?.Vertex ?? new(Phase.Fitting, [.. problem.Start.Atoms], [.. problem.Start.Weights], [], []);
        general = new MixedActiveSet(BallModule.ofGrids(problem.Grids), BandModule.create(Tolerance.BandRounding, problem.Grids), start);
        if (Math.Abs(Special() - General()) > 1e-4 * Math.Abs(Special()))
        {
            throw new InvalidOperationException("The two masters reach different optima.");
        }
    }

    [Benchmark(Baseline = true, OperationsPerInvoke = Centers)]
    public double Special() => Maximise(problem.Start);

    [Benchmark(OperationsPerInvoke = Centers)]
    public double General() => Maximise(general);

    private double Maximise(IMaster start)
    {
        var follower = new Follower(problem.Grids, new Pricers(problem.Grids), start, 1);
        foreach (var target in targets)
        {
            follower.Next(new Objectives(problem.Grids, problem.Prover.OnChannels(target.Numerator), null), 0);
        }

        return follower.Master.Value;
    }
}
