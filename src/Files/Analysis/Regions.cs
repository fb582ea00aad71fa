namespace Spectral.Kernels.Files;

/// <summary>The last step for every format: a box or an ellipsoid, with the scale and the model.</summary>
/// <param name="name">The file, for messages.</param>
/// <param name="model">What is stated of the spectrum.</param>
/// <param name="labels">A name for each input.</param>
/// <param name="options">The user's choices.</param>
internal sealed class Regions(string name, Model model, string[] labels, ReadOptions options)
{
    public const double DefaultConfidence = 0.95;

    private const double FarFromUnderflow = 1e-290;

    private readonly double scale = options.Scale ?? 1;

    /// <summary>The times or frequencies at which the model gives the inputs; null for a band.</summary>
    public double[]? Points { get; init; }

    /// <summary>The inputs that a band brings.</summary>
    public Kernel[] Kernels { get; init; } = [];

    public Reading Box(double[] lower, double[] upper)
    {
        var low = Array.ConvertAll(scale > 0 ? lower : upper, limit => ScaledOutward(limit, Math.BitDecrement));
        var high = Array.ConvertAll(scale > 0 ? upper : lower, limit => ScaledOutward(limit, Math.BitIncrement));
        var middles = new double[low.Length];
        for (var i = 0; i < low.Length; i++)
        {
            middles[i] = low[i] / 2 + high[i] / 2;
        }

        var data = Build(() =>
            Points is null
                ? ModelModule.constrain(DataModule.band(Kernels, low, high), model)
                : ModelModule.band(Points, low, high, model)
        );
        return new(data, labels) { Values = middles };
    }

    /// <summary>Explains the faults that only its reader can; null for the others.</summary>
    public delegate InputException? Explanation(Fault fault);

    /// <summary>Explains halves that differ. Only a correlator has any.</summary>
    public Func<Signal, InputException>? UnequalHalves { get; init; }

    public Reading HeldOut(Measured measured, Fold[] folds, Explanation explain)
    {
        var outcome = SplitModule.make(Treatment(folds), Confidence, measured);
        var split = outcome.IsOk ? outcome.ResultValue : throw Refusal(outcome.ErrorValue, explain);
        return new(Build(() => SplitModule.toData(model, Points, split)), labels) { Values = split.Design.Lower };
    }

    public Reading Ellipsoid(Measured measured, Fold[] folds, Explanation explain)
    {
        var outcome = EstimateModule.make(Treatment(folds), measured);
        var estimate = outcome.IsOk ? outcome.ResultValue : throw Refusal(outcome.ErrorValue, explain);
        var level = $"{(100 * Confidence).Text()}% confidence";
        return new(Ellipsoid(estimate.Values, estimate.Covariance, estimate.Chi2), labels)
        {
            Values = estimate.Values,
            Chi2 = estimate.Chi2,
            Chi2Origin =
                options.Chi2 is not null ? "as given"
                : estimate.Configurations is { } count ? $"{level}, Hotelling with {count.Value} samples"
                : $"{level}, χ² quantile for {Wording.Count(folds.Length, "value")}",
        };
    }

    private double Confidence => options.Confidence ?? DefaultConfidence;

    private Treatment Treatment(Fold[] folds) =>
        new(
            folds,
            options.Bin ?? 1,
            scale,
            options.SvdCut ?? 0,
            options.Chi2 is { } given ? Radius.NewChi2(given) : Radius.NewConfidence(Confidence)
        );

    private InputException Refusal(Fault fault, Explanation explain) =>
        fault switch
        {
            Fault.UnequalHalves halves => UnequalHalves!(halves.difference),
            Fault.OutOfRange { index: var i } => new(
                $"{name}: the variance at {labels[i]} is past the range of double precision. "
                    + "Write the data in units nearer to 1, or check --scale."
            ),
            Fault.Dependent { index: var i } when i + 1 == Points?.Length && ModelModule.dependence(Points, model) is { } why =>
                new($"{name}: the covariance is singular. {why.Value} The options for that are --times {Points[0].Text()}:{Points[^2].Text()} and --assume."),
            _ => explain(fault) ?? new($"{name}: the data give no ellipsoid ({fault})."),
        };

    private Data Ellipsoid(double[] values, double[,] covariance, double chi2) =>
        Build(() =>
            Points is null
                ? ModelModule.constrain(DataModule.ellipsoid(Kernels, values, covariance, chi2), model)
                : ModelModule.ellipsoid(Points, values, covariance, chi2, model)
        );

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
            return build();
        }
        catch (ArgumentException error)
        {
            var isAboutTimes = Points is not null && error.ParamName is not ("covariance" or "values" or "lower" or "upper" or "chi2" or "assumptions");
            throw new InputException(
                isAboutTimes
                    ? $"{name}: the times give no input kernels. {error.Reason()} Check --times and --inverse-spacing."
                    : $"{name}: {error.Reason()}",
                error
            );
        }
    }
}
