using Microsoft.FSharp.Core;
using static Spectral.Kernels.CSharp.Interop;

namespace Spectral.Kernels.CSharp;

// Forecasts take one correlator with joint intervals at a confidence. Their mock data are seeded.
public sealed partial class SpectralData
{
    /// <summary>Forecasts the precision of the bounds, their half-width over their middle, at a multiple of the statistics.</summary>
    public Outcome<IReadOnlyList<Forecast>> ForecastPrecision(
        Kernel target, IEnumerable<double> at, double factor = 1, CancellationToken cancellationToken = default) =>
        Forecasts(Plan.precision(cancellationToken, Inner, factor, NotNull(at), Unwrap(target)));

    /// <summary>Forecasts the least width of a smearing that is bounded to this precision, at a multiple of the statistics.</summary>
    public Outcome<IReadOnlyList<Forecast>> ForecastWidth(
        Func<double, Kernel> smearing, IEnumerable<double> at, double precision = 0.1, double factor = 1, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(smearing);
        var ofWidth = FuncConvert.FromFunc((double width) => Unwrap(smearing(width), nameof(smearing)));
        return Forecasts(Plan.width(cancellationToken, Inner, precision, factor, NotNull(at), ofWidth));
    }

    /// <summary>Forecasts the multiple of the statistics at which the target is bounded to this precision: from 1 to 16,384, or ∞.</summary>
    public Outcome<IReadOnlyList<Forecast>> ForecastStatistics(
        Kernel target, IEnumerable<double> at, double precision = 0.1, CancellationToken cancellationToken = default) =>
        Forecasts(Plan.statistics(cancellationToken, Inner, precision, NotNull(at), Unwrap(target)));

    private Outcome<IReadOnlyList<Forecast>> Forecasts(FSharpResult<IReadOnlyList<Core.Forecast>, Core.BoundsError> result) =>
        Convert(result, rows => rows.View(row => new Forecast(row)));
}
