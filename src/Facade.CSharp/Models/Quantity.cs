using Microsoft.FSharp.Core;
using static Spectral.Kernels.CSharp.Interop;

namespace Spectral.Kernels.CSharp;

/// <summary>
/// What is bounded: a sum of terms such as ρ[κ] with constant factors, or a ratio of two such sums. It may hold the
/// scanned parameter x. It is immutable, and whether it suits some data is seen when it is bounded.
/// </summary>
/// <example>
/// <code>
/// var (vector, axial) = (Quantity.Rho(peak).Named("V"), Quantity.Rho(peak).Named("A"));
/// var scan = data.Solve((vector - axial) / vector, [0.5, 0.9]).Value;
/// </code>
/// </example>
public sealed class Quantity
{
    internal Quantity(Core.Quantity inner) => Inner = inner;

    /// <summary>Whether it holds the scanned parameter x.</summary>
    public bool HasParameter => Inner.HasParameter;

    /// <summary>Whether it has a denominator.</summary>
    public bool IsRatio => Inner.IsRatio;

    /// <summary>The terms of the continuum limit's ansatz beside the constant, as formulas in a. Null where no limit is taken.</summary>
    public IReadOnlyList<string>? Ansatz => Inner.Ansatz?.Value;

    internal Core.Quantity Inner { get; }

    /// <summary>Whether it is no more than a kernel, a pair of kernels for staggered data, or one sum over time.</summary>
    internal bool IsTarget => !IsRatio && Ansatz is null
        && Inner.Terms.All(term => term is { Set: var set, Component.IsWhole: true } && set == Core.Measure.DefaultSet && $"{term.Factor}" == "1")
        && Inner.Terms.ToArray() is [{ Suffix: "" }] or [{ Suffix: "", Weighting.IsOfEnergy: true }, { Suffix: not "", Weighting.IsOfEnergy: true }];

    internal bool HoldsSum => Inner.Terms.Concat(Inner.Denominator).Any(term => term.Weighting.IsOfTime);

    /// <summary>The kernel or the weight of a target with one term, and otherwise the whole text.</summary>
    internal string Formula => (IsTarget ? Inner.Terms.ToArray() : []) switch
    {
        [{ Weighting: Weighting.OfEnergy { Item: var kernel } }] => $"{kernel}",
        [{ Weighting: Weighting.OfTime { Item.Weight: { } weight } }] => weight.Value,
        _ => ToString(),
    };

    /// <summary>ρ[kernel].</summary>
    public static implicit operator Quantity(Kernel kernel) => Rho(kernel);

    /// <summary>The sum over time.</summary>
    public static implicit operator Quantity(TimeSum sum) => new(QuantityModule.sum(NotNull(sum).Inner));

    /// <summary>The sum of two quantities, neither of which is a ratio or a continuum limit.</summary>
    public static Quantity operator +(Quantity left, Quantity right) => new(NotNull(left).Inner + NotNull(right).Inner);

    /// <summary>The difference of two quantities, neither of which is a ratio or a continuum limit.</summary>
    public static Quantity operator -(Quantity left, Quantity right) => new(NotNull(left).Inner - NotNull(right).Inner);

    /// <summary>The quantity with the other sign.</summary>
    public static Quantity operator -(Quantity quantity) => new(-NotNull(quantity).Inner);

    /// <summary>A multiple of the quantity.</summary>
    public static Quantity operator *(double factor, Quantity quantity) => new(factor * NotNull(quantity).Inner);

    /// <summary>The quantity over a number.</summary>
    public static Quantity operator /(Quantity quantity, double divisor) => new(NotNull(quantity).Inner / divisor);

    /// <summary>The ratio of two quantities, neither of which is a ratio or a continuum limit.</summary>
    public static Quantity operator /(Quantity numerator, Quantity denominator) => new(NotNull(numerator).Inner / NotNull(denominator).Inner);

    /// <summary>ρ[kernel]. With staggered data it is about ρ₊.</summary>
    public static Quantity Rho(Kernel kernel) => new(QuantityModule.rho(Unwrap(kernel)));

    /// <summary>ρ₋[kernel], for staggered data.</summary>
    public static Quantity Oscillating(Kernel kernel) => new(QuantityModule.oscillating(Unwrap(kernel)));

    /// <summary>Reads text such as <c>V[gaussian(x,0.3)] - A[gaussian(x,0.3)]</c>.</summary>
    /// <param name="text">The quantity.</param>
    /// <param name="target">What a name without square brackets stands for, on the data set of that name.</param>
    /// <exception cref="KernelTextException">The text is not a quantity.</exception>
    public static Quantity Parse(string text, Quantity? target = null) =>
        Read(target is null ? QuantityModule.parse(text) : QuantityModule.parseWith(target.Inner, text));

    /// <summary>The same terms, of the data set with this name.</summary>
    public Quantity Named(string name) => new(QuantityModule.named(name, Inner));

    /// <summary>Each term that names no element or projection is of this element of ρ, counted from 0.</summary>
    public Quantity Element(int row, int column) => new(QuantityModule.element(row, column, Inner));

    /// <summary>Each term that names no element or projection is of vᵀρv.</summary>
    public Quantity Projection(IEnumerable<double> vector) => new(QuantityModule.projection(vector, Inner));

    /// <summary>
    /// The quantity's value q₀ at a = 0, given that on each ensemble it is q₀ + Σ qₖfₖ(a), with a = 1/inverse spacing.
    /// The fₖ are formulas in a, such as "a^2". This ansatz is a premise.
    /// </summary>
    public Quantity Continuum(params IEnumerable<string> ansatz) => new(QuantityModule.continuum(ansatz, Inner));

    /// <summary>The quantity with this value for x.</summary>
    public Quantity At(double x) => new(Inner.At(x));

    /// <summary>The text that <see cref="Parse"/> reads.</summary>
    public override string ToString() => Inner.ToString();

    private static Quantity Read(FSharpResult<Core.Quantity, KernelTextError> parsed) =>
        parsed.IsOk ? new(parsed.ResultValue) : throw new KernelTextException(parsed.ErrorValue);
}
