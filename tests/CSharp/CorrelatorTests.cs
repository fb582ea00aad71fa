namespace Kernels.CSharp.Tests;

public class CorrelatorTests
{
    // One time: the mean is 4, and the samples' variance 20/3.
    private static readonly double[][] Samples = [[1], [3], [5], [7]];

    [Theory]
    [InlineData(SampleKind.Raw, 20.0 / 3 / 4)]
    [InlineData(SampleKind.Jackknife, 20.0 / 3 * 9 / 4)]
    [InlineData(SampleKind.Bootstrap, 20.0 / 3)]
    public void TheKindOfSampleSetsTheCovariance(SampleKind kind, double variance)
    {
        var region = Assert.IsType<Region.Ellipsoid>(Correlator.FromSamples([1], Samples, kind).ToDataWithin(chi2: 2).Region);
        Assert.Equal((4, 2), (region.Values[0], region.Chi2));
        Assert.Equal(variance, region.Covariance[0][0], 1e-12);
    }

    [Fact]
    public void BinsAverageNeighbours()
    {
        // The bins are 2 and 6. With one degree of freedom, Student's |t| is below 1 half of the time.
        var region = (Region.Ellipsoid)Correlator.FromSamples([1], Samples).Binned(2).ToData(confidence: 0.5).Region;
        Assert.Equal(4, region.Covariance[0][0], 1e-12);
        Assert.Equal(1, region.Chi2, 1e-8);
    }

    [Fact]
    public void APeriodFoldsTheChosenTimes()
    {
        var data = Correlator.FromMean([1, 2, 3], [5, 2, 7], new double[,] { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } })
            .WithPeriod(4).AtTimes([1]).ToData();
        Assert.Equal([Kernel.Laplace(1, 4)], data.Inputs);
        Assert.True(data.Region is Region.Ellipsoid { Values: [6], Covariance: [[0.5]] });
    }

    [Fact]
    public void AnSvdCutRaisesTheSmallEigenvalue()
    {
        // The eigenvalues 1.9 and 0.1 become 1.9 and 0.95.
        var data = Correlator.FromMean([1, 2], [2, 1], new[,] { { 1, 0.9 }, { 0.9, 1 } }).WithSvdCut(0.5).ToData();
        var row = ((Region.Ellipsoid)data.Region).Covariance[0];
        Assert.Equal(0.95, row[0] - row[1], 1e-12);
    }

    [Fact]
    public void QuantilesMatchClosedForms()
    {
        Assert.Equal(-2 * Math.Log(0.05), Confidence.Chi2(0.95, values: 2), 1e-8);
        Assert.Equal(Math.Pow(Math.Tan(0.45 * Math.PI), 2), Confidence.Hotelling(0.9, values: 1, samples: 2), 1e-6);
    }

    [Fact]
    public void BadArgumentsAreNamed()
    {
        Assert.Throws<ArgumentNullException>("samples", () => Correlator.FromSamples([1], null!));
        Assert.Throws<ArgumentOutOfRangeException>("kind", () => Correlator.FromSamples([1], Samples, (SampleKind)7));
        Assert.Throws<ArgumentException>("samples", () => Correlator.FromSamples([1, 2], Samples));
        Assert.Throws<ArgumentOutOfRangeException>("confidence", () => Correlator.FromSamples([1], Samples).ToData(1.5));
    }

    [Theory]
    [InlineData(1.1, 1)]
    [InlineData(6, 0)]
    public void AFitThatLeavesLittleRoomWarns(double chi2, int warnings)
    {
        // No spectrum is negative, so the best χ² is 1.
        var data = Correlator.FromMean([1], [-1], new double[,] { { 1 } }).ToDataWithin(chi2);
        var scan = data.Scan(Kernel.Parse("laplace(x)"), [2]).Value;
        Assert.Equal(warnings, data.Check().Value.Warnings.Count);
        Assert.Equal(scan.Fit.Warnings, scan.Warnings);
        Assert.Equal(warnings > 0, scan.ToString().Contains("Warning: the best χ², 1,", StringComparison.Ordinal));
    }
}
