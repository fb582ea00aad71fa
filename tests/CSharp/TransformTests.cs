using System.Numerics;

namespace Kernels.CSharp.Tests;

public class TransformTests
{
    private static readonly double[] Centers = [.. Enumerable.Range(0, 41).Select(i => -4 + i / 4.0)];

    [Fact]
    public void AChainFusesToItsTwoEnds()
    {
        var sharpen = Family.Cauchy(2).To(Family.Parse("cauchy(1)"));
        var fused = sharpen >> Family.Cauchy(1).To(Family.Of(Smearing.Gaussian(1)));
        Assert.Equal((Existence.Missing, Existence.Exact), (sharpen.Existence, fused.Existence));
        Assert.Contains("grows", sharpen.Reason);
        Assert.Contains("tikhonov", sharpen.Alternatives);
        Assert.Null(sharpen.TransitionAt(0));
        Assert.Equal(Family.Cauchy(2).To(Family.Gaussian(1)), Transform.Identity(fused.Source).Then(fused));
        Assert.Equal("second", Assert.Throws<ArgumentException>(() => fused >> sharpen).ParamName);
        Assert.Throws<FormatException>(() => Family.Parse("cauchy(0)"));
    }

    [Fact]
    public void TransitionsHaveTheirClosedForms()
    {
        Assert.Equal(1 / (2 * Math.PI), Family.Cauchy(1).To(Family.Cauchy(2)).TransitionAt(3)!.Value(4), 14);
        Assert.Equal(0.5, Family.Cauchy(1).To(Family.PrincipalValue(2)).TransitionAt(3)!.Value(4), 14);
        Assert.Equal(1 / Math.PI, Family.Gaussian(2).To(Family.Voigt(1, 2)).TransitionAt(3)!.Value(3), 14);
        Assert.Equal(Math.Sqrt(2 / Math.PI / Math.E), Family.GaussianWidths.To(Family.Cauchy(1)).TransitionAt(0)!.Value(1), 14);
        Assert.Equal((3, 1), Family.CauchyWidths.To(Family.Cauchy(3)).TransitionAt(0)!.Point);
        Assert.Equal(3.775976e-5, Family.EuclideanTime.To(Family.Of(Kernel.Hvp(0.1056583715))).TransitionAt(0)!.Value(5), 1e-11);
        var given = Family.FromFourier(Smearing.Cauchy(2), tau => new Complex(Math.Exp(-2 * tau), 0), singularity: 2);
        Assert.Equal(1 / (2 * Math.PI), Family.Cauchy(1).To(given).TransitionAt(3)!.Value(4), 12);
    }

    [Fact]
    public void ACutoffRegulatesAMissingMap()
    {
        var cut = Family.Cauchy(2).To(Family.Cauchy(1)).CutOff(Cutoff.Hard, 3);
        Assert.Equal(Existence.Regulated, cut.Existence);
        Assert.Equal([(Cutoff.Hard, 3.0)], cut.Cutoffs);
        Assert.Equal(2 * Math.Exp(-3) / Math.PI, cut.CutoffBias(mass: 2)!.Value, 14);
    }

    [Fact]
    public void ABandOfFunctionsIsSplitByQuadrature()
    {
        var found = Family.Cauchy(0.5).To(Family.Cauchy(1)).Split(x => 0.9 * Model.Cauchy(x, 0.5), x => Model.Cauchy(x, 0.5), 1).Value;
        Assert.Equal(0.9 * Model.Cauchy(1, 1), found.Lower, 1e-7);
        Assert.Equal(Model.Cauchy(1, 1), found.Upper, 1e-7);
        Assert.Equal(2 / Math.PI * Model.Cauchy(1, 0.5), found.UpperIntegrand(1), 12);
        Assert.False(found.IsProved);
        Assert.IsType<BoundsError.BadMethod>(Family.Cauchy(2).To(Family.Cauchy(1)).Split(_ => 0, _ => 1, 0).Error);
    }

    [Fact]
    public void DiscretisedMapsMultiplyAndTheirProductIsProved()
    {
        var data = Band(0.5);
        var first = Family.Cauchy(0.5).To(Family.Gaussian(0.6)).Discretise(data.Inputs, Centers).Value;
        var product = first >> Family.Gaussian(0.6).To(Family.Gaussian(1)).Discretise(first.Outputs, [1.0]).Value;
        var exact = Centers.Select(center => Model.Cauchy(center, 0.5)).ToArray();
        Assert.Equal(Model.Gaussian(1, 1), product.Split(exact, exact).Lower[0], 1e-3);
        var row = data.Scan(Smearing.Gaussian(1), [1.0], new() { Method = Method.Coefficients(product.Rows) }).Value[0];
        Assert.InRange(Model.Gaussian(1, 1), row.Lower.Value, row.Upper.Value);
    }

    [Fact]
    public void EveryMethodForACorrelatorHoldsTheTruthWithinItsBudget()
    {
        var data = Model.CorrelatorData();
        foreach (var method in new[] { Method.Hlt, Method.BackusGilbert, Method.Chebyshev, Method.Tikhonov, Method.Svd })
        {
            var scan = data.Scan(Smearing.Gaussian(0.4), [0.5], new() { Method = method.WithTuning(Tuning.Symmetric) }).Value;
            var (row, budget) = (scan[0], scan[0].UpperBudget!);
            Assert.InRange(Model.Gaussian(0.5, 0.4), row.Lower.Value, row.Upper.Value);
            Assert.InRange(row.Upper.Value - row.Lower.Value, 0, 2.000001 * budget.Total);
            Assert.Equal(Model.Times.Zip(budget.Weights, (time, weight) => weight * Model.Correlator(time)).Sum(), budget.Estimate, 1e-9);
            Assert.Equal(budget.Propagated, Math.Sqrt(15 * scan.UpperCovariance()![0, 0]), 1e-9);
            var (input, factor) = budget.BiasEnvelope!.Value;
            Assert.True(new Verifier(data).Bias(row.Target, scan.LowerMap!.Rows[0], input, factor, budget.Bias).Holds);
            Assert.False(new Verifier(data).Propagated(budget.Weights, budget.Estimate, 0.99 * budget.Propagated).Holds);
        }
    }

    [Fact]
    public void TrialsGiveARowForEachRegulator()
    {
        var trials = Band(0.5).Trials(Smearing.Cauchy(0.3), [1.0], new() { Method = Method.Fourier(Cutoff.Smooth).Among([2, 8, 4]) }).Value;
        Assert.Equal([2, 4, 8], trials.Select(row => row.UpperBudget!.Regulator));
        Assert.True(trials[0].UpperBudget!.Bias > trials[2].UpperBudget!.Bias);
        Assert.True(trials[0].UpperBudget!.Propagated < trials[2].UpperBudget!.Propagated);
    }

    [Fact]
    public void TheNarrowestRouteIsPicked()
    {
        Route[] routes = [.. Route.OverWidths(Band(0.5, 3), Method.Rk), new("hlt", Band(0.5), Method.Hlt)];
        var found = Route.Compare(routes, Smearing.Gaussian(1), [1.0]).Value;
        Assert.Equal(0.5, found.Best[0].Route.InputWidth);
        Assert.Equal([Centers.Length, Centers.Length], found.Scans.Select(pair => pair.Scan.Data.Inputs.Count));
        Assert.Contains("correlator", Assert.Single(found.Unsuited).Reason);
    }

    [Fact]
    public void AMethodThatDoesNotSuitIsAValue()
    {
        var along = Method.Along(Family.Cauchy(0.5).To(Family.Cauchy(0.3)));
        Assert.IsType<BoundsError.BadMethod>(Band(0.5).Scan(Smearing.Cauchy(0.3), [1.0], new() { Method = along }).Error);
        Assert.Equal("regulator", Assert.ThrowsAny<ArgumentException>(() => Method.Rk.WithRegulator(1)).ParamName);
    }

    private static SpectralData Band(params double[] widths)
    {
        var rows = (from width in widths from center in Centers select (Kernel: Smearing.Cauchy(width).At(center), Value: Model.Cauchy(center, width))).ToList();
        return SpectralData.Band(rows.Select(row => row.Kernel), rows.Select(row => 0.99 * row.Value), rows.Select(row => 1.01 * row.Value));
    }
}
