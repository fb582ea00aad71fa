using MathNet.Numerics.Distributions;

namespace Spectral.Kernels.Bench;

/// <summary>
/// Independent samples of the correlator of a known spectrum: a ground state, a resonance and a continuum.
/// </summary>
internal static class MockEnsemble
{
    private const double NeighbourCorrelation = 0.8;

    public static Spectrum Spectrum { get; } =
        new(
            [0.3, 0.75, .. Enumerable.Range(0, 20).Select(k => 1 + 0.1 * k)],
            [0.5, 0.8, .. Enumerable.Range(0, 20).Select(k => 0.1 + 0.01 * k)]
        );

    public static double Exact(double time) => Spectrum.Smear(KernelModule.laplace(time));

    /// <summary>Times from 1. The relative noise grows evenly from 2% at the first to 20% at the last.</summary>
    public static double[,] Draw(Random random, int count, int times, bool logNormal = false)
    {
        var samples = new double[count, times];
        var exact = Enumerable.Range(1, times).Select(time => Exact(time)).ToArray();
        for (var k = 0; k < count; k++)
        {
            var noise = Normal.Sample(random, 0, 1);
            for (var t = 0; t < times; t++)
            {
                noise =
                    NeighbourCorrelation * noise
                    + Normal.Sample(random, 0, Math.Sqrt(1 - NeighbourCorrelation * NeighbourCorrelation));
                var size = 0.02 + 0.18 * t / (times - 1);
                samples[k, t] = exact[t] * (logNormal ? Math.Exp(size * noise - size * size / 2) : 1 + size * noise);
            }
        }

        return samples;
    }
}
