namespace Spectral.Kernels.Files;

/// <summary>The times used, rising, and the stored columns that give each.</summary>
internal sealed class TimeChoice
{
    private readonly string name;
    private readonly ReadOptions options;

    /// <summary>The times in the range, before `every` thins them.</summary>
    private readonly double[] inRange;

    /// <param name="table">The correlator.</param>
    /// <param name="canFold">False where the errors of t and T − t, or of two triangles, are given without their correlation.</param>
    /// <param name="options">The period, the source and the range.</param>
    public TimeChoice(CorrelatorTable table, bool canFold, ReadOptions options)
    {
        (name, this.options, Model) = (table.Name, options, ModelModule.matrix(table.Operators, StatedModel.OfTimes(options)));
        AreAssumed = table is { Times: null, NamesTimeZero: false } && options is { FirstTime: null, SourceTime: null };
        var stored = table.Times ?? new double[table.TimeCount];
        for (var column = 0; table.Times is null && column < stored.Length; column++)
        {
            stored[column] = (double)(options.FirstTime ?? 0) + column;
        }

        var grid = new TimeGrid(stored, options.Period);
        Stored = stored = options.SourceTime is { } source ? FromSource(stored, source) : Array.ConvertAll(stored, grid.Exact);
        if (stored.Max() > options.Period)
        {
            throw Error(
                $"its times reach {stored.Max().Text()}, past the period {options.Period.Value.Text()}. "
                    + (options.Thermal is null || table.Times is not null
                        ? $"Check {Option.Period} and {Option.FirstTime}."
                        : $"Its columns are one unit of time apart, so give β in that unit, and 1/Δτ as {Option.InverseSpacing}.")
            );
        }

        inRange = options.Times is var (first, last, step)
            ? InRange(new(grid.Exact(first), grid.Exact(last), step is { } size ? grid.Exact(size) : null))
            : Folding.defaultTimes(Model, stored);
        Used = options.Every is { } every ? [.. inRange.Where((_, k) => k % every == 0)] : inRange;
        if (Used.Length == 0)
        {
            throw Error($"no time is left to use. The file has {StoredRange}: choose among them with {Option.Times}.");
        }

        if (Used.Length > Caps.Values)
        {
            // A covariance from samples needs more of them than times.
            var most = table is SampleTable samples ? samples.Ensembles.Min(ensemble => ensemble.Chains.Sum(chain => chain.Count / (options.Bin ?? 1))) / 2 : Caps.Advised;
            throw Error($"{Used.Length} times are more than the limit of {Caps.Values}. To keep the whole range with fewer, try {Option.Every.Is(Stride(most))}.");
        }

        Folds = canFold
            ? Folding.ofElements(Model, Fold())
            : Array.ConvertAll(Folding.ofElements(Model, Folding.pairs(double.PositiveInfinity, stored, Used)), fold => new Fold(fold.Column, fold.Mirror));
        IsFolded = Array.Exists(Folds, fold => fold.Mirror != fold.Column);
    }

    public Model Model { get; }

    /// <summary>Neither the file nor an option says which time comes first.</summary>
    public bool AreAssumed { get; }

    /// <summary>Each row with its mirror image, whether or not they are folded.</summary>
    public Fold[] Pairs => Folding.ofElements(Model, Folding.pairs(Period, Stored, Used));

    public double[] Stored { get; }

    public double[] Used { get; }

    /// <summary>One for each row, of which a matrix has several at each time.</summary>
    public Fold[] Folds { get; }

    public int RowsPerTime => Model.Operators * (Model.Operators + 1) / 2;

    public bool IsFolded { get; }

    /// <summary>A folded correlator ends at T/2, so T/2 columns may well start at 1.</summary>
    public bool MayStartAtOne => AreAssumed && 2 * Stored.Length == Period;

    private double Period => Folding.period(Model);

    private string StoredRange => $"times {Stored.Min().Text()} to {Stored.Max().Text()}";

    public string[] Labels() => Array.ConvertAll(Used, time => $"t = {time.Text()}");

    /// <summary>Such as "t = 7", or "t = 7 of C(0,1)".</summary>
    public string Place(int row) => $"t = {Used[row / RowsPerTime].Text()}{OfElement(Folds[row].Column)}";

    public double TimeOf(int column) => Stored[column / (Model.Operators * Model.Operators)];

    /// <summary>Words that name a stored column's element after its time; nothing without a matrix.</summary>
    public string OfElement(int column) => Model.Operators is > 1 and var size ? $" of C({column / size % size},{column % size})" : "";

    /// <summary>The option that chooses these of the times used.</summary>
    public Given Choosing(double[] times) => Option.Times.Is(new TimeRange(times[0], times[^1], options.Times?.Step));

    /// <summary>An option that leaves this many times or fewer. In the vacuum the first say most, but thermal data need their whole range.</summary>
    public Given Fewer(int most) => options.Thermal is null ? Choosing(Used[..most]) : Option.Every.Is(Stride(most));

    /// <summary>
    /// A value of `every` that leaves this many times or fewer. It keeps the last time if it can, since a fermion's
    /// negative energies show there, and both the even and the odd times of staggered data.
    /// </summary>
    private int Stride(int most)
    {
        var steps = inRange.Length - 1;
        var least = steps / Math.Clamp(most, 1, Caps.Advised) + 1;
        int[] strides = [.. Enumerable.Range(least, least + 1).Where(stride => options.Oscillating is null || stride % 2 == 1)];
        return strides.MinBy(stride => steps % stride);
    }

    /// <summary>Times counted from the source, round the lattice.</summary>
    private double[] FromSource(double[] stored, int source)
    {
        var period = options.Period ?? stored.Length;
        var isRing = Array.TrueForAll(stored, double.IsInteger) && stored.Max() - stored.Min() < period;
        return isRing && Array.IndexOf(stored, source) >= 0
            ? Array.ConvertAll(stored, time => (time - source + period) % period)
            : throw Error(
                $"{Option.SourceTime} must be one of its times, {stored.Min().Text()} to {stored.Max().Text()}, "
                    + $"and those must be whole slices within one period of {period.Text()}. Check it and {Option.Period}."
            );
    }

    private double[] Sorted(Predicate<double> isUsed) => Folding.select(isUsed, Stored);

    private double[] InRange(TimeRange range)
    {
        static bool NotAfter(double a, double b) => a <= b || Folding.sameTime(a, b);
        var steps = range.Step is { } size ? Math.Floor((range.Last - range.First) / size + Folding.TimeRounding) : 0;
        var last = range.Step is null ? range.Last : range.First + steps * range.Step.Value;
        if (!NotAfter(Stored.Min(), range.First) || !NotAfter(last, Stored.Max()))
        {
            throw Error(
                $"{Option.Times} asks for {range.First.Text()} to {range.Last.Text()}, but the file has {StoredRange}. "
                    + (AreAssumed ? $"Choose among those, or give {Option.FirstTime} if its first column is not time 0." : "Choose among those.")
            );
        }

        if (range.Step is not { } step)
        {
            return Sorted(time => NotAfter(range.First, time) && NotAfter(time, last));
        }

        var times = Sorted(time =>
            Math.Round((time - range.First) / step) is >= 0 and var k
            && k <= steps
            && Folding.sameTime(time, range.First + k * step)
        );
        if (times.Length <= steps)
        {
            var missing =
                range.First
                + step * times.TakeWhile((time, k) => Folding.sameTime(time, range.First + k * step)).Count();
            throw Error($"the file has no time {missing.Text()}. Change the start or the step of {Option.Times}.");
        }

        return times;
    }

    private Fold[] Fold() =>
        Folding.folds(Period, Stored, Used) switch
        {
            { IsOk: true } folds => folds.ResultValue,
            { ErrorValue: Fault.NoMirror { index: var i } } => throw Error(
                $"it has {StoredRange}, so it is not folded, yet time {Used[i].Text()} lacks its other half, "
                    + $"{(Period - Used[i]).Text()}. Check {Option.Period} and {Option.FirstTime}, or start {Option.Times} later."
                    + (double.IsInteger(Used[i]) ? "" : $" If the times are rounded, write whole slices, and give 1/Δτ as {Option.InverseSpacing}.")
            ),
            _ => throw Error(
                $"time {Used[^1].Text()} is folded onto {(Period - Used[^1]).Text()}. "
                    + $"Let {Option.Times} end at {Math.Floor(Period / 2).Text()} or before."
            ),
        };

    private InputException Error(string problem) => new($"{name}: {problem}");
}
