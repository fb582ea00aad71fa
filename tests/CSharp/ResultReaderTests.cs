using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;

namespace Kernels.CSharp.Tests;

public class ResultReaderTests : Workspace
{
    // On the support, exp(−2ω)/exp(−ω) runs from 0.1353 to 0.3679.
    private const string ByHand = """
        {"rows": [{"at": 2,
          "lower": {"value": 0.38, "proved": true, "coefficients": [0.13]},
          "upper": {"value": 1.86, "proved": true, "coefficients": [0.37]}}],
         "format": 1, "sources": [], "support": [1, 2], "inputs": ["laplace(1)"], "target": "laplace(x)",
         "data": {"lower": [3], "upper": [5]}}
        """;

    private static readonly string[] Extremes =
        ["0", "-0", "-1", "0.13", "0.37", "1", "2", "4", "1e308", "-1e308", "5e-324", "1e-300", "\"inf\"", "\"-inf\""];

    [Fact]
    public void AFileMadeByHandVerifiesHoweverItIsSaved()
    {
        foreach (var encoding in new[] { new UTF8Encoding(false), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode })
        {
            File.WriteAllText(PathOf("result.json"), ByHand.ReplaceLineEndings("\r\n"), encoding);
            Assert.Contains("2 limits proved again", Succeed("verify", PathOf("result.json")).Output);
        }

        using (var packed = new GZipStream(File.Create(PathOf("result.gz")), CompressionLevel.Fastest))
        {
            packed.Write(Encoding.UTF8.GetBytes(ByHand));
        }

        Assert.Contains("2 limits proved again", Succeed("verify", PathOf("result.gz")).Output);
    }

    [Theory]
    [InlineData("\"format\": 1", "\"format\": 4, \"new\": 0", "later release")]
    [InlineData("\"format\": 1", "\"format\": 1, \"assumptions\": []", "does not belong")]
    [InlineData("\"format\": 1", "\"format\": 1, \"oscillating_target\": \"1\"", "does not belong")]
    [InlineData("\"format\": 1", "\"format\": 2", "\"support\" must be a list")]
    [InlineData("\"format\": 1,", "", "not a result file")]
    [InlineData("\"format\": 1", "\"format\": 0.5", "must be 1")]
    [InlineData("\"format\": 1", "\"format\": 1, \"target\": \"w\"", "\"target\" appears twice")]
    [InlineData("\"format\": 1", "\"format\": 1, \"\\u0072ows\": []", "\"rows\" appears twice")]
    [InlineData("\"value\": 1.86", "\"value\": 0.5, \"value\": 1.86", "row 1: upper: \"value\" appears twice")]
    [InlineData("\"at\": 2", "\"at\": 2, \"target\": \"w\"", "row 1: \"target\" does not belong")]
    [InlineData("\"format\": 1", "\"format\": 1, \"fit\": null", "does not belong")]
    [InlineData("\"format\": 1", "\"format\": 1, \"chi2\": 1", "does not belong")]
    [InlineData("\"format\": 1", "\"format\": 1, \"notes\": {\"a\": 1, \"a\": 2}", "\"notes\" must be a list")]
    [InlineData("\"upper\": [5]", "\"upper\": [5], \"values\": [4]", "\"chi2\" is missing")]
    [InlineData("\"upper\": [5]", "\"upper\": [2]", "data are not valid")]
    [InlineData("\"upper\": [5]", "\"upper\": [5, 6]", "data are not valid")]
    [InlineData("[1, 2]", "[2, 1]", "data are not valid")]
    [InlineData("[1, 2]", "[1]", "two numbers")]
    [InlineData("1.86", "1e999", "finite")]
    [InlineData("1.86", "\"1.86\"", "finite")]
    [InlineData("1.86", "NaN", "line 3: it is not valid JSON")]
    [InlineData("true", "\"true\"", "true or false")]
    [InlineData("laplace(x)", "laplace(", "the target is not a kernel")]
    [InlineData("laplace(1)", "\\ud800", "Unicode")]
    [InlineData("[5]}}", "[5]}} {}", "not valid JSON")]
    public void AnAmbiguousOrBrokenFileIsRefused(string part, string replacement, string cause)
    {
        Assert.Contains(part, ByHand);
        AssertFails(2, $@"result\.json: .*{cause}", Command("verify", Save("result.json", ByHand.Replace(part, replacement))));
    }

    [Fact]
    public void AFileWithNoRowsProvesNothing() =>
        AssertFails(2, "at least one row", Command("verify", Save("result.json", "{\"rows\": [" + ByHand[ByHand.IndexOf("],\n \"format", StringComparison.Ordinal)..])));

    [Fact]
    public void AFileCutAnywhereSaysSo() => Assert.All(Enumerable.Range(1, ByHand.Length - 1), length =>
        AssertFails(2, "cut short", Command("verify", Save("result.json", ByHand[..length]))));

    [Theory]
    [InlineData("correlator.json")]
    [InlineData("band.json")]
    [InlineData("conflict.json")]
    [InlineData("staggered.json")]
    public void DamagedBytesNeverCrash(string fixture)
    {
        var whole = File.ReadAllBytes(InRepository($"tests/CSharp/Fixtures/{fixture}"));
        var letters = "0123456789-.e\"\\,:[]{} xw\0"u8.ToArray();
        var random = new Random(3);
        var exits = new SortedSet<int>();
        for (var trial = 0; trial < 300; trial++)
        {
            var (start, length) = (random.Next(whole.Length - 9), random.Next(9));
            byte[] inserted = trial % 5 == 0 ? [(byte)random.Next(256)] : random.GetItems(letters, random.Next(3));
            File.WriteAllBytes(PathOf("result.json"), [.. whole[..start], .. inserted, .. whole[(start + length)..]]);
            var run = Command("verify", PathOf("result.json"));
            Assert.True(run.Exit == 0 || (run.Exit is 1 or 2 && run.Error.Contains("result.json")), $"trial {trial}: {run.Error}");
            exits.Add(run.Exit);
        }

        Assert.Equal([0, 1, 2], exits);
    }

    [Theory]
    [InlineData("correlator.json")]
    [InlineData("band.json")]
    [InlineData("conflict.json")]
    [InlineData("fit.json")]
    [InlineData("staggered.json")]
    [InlineData("staggered-fit.json")]
    [InlineData("fermion.json")]
    [InlineData("assumptions.json")]
    public void ExtremeNumbersNeverCrash(string fixture)
    {
        var whole = File.ReadAllText(InRepository($"tests/CSharp/Fixtures/{fixture}"));
        var numbers = Regex.Matches(whole, @"(?<=[ \[(,])-?\d[\d.E+-]*");
        var random = new Random(5);
        for (var trial = 0; trial < 150; trial++)
        {
            var (number, extreme) = (numbers[random.Next(numbers.Count)], Extremes[random.Next(Extremes.Length)]);
            var run = Command("verify", Save("result.json", whole.Remove(number.Index, number.Length).Insert(number.Index, extreme)));
            Assert.True(run.Exit == 0 || (run.Exit is 1 or 2 && run.Error.Contains("result.json")), $"trial {trial}: {run.Error}");
        }
    }

    [Fact]
    public void NoChangeOfNumbersGetsAFalseLimitAccepted()
    {
        var random = new Random(4);
        var accepted = 0;
        for (var trial = 0; trial < 1000; trial++)
        {
            var text = Regex.Replace(
                ByHand, @"(?<=[ \[])[\d.]+", number => random.Next(6) == 0 ? Extremes[random.Next(Extremes.Length)] : number.Value);
            var run = Command("verify", Save("result.json", text));
            Assert.True(run.Exit is 0 or 1 or 2, $"{run.Error}\n{text}");
            if (run.Exit == 0)
            {
                accepted++;
                Assert.True(HoldsForOneAtom(text), text);
            }
        }

        Assert.InRange(accepted, 100, 900);
    }

    // An atom at energy E whose input value is v gives the target v·exp((1 − x)E).
    private static bool HoldsForOneAtom(string text)
    {
        var file = System.Text.Json.Nodes.JsonNode.Parse(text)!;
        var row = file["rows"]![0]!;
        var (least, most) = (Math.Max(0, Number(file["data"]!["lower"]![0])), Number(file["data"]!["upper"]![0]));
        var reached =
            from energy in file["support"]!.AsArray().Select(Number).Where(double.IsFinite)
            from input in new[] { least, most }.Where(value => value <= most && double.IsFinite(value))
            select input == 0 ? 0 : input * Math.Exp((1 - Number(row["at"])) * energy);
        return reached.All(value => Number(row["lower"]!["value"]) <= value && value <= Number(row["upper"]!["value"]));
    }
}
