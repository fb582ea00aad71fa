using System.Globalization;

namespace Spectral.Kernels.Files;

/// <summary>Reads the values of x: numbers and ranges LO:HI:N, with commas between them.</summary>
internal static class Centers
{
    private const int Most = 1_000_000;

    public static double[] Parse(Given text)
    {
        var ranges = Array.ConvertAll(text.Split(','), ParseRange);
        return ranges.Sum(range => range.Count) <= Most
            ? [.. ranges.SelectMany(range => Enumerable.Range(0, (int)range.Count).Select(range.At))]
            : throw text.Fault("one run takes at most 1,000,000 centres. Split the range over several runs.");
    }

    private static Range ParseRange(Given text)
    {
        var range = text.Split(':') switch
        {
            [var value] => new Range(value.Number(), value.Number(), 1),
            [var low, var high, var count] => new Range(low.Number(), high.Number(), count.Number()),
            _ => throw text.Fault("write a list such as 0.5,1 or a range LO:HI:N such as 0:2:21."),
        };
        return double.IsInteger(range.Count) && range.Count >= (range.Low == range.High ? 1 : 2)
            ? range
            : throw text.Fault("in LO:HI:N, N is the number of centres, ends included: a whole number from 2, not a step.");
    }

    private sealed record Range(double Low, double High, double Count)
    {
        private readonly (decimal Low, decimal High)? typed = FitsDecimal(Low) && FitsDecimal(High) ? (ToDecimal(Low), ToDecimal(High)) : null;

        public double At(int index)
        {
            var last = (int)Count - 1;
            if (index == 0 || index == last)
            {
                return index == 0 ? Low : High;
            }

            // Decimal arithmetic makes the fourth of 0:1:11 the 0.3 that the user would type.
            return typed is var (low, high)
                ? ToDouble((low * (last - index) + high * index) / last)
                : Low / last * (last - index) + High / last * index;
        }

        // Within these sizes a decimal holds all the digits of a double, and their sum over a range.
        private static bool FitsDecimal(double number) => Math.Abs(number) is 0 or (> 1e-6 and < 1e18);

        // Casts lose digits either way, and text does not.
        private static decimal ToDecimal(double number) =>
            decimal.Parse(number.ToString(CultureInfo.InvariantCulture), NumberStyles.Float, CultureInfo.InvariantCulture);

        private static double ToDouble(decimal number) =>
            double.Parse(number.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }
}
