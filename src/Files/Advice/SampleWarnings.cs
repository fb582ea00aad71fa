namespace Spectral.Kernels.Files;

/// <summary>Words the signs that samples are not what they were read as, so that their errors are too small.</summary>
internal sealed class SampleWarnings(SampleTable table, TimeChoice times, SampleSet samples, ReadOptions options)
{
    /// <summary>Below this τ_int the errors are too small by less than a tenth.</summary>
    private const double HarmlessTau = 0.6;

    /// <summary>A bin of this many τ_int leaves the errors too small by about a tenth.</summary>
    private const double BinsPerTau = 5;

    /// <summary>Fewer bins than this give no useful covariance of even two times.</summary>
    private const int FewestBins = 5;

    /// <summary>This share of repeated samples makes the errors too small by about as much.</summary>
    private const double HarmlessRepeats = 0.02;

    /// <summary>An error column may allow for autocorrelation, or be for one half alone.</summary>
    private const double ErrorMismatch = 3;

    /// <summary>Hotelling's radius over that of a known covariance.</summary>
    private const double NotableWidening = 2;

    private readonly int bin = options.Bin ?? 1;
    private readonly NoisyValue[] points = Diagnostics.folded(Measured.NewSamples(samples), options.Bin ?? 1, times.Folds);

    private int Count => samples.Count(bin);

    private string Noun => table.Operators > 1 ? "values" : "times";

    public Reading AddTo(Reading reading, SampleSet? imaginary)
    {
        var slowest = points.MaxBy(point => point.Tau)!;
        var factor = (int)Math.Ceiling(BinsPerTau * slowest.Tau);

        // Single intervals allow for autocorrelation, and invert no covariance.
        var isJoint = options.Interval != IntervalKind.Single;
        var isSlow = isJoint && slowest.Tau >= HarmlessTau;
        var resampling = Resampling();
        string?[] warnings =
        [
            isSlow ? Autocorrelation(slowest, factor) : null,
            resampling,
            imaginary is null ? null : Phase(imaginary),
            Repeats(),
            StatedError(),
            options is { Samples: SampleKind.Bootstrap, Chi2: null } ? Bootstrap(isJoint) : null,
            isJoint ? Widening(reading) : null,
            isJoint && Count <= points.Length
                ? $"{Count} samples cannot determine the covariance of {points.Length} {Noun}, so no confidence is known for this {Option.Chi2}."
                : null,
        ];
        return reading with
        {
            LooksResampled = resampling is not null,
            BetterBin = isSlow && samples.Sampling.IsRaw ? factor * bin : null,
            Warnings = [.. warnings.OfType<string>().Select(warning => $"{table.Name}: {warning}")],
        };
    }

    private string Bootstrap(bool isJoint) =>
        "bootstrap samples do not tell the number of configurations, so "
        + (isJoint ? "χ₀² takes their covariance as exact and is too small" : "their covariance is taken as exact, and the intervals are too narrow")
        + $" unless configurations far outnumber {Noun}. Give raw or jackknife samples{(isJoint ? $", or a larger {Option.Chi2}" : "")}.";

    private string? Widening(Reading reading) =>
        options.Chi2 is null
        && Count >= SplitModule.FewestSamples
        && Math.Sqrt(reading.Chi2!.Value / Confidence.chi2(options.Confidence ?? Regions.DefaultConfidence, points.Length))
            is > NotableWidening and var factor
            ? $"{Count} samples are few for the covariance of {points.Length} {Noun}, which makes the ellipsoid "
                + $"{factor.Rough()} times as wide. If each row need only hold by itself, {Option.Interval.Is("single")} avoids that."
            : null;

    private string Autocorrelation(NoisyValue slowest, int factor)
    {
        var bins = Count / factor;
        var remedy =
            !samples.Sampling.IsRaw ? "Bin the configurations before resampling."
            : bins < FewestBins ? $"There are too few for a {Option.Bin} that long: more configurations are needed."
            : $"Try {Option.Bin.Is(factor * bin)}{(bins > points.Length ? "" : $", with fewer {Option.Times} than its {bins} bins")}.";
        return $"the {(bin > 1 ? "bins" : "samples")} are autocorrelated (τ_int ≈ {Math.Round(slowest.Tau, 1).Text()} at "
            + $"{times.Place(Array.IndexOf(points, slowest))}), so the errors are probably too small, by a factor of up to "
            + $"{Math.Round(Math.Sqrt(2 * slowest.Tau), 1).Text()}. "
            + remedy
            + (samples.Sampling.IsRaw ? $" With {Option.Interval.Is("single")}, no bins are needed." : "");
    }

    private string? Resampling()
    {
        var words = $"{Path.GetFileName(table.Name)} {table.Tag}".ToLowerInvariant().Split(' ', '.', '_', '-', '/');
        var isNamedSo = Array.Exists(words, word =>
            word is "jk" or "jkn" or "bs"
            || word.StartsWith("jack", StringComparison.Ordinal)
            || word.StartsWith("boot", StringComparison.Ordinal)
        );
        var sign =
            options.Samples is not null || table.Center is not null ? null
            : Diagnostics.narrowScatter(Count * bin, points) is >= 0 and var scatter
                ? $"at most times they scatter by {(100 * scatter).Rough()}% or less"
            : isNamedSo ? "the name says so"
            : null;
        return sign is null
            ? null
            : $"the samples look resampled ({sign}) but were read as raw, which would make the errors far too small. "
                + $"Say what they are: {Option.Samples.Is("jackknife")}, {Option.Samples.Is("bootstrap")} or {Option.Samples.Is("raw")}.";
    }

    private string? Phase(SampleSet imaginary) =>
        Diagnostics.phase(Measured.NewSamples(samples), Measured.NewSamples(imaginary), bin, times.Folds)?.Value is { } signal
            ? $"the imaginary part is not noise: at {times.Place(signal.Index)} it is {signal.Size.Rough()} ± "
                + $"{signal.Error.Rough()}. Only the real part was used. Check the correlator's phase."
            : null;

    /// <summary>Samples of a few times may well be equal by chance.</summary>
    private string? Repeats()
    {
        var total = samples.Count(1);
        return samples is { Width: > 3, Ensembles: [var only] }
            && Diagnostics.repeats(samples.Width, only) is var repeats
            && repeats > HarmlessRepeats * total
            ? $"{repeats} of the {total} samples repeat earlier ones, so the errors are too small. "
                + "Remove them: a file may have been joined to itself."
            : null;
    }

    private string? StatedError() =>
        table.StatedErrors?[times.Folds[0].Column] is { } stated
        && (stated > ErrorMismatch * points[0].Sigma || points[0].Sigma > ErrorMismatch * stated)
            ? $"the error at t = {times.Used[0].Text()} is stated as {stated.Rough()}, but the samples give "
                + $"{points[0].Sigma.Rough()}, and they are used. Check {Option.Samples}."
            : null;
}
