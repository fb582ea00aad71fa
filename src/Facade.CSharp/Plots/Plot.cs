using Microsoft.FSharp.Core;
using static Spectral.Kernels.CSharp.Interop;
using Drawn = Spectral.Kernels.Plots.Plot;

namespace Spectral.Kernels.CSharp;

/// <summary>Figures of bounds and maps, for a <see cref="Page"/>. A bad argument throws an <see cref="ArgumentException"/>.</summary>
/// <example>
/// <code>
/// Page.Save("bounds.html", "My bounds", Plot.Band(scan).WithTruth(spectrum), Plot.Proof(scan, row: 0));
/// </code>
/// </example>
public static class Plot
{
    /// <summary>The bounds against x.</summary>
    public static Figure Band(Scan scan) => Figure.Of(Drawn.band(NotNull(scan).Inner), scan);

    /// <summary>Several bands in one frame. Scans of the same name join into one band.</summary>
    public static Figure Bands(params IEnumerable<(string Name, Scan Scan)> scans) => Overlay(scans, Drawn.bands);

    /// <summary>As <see cref="Bands"/>, with the truth, and a second panel of the bounds less the truth.</summary>
    public static Figure AroundTruth(Spectrum truth, params IEnumerable<(string Name, Scan Scan)> scans) =>
        Overlay(scans, named => Drawn.aroundTruth(NotNull(truth).Inner, named));

    /// <summary>
    /// Why the bound in this row holds: the target between its two kernels, their margins, and the witness spectra.
    /// For a linear method, also its own kernel and the mismatch.
    /// </summary>
    public static Figure Proof(Scan scan, int row) => Figure.Of(Drawn.proof(row, NotNull(scan).Inner), scan);

    /// <summary>The continuum limit in this row at a² = 0, and each ensemble's own interval at its a².</summary>
    public static Figure Continuum(Scan scan, int row) => Figure.Of(Drawn.continuum(row, NotNull(scan).Inner), scan);

    /// <summary>A linear method's weights in this row, and their terms in each end: the RK integrands on the data's own inputs.</summary>
    public static Figure Weights(Scan scan, int row) => Figure.Of(Drawn.weights(row, NotNull(scan).Inner), scan);

    /// <summary>
    /// A scan with <see cref="ScanOptions.EveryTrial"/>, a figure for each x: the bound and its error budget against the
    /// regulator, or else the bound against the input width. There are none where the method had nothing to choose.
    /// </summary>
    public static IReadOnlyList<Figure> Trials(Scan trials) =>
        [.. Drawn.trials(NotNull(trials).Inner).Select(figure => Figure.Of(figure, trials))];

    /// <summary>Each method's bound in this row against the input width, from a comparison of <see cref="Route.OverWidths"/>.</summary>
    public static Figure OverWidths(Comparison comparison, int row) =>
        Figure.Of(Drawn.overWidths(row, NotNull(comparison).Inner), comparison.Scans.Select(found => found.Scan));

    /// <summary>Each method's narrowest band, and the input width that gives it at each x, from the same kind of comparison.</summary>
    public static Figure BestWidths(Comparison comparison) =>
        Figure.Of(Drawn.bestWidths(NotNull(comparison).Inner), comparison.Scans.Select(found => found.Scan));

    /// <summary>Each map's transition kernel to the target at x, drawn at these values of α.</summary>
    public static Figure Transitions(IEnumerable<Transform> transforms, double x, IEnumerable<double> alphas) =>
        Figure.Of(Drawn.transitions(x, alphas, NotNull(transforms).Select(map => NotNull(map, nameof(transforms)).Inner).ToList()));

    /// <summary>The transition kernel, the limits and the two integrands of <see cref="Transform.Split"/>, drawn at these values of α.</summary>
    public static Figure Splitting(
        Transform transform, Func<double, double> lower, Func<double, double> upper, double x, IEnumerable<double> alphas) =>
        Figure.Of(Drawn.splitting(FuncConvert.FromFunc(NotNull(lower)), FuncConvert.FromFunc(NotNull(upper)), x, NotNull(alphas), NotNull(transform).Inner));

    /// <summary>The band, and the proof of its middle row. For a linear method also that row's weights, and its trials, which are computed here.</summary>
    public static IReadOnlyList<Figure> Overview(Scan scan) =>
        [.. Drawn.overview(NotNull(scan).Inner).Select(figure => Figure.Of(figure, scan))];

    private static Figure Overlay(
        IEnumerable<(string Name, Scan Scan)> scans, Func<IEnumerable<Tuple<string, Core.Scan>>, Core.Plots.Figure> draw)
    {
        (string Name, Scan Scan)[] named = [.. NotNull(scans)];
        var figure = draw(named.Select(one => Tuple.Create(one.Name, NotNull(one.Scan, nameof(scans)).Inner)));
        return Figure.Of(figure, named.Select(one => one.Scan));
    }
}
