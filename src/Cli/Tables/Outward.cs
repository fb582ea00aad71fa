using System.Globalization;

namespace Kernels.Cli.Tables;

/// <summary>Decimal rounding in one direction, so that a printed interval holds the proved one.</summary>
internal static class Outward
{
    private const int FewestDigits = 5;
    private const int MostDigits = 17;
    private const int DigitsOfWidth = 3;

    // No double has more than 767 significant digits, and .NET prints them exactly.
    private const string AllDigits = "E766";

    /// <summary>Both ends, with enough digits to show the width.</summary>
    public static (string Lower, string Upper) Interval(double lower, double upper) =>
        (Round(lower, Digits(lower, upper - lower), up: false), Round(upper, Digits(upper, upper - lower), up: true));

    /// <summary>A number with two more digits than its error needs, and at least its distance from that text.</summary>
    public static (string Text, double Error) Nearby(double number, double error)
    {
        var text = Round(number, Math.Min(Digits(number, error) + 2, MostDigits), up: true);
        return number == 0 || !double.IsFinite(number)
            ? (text, 0)
            : (text, Math.BitIncrement(double.Parse(text, CultureInfo.InvariantCulture)) - number);
    }

    public static string Round(double number, int digits, bool up)
    {
        if (number == 0 || !double.IsFinite(number))
        {
            return number == 0 ? "0" : Display.Exact(number);
        }

        var exact = Math.Abs(number).ToString(AllDigits, CultureInfo.InvariantCulture).Remove(1, 1).Split('E');
        var kept = long.Parse(exact[0].AsSpan(0, digits), CultureInfo.InvariantCulture);
        var grows = up == number > 0 && exact[0].AsSpan(digits).ContainsAnyExcept('0');
        var rounded = (grows ? kept + 1 : kept).ToString(CultureInfo.InvariantCulture);
        var exponent = int.Parse(exact[1], CultureInfo.InvariantCulture) + rounded.Length - digits;
        return (number < 0 ? "-" : "") + Place(rounded[..digits], exponent);
    }

    private static int Digits(double end, double width)
    {
        var needed = Math.Floor(Math.Log10(Math.Abs(end))) - Math.Floor(Math.Log10(width)) + DigitsOfWidth;
        return needed > FewestDigits ? (int)Math.Min(needed, MostDigits) : FewestDigits;
    }

    // The digits stand for d.ddd × 10^exponent.
    private static string Place(string digits, int exponent) => exponent switch
    {
        < 0 and >= -3 => $"0.{new string('0', -exponent - 1)}{digits}",
        >= 0 when exponent < digits.Length => digits.Insert(exponent + 1, ".").TrimEnd('.'),
        _ => $"{digits.Insert(1, ".").TrimEnd('.')}e{exponent.ToString("+00;-00", CultureInfo.InvariantCulture)}",
    };
}
