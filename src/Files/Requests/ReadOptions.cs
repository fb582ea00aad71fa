namespace Spectral.Kernels.Files;

/// <summary>
/// How to understand data files. Each property is an option of <c>kernels bound</c>, and null stands for its default.
/// An option that cannot apply to the file is refused, not ignored.
/// </summary>
public sealed record ReadOptions
{
    /// <summary>The path of the covariance matrix, for a file with a <c>value</c> column.</summary>
    public string? Covariance { get; init; }

    /// <summary>The path of the errors: a row for each row of the data, with or without its time or frequency.</summary>
    public string? ErrorFile { get; init; }

    /// <summary>One error for every value, in the unit of the file.</summary>
    public double? Error { get; init; }

    /// <summary>The time extent T. Inputs are then exp(−tω) + exp(−(T − t)ω), and each sample is folded.</summary>
    public double? Period { get; init; }

    /// <summary>The times to use. The default is from 1 to T/2, or to the last.</summary>
    public TimeRange? Times { get; init; }

    /// <summary>Keeps the first of those times, and each that comes this many after the last one kept.</summary>
    public int? Every { get; init; }

    /// <summary>Keeps this many of the lowest Matsubara frequencies that are not negative.</summary>
    public int? Frequencies { get; init; }

    /// <summary>The time of the first column, where the file states no times. The default is 0.</summary>
    public int? FirstTime { get; init; }

    /// <summary>The probability that the ellipsoid, or one single interval, holds the truth. The default is 0.95.</summary>
    public double? Confidence { get; init; }

    /// <summary>Whether all rows hold together, which is the default, or each by itself.</summary>
    public IntervalKind? Interval { get; init; }

    /// <summary>The ellipsoid's χ₀², in place of a confidence.</summary>
    public double? Chi2 { get; init; }

    /// <summary>Which data set, in a file that holds several.</summary>
    public string? Tag { get; init; }

    /// <summary>Every element of a correlator matrix is data, and ρ is positive semidefinite.</summary>
    public bool Matrix { get; init; }

    /// <summary>
    /// The rows and columns of that matrix to keep: indices from 0, or the names that stand for each {} of the <see cref="Tag"/>.
    /// </summary>
    public IReadOnlyList<string>? Operators { get; init; }

    /// <summary>Which diagonal element of a matrix correlator. With <see cref="Matrix"/>, the element of ρ that is bounded.</summary>
    public MatrixElement? Element { get; init; }

    /// <summary>The vector v of the scalar correlator vᵀCv, for a matrix correlator C. With <see cref="Matrix"/>, vᵀρv is bounded.</summary>
    public IReadOnlyList<double>? Project { get; init; }

    /// <summary>
    /// What each axis of an array is: "sample", "time", "row", "column", "mean" to average over it, or an index from 0.
    /// </summary>
    public IReadOnlyList<string>? Axes { get; init; }

    /// <summary>
    /// The column of each role, such as "time", "value", "error" or "sample", by its name or its number from 1.
    /// A "sample" of "4:" says that column 4 and all after it are samples.
    /// </summary>
    public IReadOnlyDictionary<string, string>? Columns { get; init; }

    /// <summary>Keeps only the rows that have these values in these columns, each by name or by number from 1.</summary>
    public IReadOnlyDictionary<string, string>? Where { get; init; }

    /// <summary>The time slice of the source on a periodic lattice. Times are counted from it, and wrap round.</summary>
    public int? SourceTime { get; init; }

    /// <summary>What the samples are. The default is raw.</summary>
    public SampleKind? Samples { get; init; }

    /// <summary>How many consecutive raw samples to average into one.</summary>
    public int? Bin { get; init; }

    /// <summary>
    /// What an <c>error</c> column means. The default is sigma for a correlator; a band file has none.
    /// </summary>
    public ErrorKind? Errors { get; init; }

    /// <summary>Raises the correlation matrix's eigenvalues to this fraction of the largest.</summary>
    public double? SvdCut { get; init; }

    /// <summary>Multiplies the data.</summary>
    public double? Scale { get; init; }

    /// <summary>Divides the times, so that energies are in this number's unit.</summary>
    public double? InverseSpacing { get; init; }

    /// <summary>Keeps only the rows of a band that have this width.</summary>
    public double? InputWidth { get; init; }

    /// <summary>Where ρ may be non-zero. The default is from 0 to infinity.</summary>
    public EnergyRange? Support { get; init; }

    /// <summary>A union of ranges, in place of <see cref="Support"/>. A part may be one energy, or start at −∞.</summary>
    public IReadOnlyList<EnergyRange>? Supports { get; init; }

    /// <summary>The sign S, 1 or −1, of staggered data: C(t) = ρ₊[φ_t] + S(−1)^t ρ₋[φ_t], with both ρ ≥ 0.</summary>
    public int? Oscillating { get; init; }

    /// <summary>Where ρ₋ may be non-zero. The default is the support of ρ₊.</summary>
    public IReadOnlyList<EnergyRange>? OscillatingSupport { get; init; }

    /// <summary>The data are at the finite temperature 1/<see cref="Period"/>, or at Matsubara frequencies.</summary>
    public ThermalKind? Thermal { get; init; }

    /// <summary>Hard limits beside the data, each as text such as "rho[1] = 1".</summary>
    public IReadOnlyList<string>? Assume { get; init; }

    /// <summary>The error of the <see cref="Scale"/>, which reading leaves out.</summary>
    internal Spread? ScaleSpread { get; init; }

    /// <summary>The same for the <see cref="InverseSpacing"/>.</summary>
    internal Spread? InverseSpacingSpread { get; init; }

    /// <summary>The errors come from outside the data's file, which therefore holds a mean.</summary>
    internal bool GivesErrors => Covariance is not null || ErrorFile is not null || Error is not null;

    /// <summary>These options, and the others' wherever these have their default.</summary>
    internal ReadOptions Over(ReadOptions others)
    {
        var merged = StatedModel.SupportOf(this) is null ? others with { } : others with { Support = null, Supports = null };
        foreach (var property in typeof(ReadOptions).GetProperties())
        {
            if (property.GetValue(this) is not (null or false) and var own)
            {
                property.SetValue(merged, own);
            }
        }

        // An error goes with its number, and all who inherit that number share it.
        static Spread? Shared(Spread? spread) => spread is null ? null : spread with { Label = spread.Label ?? "" };
        return merged with
        {
            ScaleSpread = Scale is null ? Shared(others.ScaleSpread) : ScaleSpread,
            InverseSpacingSpread = InverseSpacing is null ? Shared(others.InverseSpacingSpread) : InverseSpacingSpread,
        };
    }
}

/// <summary>Times from First to Last, both included.</summary>
/// <param name="First">The first time.</param>
/// <param name="Last">The last time.</param>
/// <param name="Step">The distance between times used; null for every time in the file.</param>
public sealed record TimeRange(double First, double Last, double? Step = null);

/// <summary>Energies from Low to High, both included.</summary>
/// <param name="Low">The lowest energy, which may be −∞ only as a part of a union.</param>
/// <param name="High">The highest energy, which may be infinity.</param>
public sealed record EnergyRange(double Low, double High);

/// <summary>An element of a matrix correlator, counted from 0.</summary>
/// <param name="Row">The row.</param>
/// <param name="Column">The column.</param>
public sealed record MatrixElement(int Row, int Column);

/// <summary>What the rows of a file of samples are.</summary>
public enum SampleKind
{
    /// <summary>One measurement for each configuration.</summary>
    Raw,

    /// <summary>Means that each leave one configuration out.</summary>
    Jackknife,

    /// <summary>Means of configurations drawn with replacement.</summary>
    Bootstrap,
}

/// <summary>What a confidence is about.</summary>
public enum IntervalKind
{
    /// <summary>All rows, of every target, hold together.</summary>
    Joint,

    /// <summary>Each row holds by itself. Raw and jackknife samples must stand in the order of the chain.</summary>
    Single,
}

/// <summary>The kernel of data at finite temperature.</summary>
public enum ThermalKind
{
    /// <summary>exp(−τω)/(1 + exp(−βω)) at every τ from 0 to β, or 1/(iωₙ − ω). The default support is the whole line.</summary>
    Fermion,

    /// <summary>ω cosh(ω(τ − β/2))/sinh(βω/2), folded, or 2ω²/(ω² + Ωₙ²). The measure is the spectral function over ω.</summary>
    Boson,
}

/// <summary>What an <c>error</c> column means.</summary>
public enum ErrorKind
{
    /// <summary>A limit that the true value cannot pass: the region is a box.</summary>
    Hard,

    /// <summary>An independent standard deviation: the region is an ellipsoid.</summary>
    Sigma,
}
