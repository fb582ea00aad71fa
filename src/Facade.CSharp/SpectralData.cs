using Microsoft.FSharp.Core;
using static Spectral.Kernels.CSharp.Interop;

namespace Spectral.Kernels.CSharp;

/// <summary>
/// Input kernels φᵢ ≥ 0, a region that holds their values ρ[φᵢ], and the support of ρ. It is immutable, copies what it
/// is given, and is safe to share between threads.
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
        Labels = labels ?? [.. Enumerable.Range(0, inner.Inputs.Count).Select(index => $"input {index}")];
    }

    /// <summary>The input kernels.</summary>
    public IReadOnlyList<Kernel> Inputs => Inner.Inputs.View(input => new Kernel(input));

    /// <summary>A name for each input, such as "line 41" or "t = 7".</summary>
    public IReadOnlyList<string> Labels { get; }

    /// <summary>What is known of the inputs' values.</summary>
    public Region Region => Region.From(Inner.Region);

    /// <summary>From 0 to infinity unless it was set.</summary>
    public Support Support => new(Inner.Support);

    /// <summary>What was understood of the files as they were read; null for data given as numbers.</summary>
    public Origin? Origin { get; }

    internal Data Inner { get; }

    internal DataSet? AsRead => Origin?.Inner;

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
    public SpectralData WithSupport(double low, double high) => new(DataModule.withSupport(low, high, Inner), Origin, Labels);

    /// <summary>These inputs alone, by index. An ellipsoid keeps its χ₀².</summary>
    public SpectralData Subset(IEnumerable<int> indices)
    {
        int[] kept = [.. NotNull(indices)];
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
        CancellationToken cancellationToken = default)
    {
        options ??= new();
        var found = Bounds.scanByWith(options.ToCore(progress, cancellationToken), options.Method.Inner, Inner, NotNull(at), Unwrap(target));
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
        var settings = NotNull(options).ToCore(progress, cancellationToken);
        return Convert(Bounds.trialsWith(settings, options.Method.Inner, Inner, NotNull(at), Unwrap(target)), scan => new Scan(scan, this));
    }

    /// <inheritdoc/>
    public override string ToString() => Inner.ToString();

    internal OutputFile OutputTo(string path) => new(path, AsRead?.Sources ?? []);

    private Outcome<TTo> Convert<TFrom, TTo>(FSharpResult<TFrom, Core.BoundsError> result, Func<TFrom, TTo> convert)
        where TTo : class => result.IsOk ? new(convert(result.ResultValue)) : new(BoundsError.From(result.ErrorValue, this));
}
