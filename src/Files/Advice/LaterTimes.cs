namespace Spectral.Kernels.Files;

/// <summary>Holds the stored times after those used against the model. Of a matrix it takes one diagonal element.</summary>
internal sealed class LaterTimes(TimeChoice times, Measured measured, int diagonal, ReadOptions options)
{
    /// <summary>Sound Gaussian data pass the test with this probability.</summary>
    private const double Lenient = 0.9999;

    /// <summary>The test takes this many of the times used, and as many later ones. That keeps it quick.</summary>
    private const int MostTimes = 8;

    /// <summary>It takes fewer where there are not this many samples for each, since Hotelling's limit would be huge.</summary>
    private const int SamplesPerTime = 2;

    private readonly int bin = options.Bin ?? 1;

    /// <summary>The assumptions on a matrix name its elements, and so are left out.</summary>
    private Model Scalar => times.Model.Operators > 1 ? StatedModel.OfTimes(options with { Assume = null }) : times.Model;

    private int? SampleCount => measured is Measured.Samples { set: var set } ? set.Count(bin) : null;

    /// <summary>Whether no spectrum fits once the times up to this end are included.</summary>
    public bool ContradictModel(double end)
    {
        var most = Math.Clamp(SampleCount / (2 * SamplesPerTime) ?? MostTimes, 1, MostTimes);
        double[] later = [.. Folding.defaultTimes(times.Model, times.Stored).Where(time => time > times.Used[^1] && time <= end && IsOnStep(time))];
        double[] chosen = [.. Spread(times.Used, most), .. Spread(WithErrors(Spread(later, Caps.Values)), most)];
        if (chosen[^1] <= times.Used[^1] || SampleCount <= chosen.Length)
        {
            return false;
        }

        var folds = Folds(chosen);
        var rows = RowModelModule.atPoints(Scalar, chosen, Array.ConvertAll(chosen, time => time.Text()));
        var outcome = Reduction.joint(rows, new(folds, bin, options.Scale ?? 1, options.SvdCut ?? 0, Radius.NewChi2(Allowed(folds))), measured);
        return outcome.IsOk ? Solve.fit(outcome.ResultValue.Item1) is { IsError: true, ErrorValue.IsNoFit: true } : outcome.ErrorValue.IsUnequalHalves;
    }

    /// <summary>At most this many of the times, evenly from the first to the last. One alone is the last.</summary>
    private static double[] Spread(double[] all, int most) =>
        all.Length <= most ? all : [.. Enumerable.Range(0, most).Select(k => all[most == 1 ? ^1 : k * (all.Length - 1) / (most - 1)])];

    /// <summary>The times between the steps are another test's.</summary>
    private bool IsOnStep(double time) =>
        options.Times?.Step is not { } step || Folding.sameTime(time, times.Used[0] + Math.Round((time - times.Used[0]) / step) * step);

    private Fold[] Folds(double[] chosen)
    {
        var size = times.Model.Operators;
        int Column(int time) => (time * size + diagonal) * size + diagonal;
        var pairs = Folding.pairs(times.IsFolded ? Folding.period(times.Model) : double.PositiveInfinity, times.Stored, chosen);
        return Array.ConvertAll(pairs, pair => new Fold(Column(pair.Column), Column(pair.Mirror)));
    }

    private double[] WithErrors(double[] candidates) =>
        [.. candidates.Zip(Diagnostics.folded(measured, bin, Folds(candidates))).Where(pair => double.IsNormal(pair.Second.Sigma)).Select(pair => pair.First)];

    /// <summary>The limit on χ², raised by as much as autocorrelation may have shrunk the covariance.</summary>
    private double Allowed(Fold[] folds)
    {
        var quantile = SampleCount is { } count ? Confidence.hotelling(Lenient, folds.Length, count) : Confidence.chi2(Lenient, folds.Length);
        return Math.Max(quantile, options.Chi2 ?? 0) * 2 * Diagnostics.folded(measured, bin, folds).Max(point => point.Tau);
    }
}
