namespace Kernels.Cli.Requests;

/// <summary>The form of a result, and where it goes. A destination is checked before the work, and written after it.</summary>
internal sealed class Output
{
    public const string Table = "table", Latex = "latex";

    private readonly Request request;
    private readonly Option formats;
    private readonly Terminal terminal;
    private readonly string? path;

    public Output(Request request, Option formats, Terminal terminal)
    {
        (this.request, this.formats, this.terminal, path) = (request, formats, terminal, request[Option.Output]?.Text);
        var named = Ending(path) is "tex" ? Latex : Ending(path);
        Format = request[formats]?.Choice() ?? (formats.Choices.Contains(named) ? named : formats.Choices[0]);
    }

    public string Format { get; }

    /// <summary>Whether the caller takes the result from the host alone, so that nothing need be written.</summary>
    public bool IsKeptOnly => terminal.Host is { TakesArrays: true } && request.Any(formats, Option.Output) is null;

    public Action<Action<Stream>> Destination(IReadOnlyList<SourceFile> inputs) => path switch
    {
        null or "-" => write => write(terminal.Output),
        "" => throw new InputException($"{Option.Output} needs the name of a file."),
        _ => new OutputFile(path, inputs).Write,
    };

    /// <summary>Gives the function that delivers the answer, and leaves it with a host for the other formats.</summary>
    public Action<Answer> Delivery(IReadOnlyList<SourceFile> inputs)
    {
        var deliver = Destination(inputs);
        return answer =>
        {
            terminal.Host?.Keep(answer with { Write = (stream, name) => answer.Write(stream, formats.Is(name).Choice()) }, inputs);
            if (answer.Table is null || !IsKeptOnly)
            {
                deliver(stream => answer.Write(stream, Format));
            }
        };
    }

    /// <summary>Null where no plot is wanted.</summary>
    public PlotFile? Plot(IReadOnlyList<SourceFile> inputs, string? title = null)
    {
        if (request[Option.Plot]?.Text is not { } page)
        {
            return IsPage(path) ? throw new InputException($"{Option.Output} writes the numbers. For a page of figures, use {Option.Plot}.") : null;
        }

        if (!IsPage(page))
        {
            throw new InputException($"{Option.Plot} needs the name of a file that ends in .html. The page has buttons that save its figures as SVG.");
        }

        if (path is { Length: > 0 } && Path.GetFullPath(path) == Path.GetFullPath(page))
        {
            throw new InputException($"{Option.Plot} and {Option.Output} name the same file. Give each its own.");
        }

        return new(new OutputFile(page, inputs), title ?? $"Bounds from {inputs[0].Name}");
    }

    private static string Ending(string? name) => Path.GetExtension(name ?? "").TrimStart('.').ToLowerInvariant();

    private static bool IsPage(string? name) => Ending(name) is "html" or "htm";
}
