using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Json.Schema;

namespace Kernels.CSharp.Tests;

public class FormatTests : Workspace
{
    private static readonly JsonSchema Schema = JsonSchema.FromFile(InRepository("docs/result.schema.json"));

    // These files stand for results that users have stored. Never write them again.
    [Theory]
    [InlineData("correlator.json", "2 rows, with 4 limits proved again, 0 infinite, and 4 witnesses")]
    [InlineData("band.json", "2 rows, with 2 limits proved again, 2 infinite")]
    [InlineData("linear.json", "5 rows, with 10 limits proved again, 0 infinite, and 10 error budgets")]
    [InlineData("conflict.json", "no non-negative spectrum fits")]
    [InlineData("fit.json", "spectrum fits the data")]
    [InlineData("staggered.json", "2 rows, with 4 limits proved again, 0 infinite, and 4 witnesses")]
    [InlineData("staggered-fit.json", "spectrum fits the data")]
    [InlineData("sum.json", "1 row, with 2 limits proved again, 0 infinite, and 2 witnesses")]
    [InlineData("single.json", "2 rows, with 4 limits proved again")]
    [InlineData("fermion.json", "2 rows, with 4 limits proved again")]
    [InlineData("assumptions.json", "no non-negative spectrum fits the data with rho[1] <= 0.5")]
    [InlineData("matrix.json", "1 row, with 2 limits proved again, 0 infinite, and 2 witnesses")]
    [InlineData("matrix-fit.json", "spectrum fits the data")]
    [InlineData("ratio.json", "1 row, with 2 limits proved again, 0 infinite, and 2 witnesses")]
    [InlineData("sums.json", "1 row, with 2 limits proved again, 0 infinite, and 2 witnesses")]
    [InlineData("continuum.json", "1 row, with 2 limits proved again")]
    [InlineData("study-conflict.json", "no non-negative spectrum fits")]
    public void AStoredFileAlwaysVerifies(string fixture, string verdict)
    {
        var path = InRepository($"tests/CSharp/Fixtures/{fixture}");
        Assert.Contains(verdict, Succeed("verify", path).Output);
        Assert.True(Conforms(File.ReadAllText(path)));
    }

    [Fact]
    public void TheExamplesOfTheManualVerify()
    {
        var examples = Regex.Matches(File.ReadAllText(InRepository("docs/result-file.md")), "(?s)```json(.*?)```").Select(found => found.Groups[1].Value).ToList();
        Assert.Equal(5, examples.Count);
        Assert.All(examples, example => Assert.Contains("2 limits proved again", Succeed("verify", Save("result.json", example)).Output));
    }

    [Fact]
    public void EveryKindOfOutputMeetsTheSchema()
    {
        var (mean, band) = (Save("mean.csv", Model.CorrelatorFile()), Save("band.csv", Model.BandFile() + "cauchy,9,1,-1,inf\n"));
        string[][] commands =
        [
            ["demo"],
            ["bound", mean, "--target", "cauchy(x,1)", "--at", "1"],
            ["bound", band, "--target", "gaussian(1,1)"],
            ["bound", mean, "--target", "cauchy(x,1)", "--at", "1", "--method", "hlt"],
            ["bound", band, "--target", "gaussian(1,1)", "--method", "fourier"],
            ["check", band],
            ["check", Save("bad.csv", Model.CorrelatorFile(firstFactor: 0.5))],
        ];
        Assert.All(commands, command => Assert.True(Conforms(Command([.. command, "--format", "json"]).Output)));

        SpectralData.Read(band).WithSupport(0, 3).Scan(Kernel.FromFunction(Math.Cos), []).Value.Save(PathOf("sampled.json"));
        Assert.True(Conforms(File.ReadAllText(PathOf("sampled.json"))));
    }

    [Theory]
    [InlineData("\"format\": 1", "\"format\": 2")]
    [InlineData("\"format\": 1", "\"format\": 1, \"assumptions\": []")]
    [InlineData("\"chi2\"", "\"chi\"")]
    [InlineData("\"coefficients\"", "\"lambda\"")]
    [InlineData("\"proved\": true", "\"proved\": 1")]
    public void TheSchemaRefusesAWrongFile(string part, string replacement) =>
        Assert.False(Conforms(File.ReadAllText(InRepository("tests/CSharp/Fixtures/correlator.json")).Replace(part, replacement)));

    [ReferenceFact]
    public void TheResultOfEveryReferenceCaseVerifies()
    {
        string InFolder(string word) => Path.Combine(ReferenceFactAttribute.Folder, word) is var path && File.Exists(path) ? path : word;

        var cases = JsonNode.Parse(File.ReadAllText(InFolder("cases.json")))!.AsArray()
            .Where(reference => reference!["exit"] is null)
            .Select(reference => reference!["args"]!.AsArray().Select(word => InFolder((string)word!)).ToList())
            .ToList();
        Assert.NotEmpty(cases);
        Assert.All(cases, args =>
        {
            Succeed(["bound", .. args, "--output", PathOf("result.json")]);
            Succeed("verify", PathOf("result.json"));
        });
    }

    internal static bool Conforms(string json) => Schema.Evaluate(JsonElement.Parse(json)).IsValid;
}
