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

    private Run Bound(string options) => Command(["bound", Save("data.csv", Model.CorrelatorFile()), .. options.Split(' ')]);
}
