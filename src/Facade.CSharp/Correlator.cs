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
    private readonly Core.Correlator inner;

    private Correlator(Core.Correlator inner) => this.inner = inner;

    /// <summary>A row for each sample, with a value for each time.</summary>
    public static Correlator FromSamples(
        IEnumerable<double> times, IEnumerable<IEnumerable<double>> samples, SampleKind kind = SampleKind.Raw)
    {
        var sampling = kind switch
        {
            SampleKind.Raw => Sampling.Raw,
            SampleKind.Jackknife => Sampling.Jackknife,
            SampleKind.Bootstrap => Sampling.Bootstrap,
            _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, "There is no such kind of sample."),
        };
        return new(CorrelatorModule.ofSamples(sampling, NotNull(times), RowsOf(samples)));
    }

    /// <summary>Mean values with their covariance, which is taken as known.</summary>
    public static Correlator FromMean(IEnumerable<double> times, IEnumerable<double> values, double[,] covariance) =>
        new(CorrelatorModule.ofMean(NotNull(times), NotNull(values), NotNull(covariance)));

    /// <summary>Inputs become exp(−tω) + exp(−(period − t)ω), and data that reach past period/2 are folded.</summary>
    public Correlator WithPeriod(double period) => new(CorrelatorModule.withPeriod(period, inner));

    /// <summary>States the inputs, the period, the support and the assumptions. A fermion's data are never folded.</summary>
    public Correlator WithModel(SpectralModel model) => new(CorrelatorModule.withModel(NotNull(model).Inner, inner));

    /// <summary>Uses these times alone. The default is every positive time up to half of the period, and all of a fermion's.</summary>
    public Correlator AtTimes(IEnumerable<double> times) => new(CorrelatorModule.atTimes(NotNull(times), inner));

    /// <summary>Averages each run of this many raw samples, against autocorrelation. A shorter run at the end is left out.</summary>
    public Correlator Binned(int size) => new(CorrelatorModule.binned(size, inner));

    /// <summary>Raises the correlation matrix's eigenvalues to this fraction of the largest, which can only widen bounds.</summary>
    public Correlator WithSvdCut(double fraction) => new(CorrelatorModule.withSvdCut(fraction, inner));

    /// <summary>The ellipsoid that holds the true values with this probability: Hotelling's for raw and jackknife samples.</summary>
    public SpectralData ToData(double confidence = 0.95) => confidence is > 0 and < 1
        ? new(CorrelatorModule.toData(confidence, inner))
        : throw new ArgumentOutOfRangeException(nameof(confidence), confidence, "It must lie between 0 and 1, as 0.95 does.");

    /// <summary>The ellipsoid χ² ≤ chi2.</summary>
    public SpectralData ToDataWithin(double chi2) => new(CorrelatorModule.toDataWithin(chi2, inner));

    /// <summary>
    /// Data for single intervals, each of which holds by itself with this probability. The first fifth of the chain
    /// chooses the coefficients, and the rest gives Student's limit. The samples are raw or jackknife, in order.
    /// </summary>
    public SpectralData ToSingle(double confidence = 0.95) => new(CorrelatorModule.toSingle(confidence, inner));

    /// <inheritdoc/>
    public override string ToString() => inner.ToString();
}
