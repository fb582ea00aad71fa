namespace Kernels.CSharp.Tests;

/// <summary>Quantities through the façade, on bands whose optimum can be worked out by hand.</summary>
public class QuantityTests
{
    private static readonly Kernel Decay = Kernel.Parse("laplace(1)");

    [Fact]
    public void ADifferenceAndARatioOfTwoDataSets()
    {
        var data = SpectralData.Independent(0, Between(3, 4).Named("V", "one"), Between(1, 2).Named("A", "two"));
        var (vector, axial) = (Quantity.Rho(Decay).Named("V"), Quantity.Rho(Decay).Named("A"));
        Assert.Equal([("V", "one", 1, "0:inf"), ("A", "two", 1, "0:inf")], data.Measures.Select(own => (own.Name, own.Ensemble, own.Size, own.Support.ToString())));

        var difference = data.Solve(-(2 * axial - vector) + axial / 2).Value;
        AssertEnds(0, 2.5, difference[0]);
        Assert.Equal(difference.Quantity.ToString(), Quantity.Parse("-2*A + V + A/2", Decay).ToString());

        var ratio = data.Solve(vector / axial).Value[0];
        AssertEnds(1.5, 4, ratio);
        AssertEnds(1, 2, ratio.Denominator!);
        Assert.True(ratio.Quantity.IsRatio && new Verifier(data).Bound(ratio).Holds);
        var witness = ((Limit.Proved)ratio.Upper).Certificate.Witness!.Spectrum;
        Assert.Equal(4, Spectrum.OfParts(data, witness.Parts).Parts[0].Smear(Decay), 1e-4);
    }

    [Fact]
    public void ABareKernelDoesNotChooseAmongDataSets()
    {
        var data = SpectralData.Independent(0, Between(3, 4).Named("V", "one"), Between(1, 2).Named("A", "two"));
        Assert.Contains("several sets", Assert.Throws<ArgumentException>(() => data.Scan(Decay, [0])).Message, StringComparison.Ordinal);
        AssertEnds(3, 4, Between(3, 4).Named("V", "one").Scan(Decay, [0]).Value[0]);
    }

    [Fact]
    public void MeansOfIndependentEnsemblesAddTheirErrorsInQuadrature()
    {
        var chi2 = Confidence.Independent(0.95, [(1, null), (1, null)]);
        Assert.Equal(-2 * Math.Log(0.05), chi2, 0.02);

        var matrix = Correlator.FromMatrixMean([1], [new[,] { { 5.0 } }], new[,] { { 0.09 } });
        var study = new Study().With("V", "one", matrix).With("A", "two", Correlator.FromMean([1], [4], new[,] { { 0.16 } }));
        AssertEnds(0, 2, study.ToDataWithin(4).Solve(Quantity.Parse("V - A", Decay)).Value[0]);
    }

    [Fact]
    public void SamplesOfOneEnsembleMustHaveTheSameNumbers()
    {
        var samples = Correlator.FromSamples([1], [[1], [1.2], [0.9], [1.1]]);
        var study = new Study().With("V", "one", samples.Numbered([1, 2, 3, 4])).With("A", "one", samples.Numbered([1, 2, 3, 7]));
        Assert.Contains("configuration", Assert.Throws<ArgumentException>(() => study.ToData()).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void AContinuumLimitOfTwoSpacings()
    {
        SpectralData On(double inverse, double low, double high) =>
            SpectralModel.Vacuum.WithInverseSpacing(inverse).Band([inverse], [low], [high]).Named("rho", $"e{inverse}");

        var quantity = Quantity.Parse("rho[laplace(x)]").Continuum("a^2");
        Assert.True(quantity.HasParameter && !quantity.At(1).HasParameter);
        Assert.Equal(["a^2"], quantity.Ansatz);

        var scan = SpectralData.Independent(0, On(1, 4, 4.3), On(2, 1, 1.3)).Solve(quantity, [1]).Value;
        var (row, limit) = (scan[0], scan[0].Extrapolation!);
        Assert.Contains("continuum limit", Plot.Continuum(scan, 0).ToString(), StringComparison.Ordinal);
        AssertEnds(-0.1, 0.4, row);
        AssertEnds(4, 4.3, limit.Ensembles[0]);
        Assert.Equal(-1.0 / 3, limit.Weights[0], 1e-14);
        Assert.Equal((0.5, 0.0, 0, null), (limit.Spacings[1], limit.Chi2, limit.Freedom, limit.Fits));
    }

    [Fact]
    public void PositivityLimitsAnElementOffTheDiagonal()
    {
        var model = SpectralModel.Vacuum.Matrix(2).Assuming(Assumption.AtLeast(Decay, -1).OnElement(1, 0));
        var data = model.Band([1], [0, -10, 0], [4, 10, 9]);
        Assert.Equal((2, (1, 0)), (model.Operators, data.Assumptions[0].Element));
        Assert.Equal([(0, 0), (0, 1), (1, 1), (0, 1)], data.Elements);

        AssertEnds(-1, 6, data.Solve(Quantity.Rho(Decay).Element(0, 1)).Value[0]);
        var bare = SpectralData.Band([Decay, Decay, Decay], [0, -10, 0], [4, 10, 9]).WithElements(2, data.Elements.Take(3));
        var projected = bare.Solve(Quantity.Rho(Decay).Projection([1, 1])).Value[0];
        AssertEnds(0, 25, projected);
        var atoms = ((Limit.Proved)projected.Upper).Certificate.Witness!.Spectrum;
        Assert.Equal(13, Spectrum.OfMatrix(atoms.Energies, atoms.Weights, atoms.Vectors).Smear(Decay), 1e-2);
    }

    [Fact]
    public void SumsTrialsAndTheOscillatingPartGoThroughTheOneEntry()
    {
        var staggered = SpectralModel.Vacuum.Staggered(1).Band([2, 3], [1, -1], [2, 1]);
        AssertEnds(0, 2, staggered.Solve(Quantity.Oscillating(Kernel.Parse("laplace(2)"))).Value[0]);

        var data = SpectralModel.Vacuum.WithSupport(SupportUnion.Of((1, double.PositiveInfinity))).Band([1], [0], [1]);
        AssertEnds(0, 1 / (1 - Math.Exp(-1)), data.Solve(TimeSum.Parse("1")).Value[0]);
        Assert.Equal(2, data.Solve(Decay, options: new() { Method = Method.Tikhonov.Among([0.1, 1]), EveryTrial = true }).Value.Count);
        Assert.False(new ScanOptions().EveryTrial);
        Assert.Equal(2, SpectralModel.BosonMatsubara.Inputs([0])[0].Value(1));
    }

    private static SpectralData Between(double low, double high) => SpectralData.Band([Decay], [low], [high]);

    private static void AssertEnds(double lower, double upper, Bound bound)
    {
        var room = 1e-3 * (upper - lower);
        Assert.True(bound.IsProved);
        Assert.InRange(bound.Lower.Value, lower - room, lower);
        Assert.InRange(bound.Upper.Value, upper, upper + room);
    }
}
