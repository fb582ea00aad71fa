using System.Globalization;
using System.Text.RegularExpressions;

namespace Kernels.CSharp.Tests;

/// <summary>No step between a file and the printed result may round a claim inward, or drop what it assumes.</summary>
public class RoundingTests : Workspace
{
    [Fact]
    public void APrintedBudgetHoldsTheTruth()
    {
        var rows = Model.Times.Select(t => FormattableString.Invariant($"{t},{Model.Correlator(t)},{1e-9 * Model.Correlator(t)}"));
        var file = Save("precise.csv", string.Join('\n', rows.Prepend("t,value,error")));
        var table = Succeed(["bound", file, .. "--target laplace(2.5) --support 0.3:2 --method hlt --tune symmetric".Split(' ')]).Output;
        var cells = Regex.Match(table, @"(?m)^ *- +\S+ +\S+ +(\S+) +(\S+) +(\S+)").Groups;
        var total = Number(cells[2].Value) + Number(cells[3].Value);
        Assert.InRange(total, Math.Abs(Number(cells[1].Value) - Model.Correlator(2.5)), 1e-5);
    }

    [Fact]
    public void APowerOfTwoIsStoredExactly()
    {
        var power = Math.ScaleB(1, -25);
        var text = power.ToString("G17", CultureInfo.InvariantCulture);
        var file = Bound($"laplace(1),,,0,{text}", $"--target x*laplace(1) --at {text} --format json").Json;
        Assert.Equal(power, Number(file["data"]!["upper"]![0]));
        Assert.Equal(power, Number(file["rows"]![0]!["at"]));
        Assert.Equal(power, Number(Bound("laplace(1),,,0,1", $"--target x*laplace(1) --at {text} --format csv").Output.Split('\n', ',')[7]));
    }

    [Fact]
    public void AScaleRoundsLimitsOutward() =>
        Assert.True(Number(Bound("laplace(1),,,0,1e-310", "--target laplace(1) --scale 1e-20 --format json").Json["data"]!["upper"]![0]) > 0);

    [Fact]
    public void AVarianceThatLostItsDigitsIsRefused() =>
        AssertFails(2, "past the range", Command("check", Save("mean.csv", "t,value,error\n1,1e-150,2.7e-162\n"), "--scale", "1e150"));

    [Fact]
    public void ABandKeepsASupportBelowZero()
    {
        var band = Save("middle.csv", Bound("cauchy,0,1,1,2", "--support -2:3 --target cauchy --width 2 --at 0,1 --format band").Output);
        AssertFails(2, "Give --support -2:3", Command("check", band));
        Assert.Equal(0, Command("check", band, "--support", "-2:3").Exit);
    }

    [Fact]
    public void EndsThatCrossAreAConflict() =>
        AssertFails(3, "(?s)No non-negative spectrum fits.*rounding.*Proved: Σλφ", Bound("laplace(1),,,0,1\nlaplace(1),,,1.00000000001,2", "--target laplace(1)"));

    // The middle of this support is no double, so a model of it reaches below 10, where the target is negative.
    [Fact]
    public void AValueOutsideTheSupportIsNoCrossing()
    {
        var file = Bound("cauchy,1,1,0,1", "--support 10:10.01 --target w-10 --format json").Json;
        Assert.Equal(0, Number(file["rows"]![0]!["lower"]!["value"]));
        Assert.Equal(0, Verify(file).Exit);
    }

    [Fact]
    public void AGenerousUpperLimitDoesNotExcuseAWitness()
    {
        var file = Succeed("check", Band("laplace(1),,,0.05,1e6"), "--format", "json").Json;
        file["data"]!["lower"]![0] = 5;
        AssertFails(1, "outside", Verify(file));
    }

    [Fact]
    public void ABiasIsNeverNegativeAndItsFactorNeverZero()
    {
        var file = Bound("cauchy,0,1,1e40,2e40\ncauchy,1,1,1e40,2e40", "--target window(-2,-1) --method tikhonov --format json").Json;
        Assert.Equal(0, Verify(file).Exit);

        // An input of −1 with a factor that is lost beside its weight.
        var forged = """
            { "format": 1, "sources": [], "support": [0, 1], "inputs": ["-1"], "data": { "lower": [-1e30], "upper": [-1e30] },
              "target": "-1", "rows": [{ "at": null, "lower": END, "upper": END }] }
            """.Replace("END", """
            { "value": -1e30, "proved": true, "coefficients": [1], "regulator": null, "input_width": null, "weights": [1],
              "estimate": -1e30, "propagated": 0, "holder_width": 0, "bias": BIAS, "bias_input": 0, "bias_factor": 1e-20 }
            """, StringComparison.Ordinal);
        AssertFails(1, "the bias -1000 does not follow", Command("verify", Save("forged.json", forged.Replace("BIAS", "-1000", StringComparison.Ordinal))));
    }

    private string Band(string rows) => Save("band.csv", $"kernel,center,width,lower,upper\n{rows}\n");

    private Run Bound(string rows, string options) => Command(["bound", Band(rows), .. options.Split(' ')]);
}
