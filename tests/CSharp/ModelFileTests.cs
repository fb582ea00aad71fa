using System.Text.Json.Nodes;

namespace Kernels.CSharp.Tests;

/// <summary>Format 2: every part of a model is stored, printed, and needed by the proof.</summary>
public class ModelFileTests : Workspace
{
    private static readonly Dictionary<string, (int Exit, string Cause, Action<JsonNode> Change)> Changes = new()
    {
        ["a larger oscillating target"] = (1, "upper limit: .*of ρ₋", file => file["oscillating_target"] = "1.001*gaussian(x,0.2)"),
        ["no oscillating target"] = (1, "lower limit: .*of ρ₋", file => file.AsObject().Remove("oscillating_target")),
        ["a plain oscillating target"] = (1, "plain function", file => file["oscillating_target"] = null),
        ["a wider oscillating support"] = (1, "limit: .*of ρ₋", file => file["oscillation"]!["support"]![0]![0] = -1),
        ["the other sign"] = (1, "limit: .*of ρ₋", file => file["oscillation"]!["signs"] = JsonNode.Parse("[-1,1,-1,1,-1,1,-1,1]")),
        ["a closed gap"] = (1, "limit: .*cross the target of ρ₊ near", file => file["support"] = JsonNode.Parse("""[[0, "inf"]]""")),
        ["a half-line more"] = (1, "limit: ", file => file["support"]!.AsArray().Add(JsonNode.Parse("""["-inf", -1]"""))),
        ["a weaker assumption"] = (1, "limit: .*does not follow", file => file["assumptions"]![0]!["relation"] = ">="),
        ["no assumption"] = (1, "10 coefficients for 9", file => file.AsObject().Remove("assumptions")),
        ["a band that the witness misses"] = (1, "witness", file => (file["band"]!["lower"]![0], file["band"]!["upper"]![0]) = (5, 6)),
        ["a witness without its partner"] = (1, "upper witness", file => Witness(file).Remove("oscillating")),
        ["an atom in a gap"] = (1, "outside the support", file => Witness(file)["energies"]![0] = 0.7),
        ["a negative oscillating atom"] = (1, "upper witness", file => Witness(file)["oscillating"]!["weights"]![0] = -1),
        ["a third measure"] = (2, "does not belong", file => Witness(file)["oscillating"]!["oscillating"] = new JsonObject()),
        ["no oscillation"] = (2, "oscillating_target.* does not belong", file => file.AsObject().Remove("oscillation")),
        ["a sign that is none"] = (2, "1 or -1", file => file["oscillation"]!["signs"]![0] = 1.5),
        ["a sign too few"] = (2, "a sign.*for each", file => file["oscillation"]!["signs"]!.AsArray().RemoveAt(0)),
        ["parts that overlap"] = (2, "overlap", file => file["support"]![0]![1] = 2),
        ["an unknown relation"] = (2, "relation", file => file["assumptions"]![0]!["relation"] = "<"),
        ["an assumption with x"] = (2, "without x", file => file["assumptions"]![0]!["kernel"] = "x"),
        ["the first format"] = (2, "does not belong", file => file["format"] = 1),
    };

    public static TheoryData<string> Names => [.. Changes.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void AChangeToAnyPartOfAModelIsFoundOut(string name)
    {
        var file = JsonNode.Parse(File.ReadAllText(InRepository("tests/CSharp/Fixtures/staggered.json")))!;
        var (exit, cause, change) = Changes[name];
        change(file);
        AssertFails(exit, cause, Verify(file));
    }

    [Fact]
    public void AModelIsReadBackAsItWasWrittenAndPrinted()
    {
        var data = StaggeredExample.Full().Assuming(Assumption.Parse("rho[w] <= 5"), Assumption.Parse("rho[w^2] >= 1"));
        data.ScanBoth(0, Smearing.Gaussian(0.3), [0.9]).Value.Save(PathOf("result.json"));
        Assert.Equal(data.Premises, SpectralData.Of(Verifier.VerifyFile(PathOf("result.json"))).Premises);

        var output = Succeed("verify", PathOf("result.json")).Output;
        Assert.All(data.Premises, premise => Assert.Contains(premise, output));
        Assert.Contains("ρ₊[0] + ρ₋[gaussian(x,0.3)]", output);
        Assert.Matches(@" -1  laplace\(2\)\n(?s).*cauchy\(1,1\)\n", output);
    }

    [Theory]
    [InlineData("0.4:inf", 1)]
    [InlineData("0.4:2", 1)]
    [InlineData("0.5,1.2", 2)]
    [InlineData("0.4:0.6,1:inf", 2)]
    public void Format2IsWrittenOnlyWhereFormat1CannotHoldTheData(string support, int format)
    {
        Model.CorrelatorData().WithSupport(SupportUnion.Parse(support)).Check().Value.Save(PathOf("fit.json"));
        Assert.Equal(format, Number(JsonNode.Parse(File.ReadAllText(PathOf("fit.json")))!["format"]));
        Succeed("verify", PathOf("fit.json"));
    }

    [Theory]
    [InlineData("-inf:inf")]
    [InlineData("-inf:-3,0.2:inf")]
    [InlineData("-50:-3,0.2:inf")]
    public void AWitnessVerifiesWhereTheInputsOutgrowTheDoubles(string support)
    {
        Succeed(
            "bound", InRepository("examples/samples.txt"), "--period", "24", "--first-time", "0", $"--support={support}",
            "--target", "gaussian(x,0.3)", "--at", "0.5,1,1.5", "--output", PathOf("result.json"));
        Succeed("verify", PathOf("result.json"));
    }

    [Fact]
    public void WhatAFileCannotHoldIsRefused()
    {
        var data = StaggeredExample.Full();
        Assert.Contains("several measures", Assert.Throws<InputException>(() => data.ScanBoth(1, 1, []).Value.Write(Stream.Null, ResultFormat.Band)).Message);
        Assert.Contains("measured row", Assert.Throws<InputException>(() => data.Subset([8, 9]).Check().Value.Write(Stream.Null)).Message);
    }

    private static JsonObject Witness(JsonNode file) => file["rows"]![0]!["upper"]!["witness"]!.AsObject();
}
