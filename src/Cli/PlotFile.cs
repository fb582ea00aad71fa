using System.Text;
using Kernels.Cli.Tables;

namespace Kernels.Cli;

/// <summary>Chooses the figures for a result, and writes their page. The plotting library loads only when one of these is called.</summary>
internal sealed class PlotFile(OutputFile file, string title)
{
    public void Draw(Scan scan, bool areTrials) =>
        Draw(areTrials && Plot.Trials(scan) is { Count: > 0 } trials ? trials : Plot.Overview(scan));

    public void Draw(Scan scan, KnownSpectrum truth) =>
        Draw(Plot.Overview(scan).Select(figure => figure.WithTruth(truth.Spectrum).WithNote($"Data: {truth.Description}.")));

    public void Draw(Comparison comparison) => Draw(comparison.Scans[0].Route.InputWidth is null
        ? [Plot.Bands(comparison.Scans.Select(found => (found.Route.Name, found.Scan)))]
        : [Plot.BestWidths(comparison), Plot.OverWidths(comparison, comparison.Best.Count / 2)]);

    public void Draw(IEnumerable<Figure> figures)
    {
        var page = Encoding.UTF8.GetBytes(Page.Html(title, figures));
        file.Write(stream => stream.Write(page));
    }
}
