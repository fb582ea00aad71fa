namespace Spectral.Kernels.Files;

/// <summary>The last step for every format: a box or an ellipsoid, with the scale and the support.</summary>
/// <param name="name">The file, for messages.</param>
/// <param name="inputs">The input kernels.</param>
/// <param name="labels">A name for each.</param>
/// <param name="options">The user's choices.</param>
internal sealed class Regions(string name, Kernel[] inputs, string[] labels, ReadOptions options)
{
    public const double DefaultConfidence = 0.95;

    private const double FarFromUnderflow = 1e-290;

    private readonly double scale = options.Scale ?? 1;

    public Reading Box(double[] lower, double[] upper)
    {
        var low = Array.ConvertAll(scale > 0 ? lower : upper, limit => ScaledOutward(limit, Math.BitDecrement));
        var high = Array.ConvertAll(scale > 0 ? upper : lower, limit => ScaledOutward(limit, Math.BitIncrement));
        var middles = new double[low.Length];
        for (var i = 0; i < low.Length; i++)
        {
            middles[i] = low[i] / 2 + high[i] / 2;
        }

        return new(Build(() => DataModule.band(inputs, low, high)), labels) { Values = middles };
    }

    /// <summary>Explains the faults that only its reader can; null for the others.</summary>
    public delegate InputException? Explanation(Fault fault);

    /// <summary>Explains halves that differ. Only a correlator has any.</summary>
    public Func<Signal, InputException>? UnequalHalves { get; init; }

    public Reading Ellipsoid(Measured measured, Fold[] folds, Explanation explain)
    {
        var confidence = options.Confidence ?? DefaultConfidence;
        var radius = options.Chi2 is { } given ? Radius.NewChi2(given) : Radius.NewConfidence(confidence);
        var outcome = EstimateModule.make(new(folds, options.Bin ?? 1, scale, options.SvdCut ?? 0, radius), measured);
        if (outcome.IsError)
        {
            throw outcome.ErrorValue switch
            {
                Fault.UnequalHalves halves => UnequalHalves!(halves.difference),
                Fault.OutOfRange { index: var i } => new InputException(
                    $"{name}: the variance at {labels[i]} is past the range of double precision. "
                        + "Write the data in units nearer to 1, or check --scale."
                ),
                var fault => explain(fault) ?? new($"{name}: the data give no ellipsoid ({fault})."),
            };
        }

        var estimate = outcome.ResultValue;
        var level = $"{(100 * confidence).Text()}% confidence";
        return new(Build(() => DataModule.ellipsoid(inputs, estimate.Values, estimate.Covariance, estimate.Chi2)), labels)
        {
            Values = estimate.Values,
            Chi2 = estimate.Chi2,
            Chi2Origin =
                radius.IsChi2 ? "as given"
                : estimate.Configurations is { } count ? $"{level}, Hotelling with {count.Value} samples"
                : $"{level}, χ² quantile for {Wording.Count(folds.Length, "value")}",
        };
    }

    // Away from underflow, a fused multiply-add gives the product's rounding error exactly.
    private double ScaledOutward(double limit, Func<double, double> outward)
    {
        var product = limit * scale;
        var isExact = Math.Abs(scale) == 1 || limit == 0 || double.IsInfinity(limit)
            || (Math.Abs(product) > FarFromUnderflow && Math.FusedMultiplyAdd(limit, scale, -product) == 0);
        return isExact ? product : outward(product);
    }

    private Data Build(Func<Data> build)
    {
        try
        {
            return options.Support is { } support
                ? DataModule.withSupport(support.Low, support.High, build())
                : build();
        }
        catch (ArgumentException error)
        {
            throw new InputException($"{name}: {error.Reason()}", error);
        }
    }
}
