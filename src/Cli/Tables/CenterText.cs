using System.Globalization;

namespace Kernels.Cli.Tables;

/// <summary>The values of x in a table for people. Short ones stay as they are, and others get the digits that tell all apart.</summary>
internal sealed class CenterText
{
    private const int FewestDigits = 5;

    private readonly int digits = FewestDigits;

    public CenterText(IEnumerable<double?> centers)
    {
        double[] all = [.. centers.OfType<double>().Distinct().Order()];
        while (digits < LimitText.MostDigits && all.Zip(all.Skip(1)).Any(pair => Rounded(pair.First) == Rounded(pair.Second)))
        {
            digits++;
        }

        HasRounded = Array.Exists(all, center => double.Parse(this[center], CultureInfo.InvariantCulture) != center);
    }

    public bool HasRounded { get; }

    public string this[double? center] => center is not { } x ? "-" : Display.IsTyped(x) ? Display.Exact(x) : Rounded(x);

    private string Rounded(double center) => Display.Format(center, $"G{digits}");
}
