namespace Kernels.CSharp.Tests;

public class CheckCommandTests : Workspace
{
    [Fact]
    public void BandsOfOneSpectrumAgree()
    {
        var run = Succeed("check", Save("narrow.csv", Model.BandFile(0.5)), Save("wide.csv", Model.BandFile(1)));
        Assert.Matches(@"(?s)narrow\.csv, wide\.csv.*26 kernels, widths 0\.5, 1.*spectrum fits", run.Output);
    }

    [Fact]
    public void BandsOfTwoSpectraAreProvedToConflict()
    {
        string[] files = [Save("narrow.csv", Model.BandFile(0.5)), Save("wide.csv", Model.BandFile(1, factor: 1.5))];
        Succeed("check", files[1]);

        var table = Command(["check", .. files]);
        AssertFails(3, "non-negative spectrum", table);
        Assert.Matches(@"conflict by themselves: .*narrow\.csv, line \d+.*wide\.csv, line \d+(?s).*Proved", table.Output);

        var evidence = Command(["check", .. files, "--format", "json"]);
        Assert.Equal(3, evidence.Exit);
        Assert.Contains("Verified: no non-negative spectrum fits", Verify(evidence.Json).Output);
    }

    [Theory]
    [InlineData("check")]
    [InlineData("bound", "--target", "gaussian(0.5,0.3)", "--format", "csv")]
    [InlineData("compare", "--target", "gaussian(0.5,0.3)", "--method", "sip,hlt")]
    public void ANearlyEmptyEllipsoidIsWarnedOfOnce(params string[] words)
    {
        // The nearest spectrum is the exponential itself, at a χ² of about one for each time.
        var rows = Enumerable.Range(1, 12).Select(t => FormattableString.Invariant(
            $"{t},{Math.Exp(-0.5 * t) * (1 + 1e-3 * Math.Pow(-1, t))},{1e-3 * Math.Exp(-0.5 * t)}\n"));
        string[] data = [Save("mean.csv", "t,value,error\n" + string.Concat(rows)), "--errors", "sigma"];
        Assert.DoesNotContain("Warning", Succeed([.. words, .. data]).Error);
        Assert.Equal(1, System.Text.RegularExpressions.Regex.Count(Succeed([.. words, .. data, "--chi2", "12.1"]).Error, "Warning: the best χ²"));
    }

    [Fact]
    public void TheSpoiledTimeIsNamed()
    {
        var run = Command("check", Save("bad.csv", Model.CorrelatorFile(firstFactor: 0.5)));
        AssertFails(3, "--times 2", run);
        Assert.Matches(@"(?s)χ₀².*χ²min.*conflict by themselves: t = 1\b", run.Output);
    }
}
