using static Spectral.Kernels.CSharp.Interop;

namespace Spectral.Kernels.CSharp;

/// <summary>
/// A map between finitely many kernels, as a matrix: Outputs[j] ≈ Σ Rows[j][i]·Inputs[i]. It is immutable.
/// <see cref="Method.Coefficients"/> proves bounds from its rows, with the mismatch included.
/// </summary>
public sealed class DiscreteMap
{
    private readonly Core.DiscreteMap inner;

    /// <summary>A row for each output, with one number for each input.</summary>
    public DiscreteMap(IEnumerable<Kernel> inputs, IEnumerable<Kernel> outputs, IEnumerable<IEnumerable<double>> rows)
        : this(DiscreteMapModule.create(Unwrap(inputs), Unwrap(outputs), RowsOf(rows)))
    {
    }

    internal DiscreteMap(Core.DiscreteMap inner) => this.inner = inner;

    /// <summary>The kernels that the map takes.</summary>
    public IReadOnlyList<Kernel> Inputs => inner.Inputs.View(kernel => new Kernel(kernel));

    /// <summary>The kernels that it aims at.</summary>
    public IReadOnlyList<Kernel> Outputs => inner.Outputs.View(kernel => new Kernel(kernel));

    /// <summary>The weights of each output.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Rows => inner.Rows;

    /// <summary>The first and then the second, as the product of their matrices.</summary>
    /// <exception cref="ArgumentException">They do not meet.</exception>
    public static DiscreteMap operator >>(DiscreteMap first, DiscreteMap second) => NotNull(first).Then(second);

    /// <summary>This map and then the second, as the product of their matrices.</summary>
    /// <exception cref="ArgumentException">They do not meet.</exception>
    public DiscreteMap Then(DiscreteMap second) => new(Core.DiscreteMap.op_GreaterEqualsGreater(inner, NotNull(second).inner));

    /// <summary>
    /// RK sign splitting: limits on the rows' sums, from those on the inputs, rounded outward. They leave out the
    /// mismatch, so they are no bounds on the outputs.
    /// </summary>
    public (double[] Lower, double[] Upper) Split(IEnumerable<double> lower, IEnumerable<double> upper) =>
        inner.Split(NotNull(lower), NotNull(upper)).ToValueTuple();

    /// <summary>KΣKᵀ: the covariance of the rows' sums, from that of the inputs.</summary>
    public double[,] Covariance(double[,] covariance) => inner.Covariance(NotNull(covariance));

    /// <inheritdoc/>
    public override string ToString() => inner.ToString();
}
