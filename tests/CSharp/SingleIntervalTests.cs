using System.Text.Json.Nodes;
using static System.FormattableString;

namespace Kernels.CSharp.Tests;

/// <summary>--interval single: the limit is Student's, the design knows nothing of the rest, and the file verifies.</summary>
public class SingleIntervalTests : Workspace
{
    private static readonly string[] Single = ["--first-time", "1", "--support", "0.3:inf", "--interval", "single"];
    private static readonly string[] Peak = ["--target", "gaussian(x,0.3)", "--at", "0.5,1.2"];

    private static readonly Dictionary<string, (int Exit, string Cause, Action<JsonNode> Change)> Changes = new()
    {
        ["a tighter value"] = (1, "does not follow", file => Upper(file)["value"] = Number(Upper(file)["value"]) * (1 - 1e-8)),
        ["a higher confidence"] = (1, "does not follow", file => file["data"]!["confidence"] = 0.9501),
        ["an outlier"] = (1, "does not follow", file => Samples(file)[0]![1] = 50),
        ["a smaller error"] = (1, "upper series", file => Upper(file)["error"] = Number(Upper(file)["error"]) * 0.999),
        ["another mean"] = (1, "upper series", file => Upper(file)["mean"] = Number(Upper(file)["mean"]) * 1.00001),
        ["another τ"] = (1, "upper series", file => Upper(file)["tau_int"] = 7),
        ["a wider support"] = (1, "cross the target", file => file["support"]![0]![0] = -1),
        ["a short sample"] = (2, "a number for every input", file => Samples(file)[0]!.AsArray().RemoveAt(0)),
        ["certainty"] = (2, "between 0 and 1", file => file["data"]!["confidence"] = 1),
        ["a box beside the samples"] = (2, "does not belong", file => file["data"]!["lower"] = new JsonArray()),
        ["the first format"] = (2, "does not belong", file => file["format"] = 1),
    };

    public static TheoryData<string> Names => [.. Changes.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void AChangeToTheFileIsFoundOut(string name)
    {
        var file = JsonNode.Parse(File.ReadAllText(InRepository("tests/CSharp/Fixtures/single.json")))!;
        var (exit, cause, change) = Changes[name];
        change(file);
        AssertFails(exit, cause, Verify(file));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void TheLimitIsStudentsOnTheLastFourFifths(double size)
    {
        // Neighbours have opposite noise, so that τ_int is ½. Student's quantile for 19 degrees of freedom is tabulated.
        const double Quantile = 2.093024054;
        var chain = Chain(1, 25, memory: -0.9);
        var limit = (Limit.Proved)Data(chain).Bound(size * Kernel.Gaussian(0.5, 0.3)).Value.Upper;
        var series = chain[5..].Select(sample => sample.Zip(limit.Certificate.Coefficients, (c, k) => c * (k / size)).Sum()).ToArray();
        var mean = series.Average();
        var error = Math.Sqrt(series.Sum(value => (value - mean) * (value - mean)) / 19 / 20);
        Assert.Equal(Quantile, (limit.Value / size - mean) / error, 1e-6);
        var stated = limit.Certificate.Series!;
        Assert.Equal(error, stated.Error / size, 1e-9 * error);
        Assert.Equal(mean, stated.Mean / size, 1e-6 * error);
        Assert.Equal((0.5, 0.95), (stated.TauInt, Data(chain).SingleConfidence));
    }

    [Theory]
    [InlineData("sip")]
    [InlineData("hlt")]
    public void TheHeldOutSamplesChooseNothing(string method)
    {
        JsonNode Row(double[][] chain) => Bound(chain, [.. Peak, "--method", method, "--format", "json"]).Json["rows"]![0]!;
        var chain = Chain(2, 100);
        var (first, second) = (Row(chain), Row([.. chain[..20], .. Chain(3, 80)]));
        foreach (var side in new[] { "lower", "upper" })
        {
            Assert.Equal(first[side]!["coefficients"]!.ToJsonString(), second[side]!["coefficients"]!.ToJsonString());
            Assert.NotEqual(Number(first[side]!["value"]), Number(second[side]!["value"]));
        }
    }

    [Theory]
    [InlineData(60, 0)]
    [InlineData(600, 0.7)]
    public void IntervalsCoverAsOftenAsTheySay(int count, double memory)
    {
        // An input is its own target, so only the statistics keep it honest. Fewer than 52 of 60 happens once in 300.
        var truth = Model.Correlator(3);
        var rows = Enumerable.Range(0, 60).Select(seed => Data(Chain(seed, count, memory)).Bound(Kernel.Laplace(3)).Value).ToList();
        Assert.InRange(rows.Count(row => row.Lower.Value <= truth && truth <= row.Upper.Value), 52, 60);
        var students = 2 * 1.96 * Noise * truth * Math.Sqrt((1 + memory) / (1 - memory) / count);
        Assert.InRange(rows.Average(row => row.Upper.Value - row.Lower.Value) / students, 0.9, 1.5);
    }

    [Fact]
    public void JackknifeSamplesGiveWhatTheirRawOnesDo()
    {
        var chain = Chain(4, 40);
        double[][] jackknife = [.. chain.Select(left => left.Select((own, t) => (chain.Sum(sample => sample[t]) - own) / 39).ToArray())];
        double Value(Run run) => Number(Upper(run.Json)["value"]);
        string[] json = [.. Peak, "--format", "json"];
        Assert.Equal(Value(Bound(chain, json)), Value(Bound(jackknife, [.. json, "--samples", "jackknife"])), 1e-5);
    }

    [Theory]
    [InlineData("--method", "hlt")]
    [InlineData("--assume", "rho[1] = 3")]
    [InlineData("--oscillating", "-1")]
    [InlineData("--confidence", "0.68")]
    public void EveryKindOfResultVerifiesAndHoldsTheTruth(string option, string value)
    {
        var result = Bound(Chain(5, 80), [.. Peak, option, value, "--format", "json"]).Json;
        Assert.InRange(Model.Gaussian(0.5, 0.3), Number(result["rows"]![0]!["lower"]!["value"]), Number(Upper(result)["value"]));
        Assert.Matches("each row holds by itself(?s).*4 limits proved again", Verify(result).Output);
        Assert.Equal(Math.Pow(Number(Upper(result)["error"]), 2), Number(result["end_covariance"]![1]![1]), 1e-12);
    }

    [Fact]
    public void TheCovarianceOfTwoEndsIsThatOfTheirSeries()
    {
        var chain = Chain(6, 50, memory: -0.9);
        var scan = Data(chain).Scan(Smearing.Gaussian(0.3), [0.5, 0.7]).Value;
        double[] Deviations(Limit limit)
        {
            var series = chain[10..].Select(sample => sample.Zip(((Limit.Proved)limit).Certificate.Coefficients, (c, k) => c * k).Sum()).ToList();
            return [.. series.Select(value => value - series.Average())];
        }

        var expected = Deviations(scan[0].Lower).Zip(Deviations(scan[1].Upper), (a, b) => a * b).Sum() / 39 / 40;
        Assert.Equal(expected, scan.EndCovariance()![0, 3], 1e-9 * Math.Abs(expected));
    }

    [Fact]
    public void DataThatNoSpectrumFitsAreRefusedWithAProof()
    {
        double[][] chain = [.. Chain(7, 100).Select(sample => sample.Select((value, t) => t == 0 ? 0.6 * value : value).ToArray())];
        AssertFails(3, "No non-negative spectrum fits", Bound(chain, Peak));
        var evidence = Command(["check", Save("chain.txt", Text(chain)), .. Single, "--format", "json"]);
        Assert.Contains("no non-negative spectrum fits", Verify(evidence.Json).Output);
        Assert.Contains("spectrum fits the data", Verify(Succeed(["check", Save("chain.txt", Text(Chain(7, 100))), .. Single, "--format", "json"]).Json).Output);
    }

    [Fact]
    public void AConflictThatTheHeldOutSamplesChoseIsStoredAgainstTheirBox()
    {
        // The design's own direction of misfit finds the fault at some times. At the others only the box does.
        var files = Enumerable.Range(0, 8).Select(spoilt =>
        {
            double[][] chain = [.. Chain(7, 100).Select((sample, n) => sample.Select((value, t) => n >= 20 && t == spoilt ? -value : value).ToArray())];
            return Command(["check", Save("chain.txt", Text(chain)), .. Single, "--format", "json"]).Json;
        }).ToLookup(file => file["data"]!["ensembles"] is null);
        Assert.Contains("no non-negative spectrum fits the data.", Verify(files[true].First()).Output);
        Assert.Contains("by Student's test", Verify(files[false].First()).Output);
    }

    [Fact]
    public void TheEndOfAnAutocorrelatedDesignChoosesNothing()
    {
        string Coefficients(double[][] samples) => Upper(Bound(samples, [.. Peak, "--format", "json"]).Json)["coefficients"]!.ToJsonString();
        var chain = Chain(2, 200, memory: 0.78);
        Assert.Equal(Coefficients(chain), Coefficients([.. chain[..39], chain[38], .. chain[40..]]));
    }

    [Fact]
    public void AnExternalVarianceThatCancelsIsNotLost()
    {
        // The two coefficients' terms leave a deviation of 8.1e-9, whose square is below the rounding of the sum.
        var file = JsonNode.Parse("""
            { "format": 2, "sources": [], "support": [[0, 1]], "inputs": ["1", "3"], "target": "0",
              "data": { "confidence": 0.95, "external_covariance": [[1, 3], [3, 9]],
                        "ensembles": [{ "replicas": [{ "samples": [[0, 0], [0, 0]] }] }] },
              "rows": [{ "at": null, "lower": { "value": "-inf", "proved": true, "reason": "none" },
                         "upper": { "value": 1e-8, "proved": true, "coefficients": [3.0000000081, -1] } }] }
            """)!;
        AssertFails(1, "does not follow", Verify(file));
        Upper(file)["value"] = 1e-5;
        Assert.Equal(0, Verify(file).Exit);
    }

    [Fact]
    public void EndsThatCrossAreSaidToCrossByChance()
    {
        // At so low a confidence the two ends are little more than their means, and those are close for this target.
        var runs = Enumerable.Range(0, 30).Select(seed => Bound(Chain(seed, 40), ["--target", "laplace(4.5)", "--confidence", "0.01", "--format", "json"]));
        var crossed = runs.First(run => run.Exit == 0 && Number(run.Json["rows"]![0]!["lower"]!["value"]) > Number(Upper(run.Json)["value"]));
        Assert.Contains("by chance", crossed.Error);
        Assert.Equal(0, Verify(crossed.Json).Exit);
    }

    [Theory]
    [InlineData(14, 0, "", "need 15 or more")]
    [InlineData(40, 0.999, "", "too short for its autocorrelation")]
    [InlineData(40, 0, "--chi2=9", "no --chi2")]
    [InlineData(40, 0, "--format=band", "hold together")]
    public void WhatCannotGiveSingleIntervalsIsRefused(int count, double memory, string option, string cause) =>
        AssertFails(2, cause, Bound(Chain(9, count, memory), option == "" ? Peak : [.. Peak, option]));

    [Fact]
    public void AMeanIsSplitAndItsResultSaysSo()
    {
        var run = Command(["bound", Save("mean.csv", Model.CorrelatorFile()), "--interval", "single", .. Peak, "--format", "json"]);
        Assert.Contains("split by adding Gaussian noise", run.Json.ToString());
        Assert.Equal(0, Verify(run.Json).Exit);
    }

    [Theory]
    [InlineData(20, 24, 2)]
    [InlineData(26, 24, 0)]
    public void JointIntervalsFromFewSamplesSuggestSingleOnes(int count, int times, int exit)
    {
        var run = Command(["bound", Save("chain.txt", Text(Chain(10, count, times: times))), "--first-time", "1", .. Peak]);
        Assert.Equal(exit, run.Exit);
        Assert.Contains("--interval single", run.Error);
        Assert.Contains("one at a time", Bound(Chain(10, count, times: times), Peak).Output);
    }

    [Fact]
    public void TheSamplesOfAResultFileChooseNoCoefficients()
    {
        var data = SpectralData.Of(Verifier.VerifyFile(InRepository("tests/CSharp/Fixtures/single.json")));
        Assert.Contains("held-out", data.Bound(Kernel.Laplace(3)).Error!.Message);
    }

    private const double Noise = 0.02;

    private static JsonNode Upper(JsonNode file) => file["rows"]![0]!["upper"]!;

    private static JsonNode Samples(JsonNode file) => file["data"]!["ensembles"]![0]!["replicas"]![0]!["samples"]!;

    private static SpectralData Data(double[][] chain) =>
        Correlator.FromSamples(Model.Times, chain).WithModel(SpectralModel.Vacuum.WithSupport(SupportUnion.Parse("0.3:inf"))).ToSingle();

    private static string Text(double[][] chain) =>
        string.Concat(chain.Select(sample => string.Join(' ', sample.Select(value => Invariant($"{value}"))) + "\n"));

    /// <summary>Samples from time 1, whose noise is correlated along the times and, by the memory, along the chain.</summary>
    private static double[][] Chain(int seed, int count, double memory = 0, int times = 8)
    {
        var random = new Random(seed);
        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
        var (noise, chain) = (new double[times], new double[count][]);
        for (var n = 0; n < count; n++)
        {
            var (fresh, kept) = (Normal(), n == 0 ? 0 : memory);
            for (var t = 0; t < times; t++)
            {
                fresh = 0.8 * fresh + 0.6 * Normal();
                noise[t] = kept * noise[t] + Math.Sqrt(1 - kept * kept) * fresh;
            }

            chain[n] = [.. noise.Select((own, t) => Model.Correlator(t + 1) * (1 + Noise * own))];
        }

        return chain;
    }

    private Run Bound(double[][] chain, string[] options) => Command(["bound", Save("chain.txt", Text(chain)), .. Single, .. options]);
}
