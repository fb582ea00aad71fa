namespace Spectral.Kernels.CSharp;

/// <summary>What is known of the inputs' values ρ[φᵢ]: a <see cref="Box"/> or an <see cref="Ellipsoid"/>.</summary>
public abstract class Region
{
    private Region()
    {
    }

    internal static Region From(Core.Region region) =>
        region is Core.Region.Box box ? new Box(box) : new Ellipsoid((Core.Region.Ellipsoid)region);

    /// <summary>Lower[i] ≤ ρ[φᵢ] ≤ Upper[i].</summary>
    public sealed class Box : Region
    {
        internal Box(Core.Region.Box inner) => (Lower, Upper) = (inner.lower, inner.upper);

        /// <summary>Each input's lower limit, which may be negative or −∞.</summary>
        public IReadOnlyList<double> Lower { get; }

        /// <summary>Each input's upper limit, which may be ∞.</summary>
        public IReadOnlyList<double> Upper { get; }
    }

    /// <summary>(ρ[φ] − Values)ᵀ Covariance⁻¹ (ρ[φ] − Values) ≤ Chi2.</summary>
    public sealed class Ellipsoid : Region
    {
        internal Ellipsoid(Core.Region.Ellipsoid inner) =>
            (Values, Covariance, Chi2) = (inner.values, inner.covariance, inner.chi2);

        /// <summary>Each input's measured value.</summary>
        public IReadOnlyList<double> Values { get; }

        /// <summary>The covariance of the values, row by row.</summary>
        public IReadOnlyList<IReadOnlyList<double>> Covariance { get; }

        /// <summary>χ₀², the largest χ² that a spectrum may have.</summary>
        public double Chi2 { get; }
    }
}
