using System.Globalization;

namespace Kernels.Cli.Tables;

/// <summary>The numbers of one LaTeX table, in units of a common power of ten. A limit is rounded outward, to the place that its interval's width needs.</summary>
internal sealed class LatexNumbers
{
    private const int DigitsOfWidth = 2, DigitsAlone = 3;

    // A double holds every whole number of so many digits.
    private const int MostDigits = 15;

    // Sizes from 0.01 to 9999 need no power of ten.
    private const int LowestPlain = -2, HighestPlain = 3;

    public LatexNumbers(IEnumerable<double> limits)
    {
        var decade = limits.Where(HasDigits).Select(Decade).DefaultIfEmpty().Max();
        Exponent = decade is < LowestPlain or > HighestPlain ? decade : 0;
    }

    public int Exponent { get; }

    public string[] Interval(double lower, double upper) =>
        [Beside(lower, upper - lower, up: false), Beside(upper, upper - lower, up: true)];

    /// <summary>A number to the place that this width needs.</summary>
    public string Beside(double number, double width, bool up)
    {
        if (!double.IsFinite(number))
        {
            return number > 0 ? @"$\infty$" : @"$-\infty$";
        }

        var decade = number == 0 ? Exponent : Decade(number);
        var needed = HasDigits(width) ? Decade(width) - DigitsOfWidth + 1 : decade - DigitsAlone + 1;
        var place = Math.Max(needed, Math.Max(decade, Exponent) - MostDigits + 1);
        var units = number == 0 ? 0
            : decade < place ? ((number > 0) == up ? Math.Sign(number) : 0)
            : Units(LimitText.Round(number, decade - place + 1, up), place);
        var decimals = Math.Max(Exponent - place, 0);
        var digits = $"{Math.Abs(units)}{new string('0', units == 0 ? 0 : Math.Max(place - Exponent, 0))}".PadLeft(decimals + 1, '0');
        return $"${(units < 0 ? "-" : "")}{(decimals > 0 ? digits.Insert(digits.Length - decimals, ".") : digits)}$";
    }

    private static bool HasDigits(double number) => double.IsFinite(number) && number != 0;

    // From the exact digits, since a logarithm may round up just below a power of ten.
    private static int Decade(double number) =>
        int.Parse(number.ToString("E766", CultureInfo.InvariantCulture).Split('E')[1], CultureInfo.InvariantCulture);

    private static long Units(string text, int place)
    {
        var parts = text.Split('e');
        var exponent = parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0;
        return (long)double.Parse(FormattableString.Invariant($"{parts[0]}e{exponent - place}"), CultureInfo.InvariantCulture);
    }
}
