using System.Globalization;

namespace Kernels.Cli.Options;

/// <summary>Reads the values of x: numbers and ranges LO:HI:N, with commas between them.</summary>
internal static class Centers
{
    public const int Most = 1_000_000;

    public static double[] Parse(OptionText text)
    {
        var ranges = Array.ConvertAll(text.Split(','), ParseRange);
        var count = ranges.Sum(range => range.Count);
        return count <= Most
            ? [.. ranges.SelectMany(range => range.Values())]
            : throw text.Fault("one run takes at most 1,000,000 centres. Split the range over several runs.");
    }

    private static Range ParseRange(OptionText text)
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
        public IEnumerable<double> Values()
        {
            var last = (int)Count - 1;
            var (low, high) = (AsDecimal(Low), AsDecimal(High));
            yield return Low;
            for (var i = 1; i <= last; i++)
            {
                // Decimal arithmetic makes the fourth of 0:1:11 the 0.3 that the user would type.
                yield return i == last ? High
                    : (low * (last - i) + high * i) / last is { } exact ? double.Parse(exact.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
                    : Low / last * (last - i) + High / last * i;
            }
        }

        // Within these sizes a decimal holds all the digits of a double, and their sum over a range.
        private static decimal? AsDecimal(double number) => Math.Abs(number) is 0 or (> 1e-6 and < 1e18)
            ? decimal.Parse(number.ToString(CultureInfo.InvariantCulture), NumberStyles.Float, CultureInfo.InvariantCulture)
            : null;
    }
}
