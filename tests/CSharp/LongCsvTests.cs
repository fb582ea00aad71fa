using System.Globalization;

namespace Kernels.CSharp.Tests;

public class LongCsvTests : Workspace
{
    private string[] Scan(string target, string at) =>
        ["bound", Save("band.csv", "kernel,center,width,lower,upper\ncauchy,0,1,1,2\ncauchy,1,1,1,2\n"), "--target", target, "--at", at];

    [Fact]
    public void ThePartsHaveTheDigitsOfTheWholeScan()
    {
        var scan = Scan("cauchy(x,2)", "0:1:16500");
        var whole = Succeed([.. scan, "--format", "band"]).Output.TrimEnd().Split('\n');
        var parts = Succeed([.. scan, "--format", "csv", "--threads", "3"]).Output.TrimEnd().Split('\n');

        Assert.Equal(16501, parts.Length);
        Assert.StartsWith("at,lower,upper,", parts[0]);
        Assert.Equal(
            whole[1..].Select(line => line.Split(',')).Select(cells => (cells[1], cells[3], cells[4])),
            parts[1..].Select(line => line.Split(',')).Select(cells => (cells[0], cells[1], cells[2])));
    }

    [Fact]
    public void GivenWeightsKeepTheirRowsAcrossParts()
    {
        // The target is x times the first input, whose upper limit is 2.
        var centers = Enumerable.Range(1, 16400).ToArray();
        var weights = Save("weights.csv", string.Concat(centers.Select(x => $"{x},{x},0\n")));
        var rows = Succeed([.. Scan("x*cauchy(0,1)", "")[..^2], "--coefficients", weights, "--format", "csv"]).Output.TrimEnd().Split('\n');

        Assert.Equal(2.0 * centers.Length, double.Parse(rows[^1].Split(',')[2], CultureInfo.InvariantCulture), 0.01);
        Assert.Equal(centers.Select(x => $"{x}"), rows[1..].Select(line => line.Split(',')[0]));
    }

    [Fact]
    public void AFailureInALaterPartLeavesTheOldFile()
    {
        var output = Save("old.csv", "old");
        AssertFails(2, "At x = -1", Command([.. Scan("cauchy(0,x)", "2:3:4095,-1,-2,2:3:12288"), "--output", output]));
        Assert.Equal("old", File.ReadAllText(output));
        Assert.Equal(2, Directory.GetFiles(Folder).Length);
    }
}
