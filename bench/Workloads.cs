namespace Spectral.Kernels.Bench;

/// <summary>The paper's two kinds of problem, at any size and without noise.</summary>
internal static class Workloads
{
    /// <summary>Cauchy smearings of width 1.5 of two atoms, known to a factor of 1.25.</summary>
    public static Data Band(int rows)
    {
        var truth = new Spectrum([0.5, 4], [1, 2]);
        var inputs = Evenly(-8, 14, rows).Select(center => KernelModule.cauchy(center, 1.5)).ToArray();
        var values = inputs.Select(truth.Smear).ToArray();
        return DataModule.band(inputs, values.Select(v => v / 1.25), values.Select(v => v * 1.25));
    }

    /// <summary>A resonance seen at times up to 16, with correlated errors that grow from 0.5%.</summary>
    public static Data Correlator(int count) => Correlator(count, ModelModule.vacuum, _ => 0);

    /// <summary>The same at times 1 to 16, with two heavier states that oscillate with this sign.</summary>
    public static Data Staggered(StaggeredSign sign)
    {
        var partner = new Spectrum([0.9, 1.6], [10, 15]);
        return Correlator(
            16,
            ModelModule.staggered(sign, ModelModule.vacuum),
            time => (sign.IsPlus ? 1 : -1) * Math.Pow(-1, time) * partner.Smear(KernelModule.laplace(time)));
    }

    /// <summary>The data of this kind and size, with a Gaussian target and the range of its centre.</summary>
    public static (Data Data, Kernel Target, double[] Centers) Of(string kind, int size, int centers) =>
        kind == "band"
            ? (Band(size), Smearing.gaussian(1), Evenly(0, 5, centers))
            : (Correlator(size), Smearing.gaussian(0.3), Evenly(0.3, 1.8, centers));

    private static Data Correlator(int count, Model model, Func<double, double> oscillating)
    {
        var energies = Evenly(0.29, 2.27, 100);
        var truth = new Spectrum(energies, energies.Select(KernelModule.cauchy(0.77, 0.075).Value));
        var times = Evenly(16.0 / count, 16, count);
        var inputs = times.Select(KernelModule.laplace).ToArray();
        var values = inputs.Select(truth.Smear).ToArray();
        var errors = times.Zip(values, (time, value) => 5e-3 * value * Math.Exp(0.27 * time)).ToArray();
        var covariance = new double[count, count];
        for (var i = 0; i < count; i++)
        {
            for (var j = 0; j < count; j++)
            {
                var correlation = i == j ? 1 : 0.5 * Math.Exp(-Math.Abs(times[i] - times[j]) / 1.3);
                covariance[i, j] = correlation * errors[i] * errors[j];
            }
        }

        var measured = times.Zip(values, (time, value) => value + oscillating(time));
        var support = SupportUnionModule.interval(0.27, double.PositiveInfinity);
        return ModelModule.ellipsoid(times, measured, covariance, 12.58, ModelModule.withSupport(support, model));
    }

    private static double[] Evenly(double low, double high, int count) =>
        [.. Enumerable.Range(0, count).Select(i => low + (high - low) * i / (count - 1))];
}
