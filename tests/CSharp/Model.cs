using static System.FormattableString;

namespace Kernels.CSharp.Tests;

/// <summary>A known spectrum of two atoms and its data, in closed form and with no use of the library.</summary>
internal static class Model
{
    public static readonly double[] Energies = [0.5, 1.2];
    public static readonly double[] Weights = [1, 2];
    public static readonly double[] Times = [1, 2, 3, 4, 5, 6, 7, 8];

    public static double Smear(Func<double, double> kernel) => Energies.Zip(Weights, (energy, weight) => weight * kernel(energy)).Sum();

    public static double Correlator(double time) => Smear(w => Math.Exp(-time * w));

    public static double Gaussian(double center, double width) =>
        Smear(w => Math.Exp(-Math.Pow((w - center) / width, 2) / 2) / (Math.Sqrt(2 * Math.PI) * width));

    public static double Cauchy(double center, double width) => Smear(w => width / Math.PI / (Math.Pow(w - center, 2) + width * width));

    /// <summary>The correlator with independent errors of 0.1%.</summary>
    public static SpectralData CorrelatorData()
    {
        var covariance = new double[Times.Length, Times.Length];
        for (var i = 0; i < Times.Length; i++)
        {
            covariance[i, i] = Math.Pow(1e-3 * Correlator(Times[i]), 2);
        }

        return SpectralData.Ellipsoid(Times.Select(time => Kernel.Laplace(time)), Times.Select(Correlator), covariance, chi2: 15);
    }

    /// <summary>The same as a file. A factor on the first time spoils it.</summary>
    public static string CorrelatorFile(double firstFactor = 1) => "t,value,error\n" + string.Concat(
        Times.Select(t => Invariant($"{t},{Correlator(t) * (t == 1 ? firstFactor : 1)},{1e-3 * Correlator(t)}\n")));

    /// <summary>Cauchy-smeared values within 1%, all times a factor.</summary>
    public static string BandFile(double width = 0.5, double factor = 1) => "kernel,center,width,lower,upper\n" + string.Concat(
        Enumerable.Range(0, 13).Select(i => i / 4.0)
            .Select(x => Invariant($"cauchy,{x},{width},{0.99 * factor * Cauchy(x, width)},{1.01 * factor * Cauchy(x, width)}\n")));
}
