using System.Globalization;
using System.Numerics;
using Kernels.Cli.Tables;

namespace Kernels.CSharp.Tests;

public class OutwardTests
{
    [Theory]
    [InlineData(0.188644, 0.191931, "0.18864", "0.19194")]
    [InlineData(0.1, 0.3, "0.10000", "0.30000")] // The double 0.1 lies above a tenth, and 0.3 below three tenths.
    [InlineData(-0.1, 0.1, "-0.10001", "0.10001")]
    [InlineData(0.5, 99999.5, "0.50000", "1.0000e+05")]
    [InlineData(1.00000011, 1.00000052, "1.000000109", "1.000000520")]
    [InlineData(-0.0, double.PositiveInfinity, "0", "inf")]
    [InlineData(double.NegativeInfinity, -1.23456e-9, "-inf", "-1.2345e-09")]
    public void AnIntervalShowsItsWidth(double lower, double upper, string shownLower, string shownUpper) =>
        Assert.Equal((shownLower, shownUpper), Outward.Interval(lower, upper));

    [Fact]
    public void RoundingIsOutwardInExactArithmetic()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 2000; trial++)
        {
            // Half of the doubles are the nearest to a short decimal, where rounding to nearest goes wrong.
            var sign = random.Next(2) == 0 ? 1 : -1;
            var number = sign * (trial % 2 == 0 ? random.Next(1, 9999) / 1e3 : Math.ScaleB(1 + random.NextDouble(), random.Next(-900, 900)));
            var digits = random.Next(1, 18);
            var (down, up) = (Outward.Round(number, digits, up: false), Outward.Round(number, digits, up: true));

            Assert.True(Compare(down, number) <= 0 && Compare(up, number) >= 0, $"{down} {number} {up}");
            Assert.InRange((Parse(up) - Parse(down)) / Math.Abs(number), 0, 1.01 * Math.Pow(10, 1 - digits) + 1e-15);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(18)]
    public void TooFewOrTooManyDigitsAreRefused(int count) =>
        Assert.Throws<ArgumentOutOfRangeException>("digits", () => LimitText.Round(0.1, count, up: true));

    private static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    // Both sides are scaled by 2¹¹⁰⁰·10⁴⁰⁰, which makes them whole numbers.
    private static int Compare(string text, double number)
    {
        var parts = text.Split('e');
        var decimals = parts[0].Contains('.') ? parts[0].Split('.')[1].Length : 0;
        var tens = (parts.Length > 1 ? (int)Parse(parts[1]) : 0) - decimals;
        var twos = Math.ILogB(number) - 52;
        var shown = (BigInteger.Parse(parts[0].Replace(".", ""), CultureInfo.InvariantCulture) * BigInteger.Pow(10, 400 + tens)) << 1100;
        return shown.CompareTo((new BigInteger(Math.ScaleB(number, -twos)) * BigInteger.Pow(10, 400)) << (1100 + twos));
    }
}
