using System.Numerics;
using Microsoft.FSharp.Core;
using static Spectral.Kernels.CSharp.Interop;

namespace Spectral.Kernels.CSharp;

/// <summary>One end of a <see cref="Transform"/>: kernels that differ in one parameter, which is a centre, a width or a time.</summary>
public sealed record Family
{
    internal Family(Core.Family inner) => Inner = inner;

    /// <summary>Gaussians of every width at the target's centre.</summary>
    public static Family GaussianWidths => new(FamilyModule.gaussianWidths);

    /// <summary>Cauchy kernels of every width at the target's centre.</summary>
    public static Family CauchyWidths => new(FamilyModule.cauchyWidths);

    /// <summary>exp(−tω) at every time.</summary>
    public static Family EuclideanTime => new(FamilyModule.euclideanTime);

    internal Core.Family Inner { get; }

    /// <summary>Gaussians of this width at every centre.</summary>
    public static Family Gaussian(double width) => new(FamilyModule.gaussian(width));

    /// <summary>Cauchy kernels of this width at every centre.</summary>
    public static Family Cauchy(double width) => new(FamilyModule.cauchy(width));

    /// <summary>Principal-value kernels of this width at every centre.</summary>
    public static Family PrincipalValue(double width) => new(FamilyModule.principalValue(width));

    /// <summary>The convolution of a Cauchy kernel and a Gaussian, at every centre.</summary>
    public static Family Voigt(double cauchyWidth, double gaussianWidth) => new(FamilyModule.voigt(cauchyWidth, gaussianWidth));

    /// <summary>A kernel at every x. Smearings, smeared and smooth windows, hvp and delta_alpha are recognised.</summary>
    public static Family Of(Kernel kernel) => new(FamilyModule.ofKernel(Unwrap(kernel)));

    /// <summary>Every family to which two or more of the inputs belong, in the order of the inputs. A map can start from these.</summary>
    public static IReadOnlyList<Family> OfInputs(IEnumerable<Kernel> inputs) => FamilyModule.ofInputs(Unwrap(inputs)).View(family => new Family(family));

    /// <summary>A target with its Fourier transform. A wrong transform costs tightness, never validity.</summary>
    /// <param name="kernel">κ(ω − x), or a fixed κ(ω).</param>
    /// <param name="transform">∫κ(d)exp(−iτd)dd for τ ≥ 0. Several threads may call it at once.</param>
    /// <param name="singularity">The distance from the real axis to the kernel's nearest singularity, or infinity.</param>
    public static Family FromFourier(Kernel kernel, Func<double, Complex> transform, double singularity) =>
        new(FamilyModule.ofFourier(Unwrap(kernel), FuncConvert.FromFunc(NotNull(transform)), singularity));

    /// <summary>Reads gaussian(S), cauchy(E), pv(E), voigt(E,S), gaussian(any), cauchy(any), laplace, or any kernel text.</summary>
    /// <exception cref="FormatException">The text is none of these.</exception>
    public static Family Parse(string text) => new(Parsed(FamilyModule.parse(NotNull(text))));

    /// <summary>The kernel at this value of the parameter. A family of widths is centred on zero, and a Voigt kernel is a plain function.</summary>
    public Kernel At(double parameter) => new(Inner.At(parameter));

    /// <summary>The map from this family to another, whether or not it exists.</summary>
    public Transform To(Family target) => new(TransformModule.between(Inner, NotNull(target).Inner));

    /// <summary>The text that <see cref="Parse"/> reads.</summary>
    public override string ToString() => Inner.ToString();
}
