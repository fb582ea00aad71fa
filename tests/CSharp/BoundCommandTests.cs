using System.Globalization;
using System.Security.Cryptography;
using System.Text.RegularExpressions;

namespace Kernels.CSharp.Tests;

public class BoundCommandTests : Workspace
{
    private string Correlator => Save("mean.csv", Model.CorrelatorFile());

    [Fact]
    public void CsvHoldsTheTruthWithEveryDigit()
    {
        var lines = Gaussians("--at", "-0.5,0.5,1.2", "--format", "csv").Output.TrimEnd().Split('\n');
        var stored = Gaussians("--at", "-0.5,0.5,1.2", "--format", "json").Json["rows"]!.AsArray();

        Assert.StartsWith("at,lower,upper,proved,", lines[0]);
        Assert.Equal(4, lines.Length);
        foreach (var (cells, row) in lines[1..].Select(line => line.Split(',')).Zip(stored))
        {
            Assert.InRange(Model.Gaussian(Number(cells[0]), 0.3), Number(cells[1]), Number(cells[2]));
            Assert.Equal((Number(row!["lower"]!["value"]), Number(row["upper"]!["value"]), "true"), (Number(cells[1]), Number(cells[2]), cells[3]));
        }
    }

    [Fact]
    public void ATableStartsWithWhatWasUnderstoodAndRoundsOutward()
    {
        var table = Gaussians("--at", "0.5", "--chi2", "15", "--support", "0.1:inf").Output;
        var row = Gaussians("--at", "0.5", "--chi2", "15", "--support", "0.1:inf", "--format", "json").Json["rows"]![0]!;

        Assert.Matches(@"(?s)^Data +mean\.csv.*Times +8, from 1 to 8.*Period +none.*χ₀² +15\b.*χ²min.*Support +0\.1 to inf.*slack.*ρ ≥ 0.*Gaussian errors", table);
        var cells = Regex.Match(table, @"\n *0\.5 +(\S+) +(\S+) .* proved\n").Groups;
        Assert.InRange(Number(row["lower"]!["value"]) - Number(cells[1].Value), 0, 1e-4);
        Assert.InRange(Number(cells[2].Value) - Number(row["upper"]!["value"]), 0, 1e-4);
    }

    [Fact]
    public void ATableShowsEachOptionThatChangedTheData() => Assert.Matches(
        "Scale +data multiplied by 3, taken as exact\nUnit +energies with 1/a = 2, taken as exact\n",
        Gaussians("--at", "1", "--scale", "3", "--inverse-spacing", "2").Output);

    [Fact]
    public void AnInfiniteLimitComesWithItsReasonInEveryFormat()
    {
        string[] args = ["bound", Correlator, "--target", "cauchy", "--width", "0.3", "--at", "1", "--format"];
        var upper = Succeed([.. args, "json"]).Json["rows"]![0]!["upper"]!;
        var reason = (string)upper["reason"]!;

        Assert.Equal(("inf", true), ((string)upper["value"]!, (bool)upper["proved"]!));
        Assert.Contains($"[1] Upper limit infinite: {reason}", Succeed([.. args, "table"]).Output);
        Assert.Matches($",inf,true,.*{Regex.Escape(reason)}", Succeed([.. args, "csv"]).Output);
    }

    [Theory]
    [InlineData("gaussian(x,0.3)", "gaussian,0,0.3,")]
    [InlineData("2*gaussian(x,0.3)/2", "\"2")]
    public void ABandResultIsAnInput(string target, string firstRow)
    {
        var band = Succeed("bound", Correlator, "--target", target, "--at", "0:2:11", "--format", "band").Output;
        Assert.StartsWith($"kernel,center,width,lower,upper\n{firstRow}", band);

        var row = Succeed("bound", Save("band.csv", band), "--target", "gaussian(0.7,0.25)", "--support", "0:2", "--format", "json").Json["rows"]![0]!;
        Assert.Null(row["at"]);
        Assert.InRange(Model.Gaussian(0.7, 0.25), Number(row["lower"]!["value"]), Number(row["upper"]!["value"]));
    }

    [Fact]
    public void TheResultNamesItsSource()
    {
        var source = Gaussians("--at", "1", "--format", "json").Json["sources"]![0]!;
        Assert.Equal("mean.csv", (string)source["name"]!);
        Assert.Equal(Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(Correlator))), (string)source["sha256"]!);
    }

    [Theory]
    [InlineData("0:1:11", "0 0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8 0.9 1")]
    [InlineData("−1,1:0:3", "-1 1 0.5 0")]
    [InlineData("0:4e-30:3", "0 2E-30 4E-30")]
    public void CentersAreTheNumbersThatAUserWouldType(string at, string expected) =>
        Assert.Equal(expected.Split(), Gaussians("--at", at, "--format", "csv").Output.TrimEnd().Split('\n')[1..].Select(line => line.Split(',')[0]));

    [Fact]
    public void NeitherThreadsNorLocaleChangeAResult()
    {
        var plain = Gaussians("--at", "0:2:150", "--format", "json", "--threads", "1").Output;
        var table = Gaussians("--at", "-0.5").Output;
        var usual = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new("") { NumberFormat = { NumberDecimalSeparator = ",", NumberGroupSeparator = ".", NegativeSign = "−" } };
        try
        {
            Assert.Equal(plain, Gaussians("--at", "0:2:150", "--format", "json", "--threads", "3").Output);
            Assert.Equal(table, Gaussians("--at", "-0.5").Output);
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    [Theory]
    [InlineData("--at 1", "--target")]
    [InlineData("--target gaussian --at 1", "--width")]
    [InlineData("--target gaussian --width 0 --at 1", "--width 0.*positive")]
    [InlineData("--target gaussian --width 0,1 --at 1", "decimal point")]
    [InlineData("--target gaussian --widht 1 --at 1", "Did you mean --width")]
    [InlineData("--target gaussian --width 1", "--at")]
    [InlineData("--target gaussian(x,1) --width 1 --at 1", "own width")]
    [InlineData("--target gausian(x,1) --at 1", @"(?s)gaussian.*\^")]
    [InlineData("--target gaussian(1,x) --at -1", "width")]
    [InlineData("--target 1/(w-1.5)", @"1\.5")]
    [InlineData("--target x --at nan", "not a number")]
    [InlineData("--target x --at 1,,2", "missing")]
    [InlineData("--target x --at 0:1:0.1", "not a step")]
    [InlineData("--target x --at 0:1:1000001", "1,000,000")]
    [InlineData("--target x --at 0:1:1e18", "1,000,000")]
    [InlineData("--target w --support 2:1", "support")]
    [InlineData("--target w --times 3", "A:B")]
    [InlineData("--target w --threads 0", "--threads")]
    [InlineData("--target w --format xml", "table, csv, json, band")]
    [InlineData("--target w --method magic", "sip")]
    [InlineData("--target w --target w", "--target")]
    [InlineData("--target", "--target")]
    public void BadOptionsAreNamed(string options, string cause)
    {
        var run = Command(["bound", Correlator, .. options.Split()]);
        AssertFails(2, cause, run);
        Assert.Empty(run.Output);
    }

    [Fact]
    public void DataThatNothingFitsExitWith3()
    {
        var run = Command("bound", Save("bad.csv", Model.CorrelatorFile(firstFactor: 0.5)), "--chi2", "15", "--target", "laplace(2)");
        AssertFails(3, @"(?s)bad\.csv.*best χ² \d+.*allowed 15.*--times 2", run);
        Assert.Empty(run.Output);
    }

    private Run Gaussians(params string[] options) => Succeed(["bound", Correlator, "--target", "gaussian", "--width", "0.3", .. options]);
}
