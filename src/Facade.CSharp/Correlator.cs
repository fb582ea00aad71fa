using static Spectral.Kernels.CSharp.Interop;

namespace Spectral.Kernels.CSharp;

/// <summary>
/// A Euclidean correlator C(t) = ∫ρ(ω) exp(−tω) dω with its errors, and the choices that turn it into data. It is
/// immutable and copies what it is given. The choices may come in any order.
/// </summary>
/// <example>
/// <code>var data = Correlator.FromSamples(times, rows).WithPeriod(64).Binned(2).ToData(confidence: 0.95);</code>
/// </example>
public sealed class Correlator
{
    private Correlator(Core.Correlator inner) => Inner = inner;

    internal Core.Correlator Inner { get; }

    /// <summary>A row for each sample, with a value for each time.</summary>
    public static Correlator FromSamples(
        IEnumerable<double> times, IEnumerable<IEnumerable<double>> samples, SampleKind kind = SampleKind.Raw) =>
        new(CorrelatorModule.ofSamples(SamplingOf(kind), NotNull(times), RowsOf(samples)));

    /// <summary>
    /// For each sample, a correlator matrix at each time. Its two triangles are averaged in each sample, and must agree
    /// within their noise.
    /// </summary>
    public static Correlator FromMatrixSamples(
        IEnumerable<double> times, IEnumerable<IEnumerable<double[,]>> samples, SampleKind kind = SampleKind.Raw) =>
        new(CorrelatorModule.ofMatrixSamples(SamplingOf(kind), NotNull(times), NotNull(samples).Select(sample => NotNull(sample, nameof(samples)).ToArray())));

    /// <summary>
    /// A mean matrix at each time. The covariance has a row for each time, row and column in that order, or for each time
    /// and element of the upper triangle.
    /// </summary>
    public static Correlator FromMatrixMean(IEnumerable<double> times, IEnumerable<double[,]> values, double[,] covariance) =>
        new(CorrelatorModule.ofMatrixMean(NotNull(times), NotNull(values), NotNull(covariance)));

    /// <summary>Mean values with their covariance, which is taken as known.</summary>
    public static Correlator FromMean(IEnumerable<double> times, IEnumerable<double> values, double[,] covariance) =>
        new(CorrelatorModule.ofMean(NotNull(times), NotNull(values), NotNull(covariance)));

    /// <summary>States each sample's configuration number, by which a <see cref="Study"/> pairs the samples of one ensemble.</summary>
    public Correlator Numbered(IEnumerable<long> configurations) => new(CorrelatorModule.numbered(NotNull(configurations), Inner));

    /// <summary>Inputs become exp(−tω) + exp(−(period − t)ω), and data that reach past period/2 are folded.</summary>
    public Correlator WithPeriod(double period) => new(CorrelatorModule.withPeriod(period, Inner));

    /// <summary>States the inputs, the period, the support and the assumptions. A fermion's data are never folded.</summary>
    public Correlator WithModel(SpectralModel model) => new(CorrelatorModule.withModel(NotNull(model).Inner, Inner));

    /// <summary>Uses these times alone. The default is every positive time up to half of the period, and all of a fermion's.</summary>
    public Correlator AtTimes(IEnumerable<double> times) => new(CorrelatorModule.atTimes(NotNull(times), Inner));

    /// <summary>Averages each run of this many raw samples, against autocorrelation. A shorter run at the end is left out.</summary>
    public Correlator Binned(int size) => new(CorrelatorModule.binned(size, Inner));

    /// <summary>Raises the correlation matrix's eigenvalues to this fraction of the largest, which can only widen bounds.</summary>
    public Correlator WithSvdCut(double fraction) => new(CorrelatorModule.withSvdCut(fraction, Inner));

    /// <summary>The ellipsoid that holds the true values with this probability: Hotelling's for raw and jackknife samples.</summary>
    public SpectralData ToData(double confidence = 0.95) => confidence is > 0 and < 1
        ? new(CorrelatorModule.toData(confidence, Inner))
        : throw new ArgumentOutOfRangeException(nameof(confidence), confidence, "It must lie between 0 and 1, as 0.95 does.");

    /// <summary>The ellipsoid χ² ≤ chi2.</summary>
    public SpectralData ToDataWithin(double chi2) => new(CorrelatorModule.toDataWithin(chi2, Inner));

    /// <summary>
    /// Data for single intervals, each of which holds by itself with this probability. The first fifth of the chain
    /// chooses the coefficients, and the rest gives Student's limit. Raw and jackknife samples stand in the chain's order.
    /// A mean, or that of bootstrap samples, is split in the same shares by adding noise, which its own numbers fix.
    /// </summary>
    public SpectralData ToSingle(double confidence = 0.95) => new(CorrelatorModule.toSingle(confidence, Inner));

    /// <inheritdoc/>
    public override string ToString() => Inner.ToString();

    private static Sampling SamplingOf(SampleKind kind) => kind switch
    {
        SampleKind.Raw => Sampling.Raw,
        SampleKind.Jackknife => Sampling.Jackknife,
        SampleKind.Bootstrap => Sampling.Bootstrap,
        _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, "There is no such kind of sample."),
    };
}
