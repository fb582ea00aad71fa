using System.Text.RegularExpressions;

namespace Kernels.CSharp.Tests;

public class PlanTests : Workspace
{
    private SpectralData Mean => SpectralData.Read(MeanFile, new() { Errors = ErrorKind.Sigma });

    private string MeanFile => Save("mean.csv", Model.CorrelatorFile());

    [Fact]
    public void OneInputHasTheKnownPrecision()
    {
        // C(1) is known to 1.96 times 0.1%, and so to a tenth of that with a hundred times the statistics.
        var data = SpectralData.Read(MeanFile, new() { Errors = ErrorKind.Sigma, Times = new(1, 1), Support = new(0.4, 2) });
        Assert.Equal(0.98e-3, data.ForecastPrecision(Kernel.Laplace(1), [0], factor: 4).Value[0].Median, 1e-5);
        Assert.Equal(100, data.ForecastStatistics(Kernel.Laplace(1), [0], precision: 1.96e-4).Value[0].Median, 1.0);
        Assert.Equal(1, data.ForecastStatistics(Kernel.Laplace(1), [0]).Value[0].High);
        Assert.Equal(double.PositiveInfinity, data.ForecastStatistics(Kernel.Laplace(2), [0]).Value[0].Low);
    }

    [Fact]
    public void TheForecastWidthHasThePrecisionAskedFor()
    {
        var width = Mean.ForecastWidth(Smearing.Gaussian, [0.8], precision: 0.1, factor: 4).Value[0];
        Assert.True(width.At == 0.8 && width.Low < width.Median && width.Median < width.High);
        Assert.InRange(Mean.ForecastPrecision(Smearing.Gaussian(width.Median), [0.8], factor: 4).Value[0].Median, 0.08, 0.12);
        Assert.InRange(Mean.ForecastStatistics(Smearing.Gaussian(width.Median), [0.8]).Value[0].Median, 2, 8);
    }

    [ReferenceFact]
    public void AQuarterOfEtasForecastsTheWhole()
    {
        var path = Path.Combine(ReferenceFactAttribute.Folder, "etas.data");
        var (lines, options) = (File.ReadAllLines(path), new ReadOptions { Period = 64, Times = new(2, 32) });
        var quarter = SpectralData.Read(Save("quarter.data", string.Join('\n', lines.Take(lines.Length / 4))), options);
        var (target, at) = (Smearing.Gaussian(0.2), new[] { 0.4, 0.7, 1.0, 1.3 });

        var forecasts = quarter.ForecastPrecision(target, at, (double)lines.Length / (lines.Length / 4)).Value;
        foreach (var (forecast, row) in forecasts.Zip(SpectralData.Read(path, options).Solve(target, at).Value))
        {
            Assert.InRange((row.Upper.Value - row.Lower.Value) / (row.Upper.Value + row.Lower.Value) / forecast.Median, 1 / 1.5, 1.5);
        }
    }

    [Fact]
    public void TheCommandCountsSamplesAndRepeats()
    {
        string[] words = ["plan", InRepository("examples/samples.txt"), .. "--period 24 --target gaussian --width 0.3 --at 0.8 --format csv".Split(' ')];
        var run = Succeed(words);
        var lines = run.Output.Split('\n');
        Assert.StartsWith("at,samples,factor,factor_low,factor_high,precision,", lines[0]);
        Assert.Equal(Math.Ceiling(80 * Number(lines[1].Split(',')[2])), Number(lines[1].Split(',')[1]));
        Assert.Contains("forecast, not a bound", run.Error);
        Assert.Equal(run, Succeed(words));
    }

    [Theory]
    [InlineData("--errors hard", "hard limits")]
    [InlineData("--errors sigma --chi2 20", "given χ₀²")]
    [InlineData("--errors sigma --interval single", "joint intervals")]
    [InlineData("--errors sigma --oscillating 1", "oscillating part")]
    [InlineData("--errors sigma --svd-cut 0.01", "--svd-cut")]
    [InlineData("--errors sigma --precision 10", "between 0 and 1")]
    [InlineData("--errors sigma --factor 0.5", "from 1 to")]
    public void WhatItDoesNotCoverIsRefused(string options, string cause) =>
        AssertFails(2, cause, Command(["plan", MeanFile, .. $"--target gaussian --at 0.8 {options}".Split(' ')]));

    [Fact]
    public void CheckListsABestFitThatGivesTheData()
    {
        var output = Succeed("check", MeanFile, "--errors", "sigma", "--best-fit").Output;
        var atoms = Regex.Matches(output, @"(?m)^ *(\S+) +(\S+) +rho$");
        Assert.Equal(Model.Correlator(3), atoms.Sum(atom => Number(atom.Groups[2].Value) * Math.Exp(-3 * Number(atom.Groups[1].Value))), 1e-3);
        Assert.Contains("no estimate of ρ", output);
    }
}
