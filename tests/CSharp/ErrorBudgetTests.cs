namespace Kernels.CSharp.Tests;

public class ErrorBudgetTests : Workspace
{
    private const double Quantile = 1.959963984540054;

    private static readonly string[] Window = ["bound", InRepository("examples/vector.txt"), "--period", "48", "--support", "0.28:inf", "--observable", "amu-window"];

    [Theory]
    [InlineData("joint")]
    [InlineData("single")]
    public void TheErrorsAreTheShiftsAndTheProvedLimitsStay(string interval)
    {
        Dictionary<string, double> At(string unit, string scale) => Row([.. Window, "--interval", interval, "--inverse-spacing", unit, "--scale", scale]);
        var (row, exact) = (At("1.500(15)", "0.80+-0.02"), At("1.5", "0.8"));
        foreach (var (end, sign) in new[] { ("lower", -1), ("upper", 1) })
        {
            var shift = new[] { At("1.485", "0.8"), At("1.515", "0.8") }.Max(moved => Math.Abs(moved[end] - exact[end]));
            var whole = Quantile * double.Hypot(shift, 0.025 * exact[end]);
            Assert.Equal(exact[end], row[end]);
            Assert.Equal(1, row[$"{end}_spacing_error"] / shift, 1e-3);
            Assert.Equal(0.025, row[$"{end}_scale_error"] / exact[end], 1e-4);
            Assert.InRange(sign * (row[$"{end}_total"] - row[end]), whole - (row["upper"] - row["lower"]) / 2, whole);
        }
    }

    [Fact]
    public void OneMeasuredValueAddsInQuadrature()
    {
        var row = Row("bound", Save("one.csv", "t,value,error\n1,10,0.3\n"), "--target", "laplace(1)", "--scale", "1.00(4)");
        Assert.Equal(10 + Quantile * double.Hypot(0.3, 0.04 * row["upper"]), row["upper_total"], 1e-4);
    }

    [Fact]
    public void ASideWithNoBoundIsLeftOutWithAWarning() => Assert.Contains("budget lacks that side", Succeed(
        "bound", InRepository("examples/samples.txt"), "--period", "24", "--target", "gaussian(0.5,0.3)", "--method", "hlt", "--alpha", "1.99", "--inverse-spacing", "1.00(1)").Error);

    [Fact]
    public void ALabelOnASpacingAndAScaleIsDoubted() =>
        Assert.Contains("take them as independent", Succeed([.. Window, "--inverse-spacing", "1.500(15)@w0", "--scale", "1.00(1)@w0"]).Error);

    [Fact]
    public void HardLimitsAddLinearly()
    {
        var row = Row("bound", Save("one.csv", "t,value,error\n1,10,1\n"), "--errors", "hard", "--target", "laplace(1)", "--scale", "1.00(4)");
        Assert.Equal(11 * (1 + 0.04 * Quantile), row["upper_total"], 1e-4);
    }

    [Theory]
    [InlineData("scale = '1.0(1)'", "", "", 0.7)]
    [InlineData("", "scale = '1.0(1)'", "scale = '1.0(1)'", 0.5)]
    [InlineData("", "scale = '1.0(1)@Z'", "scale = '1.0(2)@Z'", 1.1)]
    [InlineData("scale = '1.0(1)'", "scale = 1", "", 0.4)]
    public void TheSetsOfAStudyShareAnErrorWhereItSaysSo(string top, string first, string second, double error)
    {
        string Set(string name, int value, string key) =>
            $"[[data]]\nname = '{name}'\nensemble = '{name}'\nfile = '{Save($"{name}.csv", $"t,value,error\n1,{value},1e-6\n")}'\n{key}\n";
        var study = Save("study.toml", $"quantity = 'A + B'\ntarget = 'laplace(1)'\n{top}\n{Set("A", 3, first)}{Set("B", 4, second)}");
        Assert.Equal(error, Row("bound", study)["upper_scale_error"], 1e-4);
    }

    [Fact]
    public void TheTableSaysWhatIsProved()
    {
        Assert.Matches("1/a = 1.5 ± 0.015, .*(?s:.*)1/a  lower total(?s:.*)propagated, not proved", Succeed([.. Window, "--inverse-spacing", "1.500(15)"]).Output);
        Assert.Contains("central spacing", Succeed([.. Window, "--inverse-spacing", "1.500(15)", "--format", "json"]).Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("1.5(20)", "less than the number")]
    [InlineData("1.5+--0.1", "must be positive")]
    [InlineData("1.5@w0", "not a number")]
    [InlineData("-1.5(1)", "positive")]
    public void ABadErrorIsRefused(string unit, string cause) => AssertFails(2, cause, Command([.. Window, $"--inverse-spacing={unit}"]));

    private static Dictionary<string, double> Row(params string[] words)
    {
        var lines = Succeed([.. words, "--format", "csv"]).Output.Split('\n');
        return lines[0].Split(',').Zip(lines[1].Split(',')).Where(cell => cell.Second is not ("" or "true")).ToDictionary(cell => cell.First, cell => Number(cell.Second));
    }
}
