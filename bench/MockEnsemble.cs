using MathNet.Numerics.Distributions;

namespace Spectral.Kernels.Bench;

/// <summary>The noise of mock samples.</summary>
/// <param name="LogNormal">The relative noise is log-normal.</param>
/// <param name="Skewed">The noise has an exponential distribution, whose skewness is 2.</param>
/// <param name="Memory">The correlation of each sample with the one before.</param>
internal sealed record Noise(bool LogNormal = false, bool Skewed = false, double Memory = 0);

/// <summary>Samples of the correlator of a known spectrum: a ground state, a resonance and a continuum.</summary>
internal static class MockEnsemble
{
    private const double NeighbourCorrelation = 0.8;

    public static Spectrum Spectrum { get; } =
        new(
            [0.3, 0.75, .. Enumerable.Range(0, 20).Select(k => 1 + 0.1 * k)],
            [0.5, 0.8, .. Enumerable.Range(0, 20).Select(k => 0.1 + 0.01 * k)]
        );

    public static double Exact(double time) => Spectrum.Smear(KernelModule.laplace(time));

    /// <summary>The standard deviation of one sample. Its share grows evenly from 2% at time 1 to 20% at the last.</summary>
    public static double Sigma(int time, int times) => Exact(time) * Share(time - 1, times);

    /// <summary>Times from 1.</summary>
    public static double[,] Draw(Random random, int count, int times, Noise? kind = null)
    {
        kind ??= new();
        var (samples, chain) = (new double[count, times], new double[times]);
        var exact = Enumerable.Range(1, times).Select(time => Exact(time)).ToArray();
        for (var k = 0; k < count; k++)
        {
            var (fresh, memory) = (Normal.Sample(random, 0, 1), k == 0 ? 0 : kind.Memory);
            for (var t = 0; t < times; t++)
            {
                fresh =
                    NeighbourCorrelation * fresh
                    + Normal.Sample(random, 0, Math.Sqrt(1 - NeighbourCorrelation * NeighbourCorrelation));
                chain[t] = memory * chain[t] + Math.Sqrt(1 - memory * memory) * fresh;
                var (noise, size) = (kind.Skewed ? -Math.Log(Normal.CDF(0, 1, chain[t])) - 1 : chain[t], Share(t, times));
                samples[k, t] = exact[t] * (kind.LogNormal ? Math.Exp(size * noise - size * size / 2) : 1 + size * noise);
            }
        }

        return samples;
    }

    private static double Share(int index, int times) => 0.02 + 0.18 * index / (times - 1);
}
