using System.Globalization;
using System.Text.RegularExpressions;

namespace Kernels.CSharp.Tests;

/// <summary>
/// Seeded mock data get a fault each. Whoever follows a "try …" of the answer must get an interval that holds the truth.
/// </summary>
public class AdviceTests : Workspace
{
    private const int Seeds = 12;

    /// <summary>Each fault, the cause that the answer must name, and whether it must also say what to try.</summary>
    public static TheoryData<string, string, bool> Faults => new()
    {
        { "staggered", "--oscillating", true },
        { "staggered, precise", "--oscillating", true },
        { "staggered, the other sign", "--oscillating", true },
        { "staggered, folded", "--oscillating", true },
        { "staggered, no period", "--oscillating", true },
        { "staggered, folded from time 1", "try --first-time 1 --oscillating", true },
        { "shifted source", "--source-time", true },
        { "shifted source, no period", "--source-time", true },
        { "source inside open boundaries", "--source-time", false },
        { "times from 1", "--source-time|--first-time", true },
        { "no period", @"--period .*\n.*finite temperature add --thermal", true },
        { "folded", "--period", false },
        { "folded, from time 1", "--first-time", false },
        { "source at time 1 with a contact term", "peak at time 1", false },
        { "cut before the middle", "--period", false },
        { "mean without its ends", "--period", true },
        { "baryon", "halves", false },
        { "baryon, no period", "baryon", false },
        { "antisymmetric", "halves", false },
        { "fermion", "--thermal fermion", true },
        { "half-filled fermion, without β", "--thermal fermion", false },
        { "no period, starting at 1/2", "--period.*vacuum", false },
        { "no period, with ends that add up to 1", "try --period", true },
        { "negative", "--scale -1", true },
        { "contact term", "contact term", true },
        { "jackknife", "--samples", false },
        { "bootstrap", "--samples", false },
    };

    [Theory]
    [MemberData(nameof(Faults))]
    public void EveryAdviceLeadsToTheTruth(string fault, string cause, bool isMended)
    {
        var (named, followed) = (0, 0);
        for (var seed = 0; seed < Seeds; seed++)
        {
            var mock = new Mock(new Random(seed));
            var (text, options) = mock.With(fault);
            string[] job = ["bound", Save("data.txt", text), "--target", "gaussian(0.8,0.5)", "--confidence", "0.9999", "--format", "json"];
            var run = Command([.. job, .. options.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
            named += run.Exit != 0 && Regex.IsMatch(run.Error, cause) ? 1 : 0;
            foreach (Match advice in Regex.Matches(run.Error, @"try((?: --[a-z-]+ \S+)+)\."))
            {
                var words = $"{options}{advice.Groups[1]}".Split(' ', StringSplitOptions.RemoveEmptyEntries);
                var latest = words.Chunk(2).Reverse().DistinctBy(pair => pair[0]).SelectMany(pair => pair);
                var row = Succeed([.. job, .. latest]).Json["rows"]![0]!;
                Assert.True(
                    Number(row["lower"]!["value"]) <= mock.Truth && mock.Truth <= Number(row["upper"]!["value"]),
                    $"seed {seed}, {advice}: {mock.Truth} is not in {row["lower"]!["value"]} to {row["upper"]!["value"]}");
                followed++;
            }
        }

        // A weak fault may stay within the noise.
        Assert.InRange(named, Seeds - 2, Seeds);
        Assert.True(!isMended || followed >= named, $"{followed} of {named} answers say what to try");
    }

    [Fact]
    public void AMissByChanceIsCalledSo()
    {
        var misses = Enumerable.Range(0, 60)
            .Select(seed => Command("check", Save("data.txt", new Mock(new Random(seed)).With("none").Text), "--confidence", "0.5"))
            .Where(run => run.Exit != 0)
            .ToList();
        Assert.NotEmpty(misses);
        Assert.All(misses, run => AssertFails(3, "chance.*one sound data set in 2 .*try --confidence 0.999", run));
    }

    // Only the last times show the mirror image, and with these errors it adds no more to χ² than chance might.
    [Theory]
    [InlineData(0, "--first-time 0", "--period")]
    [InlineData(1, "--period 24", "--first-time")]
    public void ASmallMissIsNotLeftToChanceWhereAPremiseExplainsIt(int first, string options, string cause)
    {
        var exits = new HashSet<int>();
        for (var noise = 0.02; noise < 2; noise *= 1.2)
        {
            var values = Enumerable.Range(first, 12).Select(t => Math.Exp(-0.4 * t) + Math.Exp(-0.4 * (24 - t))).ToArray();
            var covariance = values.Select((value, i) => string.Join(' ', values.Select((_, j) => i == j ? Math.Pow(0.1 * noise * value, 2) : 0)));
            var run = Command([
                "check", Save("mean.txt", string.Join(' ', values)), "--covariance", Save("mean.cov", string.Join('\n', covariance)), .. options.Split(' ')]);
            Assert.DoesNotContain("try --confidence", run.Error);
            Assert.True(run.Exit == 0 || run.Error.Contains(cause), run.Error);
            exits.Add(run.Exit);
        }

        Assert.Equal([0, 3], exits.Order());
    }

    [Fact]
    public void AComplexMeanIsNotTakenForItsRealPartInSilence()
    {
        var matsubara = Save("green.csv", "t,value,error\n1,0.5-0.4j,0.01\n2,0.25-0.3j,0.01\n3,0.125-0.2j,0.01\n");
        AssertFails(2, "complex.*frequency, re, im and error", Command("check", matsubara, "--thermal", "fermion", "--period", "8"));
        Assert.Contains("imaginary part is not noise", Succeed("check", matsubara).Error);
        var noise = Save("noise.csv", "t,value,error\n1,0.5-0.004j,0.01\n2,0.25+0.01j,0.01\n3,0.125-0.002j,0.01\n");
        Assert.DoesNotContain("imaginary", Succeed("check", noise).Error);
    }

    [Fact]
    public void ANegativeFermionIsNotBlamedOnItsPeriod()
    {
        var run = Command(
            "check", Save("green.csv", "t,value,error\n0,-0.5,0.001\n1,-0.5,0.001\n2,-0.5,0.001\n"), "--thermal", "fermion", "--period", "2");
        AssertFails(3, "try --scale -1", run);
        Assert.DoesNotContain("Check --period", run.Error);
    }

    [Fact]
    public void StaggeredTimesThatAllCancelAreNamedAsTheCause() => AssertFails(
        2,
        "cancel at each of these times",
        Command("bound", Save("even.csv", "t,value,error\n2,0.4,0.01\n4,0.16,0.01\n6,0.064,0.01\n"), "--oscillating", "-1", "--target", "gaussian(1,0.3)"));

    private sealed class Mock(Random random)
    {
        private readonly int period = 20 + 4 * random.Next(4);
        private readonly (double Energy, double Weight)[] states = [(0.3 + 0.3 * random.NextDouble(), 1), (0.9 + 0.5 * random.NextDouble(), 0.3 + random.NextDouble())];

        public double Truth { get; private set; }

        public (string Text, string Options) With(string fault)
        {
            Truth = states.Sum(state => state.Weight * Gaussian(state.Energy));
            var (stated, source) = ($"--period {period}", 2 + random.Next(period - 3));
            var sign = 2 * random.Next(2) - 1;
            double Staggered(double t) => Periodic(t) + sign * Math.Cos(Math.PI * t) * 0.3 * (Math.Exp(-0.9 * t) + Math.Exp(-0.9 * (period - t)));
            double Baryon(double t) => Decay(t) + 0.5 * sign * Math.Exp(-0.8 * (period - t));
            (string, string) Scaled(double factor)
            {
                Truth *= factor;
                return (Rows(t => factor * Periodic(t), period), "");
            }

            return fault switch
            {
                "staggered" => (Rows(Staggered, period), stated),
                "staggered, no period" => (Rows(Staggered, period), ""),
                "staggered, precise" => (Text(Samples(Staggered, period, 0.003)), stated),
                "staggered, the other sign" => (Rows(Staggered, period), $"{stated} --oscillating {-sign}"),
                "staggered, folded" => (Rows(Staggered, period / 2 + 1), "--first-time 0"),
                "staggered, folded from time 1" => (Rows(t => Staggered(t + 1), period / 2), stated),
                "folded, from time 1" => (Rows(t => Periodic(t + 1), period / 2), ""),
                "source at time 1 with a contact term" => (Rows(t => Decay(Math.Abs(t - 1)) * (t == 1 ? 0.7 : 1), 13), ""),
                "shifted source" => (Rows(t => Periodic((t - source + period) % period), period), stated),
                "shifted source, no period" => (Rows(t => Periodic((t - source + period) % period), period), ""),
                "source inside open boundaries" => (Rows(t => Decay(Math.Abs(t - 2 - source % 4)), period), ""),
                "times from 1" => (Rows(t => Periodic(t + 1), period), stated),
                "no period" => (Rows(Periodic, period), ""),
                "no period, starting at 1/2" => Scaled(0.5 / Periodic(0)),
                "no period, with ends that add up to 1" => Scaled(1 / (Periodic(0) + Periodic(1))),
                "folded" => (Rows(Periodic, period / 2 + 1), "--first-time 0"),
                "cut before the middle" => (Rows(Periodic, period / 2), ""),
                "mean without its ends" => (Mean(Periodic, 3, period - 3, 1), "--errors sigma"),
                "baryon" => (Rows(Baryon, period), stated),
                "baryon, no period" => (Rows(Baryon, period), ""),
                "antisymmetric" => (Rows(t => Decay(t) - Decay(period - t) + 1e-9, period), stated),
                "fermion" => (Fermion(sign, 0.7, -states[1].Energy, period), "--errors sigma"),
                "half-filled fermion, without β" => (Fermion(sign, 0.5, -states[0].Energy, period - 1), "--errors sigma"),
                "negative" => (Rows(t => -Periodic(t), period), stated),
                "contact term" => (Rows(t => Decay(t) * (t == 1 ? 0.7 : 1), 13), ""),
                "jackknife" => (Text(Jackknife(Samples(Decay, 13, 0.02))), ""),
                "bootstrap" => (Text(Bootstrap(Samples(Periodic, period, 0.15))), stated),
                _ => (Rows(Decay, 13), ""),
            };
        }

        private static double Gaussian(double energy) => Math.Exp(-2 * Math.Pow(energy - 0.8, 2)) / Math.Sqrt(Math.PI / 2);

        private static string Text(IEnumerable<double[]> rows) =>
            string.Concat(rows.Select(row => string.Join(' ', row.Select(value => value.ToString(CultureInfo.InvariantCulture))) + "\n"));

        private static double[] Average(double[][] rows) => [.. rows[0].Select((_, t) => rows.Average(row => row[t]))];

        private static IEnumerable<double[]> Jackknife(double[][] rows) => rows.Select(left => Average([.. rows.Where(row => row != left)]));

        private IEnumerable<double[]> Bootstrap(double[][] rows) => rows.Select(_ => Average(random.GetItems(rows, rows.Length)));

        private double Decay(double t) => states.Sum(state => state.Weight * Math.Exp(-state.Energy * t));

        private double Periodic(double t) => Decay(t) + Decay(period - t);

        private double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());

        private double[][] Samples(Func<double, double> exact, int width, double noise) =>
            [.. Enumerable.Range(0, 150).Select(_ => Enumerable.Range(0, width).Select(t => exact(t) * (1 + noise * Normal())).ToArray())];

        private string Rows(Func<double, double> exact, int width) => Text(Samples(exact, width, 0.02));

        private string Mean(Func<double, double> exact, int first, int last, double step) =>
            "t value error\n"
            + Text(Enumerable.Range(first, last - first + 1).Select(k => k * step).Select(t => new[] { t, exact(t) * (1 + 1e-3 * Normal()), 1e-3 * Math.Abs(exact(t)) }));

        private string Fermion(int sign, double share, double below, int last)
        {
            var (above, beta) = (states[0].Energy, period / 2.0);
            Truth = share * Gaussian(above) + (1 - share) * Gaussian(below);
            double Input(double t, double energy) => Math.Exp(-t * energy) / (1 + Math.Exp(-beta * energy));
            return Mean(t => sign * (share * Input(t, above) + (1 - share) * Input(t, below)), 0, last, 0.5);
        }
    }
}
