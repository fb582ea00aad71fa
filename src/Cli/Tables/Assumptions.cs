using static Kernels.Cli.Tables.Display;

namespace Kernels.Cli.Tables;

/// <summary>All that the command says of the data's support and region.</summary>
internal static class Assumptions
{
    public static string Support(SpectralData data) => $"{Exact(data.Support.Low)} to {Exact(data.Support.High)}";

    /// <summary>The option that sets this support; null for the default.</summary>
    public static string? SupportOption(SpectralData data) => data.Support is { Low: 0, High: double.PositiveInfinity }
        ? null
        : $"--support {Exact(data.Support.Low)}:{Exact(data.Support.High)}";

    public static double? Chi2(SpectralData data) => (data.Region as Region.Ellipsoid)?.Chi2;

    /// <summary>A table of the inputs, each with its limits, or with its value and standard deviation.</summary>
    public static List<string[]> Inputs(SpectralData data) => data.Region switch
    {
        Region.Ellipsoid known => [["value", "error", "input"], .. data.Inputs.Select((input, i) =>
            new[] { Exact(known.Values[i]), Short(Math.Sqrt(known.Covariance[i][i])), input.ToString() })],
        var band => [["from", "to", "input"], .. data.Inputs.Select((input, i) =>
            new[] { Exact(((Region.Box)band).Lower[i]), Exact(((Region.Box)band).Upper[i]), input.ToString() })],
    };

    /// <summary>The lines under a table that say for which spectra it holds.</summary>
    public static string[] OfProvedRows(SpectralData data) => Chi2(data) is null
        ? ["Proved rows hold for every spectrum ρ ≥ 0 on the support that lies within the band."]
        :
        [
            "Proved rows hold, all at once, for every spectrum ρ ≥ 0 on the support with χ² ≤ χ₀².",
            "The chance that the true spectrum is one of them assumes Gaussian errors.",
        ];
}
