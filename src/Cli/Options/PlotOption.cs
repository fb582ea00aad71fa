using System.CommandLine;

namespace Kernels.Cli.Options;

/// <summary>Whether a page of figures is wanted, and where it goes.</summary>
internal sealed class PlotOption(Command command, OutputOptions output)
{
    private readonly TextOption plot = new(command, "--plot", "FILE.html", "Also draw the result, in one page that works offline");

    /// <summary>Checks the destination now. Null where no plot is wanted.</summary>
    public PlotFile? Destination(ParseResult parsed, IReadOnlyList<SourceFile> inputs, string? title = null)
    {
        if (plot.In(parsed)?.Text is not { } path)
        {
            return IsPage(output.FileName(parsed)) ? throw new InputException("--output writes the numbers. For a page of figures, use --plot.") : null;
        }

        if (!IsPage(path))
        {
            throw new InputException("--plot needs the name of a file that ends in .html. The page has buttons that save its figures as SVG.");
        }

        if (output.FileName(parsed) is { Length: > 0 } other && Path.GetFullPath(other) == Path.GetFullPath(path))
        {
            throw new InputException("--plot and --output name the same file. Give each its own.");
        }

        return new(new OutputFile(path, inputs), title ?? $"Bounds from {inputs[0].Name}");
    }

    private static bool IsPage(string? path) => Path.GetExtension(path)?.ToLowerInvariant() is ".html" or ".htm";
}
