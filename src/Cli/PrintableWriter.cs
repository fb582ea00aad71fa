using System.Buffers;
using System.Text;

namespace Kernels.Cli;

/// <summary>
/// Passes text on with a mark in place of each character that could steer a terminal. Names come from other people's
/// files, and all text that the command prints goes through here. So this is also where options are spelt.
/// </summary>
internal sealed class PrintableWriter : TextWriter
{
    private const char Mark = '\uFFFD';

    // Unicode's overrides, embeddings and isolates, which reorder the text after them.
    private const string DirectionControls = "\u202A\u202B\u202C\u202D\u202E\u2066\u2067\u2068\u2069";

    private static readonly SearchValues<char> Steering = SearchValues.Create(
        [.. Enumerable.Range(0, byte.MaxValue).Select(code => (char)code).Where(letter => char.IsControl(letter) && letter != '\n'), .. DirectionControls]);

    private readonly TextWriter inner;
    private readonly Spelling spelling;

    public PrintableWriter(TextWriter inner, Spelling spelling) => (this.inner, this.spelling, NewLine) = (inner, spelling, "\n");

    public override Encoding Encoding => inner.Encoding;

    /// <summary>A name that has to stay on its line, so that it cannot pass for a line of the command's own.</summary>
    public static string OneLine(string name) => name.Replace('\n', Mark);

    public override void Write(char value) => inner.Write(Steering.Contains(value) ? Mark : value);

    public override void Write(string? value)
    {
        var text = spelling.Spell(value ?? "");
        inner.Write(text.AsSpan().ContainsAny(Steering)
            ? string.Concat(text.Replace("\r\n", "\n", StringComparison.Ordinal).Select(letter => Steering.Contains(letter) ? Mark : letter))
            : text);
    }

    public override void Flush() => inner.Flush();

    protected override void Dispose(bool disposing)
    {
        if (disposing)
        {
            inner.Dispose();
        }

        base.Dispose(disposing);
    }
}
