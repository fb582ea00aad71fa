using Spectral.Kernels.CSharp;
using Spectral.Kernels.Files;
using static System.FormattableString;

namespace Kernels.CSharp.Tests;

public class StudyCommandTests : Workspace
{
    private const string Top = "target = 'laplace(3)'\nsupport = '0.2:inf'\n";
    private const string Pair = "[[data]]\nname = 'V'\nfile = 'v.csv'\n[[data]]\nname = 'A'\nfile = 'a.csv'\n";
    private const string Difference = Top + "quantity = 'V - A'\nensemble = 'one'\n" + Pair;

    private static readonly double AtThree = Model.Correlator(3);

    public StudyCommandTests()
    {
        Save("v.csv", Samples(1, seed: 1));
        Save("a.csv", Samples(0.75, seed: 1));
        Save("other.csv", Samples(0.75, seed: 2));
        Save("mean.csv", Model.CorrelatorFile());
    }

    [Fact]
    public void SharedNoiseCancelsOnOneEnsembleAlone()
    {
        var shared = Succeed("bound", Save("s.toml", Difference), "--format", "json");
        var apart = Succeed("bound", Save("t.toml", Difference.Replace("'a.csv'", "'other.csv'\nensemble = 'two'")), "--format", "json");
        Assert.True(2 * AssertHolds(0.25 * AtThree, shared) < AssertHolds(0.25 * AtThree, apart));
        Assert.Equal(["s.toml", "v.csv", "a.csv"], shared.Json["sources"]!.AsArray().Select(source => $"{source!["name"]}"));
        Assert.Matches(@"(?s)V on one: v\.csv.*A on one: a\.csv.*V and A share.*Quantity V\[laplace\(3\)\] - A", Succeed("bound", PathOf("s.toml")).Output);
        Assert.Contains("one, two are independent", Succeed("check", PathOf("t.toml")).Output);
    }

    [Theory]
    [InlineData("joint")]
    [InlineData("single")]
    public void ARatioOfTwoSetsHoldsTheTruth(string interval) => Assert.InRange(
        AssertHolds(0.75, Succeed("bound", Save("s.toml", Difference), "--quantity", "A / V", "--interval", interval, "--format", "json")), 0, 0.01);

    [Fact]
    public void ABareNameStandsForEachKindOfTarget()
    {
        string[] data = ["bound", PathOf("mean.csv"), "--errors", "sigma", "--support", "0.4:inf", "--format", "json"];
        AssertHolds(Model.Correlator(4) / AtThree, Succeed([.. data, "--quantity", "rho[laplace(4)] / rho", "--target", "laplace(3)"]));
        AssertHolds(2 * Model.Smear(w => 1 / (Math.Exp(w) - 1)), Succeed([.. data, "--quantity", "2*rho", "--weight", "1"]));
        AssertFails(2, "--target 1: .*no effect", Command([.. data, "--quantity", "rho[1]", "--target", "1"]));
        AssertFails(2, "--quantity: .*needs its kernel", Command([.. data, "--quantity", "rho"]));
        AssertFails(2, "needs 1/a", Command([.. data, "--quantity", "rho[amu]"]));
        AssertFails(2, "several ensembles", Command([.. data, "--target", "1", "--continuum", "a^2"]));
    }

    [Theory]
    [InlineData("", "none for V on one, so their energies are in different units")]
    [InlineData("inverse-spacing = 1.1\n", "need one inverse spacing")]
    public void SetsInDifferentUnitsAreRefused(string top, string cause) =>
        AssertFails(2, cause, Command("bound", Save("s.toml", top + Difference + "inverse-spacing = 1.2\n")));

    [Theory]
    [InlineData("inverse-spacing = 2000\n", "run from 1 to 2000")]
    [InlineData("inverse-spacing = 2\nscale = 0.5\n", "rho on two has a .*scale, and rho on one has none")]
    public void WhatOneEnsembleAloneStatesIsDoubted(string keys, string doubt) => Assert.Matches(doubt, Succeed("check", Save(
        "s.toml", "[[data]]\nfile = 'v.csv'\nensemble = 'one'\ninverse-spacing = 1\n[[data]]\nfile = 'other.csv'\nensemble = 'two'\n" + keys)).Error);

    [Fact]
    public void AFlagForASumReplacesTheTarget() => AssertHolds(
        0.25 * Model.Smear(w => 1 / (Math.Exp(w) - 1)), Succeed("bound", Save("s.toml", Difference), "--weight", "1", "--format", "json"));

    [Fact]
    public void SwappedAxesAreDoubted()
    {
        var rows = Enumerable.Range(1, 30).Select(k => string.Join(' ', Enumerable.Range(0, 12).Select(t => Invariant($"{Math.Exp(-0.5 * t) * (1 + 0.01 * Math.Sin(k * k + 7 * t * k))}"))));
        Assert.Contains("Check the order of --axes", Command("check", Save("rows.txt", string.Join('\n', rows)), "--axes", "time,sample", "--times", "1:3").Error);
    }

    [Fact]
    public void ADenominatorThatMayVanishIsNamed() =>
        Assert.Matches("(?s)-inf +inf.*the denominator may vanish", Succeed("bound", Save("s.toml", Difference), "--quantity", "V / (3*V - 4*A)").Output);

    [Fact]
    public void ASetOverridesAFlagWhichOverridesTheTop()
    {
        var study = Save("s.toml", "scale = 7\n" + Difference + "scale = 4\n");
        AssertHolds((7 - 3) * AtThree, Succeed("bound", study, "--format", "json"));
        AssertHolds((2 - 3) * AtThree, Succeed("bound", study, "--scale", "2", "--format", "json"));
        AssertFails(2, "--scale 2: .*no effect", Command("bound", Save("t.toml", Difference.Replace("file =", "scale = 4\nfile =")), "--scale", "2"));

        var data = SpectralData.Read(study, new() { Scale = 2, Support = new(0.3, 9) });
        var row = data.Solve(data.Origin!.Quantity!, data.Origin.At).Value.Single();
        Assert.InRange(-AtThree, row.Lower.Value, row.Upper.Value);
        Assert.All(data.Measures, measure => Assert.Equal("0.3:9", $"{measure.Support}"));
    }

    [Fact]
    public void ListsAndTablesMeanWhatTheFlagsDo()
    {
        var study = Save("s.toml", """
            target = "gaussian"
            width = 0.30000000000000004
            at = [0.5, "0.8:1:2"]
            format = "csv"
            data = [{ file = "mean.csv", errors = "sigma", times = [2, 7], support = [0.5, [1, inf]], columns = { time = 1, value = 2, error = 3 }, assume = ["rho[1] <= 4", "rho[w] <= 5"] }]
            """);
        var flags = Succeed(
            "bound", PathOf("mean.csv"), "--errors", "sigma", "--times", "2:7", "--support", "0.5,1:inf", "--assume", "rho[1] <= 4", "--assume", "rho[w] <= 5",
            "--target", "gaussian", "--width", "0.30000000000000004", "--at", "0.5,0.8:1:2", "--format", "csv");
        Assert.Equal(flags.Output, Succeed("bound", study).Output);
        Assert.Equal([0.5, 0.8, 1], DataReader.Read([study], new()).At);
    }

    [Fact]
    public void EachSetHasItsOwnModel()
    {
        static string Rows(Func<double, IEnumerable<string>> rows) => string.Concat(Model.Times.SelectMany(rows));
        Save("staggered.csv", "t,value\n" + Rows(t => [Invariant($"{t},{Model.Correlator(t) + Math.Pow(-1, t) * Math.Exp(-0.8 * t)}\n")]));
        Save("matrix.csv", "t,row,column,value\n" + Rows(t => new[] { (0, 0, 1), (0, 1, -1), (1, 1, 2) }.Select(
            cell => Invariant($"{t},{cell.Item1},{cell.Item2},{cell.Item3 * Model.Correlator(t)}\n"))));
        var study = Save("s.toml", Top + """
            quantity = "M + S_osc"
            matrix = true
            error = 1e-4
            errors = "sigma"
            data = [
              { name = "S", ensemble = "one", file = "staggered.csv", matrix = false, oscillating = 1 },
              { name = "M", ensemble = "two", file = "matrix.csv", element = [0, 1] },
            ]
            """);
        Assert.InRange(AssertHolds(Math.Exp(-2.4) - AtThree, Succeed("bound", study, "--format", "json")), 0, 0.05);
    }

    [Fact]
    public void HardLimitsFormAStudy()
    {
        Save("v.csv", Model.BandFile());
        Save("a.csv", Model.BandFile(factor: 0.5));
        var study = Save("s.toml", Difference.Replace("laplace(3)", "cauchy(1,0.5)"));
        Assert.InRange(AssertHolds(0.5 * Model.Cauchy(1, 0.5), Succeed("bound", study, "--format", "json")), 0, 0.031 * Model.Cauchy(1, 0.5));
        Save("a.csv", Samples(1, seed: 1));
        AssertFails(2, "V on one has hard limits, and A on one has statistical errors", Command("bound", study));
    }

    [Fact]
    public void AContinuumLimitShowsItsAnsatzAndItsEnsembles()
    {
        string Study(Func<double, double> artefact) => Save("s.toml", "continuum = ['a^2']\ntarget = 'laplace(2)'\nerrors = 'sigma'\n" + string.Concat(
            from k in new[] { 1, 2, 4 }
            let rows = Model.Times.Select(t => Invariant($"{t},{(1 + artefact(1.0 / k)) * Model.Correlator(t / k)},1e-4\n"))
            select $"[[data]]\nensemble = 'e{k}'\ninverse-spacing = {k}\nfile = '{Save($"{k}.csv", "t,value,error\n" + string.Concat(rows))}'\n"));

        var study = Study(a => 0.3 * a * a);
        Assert.InRange(AssertHolds(Model.Correlator(2), Succeed("bound", study, "--format", "json")), 0, 0.002);
        Assert.Matches(@"(?s)Assumed .*q0 \+ q1\*\(a\^2\).*weight.*e1 +1 .*e2 +0\.5 .*e4 +0\.25 .*the ansatz fits", Succeed("bound", study).Output);
        Assert.Matches("Assumed: .*q0", Succeed("bound", study, "--format", "csv").Error);

        var wrong = Succeed("bound", Study(a => 0.3 * a));
        Assert.Contains("does not fit", wrong.Output);
        Assert.Contains("do not follow the ansatz", wrong.Error);
        AssertFails(2, "inverse spacing .* e1", Command("bound", Save("s.toml", File.ReadAllText(study).Replace("inverse-spacing = 1\n", ""))));
    }

    [Fact]
    public void ConfigurationsArePairedByNumber()
    {
        var study = Save("s.toml", Difference);
        var (inOrder, lines) = (Succeed("bound", study, "--format", "csv").Output, File.ReadAllLines(PathOf("a.csv")));
        File.WriteAllLines(PathOf("a.csv"), [lines[0], .. lines[1..].Reverse()]);
        Assert.Equal(inOrder, Succeed("bound", study, "--format", "csv").Output);
        File.WriteAllLines(PathOf("a.csv"), lines[..^1]);
        AssertFails(2, "V has the configuration 200, and A lacks it", Command("bound", study));
    }

    [Fact]
    public void AConflictNamesItsSet()
    {
        var study = Save("s.toml", Difference + "support = '0.7:inf'\n");
        AssertFails(3, "A on one: no spectrum fits(?s).*A on one: .*try support = \"0:inf\"", Command("bound", study));
        var run = Command("check", study, "--output", PathOf("proof.json"));
        Assert.DoesNotContain("V on one", run.Error);
        Assert.Contains("no non-negative spectrum", Succeed("verify", PathOf("proof.json")).Output);
        Assert.Matches(@"conflict by themselves: t = \d of A on one", Command("check", study).Output);
    }

    [Theory]
    [InlineData("s.toml")]
    [InlineData("a.csv")]
    public void NoInputIsOverwritten(string name)
    {
        AssertFails(2, $"is the input {name}", Command("bound", Save("s.toml", Difference), "--output", PathOf(name)));
        AssertFails(2, $"is the input {name}", Command("bound", Save("s.toml", $"output = '{name}'\n" + Difference)));
    }

    [Theory]
    [InlineData("suport = '1:2'\n" + Difference, "line 1: there is no key 'suport'. Did you mean support")]
    [InlineData(Difference + "first_time = 1", "line 11: .*Did you mean first-time")]
    [InlineData(Difference + "interval = 'single'", "line 11: interval is about the whole study")]
    [InlineData(Difference + "at = 1", "line 11: at is about the whole study")]
    [InlineData(Difference + "times = [1, 2, 3]", "line 11: times takes text")]
    [InlineData(Difference + "period = 'long'", "line 11: period = \"long\": long is not a number")]
    [InlineData(Difference + "period = -1", "A on one: period must be a positive")]
    [InlineData(Difference + "matrix = 'yes'", "line 11: matrix takes true or false")]
    [InlineData(Difference + "bin = 2", "V has bins of 1, and A has bins of 2")]
    [InlineData(Difference + "times = 2:8", "line 11: this is not TOML")]
    [InlineData(Difference + "name = 'B'", "line 11: this is not TOML")]
    [InlineData(Difference + "[plot]", @"line 11: .*\[\[data\]\]")]
    [InlineData(Difference + "[[data]]\nname = 'B'", "line 11: the data set has no file")]
    [InlineData(Difference + "[[data]]\nname = 'A'\nfile = 'other.csv'", "line 11: there is a data set A on one already")]
    [InlineData(Difference + "[[data]]\nname = 'B'\nfile = 'lost.csv'", "B on one: .*lost.csv: there is no such file")]
    [InlineData(Difference + "[[data]]\nname = 'B'\nfile = 's.toml'", "cannot hold another")]
    [InlineData(Difference + "[[data]]\nname = 'B'\nfile = 'v.csv'\nensemble = 'two'", "not independent")]
    [InlineData(Difference + "[[data]]\nname = 'exp'\nfile = 'other.csv'", "'exp' has a meaning")]
    [InlineData(Difference + "ensemble = 'mean'", "two columns the name lower_mean")]
    [InlineData(Difference + "ensemble = 'One '", "nearly the same")]
    [InlineData(Difference + "period = nan", "line 11: period takes one number")]
    [InlineData("output = '../elsewhere.csv'\n" + Difference, "line 1: output must lie within")]
    [InlineData("continuum = []\n" + Difference, "line 1: continuum takes")]
    [InlineData(Top + "quantity = 'V - A'\n" + Pair, "line 4: the data set has no ensemble")]
    [InlineData(Top + "ensemble = 'one'\n" + Pair, "Say how they combine")]
    [InlineData(Top + "ensemble = 'one'\nquantity = 'V - B'\n" + Pair, "names B.*V, A")]
    [InlineData(Top, "no data set")]
    public void ABadStudyIsRefusedWithItsCause(string text, string cause) => AssertFails(2, cause, Command("bound", Save("s.toml", text)));

    [Fact]
    public void EndlessNestingIsBadInput() => AssertFails(2, "as TOML", Command("check", Save("s.toml", "at = " + new string('[', 10_000))));

    [Fact]
    public void AStudyStandsAlone()
    {
        AssertFails(2, "Give it alone", Command("check", Save("s.toml", Difference), PathOf("v.csv")));
        AssertFails(2, "compare takes one data set", Command("compare", PathOf("s.toml")));
    }

    /// <summary>Numbered samples with 5% of noise that the seed fixes, and a tenth of that which is the file's own.</summary>
    private static string Samples(double factor, int seed)
    {
        var (shared, own) = (new Random(seed), new Random((int)(1000 * factor) + seed));
        static double Noise(Random random) => Enumerable.Range(0, 12).Sum(_ => random.NextDouble()) - 6;
        string Cell(double t) => Invariant($",{factor * Model.Correlator(t) * (1 + 0.05 * Noise(shared) + 0.005 * Noise(own))}");
        return "config" + string.Concat(Model.Times.Select(t => $",t{t}")) + "\n"
            + string.Concat(Enumerable.Range(1, 200).Select(k => $"{k}{string.Concat(Model.Times.Select(Cell))}\n"));
    }

    /// <summary>The width of the only row, which verify must accept.</summary>
    private double AssertHolds(double truth, Run run)
    {
        var row = run.Json["rows"]![0]!;
        var (lower, upper) = (Number(row["lower"]!["value"]), Number(row["upper"]!["value"]));
        Assert.InRange(truth, lower, upper);
        Assert.True(double.IsFinite(upper - lower));
        Assert.Equal(0, Verify(run.Json).Exit);
        return upper - lower;
    }
}
