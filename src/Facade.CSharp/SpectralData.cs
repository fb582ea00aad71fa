using Microsoft.FSharp.Core;
using static Spectral.Kernels.CSharp.Interop;

namespace Spectral.Kernels.CSharp;

/// <summary>
/// Input kernels φᵢ, what is known of their values ρ[φᵢ], and the support of ρ. It is immutable, copies what it is
/// given, and is safe to share between threads.
/// </summary>
/// <example>
/// <code>
/// var data = SpectralData.Read("etas.data", new() { Period = 64, Times = new(2, 32) });
/// foreach (var row in data.Scan(Smearing.Gaussian(width: 0.1), [0.4162, 0.7]).Value)
///     Console.WriteLine(row);
/// </code>
/// </example>
public sealed class SpectralData
{
    internal SpectralData(Data inner, Origin? origin = null, IReadOnlyList<string>? labels = null)
    {
        (Inner, Origin) = (inner, origin);
        Labels =
        [
            .. Enumerable.Range(0, FirstAssumption).Select(index => labels?.ElementAtOrDefault(index) ?? $"input {index}"),
            .. inner.Assumptions.Select(assumption => assumption.ToString()),
        ];
    }

    /// <summary>The measured rows, then those of the <see cref="ExtraBand"/>, then the <see cref="Assumptions"/>. A certificate has a coefficient for each.</summary>
    public IReadOnlyList<Kernel> Inputs => Inner.Inputs.View(input => new Kernel(input));

    /// <summary>A name for each input, such as "line 41", "t = 7" or "rho[1] = 1".</summary>
    public IReadOnlyList<string> Labels { get; }

    /// <summary>How many of the inputs the <see cref="Region"/> is about.</summary>
    public int MeasuredCount => Inner.MeasuredCount;

    /// <summary>What is known of the measured values.</summary>
    public Region Region => Region.From(Inner.Region);

    /// <summary>The least interval that holds the <see cref="Supports"/>. From 0 to infinity unless it was set.</summary>
    public Support Support => new(Inner.Support);

    /// <summary>Where ρ may be non-zero; with staggered data, ρ₊.</summary>
    public SupportUnion Supports => new(Inner.Supports);

    /// <summary>Null unless the data are staggered.</summary>
    public Oscillation? Oscillation => Inner.Oscillation?.Value is { } oscillation ? new(oscillation) : null;

    /// <summary>Hard limits beside the measured rows, as a band of their own, whose support means nothing; or null.</summary>
    public SpectralData? ExtraBand => Inner.Band?.Value is { } band ? new(band) : null;

    /// <summary>The hard limits that were stated.</summary>
    public IReadOnlyList<Assumption> Assumptions => Inner.Assumptions.View(assumption => new Assumption(assumption));

    /// <summary>Whether the inputs, the region and one interval from a finite energy say everything, as in format 1 of the result file.</summary>
    public bool IsPlain => Inner.IsPlain;

    /// <summary>For single intervals, the chance that one row's interval holds. Null where all rows hold together.</summary>
    public double? SingleConfidence => Inner.SingleConfidence?.Value;

    /// <summary>Everything that a bound rests on, one clause each.</summary>
    public IReadOnlyList<string> Premises => Inner.Premises;

    /// <summary>What was understood of the files as they were read; null for data given as numbers.</summary>
    public Origin? Origin { get; }

    internal Data Inner { get; }

    internal DataSet? AsRead => Origin?.Inner;

    private int FirstAssumption => Inner.Inputs.Count - Inner.Assumptions.Count;

    /// <summary>Reads a data file. Its content decides the format.</summary>
    /// <exception cref="InputException">The file or an option is bad.</exception>
    public static SpectralData Read(string path, ReadOptions? options = null) => Read([NotNull(path)], options);

    /// <summary>Reads several files as one data set: bands, or a file per configuration.</summary>
    /// <exception cref="InputException">A file or an option is bad.</exception>
    public static SpectralData Read(IEnumerable<string> paths, ReadOptions? options = null)
    {
        options ??= new();
        var read = DataReader.Read([.. NotNull(paths).Select(path => NotNull(path, nameof(paths)))], options);
        return new(read.Data, new(read, options), read.Labels);
    }

    /// <summary>The data of a result file that was checked.</summary>
    public static SpectralData Of(Verification verification) => new(ResultFile.DataOf(verification));

    /// <summary>Limits on each input. A lower limit may be negative or −∞, and an upper limit ∞.</summary>
    public static SpectralData Band(IEnumerable<Kernel> inputs, IEnumerable<double> lower, IEnumerable<double> upper) =>
        new(DataModule.band(Unwrap(inputs), NotNull(lower), NotNull(upper)));

    /// <summary>Values within χ² ≤ chi2. The covariance must be symmetric and positive definite.</summary>
    public static SpectralData Ellipsoid(IEnumerable<Kernel> inputs, IEnumerable<double> values, double[,] covariance, double chi2) =>
        new(DataModule.ellipsoid(Unwrap(inputs), NotNull(values), NotNull(covariance), chi2));

    /// <summary>The same data with ρ confined to the energies from low to high, which may be infinity.</summary>
    public SpectralData WithSupport(double low, double high) => With(DataModule.withSupport(low, high, Inner));

    /// <summary>The same data with ρ confined to this union. The support of ρ₋ stays as it is.</summary>
    public SpectralData WithSupport(SupportUnion support) => With(DataModule.withSupports(NotNull(support).Inner, Inner));

    /// <summary>The same data with a second measure ρ₋ ≥ 0 on this support, and its sign, 1 or −1, in each measured row.</summary>
    public SpectralData WithOscillation(IEnumerable<int> signs, SupportUnion support) =>
        With(DataModule.withOscillation(NotNull(signs), NotNull(support).Inner, Inner));

    /// <summary>Adds the rows of a plain band as hard limits on ρ, or ρ₊. The band's own support is not used.</summary>
    public SpectralData WithBand(SpectralData band) => With(DataModule.withBand(NotNull(band).Inner, Inner));

    /// <summary>Adds these assumptions. There may be 1,000 in all.</summary>
    public SpectralData Assuming(params IEnumerable<Assumption> assumptions) =>
        With(DataModule.assuming(NotNull(assumptions).Select(assumption => NotNull(assumption, nameof(assumptions)).Inner), Inner));

    /// <summary>These inputs alone, by index, with measured rows first and assumptions last. An ellipsoid keeps its χ₀².</summary>
    public SpectralData Subset(IEnumerable<int> indices)
    {
        int[] kept = [.. NotNull(indices).OrderBy(index => (index >= MeasuredCount, index >= FirstAssumption))];
        return new(DataModule.subset(kept, Inner), Origin, [.. kept.Select(index => Labels[index])]);
    }

    /// <summary>Whether a non-negative spectrum fits the data.</summary>
    public Outcome<Fit> Check() => Convert(Bounds.check(Inner), fit => new Fit(fit, this));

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

        if (options is { Method.IsLinear: true })
        {
            var reason = $"A sum over time is bounded by the method sip alone, not by {options.Method.Name}.";
            return new(BoundsError.From(Core.BoundsError.NewBadMethod(reason), this));
        }

        var found = unit is null ? Sums.scanWith(settings, Inner, at ?? [], sum.Inner) : Sums.scanInUnit(settings, Inner, at ?? [], sum.Inner);
        return Convert(found, scan => new Scan(scan, this));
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

    /// <inheritdoc/>
    public override string ToString() => Inner.ToString();

    /// <summary>Data that keep these rows in their places, and so their origin and their labels.</summary>
    internal SpectralData With(Data changed) => new(changed, Origin, [.. Labels.Take(FirstAssumption)]);

    internal OutputFile OutputTo(string path) => new(path, AsRead?.Sources ?? []);

    private Outcome<TTo> Convert<TFrom, TTo>(FSharpResult<TFrom, Core.BoundsError> result, Func<TFrom, TTo> convert)
        where TTo : class => result.IsOk ? new(convert(result.ResultValue)) : new(BoundsError.From(result.ErrorValue, this));
}
