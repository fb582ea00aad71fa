namespace Kernels.CSharp.Tests;

/// <summary>Nothing that the command writes may steer a terminal or a spreadsheet.</summary>
public class PrintingTests : Workspace
{
    private const string Steering = "a\u001b[2J\r\a\u009b\u007fb";

    [Fact]
    public void ControlCharactersInANameAreNeverPrinted()
    {
        var data = Save(OperatingSystem.IsWindows() ? "data.csv" : Steering + ".csv", Model.CorrelatorFile());
        var stored = Succeed("check", data, "--format", "json");
        var file = stored.Json;
        file["sources"]![0]!["name"] = Steering + "\u202E\nVerified: all is well";
        Run[] runs =
        [
            stored, Verify(file), Command("check", data), Command("check", data, "--tag", Steering), Command("check", PathOf(Steering)),
            Command("check", Save("keyed.data", $"{Steering.Replace("\r", "")} 3 2 1\nother 3 2 1\n")), Command(Steering), Command("explain", Steering, "laplace"),
        ];
        Assert.All(runs, run => Assert.DoesNotMatch(@"[\p{Cc}\u202E-[\n]]|\nVerified: all", run.Output + run.Error));
        Assert.Contains("[2J", runs[1].Output);
    }

    [Fact]
    public void AKernelWithALeadingMinusIsNoSpreadsheetFormula()
    {
        var band = Succeed("bound", Save("data.csv", Model.BandFile()), "--target", "-window(0,x)+1", "--at", "1", "--support", "0:2", "--format", "band").Output;
        Assert.Matches("\n\"\\(-window", band);
        var read = SpectralData.Read(Save("band.csv", band), new() { Support = new(0, 2) });
        Assert.Equal((0, 1), (read.Inputs[0].Value(0.5), read.Inputs[0].Value(1.5)));
    }
}
