namespace Spectral.Kernels.CSharp;

/// <summary>Kernels of a given width, centred on the scanned parameter x.</summary>
public static class Smearing
{
    /// <summary>The normalised Gaussian whose standard deviation is the width.</summary>
    public static Kernel Gaussian(double width) => new(Core.Smearing.gaussian(width));

    /// <summary>The normalised Cauchy kernel whose half-width at half height is the width.</summary>
    public static Kernel Cauchy(double width) => new(Core.Smearing.cauchy(width));

    /// <summary>(ω − x)/((ω − x)² + width²).</summary>
    public static Kernel PrincipalValue(double width) => new(Core.Smearing.principalValue(width));
}
