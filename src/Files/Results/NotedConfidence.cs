using System.Globalization;
using System.Text.RegularExpressions;

namespace Spectral.Kernels.Files.Results;

/// <summary>A confidence that a note states, such as "95% confidence, Hotelling with 225 samples".</summary>
/// <param name="Text">The note's own words.</param>
/// <param name="Percent">The confidence; not a number where it cannot be read.</param>
/// <param name="Samples">How many samples the covariance comes from; null where it is taken as known.</param>
internal sealed partial record NotedConfidence(string Text, double Percent, double? Samples)
{
    private const string Heading = "χ² limit";

    // A note has twelve digits, so it may lie above the true confidence by this share.
    private const double NoteRounding = 1e-11;

    /// <summary>Every confidence in the notes, however it is spaced. A note on the χ² limit that cannot be read is one too.</summary>
    public static IEnumerable<NotedConfidence> In(IReadOnlyList<string> notes)
    {
        var unreadable = notes.Where(note => note.StartsWith(Heading, StringComparison.Ordinal) && !LimitNote().IsMatch(note));
        var mentions = notes.Except(unreadable).SelectMany(note => Mention().Matches(note)).ToList();

        // One covariance has one number of samples, so a note that leaves it out does not escape it.
        var samples = mentions.Select(match => match.Groups["samples"]).Where(count => count.Success).Min(count => (double?)Number(count));
        return
        [
            .. mentions.Select(match => new NotedConfidence(Fields.Printable(match.Value), Number(match.Groups["percent"]), samples)),
            .. unreadable.Select(note => new NotedConfidence(Fields.Printable(note), double.NaN, null)),
        ];
    }

    /// <summary>Why the data fall short of the confidence; null where they do not.</summary>
    public string? Fault(Data data)
    {
        var probability = Percent / 100 * (1 - NoteRounding);
        return (data.Holdout?.Value, data.Region) switch
        {
            _ when probability is not (> 0 and < 1) => $"\"{Text}\" gives no confidence that can be checked.",
            ({ Confidence: var held }, _) => held >= probability ? null : $"\"{Text}\" is more than the file's {MachineText.Number(held)}.",
            (_, Region.Ellipsoid) when Samples > int.MaxValue => $"\"{Text}\" is not possible for {data.MeasuredCount} values.",
            (_, Region.Ellipsoid) => new JointConfidence(probability, [(int?)Samples]).Fault(data) is { } fault ? $"\"{Text}\" {fault}" : null,
            _ => null,
        };
    }

    private static double Number(Group digits) =>
        double.TryParse(digits.ValueSpan, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;

    [GeneratedRegex(@"\Aχ² limit: (as given|[0-9.e+-]+% confidence(, Hotelling with [0-9]+ samples|, χ² quantile for [0-9]+ values?)?)\z")]
    private static partial Regex LimitNote();

    [GeneratedRegex(
        @"(?<![0-9.,])(?<percent>[0-9.,]+(e[+-]?[0-9]+)?)\s*(%|per\s*cent)\s*(confidence|C\.?L\b)(\W+Hotelling\s+with\s+(?<samples>[0-9]+)\s+samples)?",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Mention();
}
