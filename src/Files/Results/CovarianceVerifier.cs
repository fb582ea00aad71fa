namespace Spectral.Kernels.Files.Results;

/// <summary>Works out the covariance between several sums of the measured values, and compares a stored one with it.</summary>
internal static class CovarianceVerifier
{
    // Errors from samples are compared to nine digits, as those of the limits are.
    private const double Digits = 1e-9;
    private const double Epsilon = 1.0 / (1L << 52);

    // A sample's deviation is off by twice the rounding of a term. The rest is room, as for a limit's own error.
    private const double SeriesRoundings = 8;

    /// <summary>Why the matrix is not the covariance of the sums with these weights; null where it is.</summary>
    public static string? Fault(Data data, double[][] stored, double[]?[] weights)
    {
        if (stored.Length != weights.Length || stored.Any(row => row.Length != weights.Length))
        {
            return $"It must have {weights.Length} rows and columns.";
        }

        if (weights.Any(sum => sum?.Length != data.Inputs.Count))
        {
            return "A row does not give the weights that it needs.";
        }

        var measured = Array.ConvertAll(weights, sum => sum![..data.MeasuredCount]);
        var entry = data.Holdout?.Value is { } holdout ? OfSamples(holdout, measured)
            : data.Region is Region.Ellipsoid ellipsoid ? OfMatrix(ellipsoid.covariance, measured)
            : null;
        if (entry is null)
        {
            return "The data have no covariance.";
        }

        var faults =
            from i in Enumerable.Range(0, stored.Length)
            from j in Enumerable.Range(0, stored.Length)
            let found = entry(i, j)
            where !(double.IsFinite(found.Value) && Math.Abs(stored[i][j] - found.Value) <= found.Slack)
            select FormattableString.Invariant($"The data give {found.Value} in row {i + 1}, column {j + 1}.");
        return faults.FirstOrDefault();
    }

    private static Func<int, int, (double Value, double Slack)> OfSamples(Holdout holdout, double[][] weights)
    {
        var covariance = holdout.Covariance(weights);
        var series = Array.ConvertAll(weights, holdout.Evaluate);
        var slack = Array.ConvertAll(series, one => Digits * one.Error + SeriesRoundings * one.Rounding);
        return (i, j) => (covariance[i, j], slack[i] * series[j].Error + slack[j] * series[i].Error + slack[i] * slack[j]);
    }

    // The sizes of the terms of gΣhᵀ add up to at most (Σ|g|σ)(Σ|h|σ). The writer and this code round each up to 2n times.
    private static Func<int, int, (double Value, double Slack)> OfMatrix(IReadOnlyList<IReadOnlyList<double>> sigma, double[][] weights)
    {
        double[][] rows = [.. sigma.Select(row => row.ToArray())];
        var halves = Array.ConvertAll(weights, sum => Array.ConvertAll(rows, row => Dot(row, sum)));
        var sizes = Array.ConvertAll(weights, sum => sum.Select((weight, k) => Math.Abs(weight) * Math.Sqrt(rows[k][k])).Sum());
        return (i, j) => (Dot(halves[i], weights[j]), 4 * rows.Length * (Epsilon * sizes[i] * sizes[j] + double.Epsilon));
    }

    private static double Dot(double[] first, double[] second)
    {
        var sum = 0.0;
        for (var k = 0; k < first.Length; k++)
        {
            sum += first[k] * second[k];
        }

        return sum;
    }
}
