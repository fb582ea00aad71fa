namespace Spectral.Kernels.CSharp;

/// <summary>RK sign splitting of a band that is given as two functions of α. It is found by quadrature, and is not proved.</summary>
public sealed class Splitting
{
    private readonly Core.Splitting inner;

    internal Splitting(Core.Splitting inner) => this.inner = inner;

    /// <summary>The lower end.</summary>
    public double Lower => inner.Lower;

    /// <summary>The upper end.</summary>
    public double Upper => inner.Upper;

    /// <summary>Always false. For a proof, tabulate the band and use <see cref="Method.Rk"/>.</summary>
    public bool IsProved => inner.IsProved;

    /// <summary>Hölder's estimate of the interval's width: ∫|K| times the band's greatest width, as sampled.</summary>
    public double HolderWidth => inner.HolderWidth;

    /// <summary>K(α).</summary>
    public Transition Transition => new(inner.Transition);

    /// <summary>The function of α whose integral is <see cref="Lower"/>.</summary>
    public double LowerIntegrand(double alpha) => inner.Integrand(Side.Lower, alpha);

    /// <summary>The function of α whose integral is <see cref="Upper"/>.</summary>
    public double UpperIntegrand(double alpha) => inner.Integrand(Side.Upper, alpha);

    /// <inheritdoc/>
    public override string ToString() => inner.ToString();
}
