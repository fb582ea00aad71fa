using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Spectral.Kernels.Bench;

/// <summary>
/// How often single intervals hold on matrices, studies, ratios and means. Each quantity is made of the data's own rows,
/// so the textbook's interval is known. Data that are refused count as a failure.
/// </summary>
internal static class QuantityCoverageStudy
{
    private const double Level = 0.95, Textbook = 2 * 1.96, NeighbourCorrelation = 0.8;

    private static readonly double[] Energies = [0.4, 0.7, 0.95, 1.3, 1.9];
    private static readonly double[][] Overlaps = [[1, 0.9, 0.8, 1.1, 1.5], [1, 0.15, -0.2, 0.1, 0.05], [0.1, 1, 0.3, -0.25, 0.05], [0.3, -0.2, 1, 0.4, -0.1]];
    private static readonly double[] Times = [.. Enumerable.Range(1, 12).Select(time => (double)time)];
    private static readonly Model Gapped = ModelModule.withSupport(SupportUnionModule.interval(0.2, double.PositiveInfinity), ModelModule.vacuum);

    /// <summary>Data, a quantity, its true value and the standard error of the textbook's estimate.</summary>
    private sealed record Trial(Func<Data> Data, Quantity Quantity, double Truth, double Error);

    /// <summary>Prints the table, and says whether each reaches the level within three standard errors.</summary>
    public static bool Run(int ensembles)
    {
        var error = Math.Sqrt(Level * (1 - Level) / ensembles);
        Console.WriteLine($"\nMatrices, studies and means, on {ensembles} ensembles. The standard error of a share is {error:P1}.\n");
        Console.WriteLine("| Data | Holds | Width over the textbook's | Refused |\n|---|---|---|---|");
        (string Name, Func<Random, Trial> Draw)[] jobs =
        [
            ("A mean and its covariance", Mean),
            ("A difference on one ensemble", Difference),
            ("A ratio", Ratio),
            ("A continuum limit from three ensembles", Continuum),
            ("A 3 × 3 matrix at 12 times, 50 samples", random => Matrix(random, 3, Times, 50)),
            ("A 4 × 4 matrix at 23 times, 25 samples", random => Matrix(random, 4, [.. Enumerable.Range(1, 23).Select(time => (double)time)], 25)),
        ];
        var least = jobs.Min(job => Measure(job.Name, job.Draw, ensembles));
        Console.WriteLine($"\nA 3 × 3 matrix of 400 samples makes an excited peak {Enumerable.Range(0, 15).Select(Gain).Median():F2} times narrower.");
        return least >= Level - 3 * error;
    }

    private static double Measure(string name, Func<Random, Trial> draw, int ensembles)
    {
        var (random, holds, widths) = (new Random(1), 0.0, new List<double>());
        for (var k = 0; k < ensembles; k++)
        {
            var trial = draw(random);
            if (Solved(trial.Data, trial.Quantity) is { } row)
            {
                holds += row.LowerValue <= trial.Truth && trial.Truth <= row.UpperValue ? 1 : 0;
                widths.Add(Width(row) / (Textbook * trial.Error));
            }
        }

        Console.WriteLine($"| {name} | {holds / ensembles:P1} | {widths.Median():F2} | {1 - (double)widths.Count / ensembles:P1} |");
        return holds / ensembles;
    }

    private static Trial Mean(Random random)
    {
        var (noise, errors) = (Noise(random, Times.Length), Array.ConvertAll(Times, time => 0.002 * Exact(time)));
        var covariance = Square(Times.Length, (i, j) => errors[i] * errors[j] * Math.Pow(NeighbourCorrelation, Math.Abs(i - j)));
        var mean = CorrelatorModule.ofMean(Times, Times.Select((time, t) => Exact(time) + errors[t] * noise[t]), covariance);
        return new(() => Single(mean), Parse("rho[laplace(3)]"), Exact(3), errors[2]);
    }

    private static Trial Difference(Random random)
    {
        double[][] shared = [.. Enumerable.Range(0, 200).Select(_ => Noise(random, Times.Length))];
        double[][] Channel(int k) => Array.ConvertAll(shared, common =>
            Noise(random, Times.Length).Select((own, t) => Exact(Times[t], k, k) + 0.006 * Exact(Times[t]) * (common[t] + 0.2 * own)).ToArray());
        var (vector, axial) = (Channel(0), Channel(1));
        return new(
            () => Study.toSingle(Level, [new("V", "one", Sampled(vector, Gapped)), new("A", "one", Sampled(axial, Gapped))]),
            Parse("V[laplace(3)] - A[laplace(3)]"),
            Exact(3) - Exact(3, 1, 1),
            Error(vector.Zip(axial, (v, a) => v[2] - a[2])));
    }

    private static Trial Ratio(Random random)
    {
        var (samples, truth) = (Samples(random, 200, time => Exact(time)), Exact(4) / Exact(3));
        var error = Error(samples.Select(sample => sample[3] - truth * sample[2])) / Exact(3);
        return new(() => Single(Sampled(samples, Gapped)), Parse("rho[laplace(4)] / rho[laplace(3)]"), truth, error);
    }

    private static Trial Continuum(Random random)
    {
        int[] inverses = [1, 2, 3];
        var all = Array.ConvertAll(inverses, inverse => Samples(random, 800 >> inverse, time => (1 + 0.6 / (inverse * inverse)) * Exact(time / inverse)));
        double Moment(int power) => inverses.Sum(inverse => Math.Pow(inverse, -2 * power) / Math.Pow(Error(all[inverse - 1].Select(sample => sample[2 * inverse - 1])), 2));
        var sets = inverses.Select(inverse => Tuple.Create("rho", $"e{inverse}", Sampled(all[inverse - 1], ModelModule.withInverseSpacing(inverse, Gapped))));
        return new(
            () => Study.toSingle(Level, sets),
            QuantityModule.continuum(["a^2"], Parse("rho[laplace(2)]")),
            Exact(2),
            Math.Sqrt(Moment(2) / (Moment(0) * Moment(2) - Moment(1) * Moment(1))));
    }

    private static Trial Matrix(Random random, int size, double[] times, int count)
    {
        var samples = Matrices(random, size, times, count);
        return new(
            () => Single(CorrelatorModule.ofMatrixSamples(Sampling.Raw, times, samples)),
            Parse("rho(0,1)[laplace(3)]"),
            Exact(3, 0, 1),
            Error(samples.Select(sample => (sample[2][0, 1] + sample[2][1, 0]) / 2)));
    }

    private static double Gain(int seed)
    {
        var samples = Matrices(new(seed), 3, Times, 400);
        var element = Array.ConvertAll(samples, sample => Array.ConvertAll(sample, matrix => matrix[0, 0]));
        return Width(Solved(() => Single(Sampled(element, Gapped)), Parse("rho[gaussian(0.7,0.1)]")))
            / Width(Solved(() => Single(CorrelatorModule.ofMatrixSamples(Sampling.Raw, Times, samples)), Parse("rho(0,0)[gaussian(0.7,0.1)]")));
    }

    private static double[][][,] Matrices(Random random, int size, double[] times, int count)
    {
        double[][,] Draw(int _)
        {
            double[][] noise = [.. Enumerable.Range(0, size * size).Select(_ => Noise(random, times.Length))];
            return [.. times.Select((time, t) => Square(size, (i, j) =>
                Exact(time, i, j) + 0.02 * Math.Exp(0.15 * time) * Math.Sqrt(Exact(time, i, i) * Exact(time, j, j)) * noise[i * size + j][t]))];
        }

        return [.. Enumerable.Range(0, count).Select(Draw)];
    }

    private static double[][] Samples(Random random, int count, Func<double, double> exact) =>
        [.. Enumerable.Range(0, count).Select(_ => Noise(random, Times.Length).Select((noise, t) => exact(Times[t]) * (1 + 0.02 * noise)).ToArray())];

    private static double[] Noise(Random random, int times)
    {
        var values = Normal.Samples(random, 0, 1).Take(times).ToArray();
        for (var t = 1; t < times; t++)
        {
            values[t] = NeighbourCorrelation * values[t - 1] + Math.Sqrt(1 - NeighbourCorrelation * NeighbourCorrelation) * values[t];
        }

        return values;
    }

    private static double[,] Square(int size, Func<int, int, double> entry)
    {
        var matrix = new double[size, size];
        for (var k = 0; k < matrix.Length; k++)
        {
            matrix[k / size, k % size] = entry(k / size, k % size);
        }

        return matrix;
    }

    private static Bound? Solved(Func<Data> data, Quantity quantity)
    {
        try
        {
            return Solve.bounds(new(), data(), [], quantity) is { IsOk: true } scan ? scan.ResultValue.Rows[0] : null;
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    private static double Exact(double time, int row = 0, int column = 0) =>
        Energies.Select((energy, k) => Overlaps[row][k] * Overlaps[column][k] * Math.Exp(-energy * time)).Sum();

    private static Correlator Sampled(double[][] samples, Model model) => CorrelatorModule.withModel(model, CorrelatorModule.ofSamples(Sampling.Raw, Times, samples));

    private static Data Single(Correlator correlator) => CorrelatorModule.toSingle(Level, CorrelatorModule.withModel(Gapped, correlator));

    private static Quantity Parse(string text) => QuantityModule.parse(text).ResultValue;

    private static double Error(IEnumerable<double> series) => series.StandardDeviation() / Math.Sqrt(series.Count());

    private static double Width(Bound? row) => row?.UpperValue - row?.LowerValue ?? double.NaN;
}
