namespace Kernels.CSharp.Tests;

/// <summary>What the command says to keep a user from a wrong turn.</summary>
public class GuidanceTests : Workspace
{
    private const string Gaussian = "--target gaussian --width 0.4 --at 0.5";

    [Theory]
    [InlineData("--tmin 2", "Did you mean --times")]
    [InlineData("0.7 0.9", "0.7 belongs to no option.*commas")]
    [InlineData("-o page.html", "use --plot")]
    public void AMistakeGetsItsWayOut(string options, string advice) => AssertFails(2, advice, Bound($"{Gaussian} {options}"));

    [Fact]
    public void AChangeOfUnitAloneIsNotEnoughForHvp()
    {
        const string Hvp = "--target hvp(0.1) --support 0.5:5 --inverse-spacing 2";
        Assert.Contains("--scale 8", Bound(Hvp).Error);
        Assert.DoesNotContain("--scale", Bound(Hvp + " --scale 8").Error);
    }

    [Fact]
    public void AResultFileRecordsTheScaleAndTheUnit() => Assert.Matches(
        "multiplied by 1000.*1/a = 1.6",
        string.Join(' ', Bound($"{Gaussian} --scale 1000 --inverse-spacing 1.6 --format json").Json["notes"]!.AsArray()));

    [Fact]
    public void ABandSaysWhatItLeavesOut() =>
        Assert.Matches(@"--support 0\.3:inf again.*\n.*95%", Bound($"{Gaussian} --support 0.3:inf --format band").Error);

    [Fact]
    public void ATableOfResultsIsNoBand() =>
        AssertFails(2, "--format band", Command("check", Save("result.csv", Bound($"{Gaussian} --format csv").Output)));

    [Fact]
    public void OneBadFileAmongSeveralIsRejected()
    {
        var result = Bound($"{Gaussian} --format json").Json;
        var good = Save("good.json", result.ToJsonString());
        result["rows"]![0]!["upper"]!["value"] = 0;
        Assert.Equal(0, Command("verify", good, good).Exit);
        AssertFails(1, "bad.json: row 1", Command("verify", Save("bad.json", result.ToJsonString()), good));
    }

    // One state at 0.3, at β = 8, in 16 slices or in the time itself.
    [Theory]
    [InlineData(1, 16, "--period 16", "units of 1/Δτ")]
    [InlineData(0.5, 16, "--period 8 --inverse-spacing 2", "divides them by 2")]
    [InlineData(0.5, 16, "--period 8.5", "as if β were 8 ")]
    [InlineData(0.5, 15, "--period 7.5", "may end a slice before β")]
    [InlineData(0.5, 12, "--period 16", "well before β")]
    [InlineData(0.5, 16, "--period 8", "^$")]
    [InlineData(1, 15, "--period 16 --inverse-spacing 2", "^$")]
    public void AFermionsUnitAndTemperatureAreQuestioned(double step, int last, string options, string warning)
    {
        var rows = Enumerable.Range(0, last + 1).Select(n => FormattableString.Invariant($"{n * step},{Math.Exp(-0.15 * n) / (1 + Math.Exp(-2.4))},1e-4\n"));
        var path = Save("green.csv", "t,value,error\n" + string.Concat(rows));
        Assert.Matches(warning, Succeed(["check", path, "--thermal", "fermion", "--errors", "sigma", .. options.Split(' ')]).Error);
    }

    [Theory]
    [InlineData("1628", "800:inf", true)]
    [InlineData("0.12", "0.05:inf", true)]
    [InlineData("1.628", "0.6:inf", false)]
    public void AnObservableQuestionsASpacingThatIsNotInGeV(string unit, string support, bool isQuestioned) =>
        Assert.Equal(isQuestioned, Bound($"--observable amu --inverse-spacing {unit} --support {support}").Error.Contains("not in MeV"));

    [Fact]
    public void StaggeredDataAtEverySecondTimeAreToldToUseThemAll()
    {
        var rows = Enumerable.Range(1, 12).Select(t => FormattableString.Invariant($"{t},{Math.Exp(-0.4 * t) - Math.Pow(-1, t) * 0.9 * Math.Exp(-0.7 * t)},1e-5\n"));
        var path = Save("staggered.csv", "t,value,error\n" + string.Concat(rows));
        AssertFails(3, "try --oscillating -1 --times 2:12\\.", Command("check", path, "--times", "2:12:2"));
    }

    private Run Bound(string options) => Command(["bound", Save("data.csv", Model.CorrelatorFile()), .. options.Split(' ')]);
}
