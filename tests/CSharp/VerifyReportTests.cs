using System.Text.Json.Nodes;

namespace Kernels.CSharp.Tests;

/// <summary>What verify says of files whose every claim holds.</summary>
public class VerifyReportTests : Workspace
{
    // Two values of one input that no spectrum can have at once. On the support exp(−ω) runs from 0.0498 to 0.1353.
    private const string Contradiction = """
        {"format": 1, "sources": [], "support": [2, 3], "inputs": ["laplace(1)", "laplace(1)"], "target": "laplace(2)",
         "data": {"lower": [1, 100], "upper": [1, 100]}, "rows": [ROWS]}
        """;

    private const string Lower = """ "lower": {"value": 4.8, "proved": true, "coefficients": [0, 0.049]} """;
    private const string Upper = """ "upper": {"value": 0.14, "proved": true, "coefficients": [0.136, 0]} """;
    private const string NoLower = """ "lower": {"value": "-inf", "proved": true} """;
    private const string NoUpper = """ "upper": {"value": "inf", "proved": true} """;

    [Theory]
    [InlineData($$"""{"at": null, {{Lower}}, {{Upper}} }""", 3, "no non-negative spectrum fits")]
    [InlineData($$"""{"at": 1, {{Lower}}, {{NoUpper}} }, {"at": 2, {{NoLower}}, {{Upper}} }""", 3, "no non-negative spectrum fits")]
    [InlineData($$"""{"at": null, {{NoLower}}, {{NoUpper}} }""", 0, "claims nothing")]
    public void AnEmptyClaimIsNotCalledVerified(string rows, int exit, string verdict)
    {
        var run = Command("verify", Save("result.json", Contradiction.Replace("ROWS", rows)));
        Assert.Equal(exit, run.Exit);
        Assert.Contains(verdict, run.Output);
        Assert.DoesNotContain("Verified", run.Output);
    }

    [Fact]
    public void BothZerosAreOneValueOfX()
    {
        var data = Save("mean.csv", Model.CorrelatorFile());
        var run = Succeed("bound", data, "--support", "0:3", "--target", "window(0,1/x)", "--at", "0,-0", "--format", "json");
        Assert.Equal(0, Verify(run.Json).Exit);
    }

    [Fact]
    public void LimitsWithoutAWitnessDoNotShowThatASpectrumFits() => Assert.Contains(
        "does not show that any does", Succeed("verify", Save("result.json", Contradiction.Replace("ROWS", $$"""{"at": null, {{Lower}}, {{NoUpper}} }"""))).Output);

    [Fact]
    public void ThePremisesAndTheLimitsArePrinted()
    {
        var file = Result();
        var output = Verify(file).Output;
        Assert.Matches(@"χ₀² +15\.507\d+ \(enough for 95% confidence\)\nSupport +0\.3 to inf\nTarget +gaussian\(x,0\.3\)", output);
        Assert.All(Model.Times, time => Assert.Matches($@"{Model.Correlator(time):R} +\S+ +laplace\({time}\)", output));

        var cells = output.Split('\n').Single(line => line.EndsWith("  proved", StringComparison.Ordinal)).Split(' ', StringSplitOptions.RemoveEmptyEntries);
        Assert.InRange(Number(file["rows"]![0]!["lower"]!["value"]) - Number(cells[1]), 0, 1e-3);
        Assert.InRange(Number(cells[2]) - Number(file["rows"]![0]!["upper"]!["value"]), 0, 1e-3);
        Assert.Equal(8, SpectralData.Of(Verifier.VerifyFile(PathOf("result.json"))).Inputs.Count);
    }

    // The χ² quantiles for 8 values are 13.36 at 90%, 15.51 at 95% and 20.09 at 99%.
    [Theory]
    [InlineData("χ² limit: 90% confidence, χ² quantile for 8 values", 0)]
    [InlineData("χ² limit: 99% confidence, χ² quantile for 8 values", 1)]
    [InlineData("χ² limit: 95% confidence, χ² quantile for 1 value", 0)]
    [InlineData("95% confidence, Hotelling with 30 samples", 1)]
    [InlineData("95% confidence, Hotelling with 3 samples", 1)]
    [InlineData("150% confidence", 1)]
    public void ANotedConfidenceIsCheckedAgainstTheEllipsoid(string note, int exit)
    {
        var file = Result();
        file["notes"] = new JsonArray("checked by three referees", note);
        var run = Verify(file);
        Assert.Equal(exit, run.Exit);
        Assert.Matches(exit == 0 ? "^$" : "note: .*confidence", run.Error);
        Assert.DoesNotContain("referees", run.Output);
    }

    private JsonObject Result() => Succeed(
        "bound", Save("data.csv", Model.CorrelatorFile()), "--target", "gaussian(x,0.3)", "--at", "0.5", "--support", "0.3:inf", "--format", "json").Json;
}
