using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using Spectral.Kernels.Files;

namespace Spectral.Kernels.Bench;

/// <summary>How often one single interval holds, and how wide it is. Data that are refused count as a failure.</summary>
internal static class SingleCoverageStudy
{
    private const int Ensembles = 1000;
    private const int InputTime = 3;
    private const double Level = 0.95;

    private static readonly Kernel Input = KernelModule.laplace(InputTime), Peak = KernelModule.gaussian(0.3, 0.15);

    private sealed record Setting(string Name, int Samples, int Times, Noise Noise);

    /// <summary>Prints the table, and says whether Gaussian noise reaches the level within three standard errors.</summary>
    public static bool Run()
    {
        var error = Math.Sqrt(Level * (1 - Level) / Ensembles);
        Console.WriteLine($"\nSingle intervals, on {Ensembles} ensembles. The standard error of a share is {error:P1}.\n");
        Console.WriteLine("| Noise | Samples | Times | C(3) holds | Width over Student's | The peak holds | Joint width over single | Refused |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|");
        Setting[] gaussian =
        [
            new("Gaussian", 200, 16, new()),
            new("Gaussian", 30, 32, new()),
            new("Gaussian, τ_int = 2.8", 1500, 16, new(Memory: 0.7)),
        ];
        Setting[] harder =
        [
            new("Gaussian, τ_int = 9.5", 400, 16, new(Memory: 0.9)),
            new("Skewness 2", 200, 16, new(Skewed: true)),
            new("Skewness 2", 30, 32, new(Skewed: true)),
        ];
        var least = gaussian.Min(Study);
        Array.ForEach(harder, setting => Study(setting));
        return least >= Level - 3 * error;
    }

    private static double Study(Setting setting)
    {
        var random = new Random(1);
        var (stated, count) = (new ReadOptions { FirstTime = 1, Support = new(0.2, double.PositiveInfinity) }, setting.Samples);
        var (input, peak, refused) = (0.0, 0.0, 0.0);
        List<double> overStudent = [], jointOverSingle = [];
        var students = 2 * StudentT.InvCDF(0, 1, count - 1, (1 + Level) / 2) * MockEnsemble.Sigma(InputTime, setting.Times)
            * Math.Sqrt((1 + setting.Noise.Memory) / (1 - setting.Noise.Memory) / count);
        for (var k = 0; k < Ensembles; k++)
        {
            var samples = MockEnsemble.Draw(random, count, setting.Times, setting.Noise);
            if (Rows(samples, stated with { Interval = IntervalKind.Single }, Input, Peak) is not [var own, var smeared])
            {
                refused++;
                continue;
            }

            (input, peak) = (input + Holds(own), peak + Holds(smeared));
            overStudent.Add(Width(own) / students);
            if (setting.Noise.Memory == 0 && Rows(samples, stated, Peak) is [var joint])
            {
                jointOverSingle.Add(Width(joint) / Width(smeared));
            }
        }

        Console.WriteLine(
            $"| {setting.Name} | {count} | {setting.Times} | {input / Ensembles:P1} | {overStudent.Median():F2} | {peak / Ensembles:P1} | "
                + $"{(jointOverSingle.Count > 0 ? $"{jointOverSingle.Median():F2}" : "-")} | {refused / Ensembles:P1} |"
        );
        return Math.Min(input, peak) / Ensembles;
    }

    private static Bound[] Rows(double[,] samples, ReadOptions options, params Kernel[] targets)
    {
        try
        {
            var data = DataReader.FromSamples(samples, options).Data;
            return [.. from target in targets let row = Bounds.bound(data, target) where row.IsOk select row.ResultValue];
        }
        catch (InputException)
        {
            return [];
        }
    }

    private static double Width(Bound row) => row.UpperValue - row.LowerValue;

    private static int Holds(Bound row) =>
        MockEnsemble.Spectrum.Smear(row.Target) is var truth && row.LowerValue <= truth && truth <= row.UpperValue ? 1 : 0;
}
