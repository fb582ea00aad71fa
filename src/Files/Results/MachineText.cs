using System.Globalization;

namespace Spectral.Kernels.Files.Results;

/// <summary>Numbers as the machine formats write them.</summary>
internal static class MachineText
{
    /// <summary>The shortest text that reads back to the same double.</summary>
    public static string Number(double number) => number switch
    {
        double.PositiveInfinity => "inf",
        double.NegativeInfinity => "-inf",
        double.NaN => throw new InvalidOperationException("A result holds a value that is not a number."),
        _ => number.ToString(ExpressionModule.exactFormat(number), CultureInfo.InvariantCulture),
    };
}
