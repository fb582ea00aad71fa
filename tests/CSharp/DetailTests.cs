namespace Kernels.CSharp.Tests;

/// <summary>What results say of how they came about.</summary>
public class DetailTests : Workspace
{
    private static readonly Kernel Target = Smearing.Gaussian(width: 1);

    [Fact]
    public void DataSayHowTheyWereRead()
    {
        var options = new ReadOptions { Period = 24, Bin = 2 };
        var origin = SpectralData.Read(InRepository("examples/samples.txt"), options).Origin!;

        Assert.Equal((options, 24, 40), (origin.Options, origin.Period, origin.SampleCount));
        Assert.Contains("folded", origin.Samples);
        Assert.Contains("Hotelling", origin.Chi2Origin);

        var band = SpectralData.Read(Save("band.csv", Model.BandFile(width: 0.5))).Origin!;
        Assert.Equal("band", band.Format);
        Assert.Equal([0.5], band.Widths.Distinct());
        Assert.Empty(band.Warnings);
    }

    [Fact]
    public void AConflictComesWithAdvice()
    {
        var data = SpectralData.Read(Save("mean.csv", Model.CorrelatorFile(firstFactor: 0.5)));
        var conflict = Assert.IsType<BoundsError.NoFit>(data.Check().Error).Conflict;

        Assert.True(conflict.BestChi2 > Assert.IsType<Region.Ellipsoid>(data.Region).Chi2);
        Assert.Contains(conflict.Advise(), advice => advice.Contains("2:8", StringComparison.Ordinal));
        Assert.Equal(ClaimKind.Conflict, Verified(conflict.Write));
        Assert.Equal(ClaimKind.Fit, Verified(Model.CorrelatorData().Check().Value.Write));
    }

    [Fact]
    public void AScanKeepsItsMethod()
    {
        var options = new ScanOptions { Method = Method.Fourier(Cutoff.Smooth).Among([2, 4]).WithTuning(Tuning.Symmetric), Threads = 1 };
        var scan = Band().Scan(Target, [1, 2], options).Value;

        Assert.True(scan is { Count: 2, Method: { Name: "fourier", IsLinear: true, Tuning: Tuning.Symmetric, Regulators: [2, 4], Cutoff: Cutoff.Smooth } });
        Assert.True(options is { Threads: 1, Method.Name: "fourier" });
        Assert.True(new ScanOptions().Method is { Name: "sip", IsLinear: false, Cutoff: null });
        Assert.Null(scan.LowerCovariance());
    }

    [Fact]
    public void EachEndHasItsBudget()
    {
        // Every row is 1 wide, so Hölder's estimate is Σ|g|.
        var inputs = Band().Inputs;
        var data = SpectralData.Band(inputs, inputs.Select(_ => 0.0), inputs.Select(_ => 1.0));
        var budget = data.Scan(Target, [1], new() { Method = Method.Rk }).Value[0].LowerBudget!;

        Assert.Equal((0.5, null), (budget.InputWidth, budget.BiasReason));
        Assert.Equal(budget.Weights.Sum(Math.Abs), budget.HolderWidth, 1e-12);

        var slow = Model.CorrelatorData().Scan(Smearing.Cauchy(1), [1], new() { Method = Method.Hlt }).Value;
        Assert.NotEmpty(slow[0].LowerBudget!.BiasReason!);
        Assert.Equal(slow[0].LowerBudget!.Propagated, Math.Sqrt(15 * slow.LowerCovariance()![0, 0]), 1e-9);
    }

    [Fact]
    public void ASampledLimitHasItsCoefficients()
    {
        var data = SpectralData.Band([Kernel.Laplace(1)], [3], [5]).WithSupport(1, 2);
        var upper = Assert.IsType<Limit.Sampled>(data.Bound(Kernel.FromFunction(w => Math.Exp(-2 * w))).Value.Upper);
        Assert.Equal(Math.Exp(-1), Assert.Single(upper.Certificate.Coefficients), 1e-4);
    }

    [Fact]
    public void MatricesAreCopiedAndMultiplied()
    {
        Kernel[] two = [Kernel.Laplace(1), Kernel.Laplace(2)], one = [Kernel.Laplace(3)];
        double[][] rows = [[1, -2]];
        var (map, method) = (new DiscreteMap(two, one, rows), Method.Coefficients(rows));
        rows[0][0] = 100;

        var product = map.Then(new(one, one, [[3]]));
        Assert.Equal(two, product.Inputs);
        Assert.Equal([3, -6], product.Rows[0]);
        Assert.Equal(2 - 4 + 12, map.Covariance(new double[,] { { 2, 1 }, { 1, 3 } })[0, 0]);

        var data = SpectralData.Band(two, [3, 1], [4, 2]);
        Assert.Equal([1, -2], data.Scan(one[0], [], new() { Method = method }).Value[0].UpperBudget!.Weights);
    }

    [Fact]
    public void MapsShowTheirParts()
    {
        var levy = Assert.Single(Transform.Catalogue, map => map.Source == Family.GaussianWidths && map.Target == Family.Cauchy(1));
        Assert.Equal(0, levy.TransitionAt(0)!.Low);
        Assert.Equal(Kernel.Cauchy(2, 1), levy.Target.At(2));

        var split = Family.Cauchy(1).To(Family.Cauchy(2)).Split(_ => 2, _ => 5, x: 0).Value;
        Assert.Equal(1 / Math.PI, split.Transition.Value(0), 14);
        Assert.Equal(2 / Math.PI, split.LowerIntegrand(0), 14);
        Assert.Equal(3, split.HolderWidth, 1e-6);
    }

    [Fact]
    public void ScansOverWidthsAndRegulatorsAreDrawn()
    {
        var route = Assert.Single(Route.OverWidths(Band(), Method.Rk));
        Assert.True(route is { Method.Name: "rk", Data.Inputs.Count: 13 });
        Assert.Contains("0.5", route.Name);

        var comparison = Route.Compare([route], Target, [1, 2]).Value;
        Assert.Contains("gaussian(2,1)", Plot.OverWidths(comparison, row: 1).ToString());
        Assert.Contains("gaussian(x,1)", Plot.BestWidths(comparison).ToString());

        var trials = Band().Trials(Target, [1, 2], new() { Method = Method.Tikhonov.Among([1e-3, 1e-1]) }).Value;
        Assert.Equal(2, Plot.Trials(trials).Count);
        Assert.Equal(2, Plot.Overview(Band().Scan(Target, [1, 2]).Value).Count);
    }

    [Fact]
    public void ThreadsMayShareKernelsMethodsAndAVerifier()
    {
        // Each is new, so that the threads meet in whatever is computed on first use.
        static (SpectralData Data, Kernel Target, Verifier Verifier) Fresh()
        {
            var data = Model.CorrelatorData();
            return (data, Kernel.Parse("smear_gaussian(w*window(0,1),0.3)"), new(data));
        }

        static (double, bool) Work((SpectralData Data, Kernel Target, Verifier Verifier) shared, Method method)
        {
            var upper = (Limit.Proved)shared.Data.Scan(shared.Target, [], new() { Method = method }).Value[0].Upper;
            return (upper.Value, shared.Verifier.UpperLimit(shared.Target, upper.Value, upper.Certificate.Coefficients).Holds);
        }

        Method[] methods = [Method.Sip, Method.Hlt, Method.Sip, Method.Hlt];
        var shared = Fresh();
        var together = methods.AsParallel().AsOrdered().WithDegreeOfParallelism(4).Select(method => Work(shared, method)).ToList();
        Assert.Equal(methods.Select(method => (Work(Fresh(), method).Item1, true)), together);
    }

    private SpectralData Band() => SpectralData.Read(Save("band.csv", Model.BandFile(width: 0.5)));

    private ClaimKind? Verified(Action<Stream> write)
    {
        using (var file = File.Create(PathOf("result.json")))
        {
            write(file);
        }

        return Verifier.VerifyFile(PathOf("result.json")) is { Holds: true } found ? found.Claim : null;
    }
}
