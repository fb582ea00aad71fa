using MathNet.Numerics.LinearAlgebra;
using Spectral.Kernels.Files;

namespace Spectral.Kernels.Bench;

/// <summary>
/// How often all bounds from a mock ensemble hold together. Data that no spectrum fits count as a failure.
/// </summary>
internal static class CoverageStudy
{
    private const int Ensembles = 500;
    private const int Samples = 100;
    private const int Times = 16;
    private const double Level = 0.95;

    private static readonly double[] Centers = [0.3, 0.5, 0.75, 1, 1.5, 2];
    private static readonly Kernel[] Targets = [Smearing.gaussian(0.1), Smearing.gaussian(0.2), Smearing.gaussian(0.4)];

    /// <summary>
    /// Prints the table, and says whether the bounds reach the stated level within three standard errors.
    /// </summary>
    public static bool Run()
    {
        var error = Math.Sqrt(Level * (1 - Level) / Ensembles);
        Console.WriteLine(
            $"{Ensembles} ensembles of {Samples} samples and {Times} times, "
                + $"{Targets.Length * Centers.Length} intervals each."
        );
        Console.WriteLine($"The stated level is {Level:P0}, and the standard error of a share near it {error:P1}.\n");
        Console.WriteLine(
            "| Noise | Limit | Ellipsoid holds the true correlator | All bounds hold | No spectrum fits | A bound "
                + "infinite or unproved |"
        );
        Console.WriteLine("|---|---|---|---|---|---|");
        var stated = new ReadOptions { FirstTime = 1, Confidence = Level };
        var gaussian = Study("Gaussian | Hotelling", stated, logNormal: false);
        Study("log-normal | Hotelling", stated, logNormal: true);
        Study(
            "Gaussian | χ² quantile",
            stated with
            {
                Confidence = null,
                Chi2 = Confidence.chi2(Level, Times),
            },
            logNormal: false
        );
        return gaussian >= Level - 3 * error;
    }

    private static double Study(string name, ReadOptions options, bool logNormal)
    {
        var random = new Random(1);
        double inside = 0,
            holding = 0,
            unfit = 0,
            unproved = 0;
        for (var k = 0; k < Ensembles; k++)
        {
            var data = DataReader.FromSamples(MockEnsemble.Draw(random, Samples, Times, new(logNormal)), options).Data;
            inside += HoldsTruth((Region.Ellipsoid)data.Region) ? 1 : 0;
            var scans = Array.ConvertAll(Targets, target => Bounds.scan(data, Centers, target));
            if (scans.Any(scan => scan.IsError))
            {
                unfit++;
                continue;
            }

            var rows = scans.SelectMany(scan => scan.ResultValue.Rows).ToList();
            holding += rows.All(row =>
                MockEnsemble.Spectrum.Smear(row.Target) is var truth
                && row.LowerValue <= truth
                && truth <= row.UpperValue
            )
                ? 1
                : 0;
            unproved += rows.All(row => row.IsProved && double.IsFinite(row.UpperValue - row.LowerValue)) ? 0 : 1;
        }

        Console.WriteLine(
            $"| {name} | {inside / Ensembles:P1} | {holding / Ensembles:P1} | {unfit / Ensembles:P1} | "
                + $"{unproved / Ensembles:P1} |"
        );
        return holding / Ensembles;
    }

    private static bool HoldsTruth(Region.Ellipsoid region)
    {
        var offset = CreateVector.Dense(Times, t => region.values[t] - MockEnsemble.Exact(t + 1));
        var covariance = CreateMatrix.Dense(Times, Times, (i, j) => region.covariance[i][j]);
        return offset * covariance.Cholesky().Solve(offset) <= region.chi2;
    }
}
