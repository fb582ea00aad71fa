using Microsoft.FSharp.Core;

namespace Spectral.Kernels.CSharp;

/// <summary>The χ₀² whose ellipsoid holds the true values with a given probability, for Gaussian errors.</summary>
public static class Confidence
{
    /// <summary>For this many values with a known covariance: the χ² quantile.</summary>
    public static double Chi2(double probability, int values) => Core.Confidence.chi2(probability, values);

    /// <summary>For this many values whose covariance is estimated from more samples than that: Hotelling's T² quantile.</summary>
    public static double Hotelling(double probability, int values, int samples) =>
        Core.Confidence.hotelling(probability, values, samples);

    /// <summary>
    /// For independent ensembles, each with its values and its samples, or null for a known covariance: the quantile of
    /// the sum of their χ² and T² variables. Where it has no closed form it is found on a grid, and errs upward.
    /// </summary>
    public static double Independent(double probability, IEnumerable<(int Values, int? Samples)> ensembles) =>
        Core.Confidence.independent(
            probability,
            Interop.NotNull(ensembles).Select(own => Tuple.Create(own.Values, OptionModule.OfNullable(own.Samples))));
}
