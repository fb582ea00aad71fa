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

    [Fact]
    public void TheSpoiledTimeIsNamed()
    {
        var run = Command("check", Save("bad.csv", Model.CorrelatorFile(firstFactor: 0.5)));
        AssertFails(3, "--times 2", run);
        Assert.Matches(@"(?s)χ₀².*χ²min.*conflict by themselves: t = 1\b", run.Output);
    }
}
