using Kernels.Cli.Tables;

namespace Kernels.Cli;

/// <summary>A mock Monte Carlo measurement of a known spectrum: a ground state, a broad resonance and two higher states.</summary>
internal static class DemoExample
{
    private const int Seed = 1;
    private const int Configurations = 400;
    private const int LastTime = 24;
    private const double Threshold = 0.2;
    private const double RelativeNoise = 1e-3;
    private const double NeighbourCorrelation = 0.7;

    public static KnownSpectrum Truth { get; } = new(
        new Spectrum([0.3, 0.7, 0.8, 0.9, 1.4, 1.9], [0.25, 0.2, 0.5, 0.2, 0.3, 0.3]),
        $"built in: {Configurations} mock samples of a known spectrum at times 1 to {LastTime}, 95% confidence");

    public static Kernel Target => Smearing.Gaussian(width: 0.2);

    public static IReadOnlyList<double> Centers => [0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.2];

    public static IEnumerable<double> PlottedCenters => Enumerable.Range(20, 101).Select(step => step / 100.0);

    public static SpectralData Measure()
    {
        var random = new Random(Seed);
        var times = Enumerable.Range(1, LastTime).Select(time => (double)time).ToArray();
        var exact = Array.ConvertAll(times, time => Truth.Spectrum.Smear(Kernel.Laplace(time)));
        var samples = Enumerable.Range(0, Configurations).Select(_ => Sample(exact, random)).ToList();
        return Correlator.FromSamples(times, samples).ToData(confidence: 0.95).WithSupport(Threshold, double.PositiveInfinity);
    }

    private static double[] Sample(double[] exact, Random random)
    {
        var noise = Normal(random);
        return Array.ConvertAll(exact, value =>
        {
            noise = NeighbourCorrelation * noise + Math.Sqrt(1 - NeighbourCorrelation * NeighbourCorrelation) * Normal(random);
            return value * (1 + RelativeNoise * noise);
        });
    }

    // Box and Muller's transform.
    private static double Normal(Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
}
