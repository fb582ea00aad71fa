using static Spectral.Kernels.CSharp.Interop;

namespace Spectral.Kernels.CSharp;

/// <summary>
/// What is stated of a spectrum, apart from the measured numbers. It is immutable, and its choices may come in any
/// order. Times, periods and frequencies are in the units of the data.
/// </summary>
/// <example>
/// <code>var data = SpectralModel.Periodic(64).Staggered(-1).Ellipsoid(times, values, covariance, chi2);</code>
/// </example>
public sealed class SpectralModel
{
    private SpectralModel(Model inner) => Inner = inner;

    /// <summary>Inputs exp(−tω).</summary>
    public static SpectralModel Vacuum => new(ModelModule.vacuum);

    /// <summary>Two inputs at each frequency ωₙ: the real and then the imaginary part of 1/(iωₙ − ω), on the whole line.</summary>
    public static SpectralModel Matsubara => new(ModelModule.matsubara);

    /// <summary>Inputs 2ω²/(ω² + Ωₙ²), the Fourier transform of <see cref="Boson"/>. At Ω₀ = 0 the input is 2, even at ω = 0.</summary>
    public static SpectralModel BosonMatsubara => new(ModelModule.bosonMatsubara);

    /// <summary>The sign S of staggered data; otherwise null.</summary>
    public int? Sign => Inner.Sign?.Value is { } sign ? (sign.IsPlus ? 1 : -1) : null;

    /// <summary>The number of operators, which is 1 except for a correlator matrix.</summary>
    public int Operators => Inner.Operators;

    /// <summary>The whole line for a fermion, at times or at frequencies, and otherwise from 0 to ∞, unless it was set.</summary>
    public SupportUnion Support => new(Inner.Support);

    /// <summary>The hard limits that were stated.</summary>
    public IReadOnlyList<Assumption> Assumptions => Inner.Assumptions.View(assumption => new Assumption(assumption));

    internal Model Inner { get; }

    /// <summary>Inputs exp(−tω) + exp(−(period − t)ω).</summary>
    public static SpectralModel Periodic(double period) => new(ModelModule.periodic(period));

    /// <summary>Inputs exp(−τω)/(1 + exp(−period ω)) at every τ from 0 to the period, on the whole line.</summary>
    public static SpectralModel Fermion(double period) => new(ModelModule.fermion(period));

    /// <summary>Inputs ω cosh(ω(τ − period/2))/sinh(period ω/2). The measure is the spectral function over ω.</summary>
    public static SpectralModel Boson(double period) => new(ModelModule.boson(period));

    /// <summary>C(t) = ρ₊[φ_t] + sign·(−1)^t ρ₋[φ_t], for a sign of 1 or −1. Times must be whole, and a period even.</summary>
    public SpectralModel Staggered(int sign) => sign is 1 or -1
        ? new(ModelModule.staggered(sign > 0 ? StaggeredSign.Plus : StaggeredSign.Minus, Inner))
        : throw new ArgumentOutOfRangeException(nameof(sign), sign, "The sign is 1 or -1.");

    /// <summary>
    /// A symmetric correlator matrix of so many operators, whose ρ is positive semidefinite. Each time then has a row for
    /// each element of the upper triangle, in the order (0,0), (0,1), …, (1,1), (1,2) and so on.
    /// </summary>
    public SpectralModel Matrix(int operators) => new(ModelModule.matrix(operators, Inner));

    /// <summary>Confines ρ. With staggered data this is ρ₊, and also ρ₋ unless that has a support of its own.</summary>
    public SpectralModel WithSupport(SupportUnion support) => new(ModelModule.withSupport(NotNull(support).Inner, Inner));

    /// <summary>Confines ρ₋. The model must be staggered by the time that it makes data.</summary>
    public SpectralModel WithOscillatingSupport(SupportUnion support) => new(ModelModule.withOscillatingSupport(NotNull(support).Inner, Inner));

    /// <summary>Adds a hard limit.</summary>
    public SpectralModel Assuming(Assumption assumption) => new(ModelModule.assuming(NotNull(assumption).Inner, Inner));

    /// <summary>Adds the rows of a band as hard limits.</summary>
    public SpectralModel WithBand(SpectralData band) => new(ModelModule.withBand(NotNull(band).Inner, Inner));

    /// <summary>Counts energies in the unit of 1/a. The measured values stay as they are.</summary>
    public SpectralModel WithInverseSpacing(double inverseSpacing) => new(ModelModule.withInverseSpacing(inverseSpacing, Inner));

    /// <summary>The input kernels at these times, or at these Matsubara frequencies, where a fermion has two for each.</summary>
    public IReadOnlyList<Kernel> Inputs(IEnumerable<double> points) => ModelModule.inputs(Checked(points), Inner).View(input => new Kernel(input));

    /// <summary>Data from a value for each of those inputs, within χ² ≤ chi2. The values must be folded already.</summary>
    public SpectralData Ellipsoid(IEnumerable<double> points, IEnumerable<double> values, double[,] covariance, double chi2) =>
        new(ModelModule.ellipsoid(Checked(points), NotNull(values), NotNull(covariance), chi2, Inner));

    /// <summary>Data from limits on each of those inputs.</summary>
    public SpectralData Band(IEnumerable<double> points, IEnumerable<double> lower, IEnumerable<double> upper) =>
        new(ModelModule.band(Checked(points), NotNull(lower), NotNull(upper), Inner));

    /// <summary>Puts the model's support, bands and assumptions on data that bring their own inputs. It must not be staggered.</summary>
    public SpectralData Constrain(SpectralData data) => NotNull(data).With(ModelModule.constrain(data.Inner, Inner));

    /// <inheritdoc/>
    public override string ToString() => Inner.ToString();

    private static double[] Checked(IEnumerable<double> points) => NotNull(points).ToArray() is [_, ..] given && Array.TrueForAll(given, double.IsFinite)
        ? given
        : throw new ArgumentException("Give one or more finite times or frequencies.", nameof(points));
}
