using System.Globalization;

namespace Kernels.Cli.Tables;

/// <summary>How many digits of a limit to show. <see cref="LimitText"/> does the rounding.</summary>
internal static class Outward
{
    private const int FewestDigits = 5;
    private const int DigitsOfWidth = 3;

    /// <summary>Both ends, with enough digits to show the width.</summary>
    public static (string Lower, string Upper) Interval(double lower, double upper) =>
        (Round(lower, Digits(lower, upper - lower), up: false), Round(upper, Digits(upper, upper - lower), up: true));

    /// <summary>A number with two more digits than its error needs, and at least its distance from that text.</summary>
    public static (string Text, double Error) Nearby(double number, double error)
    {
        var text = Round(number, Math.Min(Digits(number, error) + 2, LimitText.MostDigits), up: true);
        return number == 0 || !double.IsFinite(number)
            ? (text, 0)
            : (text, Math.BitIncrement(double.Parse(text, CultureInfo.InvariantCulture)) - number);
    }

    public static string Round(double number, int digits, bool up) => LimitText.Round(number, digits, up);

    private static int Digits(double end, double width)
    {
        var needed = Math.Floor(Math.Log10(Math.Abs(end))) - Math.Floor(Math.Log10(width)) + DigitsOfWidth;
        return needed > FewestDigits ? (int)Math.Min(needed, LimitText.MostDigits) : FewestDigits;
    }
}
