using static Spectral.Kernels.CSharp.Interop;

namespace Spectral.Kernels.CSharp;

// The functions and named kernels of kernel text. The arguments of a named kernel are numbers or expressions in X.
public sealed partial class Kernel
{
    /// <summary>The energy ω.</summary>
    public static Kernel W => new(Formula.w);

    /// <summary>The scanned parameter.</summary>
    public static Kernel X => new(Formula.x);

    /// <summary>The exact π.</summary>
    public static Kernel Pi => new(Formula.pi);

    /// <summary>The kernel to a power.</summary>
    public static Kernel Pow(Kernel kernel, Kernel exponent) => new(Core.Kernel.Pow(Unwrap(kernel), Unwrap(exponent)));

    /// <summary>The exponential.</summary>
    public static Kernel Exp(Kernel argument) => new(Core.Kernel.Exp(Unwrap(argument)));

    /// <summary>The natural logarithm.</summary>
    public static Kernel Log(Kernel argument) => new(Core.Kernel.Log(Unwrap(argument)));

    /// <summary>The square root.</summary>
    public static Kernel Sqrt(Kernel argument) => new(Core.Kernel.Sqrt(Unwrap(argument)));

    /// <summary>The hyperbolic tangent.</summary>
    public static Kernel Tanh(Kernel argument) => new(Core.Kernel.Tanh(Unwrap(argument)));

    /// <summary>The inverse tangent.</summary>
    public static Kernel Atan(Kernel argument) => new(Core.Kernel.Atan(Unwrap(argument)));

    /// <summary>The sine.</summary>
    public static Kernel Sin(Kernel argument) => new(Core.Kernel.Sin(Unwrap(argument)));

    /// <summary>The cosine.</summary>
    public static Kernel Cos(Kernel argument) => new(Core.Kernel.Cos(Unwrap(argument)));

    /// <summary>The hyperbolic sine.</summary>
    public static Kernel Sinh(Kernel argument) => new(Core.Kernel.Sinh(Unwrap(argument)));

    /// <summary>The hyperbolic cosine.</summary>
    public static Kernel Cosh(Kernel argument) => new(Core.Kernel.Cosh(Unwrap(argument)));

    /// <summary>The absolute value.</summary>
    public static Kernel Abs(Kernel argument) => new(Core.Kernel.Abs(Unwrap(argument)));

    /// <summary>The smaller of the two at each energy.</summary>
    public static Kernel Min(Kernel left, Kernel right) => new(Core.Kernel.Min(Unwrap(left), Unwrap(right)));

    /// <summary>The larger of the two at each energy.</summary>
    public static Kernel Max(Kernel left, Kernel right) => new(Core.Kernel.Max(Unwrap(left), Unwrap(right)));

    /// <summary>The error function.</summary>
    public static Kernel Erf(Kernel argument) => new(Formula.erf(Unwrap(argument)));

    /// <summary>The complementary error function.</summary>
    public static Kernel Erfc(Kernel argument) => new(Formula.erfc(Unwrap(argument)));

    /// <summary>exp(−(ω − center)²/2width²)/(√(2π) width).</summary>
    public static Kernel Gaussian(Kernel center, Kernel width) => new(Formula.gaussian(Unwrap(center), Unwrap(width)));

    /// <summary>(width/π)/((ω − center)² + width²).</summary>
    public static Kernel Cauchy(Kernel center, Kernel width) => new(Formula.cauchy(Unwrap(center), Unwrap(width)));

    /// <summary>(ω − center)/((ω − center)² + width²).</summary>
    public static Kernel PrincipalValue(Kernel center, Kernel width) => new(Formula.pv(Unwrap(center), Unwrap(width)));

    /// <summary>A Cauchy kernel in exp(−time ω), which decays like a correlator.</summary>
    public static Kernel CauchyLike(Kernel center, Kernel width, Kernel time) =>
        new(Formula.cauchyLike(Unwrap(center), Unwrap(width), Unwrap(time)));

    /// <summary>exp(−time ω).</summary>
    public static Kernel Laplace(Kernel time) => new(Formula.laplace(Unwrap(time)));

    /// <summary>exp(−time ω) + exp(−(period − time) ω).</summary>
    public static Kernel Laplace(Kernel time, Kernel period) => new(Formula.laplace(Unwrap(time), Unwrap(period)));

    /// <summary>exp(−time ω)/(1 + exp(−period ω)): a fermion's input at finite temperature.</summary>
    public static Kernel Fermion(Kernel time, Kernel period) => new(Formula.fermion(Unwrap(time), Unwrap(period)));

    /// <summary>ω cosh(ω(time − period/2))/sinh(period ω/2): a boson's input at finite temperature.</summary>
    public static Kernel Boson(Kernel time, Kernel period) => new(Formula.boson(Unwrap(time), Unwrap(period)));

    /// <summary>1 from low to high, both included, and 0 elsewhere.</summary>
    public static Kernel Window(Kernel low, Kernel high) => new(Formula.window(Unwrap(low), Unwrap(high)));

    /// <summary>The product of logistic steps up at low and down at high. Low may be −∞.</summary>
    public static Kernel LogisticWindow(Kernel low, Kernel high, Kernel width) =>
        new(Formula.logisticWindow(Unwrap(low), Unwrap(high), Unwrap(width)));

    /// <summary>The product of error-function steps up at low and down at high. Low may be −∞.</summary>
    public static Kernel ErfWindow(Kernel low, Kernel high, Kernel width) =>
        new(Formula.erfWindow(Unwrap(low), Unwrap(high), Unwrap(width)));

    /// <summary>A weight times a finite window, convolved with a Gaussian.</summary>
    public static Kernel SmearGaussian(Kernel windowed, Kernel width) =>
        new(Formula.smearGaussian(Unwrap(windowed), Unwrap(width)));

    /// <summary>A weight times a finite window, convolved with a Cauchy kernel.</summary>
    public static Kernel SmearCauchy(Kernel windowed, Kernel width) =>
        new(Formula.smearCauchy(Unwrap(windowed), Unwrap(width)));

    /// <summary>The weight of the vector correlator's density in the anomalous magnetic moment of a lepton of this mass.</summary>
    public static Kernel Hvp(Kernel mass) => new(Formula.hvp(Unwrap(mass)));

    /// <summary>The weight of the vector correlator's density in Δα(−momentum²).</summary>
    public static Kernel DeltaAlpha(Kernel momentum) => new(Formula.deltaAlpha(Unwrap(momentum)));
}
