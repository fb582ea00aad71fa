using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Spectral.Kernels.Files;

namespace Spectral.Kernels.Bench;

/// <summary>
/// The long-distance window of g − 2 on mock light-quark data: our intervals beside those of the usual bounding method.
/// Every method gets the same samples, the same threshold and the same confidence. docs/recipes/g-2.md describes each.
/// </summary>
internal static class BoundingMethodStudy
{
    private const int Ensembles = 200;
    private const int Samples = 400;
    private const int Times = 28;
    private const double Level = 0.95;

    // The weights are summed this far. With the lighter threshold the rest is below exp(−70).
    private const int Slices = 400;

    // In GeV.
    private const double InverseSpacing = 1.5;
    private const double PionMass = 0.135;

    // A sample's noise is this share of the signal, and a floor that falls only as exp(−m_π t), in lattice units.
    private const double RelativeNoise = 0.02;
    private const double NoiseFloor = 3e-6;
    private const double NeighbourCorrelation = 0.9;

    // Two-pion levels in a box of 6.4 fm about the ρ resonance, and a continuum: GeV and GeV³.
    private static readonly double[] Energies = [0.472, 0.611, 0.723, 0.821, 0.907, 0.987, 1.3, 1.8, 2.6, 4];
    private static readonly double[] Sizes = [1.5e-4, 6e-4, 2.5e-3, 3.1e-3, 1.1e-3, 1.2e-3, 7.1e-3, 0.032, 0.12, 0.42];

    private static readonly TimeSum Sum = TimeSumModule.ofObservable(Observable.AmuLongDistance, InverseSpacing);
    private static readonly double[] Weights = [.. Enumerable.Range(0, Slices).Select(n => Sum.WeightOf(n).Middle)];
    private static readonly double Truth = Enumerable.Range(1, Slices - 1).Sum(n => Weights[n] * Exact(n));

    public static void Run()
    {
        var random = new Random(1);
        var ensembles = Enumerable.Range(0, Ensembles).Select(_ => Draw(random)).ToArray();
        Console.WriteLine($"{Ensembles} ensembles of {Samples} samples and {Times} times. The truth is {Truth:E4}.");
        foreach (var threshold in (double[])[Energies[0], 2 * PionMass])
        {
            Console.WriteLine($"\n| Threshold {threshold} GeV | Mean width over the truth | Holds the truth |");
            Console.WriteLine("|---|---|---|");
            var usual = Enumerable
                .Range(2, Times - 1)
                .Select(cutoff => (cutoff, Ends: Array.ConvertAll(ensembles, one => Usual(one, cutoff, threshold))))
                .ToList();
            var best = usual.MinBy(trial => trial.Ends.Average(ends => ends.Upper - ends.Lower));
            Print($"Bounding method, cut-off at slice {best.cutoff}", best.Ends);

            var below = usual.MaxBy(trial => trial.Ends.Average(ends => ends.Lower));
            var above = usual.MinBy(trial => trial.Ends.Average(ends => ends.Upper));
            Print(
                $"Bounding method, cut-offs at {below.cutoff} below and {above.cutoff} above",
                [.. below.Ends.Zip(above.Ends, (first, second) => (first.Lower, second.Upper))]
            );
            foreach (var kind in Enum.GetValues<IntervalKind>())
            {
                Print($"Kernels, {kind}", Array.ConvertAll(ensembles, one => Ours(one, threshold, kind)));
            }
        }
    }

    /// <summary>An ensemble without an interval has NaN ends. It counts as a miss, and has no width.</summary>
    private static void Print(string name, (double Lower, double Upper)[] intervals)
    {
        var widths = intervals.Select(ends => ends.Upper - ends.Lower).Where(width => !double.IsNaN(width)).ToList();
        var holding = intervals.Average(ends => ends.Lower <= Truth && Truth <= ends.Upper ? 1 : 0);
        var unfit = widths.Count < Ensembles ? $" (no spectrum fits {Ensembles - widths.Count})" : "";
        Console.WriteLine($"| {name} | {widths.Average() / Truth:P2} | {holding:P1}{unfit} |");
    }

    private static double Exact(int slice) =>
        Energies.Zip(Sizes, (energy, size) => size * Math.Exp(-energy * slice / InverseSpacing)).Sum()
        / Math.Pow(InverseSpacing, 3);

    /// <summary>A row for each sample, with the slices from 1.</summary>
    private static double[,] Draw(Random random)
    {
        var samples = new double[Samples, Times];
        var exact = Enumerable.Range(1, Times).Select(Exact).ToArray();
        var fresh = Math.Sqrt(1 - NeighbourCorrelation * NeighbourCorrelation);
        for (var k = 0; k < Samples; k++)
        {
            var noise = Normal.Sample(random, 0, 1);
            for (var t = 0; t < Times; t++)
            {
                noise = NeighbourCorrelation * noise + Normal.Sample(random, 0, fresh);
                var floor = NoiseFloor * Math.Exp(-PionMass * (t + 1) / InverseSpacing);
                samples[k, t] = exact[t] + noise * double.Hypot(RelativeNoise * exact[t], floor);
            }
        }

        return samples;
    }

    private static (double Lower, double Upper) Ours(double[,] samples, double threshold, IntervalKind kind)
    {
        var options = new ReadOptions
        {
            FirstTime = 1,
            Confidence = Level,
            Interval = kind,
            InverseSpacing = InverseSpacing,
            Support = new(threshold, double.PositiveInfinity),
        };
        return Sums.bound(DataReader.FromSamples(samples, options).Data, Sum) is { IsOk: true } found
            ? (found.ResultValue.LowerValue, found.ResultValue.UpperValue)
            : (double.NaN, double.NaN);
    }

    /// <summary>
    /// The data are summed up to the cut-off. Past it the correlator falls at most as fast as its effective mass there
    /// says, and at least as fast as the threshold. Each end then moves out by Student's quantile times its jackknife error.
    /// </summary>
    private static (double Lower, double Upper) Usual(double[,] samples, int cutoff, double threshold)
    {
        var slowest = Math.Exp(-threshold / InverseSpacing);
        var means = Enumerable.Range(0, cutoff).Select(t => Enumerable.Range(0, Samples).Average(k => samples[k, t])).ToArray();

        double Continued(double[] correlator, double ratio)
        {
            var tail = 0.0;
            for (var n = Slices - 1; n > cutoff; n--)
            {
                tail = ratio * (Weights[n] + tail);
            }

            return correlator.Select((value, t) => Weights[t + 1] * value).Sum() + correlator[^1] * tail;
        }

        double End(double side, Func<double[], double> estimate)
        {
            var jackknife = Enumerable
                .Range(0, Samples)
                .Select(k => estimate([.. means.Select((mean, t) => mean + (mean - samples[k, t]) / (Samples - 1))]));
            var error = Math.Sqrt((Samples - 1) * jackknife.PopulationVariance());
            return estimate(means) + side * StudentT.InvCDF(0, 1, Samples - 1, (1 + Level) / 2) * error;
        }

        // Noise can give the effective mass a value that no spectrum has.
        return (
            End(-1, correlator => Continued(correlator, Math.Clamp(correlator[^1] / correlator[^2], 0, slowest))),
            End(1, correlator => Continued(correlator, slowest))
        );
    }
}
