using System.Text;
using System.Text.Json.Nodes;

namespace Kernels.CSharp.Tests;

/// <summary>Format 3 of the result file: matrices, several data sets, ratios and continuum limits.</summary>
public class StudyFileTests : Workspace
{
    private static readonly double[] Times = [1, 2, 3];
    private static readonly SpectralModel Gapped = SpectralModel.Vacuum.WithSupport(SupportUnion.Of((0.4, double.PositiveInfinity)));

    public static TheoryData<string, string, bool> Studies
    {
        get
        {
            (string Data, string Quantity)[] all =
            [
                ("matrix", "rho(0,1)[gaussian(x,0.3)]"),
                ("matrix", "rho<1,-0.5>[gaussian(x,0.3)] - rho(1,1)[laplace(2)]/3"),
                ("matrix", "rho(0,1)[sum(t,2)] / rho(0,0)[sum(1,2)]"),
                ("shared", "V[gaussian(x,0.3)] - A[gaussian(x,0.3)] + A_osc[laplace(2)]"),
                ("shared", "V[laplace(2)] / (-A[laplace(2)])"),
                ("shared", "sqrt(2)*V[sum(exp(-t/x),2)] - A[sum(t,2)]"),
                ("independent", "V[gaussian(x,0.3)] - A[gaussian(x,0.3)]"),
                ("independent", "V[laplace(2)] / A[laplace(2)]"),
                ("continuum", "rho[gaussian(x,0.4)]"),
                ("continuum", "rho[sum(exp(-t/x))]"),
                ("plain", "2*rho[sum(t,2)]"),
                ("plain", "rho<2>[sum(t,2)]"),
                ("plain", "rho[w*laplace(2)] / rho[laplace(2)]"),
            ];
            var studies = new TheoryData<string, string, bool>();
            foreach (var (data, quantity) in all)
            {
                studies.Add(data, quantity, false);
                studies.Add(data, quantity, true);
            }

            return studies;
        }
    }

    [Theory]
    [MemberData(nameof(Studies))]
    public void AFileVerifiesUntilALimitIsMovedInward(string kind, string quantity, bool isSingle)
    {
        var scan = Solve(kind, quantity, isSingle);
        var file = Written(scan);
        Assert.Equal(3, Number(file["format"]));
        Assert.True(FormatTests.Conforms(file.ToJsonString()));
        var report = Succeed("verify", Save("result.json", file.ToJsonString())).Output;
        Assert.Contains("2 limits proved again", report);
        Assert.Contains(scan.Quantity.ToString(), report);
        Assert.All(scan.Data.IsPlain ? ["Support  0.4 to"] : scan.Data.Premises, premise => Assert.Contains(premise, report));
        Assert.Equal(!isSingle, report.Contains("enough for 95% confidence, Hotelling with 60", StringComparison.Ordinal));

        var step = 1e-3 * (scan[0].Upper.Value - scan[0].Lower.Value);
        foreach (var (side, moved) in new[] { ("lower", scan[0].Lower.Value + step), ("upper", scan[0].Upper.Value - step) })
        {
            var changed = file.DeepClone();
            changed["rows"]![0]![side]!["value"] = moved;
            AssertFails(1, $"{side} limit", Verify(changed));
        }
    }

    [Theory]
    [InlineData("2*rho[laplace(1+x)]", 1)]
    [InlineData("rho[laplace(2)] - rho[gaussian(x,0.3)]/3", 1)]
    [InlineData("rho<3>[laplace(2)]", 1)]
    [InlineData("rho[sum(t,2)]", 2)]
    public void WhatAnEarlierFormatHoldsIsWrittenInIt(string quantity, int format)
    {
        var file = Written(Solve("plain", quantity, isSingle: false));
        Assert.Equal(format, Number(file["format"]));
        Assert.Contains("2 limits proved again, 0 infinite, and 2 witnesses", Verify(file).Output);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AFitAndAConflictOfAStudyVerify(bool isSingle)
    {
        DataOf("independent", isSingle).Check().Value.Save(PathOf("fit.json"));
        Assert.Contains("spectrum fits the data", Succeed("verify", PathOf("fit.json")).Output);

        var study = new Study().With("V", "a", Scalar(1)).With("A", "b", Scalar(2, scale: -1));
        var error = (isSingle ? study.ToSingle() : study.ToData()).Check().Error;
        ((BoundsError.NoFit)error!).Conflict.Save(PathOf("conflict.json"));
        Assert.Contains("no non-negative spectrum fits", Succeed("verify", PathOf("conflict.json")).Output);
    }

    [Fact]
    public void EachEnsembleStoresItsOwnCovarianceAndTheConfidenceIsThatOfTheirSum()
    {
        var file = Written(Solve("independent", "V[laplace(2)] - A[laplace(2)]", isSingle: false));
        Assert.All(file["blocks"]!.AsArray(), block => Assert.Equal(Times.Length, block!["data"]!["covariance"]!.AsArray().Count));

        file["confidence"]!["blocks"]![1]!["samples"] = 50;
        AssertFails(1, "confidence: It needs χ₀²", Verify(file));
    }

    [Fact]
    public void WeightsThatMissTheAnsatzAreRejected()
    {
        var file = Written(Solve("continuum", "rho[laplace(2)]", isSingle: false));
        Assert.Matches(@"(?s)q₀ \+ const·\(a\^2\).*weight  ensemble.* e3\n", Verify(file).Output);

        file["quantity"]!["ansatz"]![0] = "a^2.000001";
        AssertFails(1, "continuum weights: the weights do not cancel term 1", Verify(file));
    }

    [Fact]
    public void ARatioNeedsTheSignOfItsDenominator()
    {
        var file = Written(Solve("plain", "rho[w*laplace(2)] / rho[laplace(2)]", isSingle: false));
        file["rows"]![0]!["denominator"]!["lower"]!["value"] = 0;
        AssertFails(1, "the denominator is not shown to have one sign", Verify(file));
    }

    [Fact]
    public void APlainFunctionProvesNothingInAStudy()
    {
        var data = DataOf("plain", isSingle: false).WithSupport(0.4, 3).Named("V", "a");
        var file = Written(data.Solve(Quantity.Rho(Kernel.FromFunction(Math.Cos)).Named("V")).Value);
        file["rows"]![0]!["upper"]!["proved"] = true;
        AssertFails(1, "upper limit: the target is a plain function", Verify(file));
    }

    [Fact]
    public void CsvHasTheDenominatorAndEachEnsemble()
    {
        var ratio = Solve("independent", "V[laplace(2)] / A[laplace(2)]", isSingle: false);
        var cells = Csv(ratio);
        Assert.Equal((ratio[0].Denominator!.Lower.Value, ratio[0].Denominator!.Upper.Value), (Number(cells["denominator_lower"]), Number(cells["denominator_upper"])));

        var limit = Solve("continuum", "rho[laplace(2)]", isSingle: true);
        var own = limit[0].Extrapolation!;
        cells = Csv(limit);
        Assert.Equal(
            (own.Weights[2], own.Ensembles[0].Lower.Value, own.Ensembles[1].Upper.Value, own.Chi2),
            (Number(cells["weight_e3"]), Number(cells["lower_e1"]), Number(cells["upper_e2"]), Number(cells["ansatz_chi2"])));
        Assert.All([ratio, limit], scan => Assert.Throws<InputException>(() => scan.Write(Stream.Null, ResultFormat.Band)));
    }

    private static Dictionary<string, string> Csv(Scan scan) =>
        Text(scan, ResultFormat.Csv).Split('\n') is [var header, var row, ""] ? header.Split(',').Zip(row.Split(',')).ToDictionary() : [];

    private static JsonNode Written(Scan scan) => JsonNode.Parse(Text(scan, ResultFormat.Json))!;

    private static string Text(Scan scan, ResultFormat format)
    {
        using var stream = new MemoryStream();
        scan.Write(stream, format);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    private static Scan Solve(string kind, string text, bool isSingle) =>
        DataOf(kind, isSingle).Solve(kind == "continuum" ? Quantity.Parse(text).Continuum("a^2") : Quantity.Parse(text), [0.8]).Value;

    private static SpectralData DataOf(string kind, bool isSingle)
    {
        if (kind is "plain" or "matrix")
        {
            var only = kind == "plain" ? Scalar(1) : Matrix();
            return isSingle ? only.ToSingle() : only.ToData();
        }

        var study = kind switch
        {
            "shared" => new Study().With("V", "a", Scalar(1)).With("A", "a", Scalar(2, oscillating: 0.2)),
            "independent" => new Study().With("V", "a", Scalar(1)).With("A", "b", Scalar(2, scale: 0.5)),
            _ => Enumerable.Range(1, 3).Aggregate(new Study(), (all, k) => all.With("rho", $"e{k}", Scalar(k, inverseSpacing: 0.75 + 0.25 * k))),
        };
        return isSingle ? study.ToSingle() : study.ToData();
    }

    private static Correlator Scalar(int seed, double scale = 1, double oscillating = 0, double inverseSpacing = 1)
    {
        double Exact(double n) => Math.Exp(-0.6 * n / inverseSpacing) + Math.Exp(-1.3 * n / inverseSpacing) - oscillating * Math.Pow(-0.4, n);
        var model = (oscillating > 0 ? Gapped.Staggered(-1) : Gapped).WithInverseSpacing(inverseSpacing);
        return Correlator.FromSamples(Times, Samples(seed, (time, noise) => scale * Exact(time) * noise())).WithModel(model);
    }

    private static Correlator Matrix() => Correlator.FromMatrixSamples(Times, Samples(3, (time, noise) =>
    {
        var (first, second) = (Math.Exp(-0.6 * time), Math.Exp(-1.3 * time));
        var mixed = (0.5 * first - 0.3 * second) * noise();
        return new[,] { { (first + 0.09 * second) * noise(), mixed }, { mixed, (0.25 * first + second) * noise() } };
    })).WithModel(Gapped.Matrix(2).Assuming(Assumption.AtMost(Kernel.Parse("laplace(0.5)"), 2).OnElement(1, 1)));

    private static List<T[]> Samples<T>(int seed, Func<double, Func<double>, T> measure)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, 60).Select(_ => Array.ConvertAll(Times, time => measure(time, () => 1 + 0.1 * (random.NextDouble() - 0.5))))];
    }
}
