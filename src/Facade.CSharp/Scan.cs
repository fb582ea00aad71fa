using System.Collections;

namespace Spectral.Kernels.CSharp;

/// <summary>The bounds on one target at each value of x, with what they were derived from.</summary>
public sealed class Scan : IReadOnlyList<Bound>
{
    private readonly Core.Scan inner;

    internal Scan(Core.Scan inner, SpectralData data) => (this.inner, Data) = (inner, data);

    /// <summary>The data that the bounds follow from.</summary>
    public SpectralData Data { get; }

    /// <summary>What is bounded, still holding x.</summary>
    public Quantity Quantity => new(inner.Quantity);

    /// <summary>The kernel of ρ, still holding x, where the quantity is ρ[κ] or ρ₊[κ] + ρ₋[κ′].</summary>
    public Kernel Target => new(inner.Target);

    /// <summary>The target of ρ₋, still holding x. Null stands for zero.</summary>
    public Kernel? OscillatingTarget => inner.OscillatingTarget?.Value is { } target ? new(target) : null;

    /// <summary>The sum over time that is bounded, still holding x; null for any other scan.</summary>
    public TimeSum? Sum => Sums.ofScan(inner)?.Value is { } sum ? new(sum) : null;

    /// <summary>What proposed the coefficients.</summary>
    public Method Method => new(inner.Method);

    /// <summary>The weights that a linear method chose for the lower ends; null for SIP.</summary>
    public DiscreteMap? LowerMap => MapOf(Side.Lower);

    /// <summary>The weights that a linear method chose for the upper ends; null for SIP.</summary>
    public DiscreteMap? UpperMap => MapOf(Side.Upper);

    /// <summary>The evidence that the data are consistent with ρ ≥ 0.</summary>
    public Fit Fit => new(inner.Fit, Data);

    /// <summary>Signs that the intervals are narrower than the data warrant, those of the Fit first. Show them to the user.</summary>
    public IReadOnlyList<string> Warnings => inner.Warnings;

    internal Core.Scan Inner => inner;

    internal NumberTable Table => NumberTable.Of(inner);

    /// <inheritdoc/>
    public int Count => inner.Rows.Count;

    /// <inheritdoc/>
    public Bound this[int index] => new(inner.Rows[index]);

    /// <summary>The covariance between a linear method's estimates for the lower ends; null for SIP, and for a band.</summary>
    public double[,]? LowerCovariance() => DiscreteMapModule.covarianceOf(Side.Lower, inner)?.Value;

    /// <summary>The same for the upper ends. With one regulator for both ends, the two are equal.</summary>
    public double[,]? UpperCovariance() => DiscreteMapModule.covarianceOf(Side.Upper, inner)?.Value;

    /// <summary>
    /// The covariance of the means of single intervals' ends; null for joint intervals. Row k has its lower end at 2k and
    /// its upper at 2k + 1. An infinite end has zeros.
    /// </summary>
    public double[,]? EndCovariance() => inner.EndCovariance()?.Value;

    /// <summary>Writes the bounds, with every digit. The stream stays open.</summary>
    /// <exception cref="InputException">A band was asked for, and a bound is only sampled.</exception>
    public void Write(Stream stream, ResultFormat format = ResultFormat.Json, CancellationToken cancellationToken = default) =>
        ResultFile.Write(stream, inner, format, Data.AsRead, cancellationToken);

    /// <summary>Writes the bounds to a file. An old file is replaced only once the new one is whole.</summary>
    /// <exception cref="InputException">The file is one of the data files, or cannot be written.</exception>
    public void Save(string path, ResultFormat format = ResultFormat.Json, CancellationToken cancellationToken = default) =>
        Data.OutputTo(path).Write(stream => Write(stream, format, cancellationToken));

    /// <inheritdoc/>
    public IEnumerator<Bound> GetEnumerator() => inner.Rows.Select(row => new Bound(row)).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <inheritdoc/>
    public override string ToString() => inner.ToString();

    /// <summary>Finds the errors of the spacing and the scale, given how to repeat this scan on data that were read with other options.</summary>
    internal ErrorBudget Propagate(Func<SpectralData, ReadOptions, Outcome<Scan>> solve) =>
        new(Data.AsRead!, inner, moved => solve(Data.With(moved.Data), moved.Options) is { Succeeded: true } found ? found.Value.inner : null);

    internal Estimators? Estimators(ErrorBudget? budget) => Data.AsRead is { } read ? new(inner, read, budget) : null;

    private DiscreteMap? MapOf(Side side) => inner.Method.IsLinear ? new(DiscreteMapModule.ofScan(side, inner)) : null;
}
