namespace Spectral.Kernels.CSharp;

/// <summary>Prints limits so that the text still holds. Rounding to nearest can move a limit inside its interval.</summary>
public static class LimitText
{
    /// <summary>The most significant digits that can be asked for.</summary>
    public const int MostDigits = Numerics.Outward.MostDigits;

    /// <summary>The number to so many significant digits, rounded up or down.</summary>
    public static string Round(double number, int digits, bool up)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(digits, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(digits, MostDigits);
        return Numerics.Outward.print(digits, up ? 1 : -1, number);
    }
}
