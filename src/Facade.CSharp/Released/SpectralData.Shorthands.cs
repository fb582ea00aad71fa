using static Spectral.Kernels.CSharp.Interop;

namespace Spectral.Kernels.CSharp;

// Shorthands for Solve that take kernels or a sum in place of a quantity.
public sealed partial class SpectralData
{
    /// <summary>The tightest bounds on one kernel, which must not hold x.</summary>
    public Outcome<Bound> Bound(Kernel target) => Convert(Bounds.bound(Inner, Unwrap(target)), bound => new Bound(bound));

    /// <summary>Bounds on the target at each value of x: the tightest, unless the options name another method.</summary>
    /// <param name="target">The kernel to bound.</param>
    /// <param name="at">The values of x. A target without x may be given none, and then has one row.</param>
    /// <param name="options">How the scan runs.</param>
    /// <param name="progress">Told how many rows are done, from any thread.</param>
    /// <param name="cancellationToken">Stops the scan with an <see cref="OperationCanceledException"/>.</param>
    public Outcome<Scan> Scan(
        Kernel target,
        IEnumerable<double> at,
        ScanOptions? options = null,
        IProgress<int>? progress = null,
        CancellationToken cancellationToken = default) => ScanBoth(target, null, at, options, progress, cancellationToken);

    /// <summary>As <see cref="Scan"/>, for staggered data: bounds on ρ₊[target] + ρ₋[oscillating]. Null stands for zero.</summary>
    public Outcome<Scan> ScanBoth(
        Kernel target,
        Kernel? oscillating,
        IEnumerable<double> at,
        ScanOptions? options = null,
        IProgress<int>? progress = null,
        CancellationToken cancellationToken = default)
    {
        options ??= new();
        var settings = options.ToCore(this, progress, cancellationToken);
        var found = Bounds.scanBothByWith(settings, options.Method.Inner, Inner, NotNull(at), Unwrap(target), Optional(oscillating));
        return Convert(found, scan => new Scan(scan, this));
    }

    /// <summary>The tightest bounds on a sum over endless time, at each value of x. The support must start above 0.</summary>
    /// <param name="sum">The sum, with the inverse spacing of these data.</param>
    /// <param name="at">The values of x. A weight without x needs none, and then has one row.</param>
    /// <param name="options">How the scan runs. Its method must be SIP.</param>
    /// <param name="progress">Told how many rows are done, from any thread.</param>
    /// <param name="cancellationToken">Stops the scan with an <see cref="OperationCanceledException"/>.</param>
    public Outcome<Scan> Sum(
        TimeSum sum,
        IEnumerable<double>? at = null,
        ScanOptions? options = null,
        IProgress<int>? progress = null,
        CancellationToken cancellationToken = default)
    {
        var settings = (options ?? new()).ToCore(this, progress, cancellationToken);
        var unit = Origin is { Times.Count: > 0 } ? Origin.Options.InverseSpacing ?? 1 : (double?)null;
        if (NotNull(sum).InverseSpacing != (unit ?? sum.InverseSpacing))
        {
            throw new ArgumentException("The sum must have the inverse spacing with which the data were read.", nameof(sum));
        }

        return Convert(Sums.scanWith(settings, Inner, at ?? [], sum.Inner), scan => new Scan(scan, this));
    }

    /// <summary>The scan that a linear method tunes over: at each x, a proved row for each input width and each regulator.</summary>
    /// <inheritdoc cref="Scan" path="/param"/>
    public Outcome<Scan> Trials(
        Kernel target,
        IEnumerable<double> at,
        ScanOptions options,
        IProgress<int>? progress = null,
        CancellationToken cancellationToken = default)
    {
        var settings = NotNull(options).ToCore(this, progress, cancellationToken);
        return Convert(Bounds.trialsWith(settings, options.Method.Inner, Inner, NotNull(at), Unwrap(target)), scan => new Scan(scan, this));
    }
}
