using System.Globalization;
using System.Text.RegularExpressions;

namespace Spectral.Kernels.Files.Results;

/// <summary>A note that says where χ₀² comes from, such as "95% confidence, Hotelling with 225 samples".</summary>
/// <param name="Text">The note's own words.</param>
/// <param name="Percent">The confidence.</param>
/// <param name="Samples">How many samples the covariance comes from; null where it is taken as known.</param>
internal sealed partial record NotedConfidence(string Text, double Percent, double? Samples)
{
    // A note has twelve digits, so it may lie above the true confidence by this share.
    private const double NoteRounding = 1e-11;

    // Quantiles are found in plain doubles, and their last digits may differ between machines.
    private const double QuantileRounding = 1e-9;

    public static IEnumerable<NotedConfidence> In(IEnumerable<string> notes) =>
        from note in notes
        let match = Pattern().Match(note)
        where match.Success
        select new NotedConfidence(
            match.Groups["text"].Value, Number(match.Groups["percent"]), match.Groups["samples"] is { Success: true } count ? Number(count) : null);

    /// <summary>
    /// Why an ellipsoid of this size on so many values falls short of the confidence; null where it does not. A larger
    /// one is right too: a subset of the inputs keeps the χ₀² of them all.
    /// </summary>
    public string? Fault(double chi2, int values)
    {
        var probability = Percent / 100 * (1 - NoteRounding);
        if (probability is not (> 0 and < 1) || Samples <= values || Samples > int.MaxValue)
        {
            return $"\"{Text}\" is not possible for {values} values.";
        }

        var needed = Samples is { } count ? Confidence.hotelling(probability, values, (int)count) : Confidence.chi2(probability, values);
        return chi2 >= needed * (1 - QuantileRounding)
            ? null
            : FormattableString.Invariant($"\"{Text}\" needs χ₀² = {needed:G6}, and the file has {chi2:G6}.");
    }

    private static double Number(Group digits) => double.Parse(digits.ValueSpan, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^(χ² limit: )?(?<text>(?<percent>[0-9]+(\.[0-9]+)?(e[+-]?[0-9]+)?)% confidence(, Hotelling with (?<samples>[0-9]+) samples)?)")]
    private static partial Regex Pattern();
}
