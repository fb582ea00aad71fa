namespace Spectral.Kernels.Files;

/// <summary>The last step for every format: hands the options to the core's reduction, and names the file in its faults.</summary>
/// <param name="name">The file, for messages.</param>
/// <param name="model">What is stated of the spectrum.</param>
/// <param name="labels">A name for each input, or for each time of a matrix.</param>
/// <param name="options">The user's choices.</param>
internal sealed class Regions(string name, Model model, string[] labels, ReadOptions options)
{
    public const double DefaultConfidence = 0.95;

    private const double FarFromUnderflow = 1e-290;

    private readonly double scale = options.Scale ?? 1;

    /// <summary>The times or frequencies at which the model gives the inputs; null for a band.</summary>
    public double[]? Points { get; init; }

    /// <summary>The inputs that a band brings.</summary>
    public Kernel[] Kernels { get; init; } = [];

    private RowModel Rows => field ??= Points is null ? RowModelModule.ofKernels(model, Kernels, labels) : RowModelModule.atPoints(model, Points, labels);

    public Reading Box(double[] lower, double[] upper)
    {
        var low = Array.ConvertAll(scale > 0 ? lower : upper, limit => ScaledOutward(limit, Math.BitDecrement));
        var high = Array.ConvertAll(scale > 0 ? upper : lower, limit => ScaledOutward(limit, Math.BitIncrement));
        var middles = new double[low.Length];
        for (var i = 0; i < low.Length; i++)
        {
            middles[i] = low[i] / 2 + high[i] / 2;
        }

        var outcome = Reduction.band(Rows, low, high);
        return outcome.IsOk ? new(outcome.ResultValue, Rows.Labels) { Values = middles } : throw Refusal(outcome.ErrorValue, null);
    }

    /// <summary>Explains the faults that only its reader can; null for the others.</summary>
    public delegate InputException? Explanation(Fault fault);

    /// <summary>What to say after halves that differ. Only a correlator has any.</summary>
    public Func<string>? OnUnequalHalves { get; init; }

    public bool IsMatrix => model.Operators > 1;

    /// <summary>Joint or single intervals, as the options say.</summary>
    public Reading Reduce(Measured measured, Fold[] folds, Explanation explain) =>
        (options.Interval == IntervalKind.Single ? HeldOut(measured, folds, explain) : Ellipsoid(measured, folds, explain)) with
        {
            Set = new(Measure.DefaultSet, "", Rows, Treatment(folds), measured),
        };

    private Reading HeldOut(Measured measured, Fold[] folds, Explanation explain)
    {
        var outcome = Reduction.single(Confidence, Rows, Treatment(folds), measured);
        var (data, split) = outcome.IsOk ? outcome.ResultValue : throw Explained(outcome.ErrorValue, explain) ?? Refusal(outcome.ErrorValue, measured);
        return new(data, Rows.Labels) { Values = split.Design.Lower, HeldBin = split.HeldBin, Seed = split.Seed?.Value };
    }

    private Reading Ellipsoid(Measured measured, Fold[] folds, Explanation explain)
    {
        var outcome = Reduction.joint(Rows, Treatment(folds), measured);
        var (data, estimate) = outcome.IsOk ? outcome.ResultValue : throw Explained(outcome.ErrorValue, explain) ?? Refusal(outcome.ErrorValue, measured);
        var level = $"{(100 * Confidence).Text()}% confidence";
        return new(data, Rows.Labels)
        {
            Values = estimate.Values,
            Chi2 = estimate.Chi2,
            Chi2Origin =
                options.Chi2 is not null ? "as given"
                : estimate.Configurations is { } count ? $"{level}, Hotelling with {count.Value} samples"
                : $"{level}, χ² quantile for {Wording.Count(folds.Length, "value")}",
        };
    }

    private double Confidence => options.Confidence ?? DefaultConfidence;

    private Treatment Treatment(Fold[] folds) =>
        new(
            folds,
            options.Bin ?? 1,
            scale,
            options.SvdCut ?? 0,
            options.Chi2 is { } given ? Radius.NewChi2(given) : Radius.NewConfidence(Confidence)
        );

    /// <summary>The core's words for a fault, and the way out: the one given, or else one that suits every format.</summary>
    public InputException Refusal(Fault fault, Measured? measured, string? remedy = null) =>
        new($"{name}: {Reduction.describe(Rows, options.Bin ?? 1, measured, fault)}{remedy ?? Remedy(fault)}");

    private string Remedy(Fault fault) => fault switch
    {
        Fault.UnequalHalves => $"\n{OnUnequalHalves!()}",
        Fault.Asymmetric => $" Check the layout and the operators' signs, or leave one out with {Option.Operators}.",
        Fault.TooManyRows => $" Keep fewer with {Option.Times}, {Option.Every} or {Option.Operators}.",
        Fault.OutOfRange => $" Write the data in units nearer to 1, or check {Option.Scale}.",
        Fault.NoInputs => $" Check {Option.Times} and {Option.InverseSpacing}.",
        _ when IsTiedByModel(fault) => $" The options for that are {Option.Times.Is($"{Points![0].Text()}:{Points[^2].Text()}")} and {Option.Assume}.",
        _ => "",
    };

    /// <summary>No reader knows better than the model why its last row follows from the others.</summary>
    private InputException? Explained(Fault fault, Explanation explain) => IsTiedByModel(fault) ? null : explain(fault);

    private bool IsTiedByModel(Fault fault) => fault is Fault.Dependent { index: var i } && i + 1 == Rows.Labels.Length && Rows.Dependence is not null;

    // Away from underflow, a fused multiply-add gives the product's rounding error exactly.
    private double ScaledOutward(double limit, Func<double, double> outward)
    {
        var product = limit * scale;
        var isExact = Math.Abs(scale) == 1 || limit == 0 || double.IsInfinity(limit)
            || (Math.Abs(product) > FarFromUnderflow && Math.FusedMultiplyAdd(limit, scale, -product) == 0);
        return isExact ? product : outward(product);
    }
}
