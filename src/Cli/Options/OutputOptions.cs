using System.CommandLine;

namespace Kernels.Cli.Options;

/// <summary>The form of a result, and where it goes.</summary>
internal sealed class OutputOptions(Command command, params string[] formats)
{
    public const string TableFormat = "table";

    private readonly TextOption format =
        new(command, "--format", string.Join('|', formats), formats.Length > 1 ? $"Default: {formats[0]}, or what the ending of --output says" : "The only format");

    private readonly TextOption output =
        new(command, "--output", "FILE", "Write here. An old file is replaced only once the new one is whole", "-o");

    public string Format(ParseResult parsed)
    {
        var ending = Path.GetExtension(output.In(parsed)?.Text ?? "").TrimStart('.').ToLowerInvariant();
        return format.In(parsed)?.OneOf(formats) ?? (formats.Contains(ending) ? ending : formats[0]);
    }

    public string? FileName(ParseResult parsed) => output.In(parsed)?.Text;

    /// <summary>Lets a host write the result again later, in any of the formats.</summary>
    public void Offer(Terminal terminal, IReadOnlyList<SourceFile> inputs, Action<Stream, string> write) =>
        terminal.Host?.Keep((stream, name) => write(stream, new OptionText(format.Name, name).OneOf(formats)), inputs);

    /// <summary>Checks the destination now, and gives the function that writes to it later.</summary>
    public Action<Action<Stream>> Destination(ParseResult parsed, IReadOnlyList<SourceFile> inputs, Terminal terminal) => output.In(parsed) switch
    {
        null or { Text: "-" } => write => write(terminal.Output),
        { Text: "" } => throw new InputException("--output needs the name of a file."),
        var path => new OutputFile(path.Text, inputs).Write,
    };
}
