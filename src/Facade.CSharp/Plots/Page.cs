using System.Text;
using static Spectral.Kernels.CSharp.Interop;

namespace Spectral.Kernels.CSharp;

/// <summary>One HTML file that works offline. Each figure has a button that saves it as SVG.</summary>
public static class Page
{
    /// <summary>The page's text.</summary>
    public static string Html(string title, params IEnumerable<Figure> figures) =>
        Core.Plots.Page.html(title, NotNull(figures).Select(figure => NotNull(figure, nameof(figures)).Inner));

    /// <summary>Writes the page to a file. An old file is replaced only once the new one is whole.</summary>
    /// <exception cref="InputException">The file is one of the figures' data files, or cannot be written.</exception>
    public static void Save(string path, string title, params IEnumerable<Figure> figures)
    {
        Figure[] all = [.. NotNull(figures)];
        var page = Encoding.UTF8.GetBytes(Html(title, all));
        new OutputFile(path, all.SelectMany(figure => figure.Sources)).Write(stream => stream.Write(page));
    }
}
