namespace Kernels.CSharp.Tests;

/// <summary>The weight and the stability analysis of HLT. The Python tests compare both with closed forms in high precision.</summary>
public class StabilityTests : Workspace
{
    private static readonly Kernel Peak = Smearing.Gaussian(0.4);

    [Theory]
    [InlineData(0.0)]
    [InlineData(1.99)]
    public void TheSystematicErrorComparesTwoBalances(double alpha)
    {
        var options = new ScanOptions { Method = Method.WeightedHlt(alpha).WithTuning(Tuning.Stability) };
        Assert.Equal((alpha, Tuning.Stability), (options.Method.Alpha!.Value, options.Method.Tuning));
        var quoted = Model.CorrelatorData().Solve(Peak, [0.5], options).Value[0].UpperBudget!;
        Budget[] ladder = [.. Model.CorrelatorData().Solve(Peak, [0.5], options with { EveryTrial = true }).Value.Select(row => row.UpperBudget!)];
        var compared = Assert.Single(ladder, budget => Math.Abs(budget.Stability!.Balance - 1) < 1e-6);

        Assert.Equal(10, quoted.Stability!.Balance, 1e-5);
        Assert.Equal(quoted.Propagated / Math.Sqrt(15), quoted.Stability.Statistical, 1e-9);
        Assert.InRange(quoted.Stability.Systematic!.Value, 1e-12, Math.Abs(quoted.Estimate - compared.Estimate));
        Assert.True(quoted.Stability.Statistical < compared.Stability!.Statistical && quoted.Stability.Distance < ladder[^1].Stability!.Distance);
        Assert.InRange(Math.Abs(quoted.Estimate - Model.Gaussian(0.5, 0.4)), 0, quoted.Bias);
    }

    [Fact]
    public void WithoutABalanceThereIsNoSystematicError()
    {
        var options = new ScanOptions { Method = Method.Hlt.WithTuning(Tuning.Stability) };
        var found = Model.CorrelatorData().Subset([0, 1]).Solve(Peak, [0.5], options).Value[0].UpperBudget!.Stability!;
        Assert.True(found is { Balance: > 10, Systematic: null });
    }

    [Fact]
    public void TheResultVerifiesAndIsDrawn()
    {
        var file = Succeed([.. Bound("--method hlt --alpha 1.5 --tune stability --format json"), "--plot", PathOf("page.html")]).Json;
        Assert.Equal(("hlt, alpha 1.5", "stability"), ((string?)file["method"], (string?)file["tune"]));
        Assert.Contains("2 error budgets", Verify(file).Output);
        Assert.Contains("The stability of HLT", File.ReadAllText(PathOf("page.html")));
    }

    [Theory]
    [InlineData("--method hlt --alpha 2", "twice the first time")]
    [InlineData("--method hlt --alpha 3", "twice the first time")]
    [InlineData("--method hlt --alpha 0.5 --target cauchy(x,0.4)", "finite integral")]
    [InlineData("--method hlt --tune stability --target 1+x", "finite integral")]
    [InlineData("--method hlt --tune stability --interval single", "joint intervals")]
    [InlineData("--method svd --tune stability", "belongs to the method hlt")]
    [InlineData("--alpha 1", "--method hlt")]
    public void WhatItDoesNotCoverIsRefused(string options, string cause) => AssertFails(2, cause, Command(Bound(options)));

    private string[] Bound(string options) =>
    [
        "bound", Save("mean.csv", Model.CorrelatorFile()), "--errors", "sigma", "--at", "0.5", .. options.Split(' '),
        .. options.Contains("--target", StringComparison.Ordinal) ? [] : new[] { "--target", "gaussian(x,0.4)" },
    ];
}
