using System.Text.Json.Nodes;

namespace Kernels.CSharp.Tests;

/// <summary>Sums over time, through the command, the façade and the result file.</summary>
public class SumTests : Workspace
{
    private static readonly Dictionary<string, (int Exit, string Cause, Action<JsonNode> Change)> Changes = new()
    {
        ["a weight off by a hair"] = (1, "weight of slice 4 is not", file => Scale(Row(file)["weights"]![3]!, 1 + 1e-7)),
        ["another formula"] = (1, "weight of slice 1 is not", file => file["sum"]!["weight"] = "0.999*t^2*exp(-t/x)"),
        ["another x"] = (1, "weight of slice 1 is not", file => Row(file)["at"] = 4.9),
        ["no x"] = (1, "holds x", file => Row(file)["at"] = null),
        ["a weight that returns later"] = (1, "remainder's size", file => file["sum"]!["weight"] = "t^2*exp(-t/x)+1e200*window(900,inf)"),
        ["a later start"] = (1, "weight of slice 2 is not", file => file["sum"]!["from"] = 2),
        ["a dropped remainder"] = (1, "exceeds the remainder's size", file => Row(file)["remainder"]!["size"] = 0),
        ["a negative remainder"] = (1, "negative", file => Row(file)["remainder"]!["size"] = -1),
        ["a large remainder"] = (1, "upper limit: .*the target", file => Row(file)["remainder"]!["size"] = 1e30),
        ["a rate at the threshold"] = (1, "not below the threshold", file => Row(file)["remainder"]!["rate"] = 0.4),
        ["a lighter oscillating threshold"] = (1, "not below the threshold", file => file["oscillation"]!["support"]![0]![0] = 0.1),
        ["no weights"] = (1, "0 weights", file => Row(file)["weights"] = new JsonArray()),
        ["the first weights alone"] = (1, "remainder's size", file => Row(file)["weights"] = new JsonArray(Row(file)["weights"]![0]!.DeepClone())),
        ["a tighter limit"] = (1, "does not follow", file => Scale(Row(file)["upper"]!["value"]!, 1 - 1e-9)),
        ["the other sign"] = (2, "sign is not that", file => file["sum"]!["sign"] = 1),
        ["no sign"] = (2, "sign.* is missing", file => file["sum"]!.AsObject().Remove("sign")),
        ["another unit"] = (2, "whole slices", file => file["sum"]!["inverse_spacing"] = 1.5),
        ["no threshold"] = (2, "needs a threshold", file => file["support"]![0]![0] = 0),
        ["a start between slices"] = (2, "whole number", file => file["sum"]!["from"] = 1.5),
        ["an observable too"] = (2, "beside an observable", file => file["sum"]!["observable"] = "amu"),
        ["a target too"] = (2, "target.* does not belong", file => file["target"] = "1"),
        ["no remainder"] = (2, "remainder.* is missing", file => Row(file).AsObject().Remove("remainder")),
    };

    public static TheoryData<string> Names => [.. Changes.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void AChangeToAnyPartOfASumIsFoundOut(string name)
    {
        var file = JsonNode.Parse(File.ReadAllText(InRepository("tests/CSharp/Fixtures/sum.json")))!;
        var (exit, cause, change) = Changes[name];
        change(file);
        AssertFails(exit, cause, Verify(file));
    }

    [Fact]
    public void TheCommandAndTheFacadeBoundTheKnownSumAndVerifyPrintsIt()
    {
        var truth = Enumerable.Range(3, 500).Sum(n => n * n * StaggeredExample.Correlator(n));
        var file = Bound("--weight", "t^2", "--sum-from", "3", "--format", "json").Json;
        Assert.InRange(truth, Number(Row(file)["lower"]!["value"]), Number(Row(file)["upper"]!["value"]));
        Assert.Matches("n ≥ 3, with w = t\\^2 .*\n.*oscillating part(?s).*remainder past them", Verify(file).Output);

        var scan = Staggered().Sum(TimeSum.Of(t => Kernel.Pow(t, 2)).From(3)).Value;
        Assert.Equal(Number(Row(file)["upper"]!["value"]), scan[0].Upper.Value);
        Assert.Equal(scan.Sum!.ToString(), TimeSum.Of(Verifier.VerifyFile(PathOf("result.json")))!.ToString());
        Assert.Throws<ArgumentException>(() => Staggered().Sum(TimeSum.Of(Observable.Amu, inverseSpacing: 2)));
    }

    [Fact]
    public void ASumOnDataFromArraysTakesItsOwnUnit()
    {
        var sum = TimeSum.Parse("t^x").From(2).WithInverseSpacing(2);
        Assert.Equal(("t^x", 2, 2.0, true), (sum.Weight, sum.First, sum.InverseSpacing, sum.HasParameter));
        var model = SpectralModel.Vacuum.WithSupport(SupportUnion.Parse("0.9:inf"));
        var row = StaggeredExample.Data(model.Staggered(-1).WithInverseSpacing(2)).Sum(sum, [1]).Value[0];
        Assert.InRange(Enumerable.Range(2, 500).Sum(n => n / 2.0 * StaggeredExample.Correlator(n)), row.Lower.Value, row.Upper.Value);
        Assert.Contains("Make the data with it", StaggeredExample.Data(model.Staggered(-1)).Sum(sum, [1]).Error!.Message);
    }

    [Fact]
    public void EachObservableIsStoredByItsNameAndNoOtherPassesForIt()
    {
        foreach (var observable in Enum.GetValues<Observable>())
        {
            var sum = TimeSum.Of(observable, inverseSpacing: 1);
            var name = sum.ToString().Split(',')[0];
            var file = Bound("--observable", name, "--inverse-spacing", "1", "--format", "json").Json;
            Assert.Equal((observable, name, 0), (sum.Observable, (string?)file["sum"]!["observable"], Verify(file).Exit));
            file["sum"]!["observable"] = name == "amu" ? "amu-ld" : "amu";
            AssertFails(1, "stored weight", Verify(file));
        }
    }

    [Theory]
    [InlineData("--inverse-spacing", "--observable", "amu")]
    [InlineData("--oscillating-support LOW:inf", "--weight", "t", "--oscillating-support", "0:inf")]
    [InlineData("may diverge", "--weight", "exp(t)")]
    [InlineData("At x = 1: .*may diverge", "--weight", "exp(x*t)", "--at", "0.1,1")]
    [InlineData("values of x", "--weight", "t^x")]
    [InlineData("Unknown name 'w'", "--weight", "w^2")]
    [InlineData("Leave out --target", "--weight", "t", "--target", "1")]
    [InlineData("Leave out --observable", "--weight", "t", "--observable", "amu")]
    [InlineData("goes with --weight", "--sum-from", "3", "--target", "1")]
    [InlineData("from 0 to", "--weight", "t", "--sum-from", "-1")]
    [InlineData("sip alone", "--weight", "t", "--method", "hlt")]
    [InlineData("sum over time", "--weight", "t", "--format", "band")]
    public void WhatCannotBeSummedIsRefused(string cause, params string[] options) => AssertFails(2, cause, Bound(options));

    [Fact]
    public void ASupportThatReachesZeroAsksForAThreshold() =>
        AssertFails(2, "threshold.*--support", Command("bound", Save("mean.csv", Model.CorrelatorFile()), "--weight", "t"));

    [Fact]
    public void SlicesBeforeTheDataLeaveNoLimitAndTheCommandSaysSo()
    {
        var run = Bound("--weight", "t", "--times", "3:8", "--format", "json");
        Assert.Equal(double.PositiveInfinity, Number(Row(run.Json)["upper"]!["value"]));
        Assert.Matches(@"starts at slice 1 and the data at 3.*try --sum-from 3\.", run.Error);
        Assert.True(double.IsFinite(Number(Row(Bound("--weight", "t", "--times", "3:8", "--sum-from", "3", "--format", "json").Json)["upper"]!["value"])));
    }

    [Fact]
    public void AFirstSliceWhereThePartsCancelGetsAStartThatMakesTheSumFinite()
    {
        static double Correlator(double t) => 2 * Model.Correlator(t) - StaggeredExample.Correlator(t);
        var rows = Enumerable.Range(1, 10).Select(t => FormattableString.Invariant($"{t},{Correlator(t)},{1e-3 * Model.Correlator(t)}\n"));
        var file = Save("plus.csv", "t,value,error\n" + string.Concat(rows));
        string[] words = ["bound", file, "--oscillating", "1", "--support", "0.4:inf", "--weight", "t", "--format", "json"];
        var endless = Succeed(words);
        Assert.Equal(double.PositiveInfinity, Number(Row(endless.Json)["upper"]!["value"]));
        Assert.Matches(@"slice 1, where the two parts cancel.*earlier --times.*measured values.*try --sum-from 2\.", endless.Error);

        var rest = Succeed([.. words, "--sum-from", "2"]);
        var (truth, upper) = (Enumerable.Range(2, 500).Sum(n => n * Correlator(n)), Number(Row(rest.Json)["upper"]!["value"]));
        Assert.InRange(truth, Number(Row(rest.Json)["lower"]!["value"]), upper);
        Assert.InRange(upper, truth, 1.1 * truth);
        Assert.DoesNotContain("--sum-from", rest.Error);
    }

    [ReferenceFact]
    public void TheStrangeQuarksPartOfTheAnomalyLiesAboutItsPublishedValue()
    {
        var options = new ReadOptions
        {
            Errors = ErrorKind.Sigma,
            Period = 64,
            Oscillating = -1,
            Scale = 0.1097376,
            InverseSpacing = 1.628,
            Support = new(0.28, double.PositiveInfinity),
        };
        var data = SpectralData.Read(Path.Combine(ReferenceFactAttribute.Folder, "strange-vector.txt"), options);
        var row = data.Sum(TimeSum.Of(Observable.Amu, 1.628)).Value[0];
        Assert.InRange(row.Lower.Value, 5.404e-9, 5.405e-9);
        Assert.InRange(row.Upper.Value, 5.415e-9, 5.416e-9);
    }

    private static JsonNode Row(JsonNode file) => file["rows"]![0]!;

    private static void Scale(JsonNode number, double factor) => number.ReplaceWith(factor * Number(number));

    private SpectralData Staggered() =>
        SpectralData.Read(Save("staggered.csv", StaggeredExample.File()), new() { Oscillating = -1, Support = new(0.4, double.PositiveInfinity) });

    private Run Bound(params string[] options) =>
        Command(["bound", Save("staggered.csv", StaggeredExample.File()), "--oscillating", "-1", "--support", "0.4:inf", .. options]);
}
