using Spectral.Kernels.Files.Results;

namespace Spectral.Kernels.Files;

/// <summary>
/// The ends of a scan as linear estimators λ·C, with what the rows of C are made of, so that a caller can build them from its
/// own objects. Row k has its lower end at 2k, and its upper end at 2k + 1. kernels.h lists the arrays.
/// </summary>
internal sealed class Estimators(Scan scan, DataSet data, ErrorBudget? budget)
{
    private IEnumerable<int> Ends => Enumerable.Range(0, 2 * scan.Rows.Count);

    private Blocks Blocks => scan.Data.Blocks;

    private Holdout? Holdout => scan.Data.Holdout?.Value;

    private int Size => scan.Data.MeasuredCount;

    /// <summary>Null for an infinite end.</summary>
    public static double[]? CoefficientsOf(Scan scan, int end) =>
        (end % 2 == 0 ? scan.Rows[end / 2].Lower : scan.Rows[end / 2].Upper).Certificate()?.Coefficients.ToArray();

    /// <summary>An array by its name, row after row. It is empty where there is none such, as for a ratio and for hard limits.</summary>
    public IEnumerable<double> Named(string name) => scan.Quantity.IsRatio || data.Parts[0].Set is null ? [] : name.Split('.') switch
    {
        ["end_means"] => Ends.Select(Mean),
        ["end_coefficients"] => Ends.SelectMany(end => CoefficientsOf(scan, end)?[..Size] ?? new double[Size]),
        ["row_covariance"] => RowCovariance(),
        ["set_rows"] => data.Parts.Select(part => (double)part.Data.MeasuredCount),
        ["set_samples", var index] => Samples(data.Parts[int.Parse(index, null)].Set!),
        ["set_externals", var index] => Externals(data.Parts[int.Parse(index, null)].Set!),
        ["set_values", var index] => Values(data.Parts[int.Parse(index, null)].Set!),
        ["error_slopes"] => budget?.Sources.Index().SelectMany(source => Slopes(source.Index, source.Item)) ?? [],
        _ => [],
    };

    private static IEnumerable<double> Rows(MeasuredSet set, double[] stored, int offset = 0) =>
        Folding.sample(set.Treatment.Folds, stored, offset).Select(value => set.Treatment.Scale * value);

    private static IEnumerable<double> Externals(MeasuredSet set) =>
        (set.Measured as Measured.Samples)?.set.ExternalErrors.SelectMany(source => source.Gradients).SelectMany(gradient => Rows(set, gradient)) ?? [];

    /// <summary>Each stored mean that is used, and what it gives each row.</summary>
    private static IEnumerable<double> Values(MeasuredSet set) => set.Measured is Measured.Mean { values: var values }
        ? set.Treatment.Folds.SelectMany(fold => fold.Columns).Distinct().SelectMany(column =>
            Rows(set, [.. values.Select((_, k) => k == column ? 1.0 : 0)]).Prepend(values[column]))
        : [];

    /// <summary>Each raw sample that takes part in the means: its ensemble, its replica, its number and its rows, up to a constant.</summary>
    private IEnumerable<double> Samples(MeasuredSet set)
    {
        if (set.Measured is not Measured.Samples { set: { Sampling.IsBootstrap: false } samples })
        {
            return [];
        }

        var bin = set.Treatment.Bin;
        return
            from ensemble in samples.Ensembles.Index()
            let stretch = samples.Sampling.IsJackknife ? 1 - ensemble.Item.Sum(replica => replica.Count) : 1
            from replica in ensemble.Item.Index()
            let bins = replica.Item.Count / bin
            let first = Holdout is null ? 0 : (int)(Doubts.DesignShare * bins)
            from k in Enumerable.Range(first * bin, (bins - first) * bin)
            let number = replica.Item.Numbers.Length > 0 ? replica.Item.Numbers[k] : k + 1
            from cell in new double[] { ensemble.Index, replica.Index, number }.Concat(Rows(set, replica.Item.Rows, k * samples.Width).Select(value => stretch * value))
            select cell;
    }

    private IEnumerable<double> RowCovariance() => Holdout is null
        ? Blocks.Covariance.SelectMany(row => row)
        : Holdout.Covariance([.. Enumerable.Range(0, Size).Select(row => Enumerable.Range(0, Size).Select(k => k == row ? 1.0 : 0).ToArray())]).Cast<double>();

    /// <summary>A hard limit counts at the side that is worst for the end.</summary>
    private double Mean(int end)
    {
        var limit = end % 2 == 0 ? scan.Rows[end / 2].Lower : scan.Rows[end / 2].Upper;
        double Term(double weight, int row) => weight == 0 ? 0 : weight * ((weight > 0) == (end % 2 == 1) ? Blocks.Upper[row] : Blocks.Lower[row]);
        return limit.Certificate()?.Series?.Value.Mean ?? CoefficientsOf(scan, end)?.Select(Term).Sum() ?? double.NaN;
    }

    /// <summary>The scale multiplies an estimator's own terms, so that it cancels exactly where the caller divides by it.</summary>
    private IEnumerable<double> Slopes(int index, Uncertainty source)
    {
        if (!source.IsScale)
        {
            return Ends.Select(end => budget!.Slope(index, end));
        }

        var shares = data.Parts.SelectMany((part, set) =>
            Enumerable.Repeat(source.Moves.Where(move => move.Set == set).Sum(move => move.Error / move.Value), part.Data.MeasuredCount)).ToArray();
        double Term(double weight, int row) => weight * shares[row] * (Blocks.Lower[row] / 2 + Blocks.Upper[row] / 2);
        return Ends.Select(end => CoefficientsOf(scan, end)?[..Size].Select(Term).Sum() ?? 0);
    }
}
