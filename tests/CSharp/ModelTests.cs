namespace Kernels.CSharp.Tests;

/// <summary>Models through the façade.</summary>
public class ModelTests
{
    private static readonly Kernel Peak = Smearing.Gaussian(0.3);

    [Fact]
    public void BothMeasuresOfStaggeredDataAreBoundedAndVerified()
    {
        var data = StaggeredExample.Full();
        var scan = data.ScanBoth(Peak, 2 * Peak, [0.9]).Value;
        var (row, verifier) = (scan[0], new Verifier(data));
        Assert.InRange(Model.Gaussian(0.9, 0.3) + 2 * StaggeredExample.Gaussian(0.9, 0.3), row.Lower.Value, row.Upper.Value);
        Assert.Equal((2 * Peak, (2 * Peak).At(0.9)), (scan.OscillatingTarget, row.OscillatingTarget));

        var (lower, upper) = (((Limit.Proved)row.Lower).Certificate, ((Limit.Proved)row.Upper).Certificate);
        Assert.True(verifier.LowerLimit(row.Target, row.OscillatingTarget, row.Lower.Value, lower.Coefficients).Holds);
        Assert.True(verifier.UpperLimit(row.Target, row.OscillatingTarget, row.Upper.Value, upper.Coefficients).Holds);
        Assert.False(verifier.UpperLimit(row.Target, 1.01 * row.OscillatingTarget!, row.Upper.Value, upper.Coefficients).Holds);

        var truth = new Spectrum(Model.Energies, Model.Weights, new([StaggeredExample.Energy], [StaggeredExample.Weight]));
        Assert.True(verifier.Witness(0, 1, truth, truth.Oscillating!.Weights[0]).Holds);
        Assert.False(verifier.Witness(0, null, new(Model.Energies, Model.Weights), 0).Holds);
    }

    [Fact]
    public void DataSayWhatTheyAreMadeOf()
    {
        var data = StaggeredExample.Full();
        Assert.Equal((false, 8, 10), (data.IsPlain, data.MeasuredCount, data.Inputs.Count));
        Assert.Equal([1, -1, 1, -1, 1, -1, 1, -1], data.Oscillation!.Signs);
        Assert.Equal(("0.5,1:inf", "0.7 ≤ ω ≤ 4"), (data.Supports.ToString(), data.Oscillation.Support.InWords));
        Assert.Equal((true, false, 2), (data.Supports.Holds(0.5), data.Supports.Holds(0.7), data.Supports.Parts.Count));
        Assert.Equal([Kernel.Cauchy(1, 1)], data.ExtraBand!.Inputs);
        Assert.True(data.Assumptions is [{ Lower: 3, Upper: 3, Kernel.HasParameter: false }]);
        Assert.Equal(["input 0", "input 8", "rho[1] = 3"], data.Subset([9, 8, 0]).Labels);

        var rebuilt = SpectralData.Ellipsoid(data.Inputs.Take(8), ((Region.Ellipsoid)data.Region).Values, Identity(8), 15)
            .Assuming(data.Assumptions)
            .WithBand(data.ExtraBand)
            .WithOscillation(data.Oscillation.Signs, data.Oscillation.Support)
            .WithSupport(data.Supports);
        Assert.Equal(data.Premises, rebuilt.Premises);
        Assert.Equal(data.Labels, rebuilt.Labels);
    }

    [Fact]
    public void EachModelHasItsInputs()
    {
        double[] Values(SpectralModel model) => [.. model.Inputs([2]).Select(input => Math.Round(input.Value(0.5), 12))];
        double[] Rounded(params double[] values) => Array.ConvertAll(values, value => Math.Round(value, 12));
        Assert.Equal(Rounded(Math.Exp(-1) + Math.Exp(-3)), Values(SpectralModel.Periodic(8)));
        Assert.Equal(Rounded(Math.Exp(-1) / (1 + Math.Exp(-4))), Values(SpectralModel.Fermion(8)));
        Assert.Equal(Rounded(0.5 * Math.Cosh(1) / Math.Sinh(2)), Values(SpectralModel.Boson(8)));
        Assert.Equal(Rounded(-0.5 / 4.25, -2 / 4.25), Values(SpectralModel.Matsubara));
        Assert.Equal(Rounded(Math.Exp(-0.25)), Values(SpectralModel.Vacuum.WithInverseSpacing(4)));
        Assert.Equal(("-inf:inf", null, -1), (SpectralModel.Matsubara.Support.ToString(), SpectralModel.Vacuum.Sign, SpectralModel.Vacuum.Staggered(-1).Sign));
    }

    [Fact]
    public void AConflictNamesItsAssumptions()
    {
        var model = SpectralModel.Vacuum.Assuming(Assumption.AtLeast(Kernel.Laplace(9), 0)).Assuming(Assumption.AtMost(1, 0.5));
        foreach (var data in new[] { model.Constrain(Model.CorrelatorData()), model.Band([1], [1], [2]) })
        {
            var conflict = Assert.IsType<BoundsError.NoFit>(data.Check().Error).Conflict;
            Assert.Equal([model.Assumptions[1].ToString()], conflict.Assumptions.Select(assumption => assumption.ToString()));
        }
    }

    [Fact]
    public void BadModelsAreRefusedWithTheCause()
    {
        Assert.Contains("overlap", Assert.Throws<FormatException>(() => SupportUnion.Parse("0:2,1:3")).Message);
        Assert.Contains("<=", Assert.Throws<FormatException>(() => Assumption.Parse("rho[1] < 2")).Message);
        Assert.Equal("sign", Assert.Throws<ArgumentOutOfRangeException>(() => SpectralModel.Vacuum.Staggered(0)).ParamName);
        Assert.Contains("even", Assert.Throws<ArgumentException>(() => SpectralModel.Periodic(7).Staggered(1)).Message);
        Assert.Equal("assumptions", Assert.Throws<ArgumentNullException>(() => Model.CorrelatorData().Assuming([null!])).ParamName);
        Assert.IsType<BoundsError.BadMethod>(StaggeredExample.Full().Scan(Peak, [1], new() { Method = Method.Hlt }).Error);
    }

    private static double[,] Identity(int size)
    {
        var matrix = new double[size, size];
        for (var i = 0; i < size; i++)
        {
            matrix[i, i] = 1;
        }

        return matrix;
    }
}
