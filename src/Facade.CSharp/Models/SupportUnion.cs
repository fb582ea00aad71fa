using static Spectral.Kernels.CSharp.Interop;

namespace Spectral.Kernels.CSharp;

/// <summary>A support of one or more parts that share no energy. It prints as text that <see cref="Parse"/> reads.</summary>
public sealed class SupportUnion
{
    internal SupportUnion(Core.SupportUnion inner) => Inner = inner;

    /// <summary>By rising energy. The first may start at −∞, the last may end at ∞, and any may be a single energy.</summary>
    public IReadOnlyList<Support> Parts => Inner.Parts.View(part => new Support(part));

    /// <summary>In words, such as "0.41 ≤ ω ≤ 0.422 or ω ≥ 0.8".</summary>
    public string InWords => Inner.InWords;

    internal Core.SupportUnion Inner { get; }

    /// <summary>From 1 to 100 intervals, in any order.</summary>
    /// <exception cref="ArgumentException">A part is empty, or two overlap.</exception>
    public static SupportUnion Of(params IEnumerable<(double Low, double High)> parts) =>
        new(SupportUnionModule.ofParts(NotNull(parts).Select(part => part.ToTuple())));

    /// <summary>Reads text such as "0.41:0.422,0.8:inf", "0.4,0.8:inf" or "-inf:inf".</summary>
    /// <exception cref="FormatException">The text is no support. The message names the cause.</exception>
    public static SupportUnion Parse(string text) => new(Parsed(SupportUnionModule.parse(NotNull(text))));

    /// <summary>Whether ρ may be non-zero at this energy.</summary>
    public bool Holds(double energy) => Inner.Holds(energy);

    /// <inheritdoc/>
    public override string ToString() => Inner.ToString();
}
