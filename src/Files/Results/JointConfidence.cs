using Microsoft.FSharp.Core;

namespace Spectral.Kernels.Files.Results;

/// <summary>The chance that one ellipsoid on all the blocks holds the true values.</summary>
/// <param name="Probability">Between 0 and 1.</param>
/// <param name="Samples">For each block, how many samples its covariance comes from; null where it is taken as known.</param>
internal sealed record JointConfidence(double Probability, int?[] Samples)
{
    // Quantiles are found in plain doubles, and their last digits may differ between machines.
    private const double QuantileRounding = 1e-9;

    /// <summary>Null unless the data's χ₀² was chosen for a confidence.</summary>
    public static JointConfidence? Of(Data data) => data.Coverage is { Value.Item1: var probability }
        ? new(probability, Array.ConvertAll(BlockSection.BlocksOf(data), block => block.Coverage.Value.Item2?.Value))
        : null;

    public static JointConfidence Read(Fields head)
    {
        var fields = head.Object("confidence", "probability", "blocks");
        var samples = fields.Objects("blocks", "samples").Select(block => block.IsNull("samples") ? (int?)null : block.Whole("samples"));
        return new(fields.Number("probability"), [.. samples]);
    }

    public void Write(JsonLayout json) => json.Object("confidence", () =>
    {
        json.Number("probability", Probability);
        json.Objects("blocks", Samples, count => json.Number("samples", count));
    });

    /// <summary>Why the data fall short of it, in words that follow its name; null where they do not.</summary>
    public string? Fault(Data data)
    {
        var values = Array.ConvertAll(BlockSection.BlocksOf(data), block => block.MeasuredCount);
        if (data.Region is not Region.Ellipsoid { chi2: var chi2 } || Probability is not (> 0 and < 1) || Samples.Length != values.Length)
        {
            return "needs an ellipsoid, a probability between 0 and 1, and the samples of each block.";
        }

        if (Samples.Zip(values).Any(block => block.First <= block.Second))
        {
            return $"is not possible for {string.Join(" + ", values)} values.";
        }

        // A larger ellipsoid is right too: a subset of the inputs keeps the χ₀² of them all.
        var needed = Confidence.independent(
            Probability, values.Zip(Samples, (size, count) => Tuple.Create(size, count is { } known ? new FSharpOption<int>(known) : null!)));
        return chi2 >= needed * (1 - QuantileRounding)
            ? null
            : FormattableString.Invariant($"needs χ₀² = {needed:G6}, and the file has {chi2:G6}.");
    }

    public override string ToString() => FormattableString.Invariant($"{100 * Probability:G12}% confidence")
        + (Samples.All(count => count is null) ? "" : $", Hotelling with {string.Join(" + ", Samples.Select(count => count is null ? "∞" : $"{count}"))} samples");
}
