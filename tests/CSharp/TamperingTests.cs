using System.Text.Json.Nodes;

namespace Kernels.CSharp.Tests;

/// <summary>Files that are well formed, and claim what they do not prove.</summary>
public class TamperingTests : Workspace
{
    private static readonly Dictionary<string, (string Cause, Action<JsonNode> Change)> Changes = new()
    {
        ["upper value"] = (@"row 2 \(at 1\.2\), upper limit", file => Scale(Upper(file)["value"], 1 - 1e-7)),
        ["lower value"] = (@"row 2 \(at 1\.2\), lower limit", file => Scale(Lower(file)["value"], 1 + 1e-7)),
        ["coefficients and value together"] = ("row 2 .*upper limit", file => Shrink(Upper(file))),
        ["one coefficient"] = ("row 2 .*upper limit", file => Scale(Upper(file)["coefficients"]!.AsArray().MaxBy(Number), 1 - 1e-5)),
        ["a coefficient too few"] = ("row 2 .*upper limit", file => Upper(file)["coefficients"]!.AsArray().RemoveAt(0)),
        ["no coefficients"] = ("row 2 .*no coefficients", file => Upper(file).Remove("coefficients")),
        ["sides swapped"] = ("row 2 .*lower limit", file => Lower(file).ReplaceWith(Upper(file).DeepClone())),
        ["infinite on the wrong side"] = ("row 2 .*wrong side", file => Lower(file)["value"] = "inf"),
        ["marked as sampled"] = ("row 2 .*not proved", file => Upper(file)["proved"] = false),
        ["data"] = ("row 1 .*upper limit", file => ScaleAll(file["data"]!["values"] ?? file["data"]!["upper"], 1.01)),
        ["input"] = ("row . .*limit", file => file["inputs"]!.AsArray().ToList().ForEach(input => input!.ReplaceWith($"0.5*{input}"))),
        ["support"] = ("row . .*limit", file => file["support"]![0] = -3),
        ["target"] = ("row 1 .*upper limit", file => file["target"] = "1.001*gaussian(x,0.3)"),
        ["no target"] = ("row 1 .*plain function", file => file["target"] = null),
        ["target that x makes invalid"] = ("row 1 .*width", file => file["target"] = "gaussian(1,-x)"),
        ["target with a pole"] = ("row 1 .*limit", file => file["target"] = "gaussian(x,0.3)/(w-1)"),
        ["centre"] = (@"row 2 \(at 0\.9\).*limit", file => file["rows"]![1]!["at"] = 0.9),
        ["no centre"] = ("row 2, .*no value", file => file["rows"]![1]!["at"] = null),
        ["witness value"] = ("row 2 .*upper witness", file => Scale(Upper(file)["witness"]!["value"], 0.99)),
        ["witness that does not fit"] = ("row 2 .*upper witness", file => ScaleWitness(Upper(file)["witness"]!, 1.1)),
        ["negative witness"] = ("row 2 .*upper witness", file => Upper(file)["witness"]!["weights"]![0] = -1),
    };

    public static IEnumerable<object[]> Cases =>
        from change in Changes.Keys from isBand in new[] { false, true } select new object[] { change, isBand };

    [Theory]
    [MemberData(nameof(Cases))]
    public void AChangeThatBreaksABoundNamesTheRow(string change, bool isBand)
    {
        var file = Result(isBand);
        Changes[change].Change(file);

        var run = Verify(file);
        AssertFails(1, Changes[change].Cause, run);
        Assert.Empty(run.Output);
    }

    [Fact]
    public void ALargerEllipsoidIsRejected()
    {
        var file = Result(isBand: false);
        Scale(file["chi2"], 1.01);
        AssertFails(1, "row 1 .*limit", Verify(file));

        file = Result(isBand: false);
        Scale(file["data"]!["covariance"]![1]![1], 2);
        AssertFails(1, "row 1 .*limit", Verify(file));
    }

    [Fact]
    public void OnlyWhatIsProvedIsCounted()
    {
        var file = Result(isBand: false);
        Scale(Upper(file)["value"], 0.9);
        Lower(file)["value"] = "-inf";

        var verification = Verifier.VerifyFile(Save("result.json", file.ToJsonString()));
        Assert.Equal((false, 2, 1), (verification.Holds, verification.ProvedLimits, verification.InfiniteLimits));
        Assert.True(verification.Rejections is [{ Row: 2, At: 1.2, Claim: "upper limit" }]);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AWeakerClaimStillHolds(bool isBand)
    {
        var file = Result(isBand);
        Scale(Upper(file)["value"], 2);
        Lower(file).Remove("witness");
        Assert.Contains("4 limits proved again, 0 infinite, and 3 witnesses", Verify(file).Output);
    }

    [Fact]
    public void AFalseConflictOrFitIsRejected()
    {
        var good = Succeed("check", Save("good.csv", Model.CorrelatorFile()), "--format", "json").Json;
        var bad = Command("check", Save("bad.csv", Model.CorrelatorFile(firstFactor: 0.5)), "--format", "json").Json;
        Assert.Equal((0, 0), (Verify(good).Exit, Verify(bad).Exit));

        (good["data"], bad["data"]) = (bad["data"]!.DeepClone(), good["data"]!.DeepClone());
        AssertFails(1, "fit: ", Verify(good));
        AssertFails(1, "conflict: ", Verify(bad));

        bad["conflict"]!["value"] = 1e300;
        AssertFails(1, "not negative", Verify(bad));
    }

    private static JsonObject Lower(JsonNode file) => file["rows"]![1]!["lower"]!.AsObject();

    private static JsonObject Upper(JsonNode file) => file["rows"]![1]!["upper"]!.AsObject();

    private static void Scale(JsonNode? number, double factor) => number!.ReplaceWith(factor * Number(number));

    private static void ScaleAll(JsonNode? list, double factor) => list!.AsArray().ToList().ForEach(number => Scale(number, factor));

    // The value still follows from the coefficients, so only the kernel inequality can catch this.
    private static void Shrink(JsonNode limit)
    {
        ScaleAll(limit["coefficients"], 0.999);
        Scale(limit["value"], 0.9995);
    }

    private static void ScaleWitness(JsonNode witness, double factor)
    {
        ScaleAll(witness["weights"], factor);
        Scale(witness["value"], factor);
    }

    private JsonObject Result(bool isBand) => Succeed(
        "bound", Save("data.csv", isBand ? Model.BandFile() : Model.CorrelatorFile()),
        "--target", "gaussian(x,0.3)", "--at", "0.5,1.2", "--support", "0.5:inf", "--format", "json").Json;
}
