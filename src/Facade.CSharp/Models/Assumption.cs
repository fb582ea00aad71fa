using static Spectral.Kernels.CSharp.Interop;

namespace Spectral.Kernels.CSharp;

/// <summary>
/// A hard limit beside the data: Lower ≤ ρ[Kernel] ≤ Upper. With staggered data it is about ρ₊. The kernel is a formula
/// without x, and the value is finite.
/// </summary>
public sealed class Assumption
{
    internal Assumption(Core.Assumption inner) => Inner = inner;

    /// <summary>The kernel whose smeared value is limited.</summary>
    public Kernel Kernel => new(Inner.Kernel);

    /// <summary>−∞ for an upper limit.</summary>
    public double Lower => Inner.Lower;

    /// <summary>∞ for a lower limit.</summary>
    public double Upper => Inner.Upper;

    /// <summary>The element of a correlator matrix that it is about; otherwise null.</summary>
    public (int Row, int Column)? Element => Inner.Element?.Value.ToValueTuple();

    internal Core.Assumption Inner { get; }

    /// <summary>ρ[kernel] ≤ value.</summary>
    public static Assumption AtMost(Kernel kernel, double value) => new(AssumptionModule.atMost(value, Unwrap(kernel)));

    /// <summary>ρ[kernel] ≥ value.</summary>
    public static Assumption AtLeast(Kernel kernel, double value) => new(AssumptionModule.atLeast(value, Unwrap(kernel)));

    /// <summary>ρ[kernel] = value: a sum rule.</summary>
    public static Assumption Exactly(Kernel kernel, double value) => new(AssumptionModule.exactly(value, Unwrap(kernel)));

    /// <summary>Reads <c>rho[KERNEL] &lt;= V</c>, or the same with <c>&gt;=</c> or <c>=</c>.</summary>
    /// <exception cref="FormatException">The text is no assumption. The message names the cause.</exception>
    public static Assumption Parse(string text) => new(Parsed(AssumptionModule.parse(NotNull(text))));

    /// <summary>The same limit on one element of a correlator matrix, counted from 0. It prints as in <c>rho(0,1)[1] = 0</c>.</summary>
    public Assumption OnElement(int row, int column) => new(AssumptionModule.onElement(row, column, Inner));

    /// <summary>The text that <see cref="Parse"/> reads.</summary>
    public override string ToString() => Inner.ToString();
}
