using System.Diagnostics.CodeAnalysis;
using Microsoft.FSharp.Core;
using static Spectral.Kernels.CSharp.Interop;

namespace Spectral.Kernels.CSharp;

/// <summary>
/// A function κ(ω) of the energy, as an immutable expression. It may hold the scanned parameter <see cref="X"/>, and is
/// then a family of kernels. It prints as kernel text, which <see cref="Parse"/> reads back to an equal value.
/// </summary>
/// <example>
/// After <c>using static Spectral.Kernels.CSharp.Kernel;</c> a formula reads <c>W * ErfWindow(0.5, X, 0.15)</c>.
/// </example>
public sealed partial class Kernel : IEquatable<Kernel>
{
    internal Kernel(Core.Kernel inner) => Inner = inner;

    /// <summary>Whether the kernel holds the scanned parameter x.</summary>
    public bool HasParameter => Inner.HasParameter;

    /// <summary>False where the kernel holds a plain function, which can only be sampled.</summary>
    public bool IsProvable => Inner.IsProvable;

    internal Core.Kernel Inner { get; }

    /// <summary>Reads kernel text, such as <c>w^2/(1+exp((w-x)/0.1))</c>.</summary>
    /// <exception cref="KernelTextException">The text is not a kernel.</exception>
    public static Kernel Parse(string text)
    {
        var parsed = KernelModule.parse(NotNull(text));
        return parsed.IsOk ? new(parsed.ResultValue) : throw new KernelTextException(parsed.ErrorValue);
    }

    /// <summary>Reads kernel text, and returns false where it is not a kernel.</summary>
    public static bool TryParse([NotNullWhen(true)] string? text, [NotNullWhen(true)] out Kernel? kernel)
    {
        kernel = text is not null && KernelModule.parse(text) is { IsOk: true } parsed ? new(parsed.ResultValue) : null;
        return kernel is not null;
    }

    /// <summary>A plain function as a target. Its bounds are sampled, not proved. Several threads may call it at once.</summary>
    public static Kernel FromFunction(Func<double, double> function) =>
        new(KernelModule.ofFunction(FuncConvert.FromFunc(NotNull(function))));

    /// <summary>The kernel with this value for x.</summary>
    /// <exception cref="ArgumentException">The value makes an argument invalid, such as a width negative.</exception>
    public Kernel At(double x) => new(Inner.At(x));

    /// <summary>κ(energy) in plain doubles, for plots and models. The kernel must not hold x.</summary>
    public double Value(double energy) => Inner.Value(energy);

    /// <summary>Whether both are the same expression.</summary>
    public bool Equals(Kernel? other) => other is not null && Inner.Equals(other.Inner);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Kernel);

    /// <inheritdoc/>
    public override int GetHashCode() => Inner.GetHashCode();

    /// <summary>The kernel text.</summary>
    public override string ToString() => Inner.ToString();

    /// <summary>Whether both are the same expression.</summary>
    public static bool operator ==(Kernel? left, Kernel? right) => Equals(left, right);

    /// <summary>Whether the expressions differ.</summary>
    public static bool operator !=(Kernel? left, Kernel? right) => !Equals(left, right);

    /// <summary>The constant kernel.</summary>
    public static implicit operator Kernel(double number) => new((Core.Kernel)number);

    /// <summary>The negated kernel.</summary>
    public static Kernel operator -(Kernel kernel) => new(-Unwrap(kernel));

    /// <summary>The sum at each energy.</summary>
    public static Kernel operator +(Kernel left, Kernel right) => new(Unwrap(left) + Unwrap(right));

    /// <summary>The difference at each energy.</summary>
    public static Kernel operator -(Kernel left, Kernel right) => new(Unwrap(left) - Unwrap(right));

    /// <summary>The product at each energy.</summary>
    public static Kernel operator *(Kernel left, Kernel right) => new(Unwrap(left) * Unwrap(right));

    /// <summary>The quotient at each energy.</summary>
    public static Kernel operator /(Kernel left, Kernel right) => new(Unwrap(left) / Unwrap(right));
}
