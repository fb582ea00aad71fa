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
/// foreach (var row in data.Solve(Smearing.Gaussian(width: 0.1), [0.4162, 0.7]).Value)
///     Console.WriteLine(row);
/// </code>
/// </example>
public sealed partial class SpectralData
{
    internal SpectralData(Data inner, Origin? origin = null, IReadOnlyList<string>? labels = null)
    {
        (Inner, Origin) = (inner, origin);
        Labels =
        [
            .. Enumerable.Range(0, FirstAssumption).Select(index => labels?.ElementAtOrDefault(index) ?? $"input {index}"),
            .. inner.Assumptions.Select((assumption, k) => labels?.ElementAtOrDefault(FirstAssumption + k) ?? assumption.ToString()),
        ];
    }

    /// <summary>The measured rows, then those of the <see cref="ExtraBand"/>, then the <see cref="Assumptions"/>. A certificate has a coefficient for each.</summary>
    public IReadOnlyList<Kernel> Inputs => Inner.Inputs.View(input => new Kernel(input));

    /// <summary>A name for each input, such as "line 41", "t = 7" or "rho[1] = 1".</summary>
    public IReadOnlyList<string> Labels { get; }

    /// <summary>The element of a correlator matrix that each input sees, with the lesser index first. Otherwise it is (0, 0).</summary>
    public IReadOnlyList<(int Row, int Column)> Elements => Inner.Elements.View(element => element.ToValueTuple());

    /// <summary>The measures of each data set in turn. The supports, the oscillation and the band here are the first set's.</summary>
    public IReadOnlyList<Measure> Measures => Inner.Measures.View(measure => new Measure(measure));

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

    /// <summary>Reads a data file, whose content decides the format, or a study, whose name ends in .toml.</summary>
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

    /// <summary>
    /// Joins the data of independent ensembles, each <see cref="Named"/> with a label of its own. Ellipsoids become one,
    /// χ² ≤ chi2, so that their errors add in quadrature. For bands and for single intervals chi2 plays no part.
    /// </summary>
    public static SpectralData Independent(double chi2, params IEnumerable<SpectralData> ensembles) =>
        new(DataModule.independent(chi2, NotNull(ensembles).Select(data => NotNull(data, nameof(ensembles)).Inner)));

    /// <summary>Gives a data set the name that a quantity calls it by, and the label of its ensemble.</summary>
    public SpectralData Named(string name, string ensemble) => With(DataModule.named(name, ensemble, Inner));

    /// <summary>The same rows as elements of a correlator matrix of so many operators, whose ρ is positive semidefinite.</summary>
    public SpectralData WithElements(int size, IEnumerable<(int Row, int Column)> elements) =>
        With(DataModule.withElements(size, NotNull(elements).Select(element => element.ToTuple()), Inner));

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
    public Outcome<Fit> Check() => Convert(Core.Solve.fit(Inner), fit => new Fit(fit, this));

    /// <summary>Bounds on a quantity at each value of x: the tightest, unless the options name another method.</summary>
    /// <param name="quantity">What to bound. A kernel or a sum over time converts to one.</param>
    /// <param name="at">The values of x. A quantity without x needs none, and then has one row.</param>
    /// <param name="options">How the scan runs.</param>
    /// <param name="progress">Told how many rows are done, from any thread.</param>
    /// <param name="cancellationToken">Stops the scan with an <see cref="OperationCanceledException"/>.</param>
    public Outcome<Scan> Solve(
        Quantity quantity,
        IEnumerable<double>? at = null,
        ScanOptions? options = null,
        IProgress<int>? progress = null,
        CancellationToken cancellationToken = default) => Convert(
        Core.Solve.bounds((options ?? new()).ToCore(this, progress, cancellationToken), Inner, at ?? [], AsRead?.Completed(NotNull(quantity).Inner) ?? NotNull(quantity).Inner),
        scan => new Scan(scan, this));

    /// <inheritdoc/>
    public override string ToString() => Inner.ToString();

    /// <summary>Data that keep these rows in their places, and so their origin and their labels.</summary>
    internal SpectralData With(Data changed) => new(changed, Origin, [.. Labels.Take(FirstAssumption)]);

    internal OutputFile OutputTo(string path) => new(path, AsRead?.Sources ?? []);

    private Outcome<TTo> Convert<TFrom, TTo>(FSharpResult<TFrom, Core.BoundsError> result, Func<TFrom, TTo> convert)
        where TTo : class => result.IsOk ? new(convert(result.ResultValue)) : new(BoundsError.From(result.ErrorValue, this));
}
