using System.Collections.Concurrent;

namespace Kernels.CSharp.Tests;

public class FacadeTests : Workspace
{
    private static readonly Kernel Target = Smearing.Gaussian(width: 0.3);

    [Fact]
    public void TheMainJobHoldsTheKnownSpectrum()
    {
        var data = SpectralData.Read(Save("mean.csv", Model.CorrelatorFile()), new() { Times = new(1, 6) });
        var scan = data.Scan(Smearing.Gaussian(width: 0.3), [0.5, 1.2]).Value;

        Assert.Equal([0.5, 1.2], scan.Select(row => row.At));
        Assert.All(scan, row =>
        {
            Assert.True(row.IsProved);
            Assert.InRange(Model.Gaussian(row.At!.Value, 0.3), row.Lower.Value, row.Upper.Value);
            Assert.InRange(row.Lower.Value / row.Upper.Value, 0.1, 1);
        });
        Assert.Equal("mean.csv", Assert.Single(data.Origin!.Sources).Name);
        Assert.Equal([1, 2, 3, 4, 5, 6], data.Origin.Times);
        Assert.Equal(Target, scan.Target);
        Assert.Equal(Kernel.Gaussian(1.2, 0.3).Value(1), scan[1].Target.Value(1));
    }

    [Fact]
    public void OneInputGivesTheClosedForm()
    {
        // exp(−2ω)/exp(−ω) runs from exp(−2) to exp(−1) on the support.
        var data = SpectralData.Band([Kernel.Laplace(1)], [3], [5]).WithSupport(1, 2);
        var bound = data.Bound(Kernel.Laplace(2)).Value;

        Assert.InRange(bound.Lower.Value / (3 * Math.Exp(-2)), 1 - 1e-4, 1);
        Assert.InRange(bound.Upper.Value / (5 * Math.Exp(-1)), 1, 1 + 1e-4);
        var certificate = Assert.IsType<Limit.Proved>(bound.Upper).Certificate;
        Assert.Equal(Math.Exp(-1), Assert.Single(certificate.Coefficients), 1e-6);
        Assert.Equal(1, Assert.Single(certificate.Witness!.Spectrum.Energies), 1e-6);
        Assert.Equal(5 * Math.Exp(-1), certificate.Witness.Value, 1e-4);
        Assert.InRange(certificate.Witness.Gap, 0, 1e-4);
        Assert.Null(bound.At);
        Assert.Equal((1, 2), (data.Support.Low, data.Support.High));
    }

    [Fact]
    public void AnInfiniteLimitIsAValueWithItsReason()
    {
        var bound = Model.CorrelatorData().Bound(Kernel.Cauchy(1, 0.3)).Value;
        Assert.NotEmpty(Assert.IsType<Limit.Unbounded>(bound.Upper).Reason);
        Assert.Equal(double.PositiveInfinity, bound.Upper.Value);
        Assert.True(bound.IsProved);
    }

    [Fact]
    public void APlainFunctionIsNeverCalledProved()
    {
        var target = Kernel.FromFunction(w => Math.Exp(-2.5 * w));
        var scan = Model.CorrelatorData().WithSupport(0, 5).Scan(target, []).Value;

        Assert.False(target.IsProvable || scan[0].IsProved);
        Assert.NotEmpty(Assert.IsType<Limit.Sampled>(scan[0].Upper).Reason);
        Assert.InRange(Model.Correlator(2.5), scan[0].Lower.Value, scan[0].Upper.Value);
        Assert.Throws<InputException>(() => scan.Write(Stream.Null, ResultFormat.Band));

        scan.Save(PathOf("sampled.json"));
        var verification = Verifier.VerifyFile(PathOf("sampled.json"));
        Assert.Equal((false, 0), (verification.Holds, verification.ProvedLimits));
    }

    [Fact]
    public void NoFitIsAValueWithItsProof()
    {
        // A correlator of non-negative energies cannot rise.
        var data = SpectralData.Band([Kernel.Laplace(1), Kernel.Cauchy(0, 1), Kernel.Laplace(2)], [1, 0, 3], [2, 1e3, 4]);
        var outcome = data.Scan(Target, [1]);

        Assert.False(outcome.Succeeded);
        Assert.Equal(outcome.Error.Message, Assert.Throws<InvalidOperationException>(() => outcome.Value).Message);
        var conflict = Assert.IsType<BoundsError.NoFit>(outcome.Error).Conflict;
        Assert.Equal([0, 2], conflict.Inputs);
        Assert.True(conflict.Value < 0);
        Assert.True(new Verifier(data).Conflict(conflict.Coefficients!).Holds);
        Assert.False(new Verifier(data).Conflict([1, 0, 0]).Holds);
        Assert.True(data.Subset([0, 1]).Check().Succeeded);
        Assert.Equal(["input 2"], data.Subset([2]).Labels);

        conflict.Save(PathOf("conflict.json"));
        Assert.True(Verifier.VerifyFile(PathOf("conflict.json")) is { Holds: true, Claim: ClaimKind.Conflict });
    }

    [Fact]
    public void APoleOnTheSupportIsAValue() =>
        Assert.Contains("1.5", Assert.IsType<BoundsError.BadKernel>(Model.CorrelatorData().Bound(1 / (Kernel.W - 1.5)).Error).Message);

    [Fact]
    public void AFitReproducesTheData()
    {
        var fit = Model.CorrelatorData().Check().Value;
        Assert.InRange(fit.BestChi2!.Value, 0, 1);
        Assert.Equal(Model.Correlator(3), fit.Spectrum!.Smear(Kernel.Laplace(3)), 4e-3 * Model.Correlator(3));

        fit.Save(PathOf("fit.json"));
        Assert.True(Verifier.VerifyFile(PathOf("fit.json")) is { Holds: true, Claim: ClaimKind.Fit });
    }

    [Fact]
    public void TheVerifierJudgesClaimsMadeByHand()
    {
        var verifier = new Verifier(SpectralData.Band([Kernel.Laplace(1)], [3], [5]).WithSupport(1, 2));
        var target = Kernel.Laplace(2);

        Assert.True(verifier.UpperLimit(target, 1.86, [0.37]).Holds);
        Assert.NotNull(verifier.UpperLimit(target, 1.86, [0.36]).Reason);
        Assert.True(verifier.LowerLimit(target, 0.38, [0.13]).Holds);
        Assert.False(verifier.LowerLimit(target, 0.40, [0.13]).Holds);
        Assert.True(verifier.Witness(target, new([1], [4 * Math.E]), 4 / Math.E).Holds);
        Assert.False(verifier.Witness(target, new([1], [6 * Math.E]), 6 / Math.E).Holds);
    }

    [Fact]
    public void ArraysAreCopied()
    {
        Kernel[] inputs = [Kernel.Laplace(1)];
        double[] lower = [3], upper = [5];
        double[,] covariance = { { 2 } };
        var (band, ellipsoid) = (SpectralData.Band(inputs, lower, upper), SpectralData.Ellipsoid(inputs, lower, covariance, 4));
        var spectrum = new Spectrum(lower, upper);
        (inputs[0], lower[0], upper[0], covariance[0, 0]) = (Kernel.W, 0, 0, 0);

        Assert.Equal(Kernel.Laplace(1), band.Inputs[0]);
        Assert.True(band.Region is Region.Box { Lower: [3] and not double[], Upper: [5] });
        Assert.True(ellipsoid.Region is Region.Ellipsoid { Values: [3], Covariance: [[2] and not double[]], Chi2: 4 });
        Assert.True(spectrum is { Energies: [3], Weights: [5] });
    }

    [Fact]
    public void BadArgumentsAreNamed()
    {
        Kernel[] one = [Kernel.Laplace(1)];
        var data = SpectralData.Band(one, [1], [2]);

        Assert.Throws<ArgumentNullException>("lower", () => SpectralData.Band(one, null!, [2]));
        Assert.Throws<ArgumentException>("inputs", () => SpectralData.Band([null!], [1], [2]));
        Assert.Throws<ArgumentException>("covariance", () => SpectralData.Ellipsoid(one, [1], new double[,] { { -1 } }, 1));
        Assert.Throws<ArgumentException>("weights", () => new Spectrum([1], [-1]));
        Assert.Throws<ArgumentNullException>("target", () => data.Bound(null!));
        Assert.Throws<ArgumentNullException>("at", () => data.Scan(Target, null!));
        Assert.Throws<ArgumentOutOfRangeException>("Threads", () => new ScanOptions { Threads = 0 });
        Assert.ThrowsAny<ArgumentException>(() => data.WithSupport(2, 1));
        Assert.ThrowsAny<ArgumentException>(() => data.Subset([1]));
    }

    [Fact]
    public void AScanReportsProgressAndCanBeCancelled()
    {
        var at = Enumerable.Range(0, 40).Select(i => i / 20.0).ToList();
        var progress = new Recorder();
        Model.CorrelatorData().Scan(Target, at, progress: progress);
        Assert.Equal(40, progress.Max());

        Assert.ThrowsAny<OperationCanceledException>(() => Model.CorrelatorData().Scan(Target, at, cancellationToken: new(canceled: true)));
    }

    [Fact]
    public void ThreadsMayShareData()
    {
        var data = Model.CorrelatorData();
        var together = Enumerable.Range(0, 8).AsParallel().AsOrdered().Select(i => data.Bound(Target.At(i / 4.0)).Value.Upper.Value);
        Assert.Equal(Enumerable.Range(0, 8).Select(i => Model.CorrelatorData().Bound(Target.At(i / 4.0)).Value.Upper.Value), together.ToList());
    }

    private sealed class Recorder : ConcurrentBag<int>, IProgress<int>
    {
        public void Report(int value) => Add(value);
    }
}
