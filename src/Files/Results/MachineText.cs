using System.Globalization;

namespace Spectral.Kernels.Files.Results;

/// <summary>What the machine formats share.</summary>
internal static class MachineText
{
    /// <summary>The shortest text that reads back to the same double.</summary>
    public static string Number(double number) => number switch
    {
        double.PositiveInfinity => "inf",
        double.NegativeInfinity => "-inf",
        double.NaN => throw new InvalidOperationException("A result holds a value that is not a number."),
        _ => number.ToString(CultureInfo.InvariantCulture),
    };

    public static Certificate? Certificate(this Limit limit) =>
        (limit as Limit.Proved)?.certificate ?? (limit as Limit.Sampled)?.certificate;

    public static string? Reason(this Limit limit) => (limit as Limit.Unbounded)?.reason ?? (limit as Limit.Sampled)?.reason;
}
