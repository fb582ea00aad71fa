namespace Spectral.Kernels.Files;

/// <summary>The last step for every format: the scale, the SVD cut, χ₀² and the support.</summary>
/// <param name="name">The file, for messages.</param>
/// <param name="inputs">The input kernels.</param>
/// <param name="labels">A name for each.</param>
/// <param name="options">The user's choices.</param>
internal sealed class Regions(string name, Kernel[] inputs, string[] labels, ReadOptions options)
{
    private const double DefaultConfidence = 0.95;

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

    /// <param name="values">The centre.</param>
    /// <param name="covariance">Its covariance, which is overwritten.</param>
    /// <param name="samples">The configurations behind the covariance; null where it is taken as known.</param>
    /// <param name="indefinite">The error for a covariance that stops being positive definite at an input.</param>
    public Reading Ellipsoid(double[] values, double[,] covariance, int? samples, Func<int, InputException> indefinite)
    {
        for (var i = 0; i < values.Length; i++)
        {
            var keptItsDigits = double.IsNormal(covariance[i, i]);
            for (var j = 0; j < values.Length; j++)
            {
                covariance[i, j] = covariance[i, j] * scale * scale;
            }

            if (!keptItsDigits || !double.IsNormal(covariance[i, i]))
            {
                throw new InputException(
                    $"{name}: the variance at {labels[i]} is past the range of double precision. "
                        + "Write the data in units nearer to 1, or check --scale."
                );
            }
        }

        var cut = options.SvdCut is > 0 and var fraction ? Statistics.svdCut(fraction, covariance) : covariance;
        if (Statistics.firstDependent(cut) is >= 0 and var dependent)
        {
            throw indefinite(dependent);
        }

        var (chi2, origin) = Limit(values.Length, samples);
        var center = Array.ConvertAll(values, value => value * scale);
        return new(Build(() => DataModule.ellipsoid(inputs, center, cut, chi2)), labels)
        {
            Values = center,
            Chi2 = chi2,
            Chi2Origin = origin,
        };
    }

    private (double Chi2, string Origin) Limit(int values, int? samples)
    {
        var confidence = options.Confidence ?? DefaultConfidence;
        var level = $"{(100 * confidence).Text()}% confidence";
        return options.Chi2 is { } given ? (given, "as given")
            : samples is { } count
                ? (Confidence.hotelling(confidence, values, count), $"{level}, Hotelling with {count} samples")
            : (Confidence.chi2(confidence, values), $"{level}, χ² quantile for {Words.Count(values, "value")}");
    }

    // Away from underflow, a fused multiply-add gives the product's rounding error exactly.
    private double ScaledOutward(double limit, Func<double, double> outward)
    {
        var product = limit * scale;
        var isExact = Math.Abs(scale) == 1 || limit == 0 || double.IsInfinity(limit)
            || (Math.Abs(product) > 1e-290 && Math.FusedMultiplyAdd(limit, scale, -product) == 0);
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
