using System.Diagnostics;
using System.Text.RegularExpressions;
using Kernels.Cli;

namespace Kernels.CSharp.Tests;

public class ProgramTests : Workspace
{
    [Theory]
    [InlineData("--help")]
    [InlineData("bound --help")]
    [InlineData("check -h")]
    [InlineData("verify --help")]
    [InlineData("demo --help")]
    public void HelpHasExamples(string args) => Assert.Matches(@"(?s)Usage:.*Examples:.* kernels \w+", Succeed(args.Split()).Output);

    [Theory]
    [InlineData("bounds", "Did you mean bound")]
    [InlineData("bound --target w", "data file")]
    [InlineData("check absent.csv", @"absent\.csv")]
    [InlineData("verify", "result file")]
    [InlineData("verify absent.json", @"absent\.json")]
    [InlineData("verify . ", "folder")]
    [InlineData("demo extra", "extra")]
    public void MisuseIsExplained(string args, string cause) => AssertFails(2, cause, Command(args.Trim().Split()));

    [Theory]
    [InlineData("bound")]
    [InlineData("compare")]
    [InlineData("explain")]
    [InlineData("map")]
    [InlineData("plan")]
    public void TheManualNamesEveryOption(string command)
    {
        var manual = File.ReadAllText(InRepository("docs/commands.md"));
        var options = Regex.Matches(Succeed(command, "--help").Output, "--[a-z0-9-]+");
        Assert.NotEmpty(options);
        Assert.All(options, option => Assert.Contains(option.Value, manual));
    }

    [Fact]
    public void TheDemoShowsTheTruthInsideEveryBound()
    {
        var rows = Regex.Matches(Succeed("demo").Output, @"(?m)^ *[\d.]+ +(\S+) +(\S+) +(\S+) .* proved$");
        Assert.Equal(DemoExample.Centers.Count, rows.Count);
        Assert.All(rows, row => Assert.InRange(Number(row.Groups[2].Value), Number(row.Groups[1].Value), Number(row.Groups[3].Value)));
    }

    [Fact]
    public async Task AProcessInAnotherLocaleAndWithoutVectorsVerifiesTheDemo()
    {
        Succeed("demo", "--output", PathOf("demo.json"));
        var start = new ProcessStartInfo("dotnet", [typeof(Program).Assembly.Location, "verify", PathOf("demo.json")])
        {
            RedirectStandardOutput = true,
            Environment = { ["LC_ALL"] = "de_DE.UTF-8", ["DOTNET_EnableHWIntrinsic"] = "0" },
        };
        using var process = Process.Start(start)!;
        var output = await process.StandardOutput.ReadToEndAsync();
        await process.WaitForExitAsync();

        Assert.Equal(0, process.ExitCode);
        Assert.Matches($@"(?s)χ₀² +\d+\.\d+.*{2 * DemoExample.Centers.Count} limits proved again", output);
    }
}
