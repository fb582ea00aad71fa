using Kernels.Cli.Tables;

namespace Kernels.CSharp.Tests;

public class LatexTests : Workspace
{
    private static readonly string[] Scan = ["bound", InRepository("examples/samples.txt"), "--period", "24", "--target", "gaussian(x,0.3)"];

    [Theory]
    [InlineData(1.0951, 1.2543, 0, "1.09", "1.26")]
    [InlineData(2.81416e-9, 2.81949e-9, -9, "2.8141", "2.8195")]
    [InlineData(-1e-7, 0.999, 0, "-0.01", "1.00")]
    [InlineData(1e-7, 987.6, 0, "0", "990")]
    [InlineData(-0.30000000000000004, -0.25, 0, "-0.301", "-0.250")]
    [InlineData(0.99999999999999989, 1.5, 0, "0.99", "1.50")]
    [InlineData(123456, double.PositiveInfinity, 5, "1.23", @"\infty")]
    public void LimitsAreRoundedOutwardToTwoDigitsOfTheWidth(double lower, double upper, int exponent, string below, string above)
    {
        var numbers = new LatexNumbers([lower, upper]);
        Assert.Equal(exponent, numbers.Exponent);
        Assert.Equal([$"${below}$", $"${above}$"], numbers.Interval(lower, upper));
    }

    [Fact]
    public void TheEndingTexGivesATabularUnderItsPremises()
    {
        Succeed([.. Scan, "--at", "0.35,0.8", "--output", PathOf("table.tex")]);
        var text = File.ReadAllText(PathOf("table.tex"));
        Assert.Contains("% Period   24\n", text, StringComparison.Ordinal);
        Assert.Contains("$0.35$ & $1.09$ & $1.26$ \\\\\n$0.8$ & $1.23$ & $1.99$", text, StringComparison.Ordinal);
        Assert.Contains(@"95\%, joint intervals", text, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("table")]
    [InlineData("latex")]
    public void ACentreFromARangeIsShort(string format) => Assert.Matches(@"0\.36316\D", Succeed([.. Scan, "--at", "0.3:1.5:20", "--format", format]).Output);

    [Fact]
    public void NearCentresKeepTheDigitsThatTellThemApart()
    {
        var text = new CenterText([1 + 1e-7 / 3, 1 + 2e-7 / 3, 0.123456789]);
        Assert.Equal(["1", "1.0000001", "0.123456789"], new[] { 1 + 1e-7 / 3, 1 + 2e-7 / 3, 0.123456789 }.Select(center => text[center]));
    }
}
