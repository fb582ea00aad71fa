using System.Text.Json.Nodes;

namespace Kernels.CSharp.Tests;

public class LinearCommandTests : Workspace
{
    private const string Gaussian = "--target gaussian --width 0.4";

    [Theory]
    [InlineData("band", "--method rk")]
    [InlineData("band", "--method tikhonov")]
    [InlineData("band", "--method svd --regulator 5")]
    [InlineData("band", "--method fourier --cutoff smooth --tune symmetric")]
    [InlineData("correlator", "--method hlt --regulator 0.1,1,10")]
    [InlineData("correlator", "--method backus-gilbert")]
    [InlineData("correlator", "--method chebyshev")]
    public void ALinearResultHoldsTheTruthAndVerifies(string data, string options)
    {
        var file = Succeed(Bound(data, $"{Gaussian} --at 0.5,1.2 --format json {options}")).Json;
        foreach (var row in file["rows"]!.AsArray())
        {
            var (truth, upper) = (Model.Gaussian(Number(row!["at"]), 0.4), row["upper"]!);
            Assert.InRange(truth, Number(row["lower"]!["value"]), Number(upper["value"]));
            Assert.InRange(Math.Abs(truth - Number(upper["estimate"])), 0, Number(upper["propagated"]) + Number(upper["bias"]));
        }

        Assert.Equal(options.Split(' ')[1], (string?)file["method"]);
        Assert.Contains("4 error budgets", Verify(file).Output);
    }

    [Theory]
    [InlineData("bias", 0.999)]
    [InlineData("bias_factor", 0.99)]
    [InlineData("propagated", 0.999)]
    [InlineData("estimate", 1.001)]
    public void AChangedBudgetIsRejected(string key, double factor)
    {
        var file = Succeed(Bound("correlator", $"{Gaussian} --at 0.5 --method hlt --format json")).Json;
        var upper = file["rows"]![0]!["upper"]!;
        upper[key] = factor * Number(upper[key]);
        AssertFails(1, "row 1 .*upper budget", Verify(file));
    }

    [Fact]
    public void AnInfiniteBiasSaysWhy()
    {
        var options = "--target cauchy --width 0.4 --at 0.5 --method hlt";
        Assert.Matches("Bias infinite: the target decays more slowly", Succeed(Bound("correlator", options)).Output);
        Assert.Equal(0, Verify(Succeed(Bound("correlator", options + " --format json")).Json).Exit);
    }

    [Theory]
    [InlineData("at,g1,g2\n0.7,2,-1\n0.5,0,1\n", "")]
    [InlineData("\uFEFF# made elsewhere\r\n0,5;0;1\r\n0,7;2;-1\r\n", "--at 0.7")]
    public void CoefficientsFromAnotherCodeAreProved(string text, string at)
    {
        var file = Succeed(Bound("correlator", $"{Gaussian} --times 1:2 --format json --coefficients {Save("g.csv", text)} {at}")).Json;
        var row = file["rows"]![0]!;
        Assert.Equal(2 * Model.Correlator(1) - Model.Correlator(2), Number(row["upper"]!["estimate"]), 12);
        Assert.InRange(Model.Gaussian(0.7, 0.4), Number(row["lower"]!["value"]), Number(row["upper"]!["value"]));
        Assert.NotNull(file["estimate_covariance"]);
        Assert.Equal(0, Verify(file).Exit);
    }

    [Theory]
    [InlineData("0.5,1\n", "", "line 1: .*needs 3")]
    [InlineData("0.5,1,oops\n", "", "line 1: .*not a number")]
    [InlineData("0.5,nan,1\n", "", "column 2 is missing")]
    [InlineData("g1,g2,at\n1,1,0.5\n", "", "x in column 3")]
    [InlineData("at,g1,g2\n", "", "no coefficients")]
    [InlineData("0.5,1,1\n", "--at 0.6", "no row for x = 0.6")]
    [InlineData("0.5,1,1\n", "--method hlt", "does not go with --coefficients")]
    public void BadCoefficientsAreRefused(string text, string options, string cause) =>
        AssertFails(2, cause, Command(Bound("correlator", $"{Gaussian} --times 1:2 --coefficients {Save("g.csv", text)} {options}")));

    [Theory]
    [InlineData("correlator", "--method rk", "no exact map.*hlt")]
    [InlineData("band", "--method hlt", "needs a correlator")]
    [InlineData("band", "--method rk --regulator 1", "--regulator 1: .*no regulator")]
    [InlineData("band", "--method svd --regulator 0.5", "whole number")]
    [InlineData("band", "--method svd --cutoff hard", "goes with --method fourier")]
    [InlineData("band", "--tune sides", "nothing to tune")]
    [InlineData("band", "--trials", "linear --method")]
    [InlineData("band", "--via gaussian(-1)", "--via .*positive")]
    public void OptionsThatDoNotSuitAreRefused(string data, string options, string cause) =>
        AssertFails(2, cause, Command(Bound(data, $"{Gaussian} --at 1 {options}")));

    [Theory]
    [InlineData("at,t2,t3\n0.7,2,-1", "")]
    [InlineData("x,g(t=3),g(t=2)\n0.7,-1,2", "")]
    [InlineData("at,t3,t2\n[GeV],[1],[1]\n0.7,-1,2", "")]
    [InlineData("# at 3 2\n0.7 -1 2", "")]
    [InlineData("at,first,second\n0.7,2,-1", "")]
    [InlineData("at,g1,g2\n0.7,2,-1", "columns are g1 to g2, and the data's times are 2 to 3")]
    [InlineData("at,t=0.2,t=0.3\n0.7,2,-1", "made for these times")]
    public void AHeaderSaysWhichTimeEachWeightBelongsTo(string text, string warning)
    {
        var run = Succeed(Bound("correlator", $"{Gaussian} --times 2:3 --format json --coefficients {Save("g.csv", text)}"));
        Assert.Equal(2 * Model.Correlator(2) - Model.Correlator(3), Number(run.Json["rows"]![0]!["upper"]!["estimate"]), 12);
        Assert.Matches(warning == "" ? "^(?!.*g.csv)" : warning, run.Error);
    }

    [Theory]
    [InlineData("at,t1,t2")]
    [InlineData("# x,tau_1,tau_2")]
    [InlineData("at,g3,g4")]
    [InlineData("at,4,6")]
    public void WeightsForOtherTimesAreRefused(string header) => AssertFails(
        2, "times are 2 to 3.*--times", Command(Bound("correlator", $"{Gaussian} --times 2:3 --coefficients {Save("g.csv", header + "\n0.7,2,-1\n")}")));

    [Theory]
    [InlineData("band", "--method rk", @"Step 1: cauchy\(0.5\) → cauchy\(0.2\) has no exact.*\nStep 2.*\nFused: +cauchy\(0.5\) → gaussian\(0.4\) exists.*\n.*from the fused map")]
    [InlineData("band", "", @"Fused: .* exists.*\n.*sip uses no map.*cannot change")]
    [InlineData("correlator", "--method hlt", @"Fused: +laplace → gaussian\(0.4\) has no exact map.*\n.*hlt uses no map")]
    public void ViaReportsTheFusedMapAndChangesNoBound(string data, string method, string report)
    {
        var direct = Succeed(Bound(data, $"{Gaussian} --at 1 --format csv {method}"));
        var chained = Succeed(Bound(data, $"{Gaussian} --at 1 --format csv {method} --via cauchy(0.2)"));
        Assert.Matches(report, chained.Error);
        Assert.DoesNotContain("Fused", direct.Error);
        Assert.Equal(direct.Output, chained.Output);
    }

    [Fact]
    public void AMapStartsFromTheFamilyOfTheInputs() =>
        Assert.Equal([Family.EuclideanTime], Family.OfInputs(Model.CorrelatorData().Inputs));

    [Fact]
    public void TrialsGiveTheScanOverTheRegulator()
    {
        var lines = Succeed(Bound("band", $"{Gaussian} --at 1 --method svd --trials --format csv")).Output.TrimEnd().Split('\n');
        var column = Array.IndexOf(lines[0].Split(','), "upper_regulator");
        Assert.Equal(Enumerable.Range(1, 13).Select(n => (double)n), lines.Skip(1).Select(line => Number(line.Split(',')[column])));
    }

    [Fact]
    public void CompareMarksTheBestWidth()
    {
        string[] files = [Save("narrow.csv", Model.BandFile(0.3)), Save("wide.csv", Model.BandFile(2))];
        var output = Succeed(["compare", .. files, .. $"{Gaussian} --at 1 --method rk --each-width --format csv".Split(' ')]).Output;
        Assert.Matches(@"true,rk,0\.3,true\n.*,rk,2,false\n$", output);
        Assert.Matches("sip .*proved, best", Succeed(["compare", files[0], .. $"{Gaussian} --at 1".Split(' ')]).Output);
    }

    [Fact]
    public void ExplainJudgesEachStepAndTheFusedMap()
    {
        Assert.Matches(
            @"Step 1: .*no exact map.*tikhonov.*\nStep 2: .*exists.*\nFused: +cauchy\(2\) → gaussian\(1\) exists",
            Succeed("explain", "cauchy(2)", "cauchy(1)", "gaussian(1)").Output);
        Assert.Matches(@"From gaussian\(any\) to\n +cauchy\(1\) +yes", Succeed("explain").Output);

        // 2e⁻³/π = 0.031695…
        Assert.Contains("0.03170", Succeed("explain", "cauchy(2)", "cauchy(1)", "--regulator", "3", "--mass", "2").Output);
        AssertFails(2, "where the map ends", Command("explain", "cauchy(2)"));
        AssertFails(2, "a name and a width", Command("explain", "cauchy(2)", "gaussian"));
    }

    [Fact]
    public void BoundingStepByStepCostsWidth()
    {
        var middle = Save("middle.csv", Succeed(Bound("band", "--target gaussian --width 0.3 --at -1:3:21 --method rk --format band")).Output);
        var stepwise = Succeed(["bound", middle, .. $"{Gaussian} --at 1 --method rk --support 0:2 --format json".Split(' ')]).Json;
        var fused = Succeed(Bound("band", $"{Gaussian} --at 1 --method rk --support 0:2 --format json")).Json;
        Assert.InRange(Width(fused), 0, Width(stepwise));
    }

    private static double Width(JsonNode file) => Number(file["rows"]![0]!["upper"]!["value"]) - Number(file["rows"]![0]!["lower"]!["value"]);

    private string[] Bound(string data, string options) =>
        ["bound", Save("data.csv", data == "band" ? Model.BandFile() : Model.CorrelatorFile()), .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
}
