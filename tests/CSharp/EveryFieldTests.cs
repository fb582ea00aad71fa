using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Kernels.CSharp.Tests;

/// <summary>Whatever a result file states is either checked, or listed as not checked.</summary>
public class EveryFieldTests : Workspace
{
    private const string Symmetric = "--target gaussian(x,0.3) --at 0.5,1 --method hlt --tune symmetric";

    public static TheoryData<string> Fixtures => [.. Directory.GetFiles(InRepository("tests/CSharp/Fixtures")).Select(path => Path.GetFileName(path))];

    [Theory]
    [MemberData(nameof(Fixtures))]
    public void InAStoredFile(string fixture) => ChangeEveryField(Stored(fixture));

    [Theory]
    [InlineData(Symmetric)]
    [InlineData($"{Symmetric} --interval single")]
    [InlineData("--target exp(w) --interval single")]
    [InlineData("--observable amu-ld --inverse-spacing 2 --support 0.6:inf")]
    public void InANewFile(string options) => ChangeEveryField(Bound(options));

    [Fact]
    public void OnlyPremisesAndRemarksAreListed()
    {
        string[] shared = ["version", "sources", "notes", "support", "inputs", "data"];
        Assert.Equal([.. shared, "method"], Listed(Stored("single.json")));
        Assert.Equal([.. shared, "conflict.inputs"], Listed(Stored("conflict.json")));
        Assert.Equal([.. shared, "chi2", "best_chi2", "method", "tune", "holder_width", "input_width", "regulator"], Listed(Bound(Symmetric)));
    }

    [Theory]
    [InlineData("estimate_covariance", Symmetric)]
    [InlineData("estimate_covariance", $"{Symmetric} --interval single")]
    [InlineData("end_covariance", $"{Symmetric} --interval single")]
    public void ACovarianceIsCheckedToAHair(string key, string options)
    {
        var file = Bound(options);
        var row = file[key]![1]!.AsArray();
        row[0] = Number(row[0]) * (1 + 1e-6);
        AssertFails(1, $"{key}: .* in row 2, column 1", Verify(file));

        row.RemoveAt(0);
        AssertFails(1, $"{key}: It must have", Verify(file));
    }

    [Fact]
    public void TheEstimatesOfSingleIntervalsHaveTheCovarianceOfTheHeldOutSamples()
    {
        var file = Bound($"{Symmetric} --interval single");
        var samples = file["data"]!["ensembles"]![0]!["replicas"]![0]!["samples"]!.AsArray();
        double[] Deviations(JsonNode? row) => [.. samples.Select(sample =>
            sample!.AsArray().Zip(row!["upper"]!["weights"]!.AsArray(), (c, g) => Number(c) * Number(g)).Sum() - Number(row["upper"]!["estimate"]))];
        double Products(int i, int j) => Deviations(file["rows"]![i]).Zip(Deviations(file["rows"]![j]), (a, b) => a * b).Sum();
        double Stated(int i, int j) => Number(file["estimate_covariance"]![i]![j]);

        Assert.Equal(Products(0, 1) / Math.Sqrt(Products(0, 0) * Products(1, 1)), Stated(0, 1) / Math.Sqrt(Stated(0, 0) * Stated(1, 1)), 1e-9);

        // Student's quantile at 95% lies between these for 5 degrees of freedom or more.
        Assert.InRange(Number(file["rows"]![0]!["upper"]!["propagated"]) / Math.Sqrt(Stated(0, 0)), 1.96, 2.58);
    }

    [Theory]
    [InlineData("linear.json", "χ² limit: 99.9 % confidence, Hotelling with 80 samples")]
    [InlineData("linear.json", "χ² limit: ninety-nine percent sure")]
    [InlineData("linear.json", "χ² limit: 95% confidence, or even three sigma")]
    [InlineData("linear.json", "99,9% confidence")]
    [InlineData("linear.json", "It holds at 99 per cent Confidence.")]
    [InlineData("linear.json", "at 97% C.L.")]
    [InlineData("single.json", "96 % confidence")]
    public void NoNoteStatesMoreConfidenceThanTheDataHave(string fixture, string note)
    {
        var file = Stored(fixture);
        file["notes"]!.AsArray().Add(note);
        AssertFails(1, "note: ", Verify(file));
    }

    [Fact]
    public void AConfidenceThatNoNoteStatesIsNotImplied()
    {
        var file = Stored("linear.json");
        file["notes"] = new JsonArray("as sure as five sigma");
        Assert.Matches("(?s)no confidence was checked.*Not checked.* notes", Verify(file).Output);
    }

    private static JsonNode Stored(string fixture) => JsonNode.Parse(File.ReadAllText(InRepository($"tests/CSharp/Fixtures/{fixture}")))!;

    private static JsonNode Bound(string options) =>
        Succeed(["bound", InRepository("examples/samples.txt"), "--period", "24", "--times", "1:4", .. options.Split(), "--format", "json"]).Json;

    // The two ends of a long list stand for the rest.
    private static IEnumerable<JsonNode> Leaves(JsonNode? node) => node switch
    {
        JsonObject members => members.SelectMany(member => Leaves(member.Value)),
        JsonArray { Count: > 16 } items => [.. Leaves(items[0]), .. Leaves(items[^1])],
        JsonArray items => items.SelectMany(Leaves),
        null => [],
        _ => [node],
    };

    // A limit that is moved outward is still true, so a number is moved both ways.
    private static JsonNode[] Changes(JsonNode leaf) => leaf.GetValueKind() switch
    {
        JsonValueKind.Number => [Number(leaf) + 10 * (1 + Math.Abs(Number(leaf))), Number(leaf) - 10 * (1 + Math.Abs(Number(leaf)))],
        JsonValueKind.String => [$"{leaf}+1", $"{leaf}-1"],
        _ => [!leaf.GetValue<bool>()],
    };

    private string[] Listed(JsonNode file) =>
        Regex.Match(Succeed("verify", Save("result.json", file.ToJsonString())).Output, "Not checked.*: (.*)\\.").Groups[1].Value.Split(", ");

    private void ChangeEveryField(JsonNode file)
    {
        var listed = Listed(file);
        foreach (var leaf in Leaves(file).ToList())
        {
            var path = leaf.GetPath();
            var name = Regex.Replace(path, @"^\$\.(rows\[\d+\]\.(lower|upper)\.)?|\[\d+\]", "");
            var isListed = listed.Any(key => $"{name}.".StartsWith($"{key}.", StringComparison.Ordinal));
            Assert.True(isListed || Changes(leaf).Any(change => IsRefused(file, leaf, change)), $"A change of {path} goes unnoticed.");
        }
    }

    private bool IsRefused(JsonNode file, JsonNode leaf, JsonNode change)
    {
        leaf.ReplaceWith(change);
        var exit = Verify(file).Exit;
        change.ReplaceWith(leaf);
        return exit is 1 or 2;
    }
}
