using System.Runtime.InteropServices;
using System.Text;

namespace Kernels.Native;

/// <summary>The kernels_part of kernels.h.</summary>
internal enum Part
{
    Output,
    Messages,
    Warnings,
}

/// <summary>A run of the command for a calling program: what it is given, what it says, and what it leaves for later jobs.</summary>
internal sealed class Job(Job? earlier) : IHost
{
    private readonly Dictionary<string, byte[]> files = earlier is null ? [] : new(earlier.files);
    private readonly CancellationTokenSource cancellation = new();
    private readonly MemoryStream output = new();
    private readonly StringWriter messages = new(), warnings = new();
    private readonly Dictionary<Part, byte[]> lentTexts = [];
    private (IReadOnlyList<string> Request, SpectralData Data)? known = earlier?.known;
    private (Action<Stream, string> Write, IReadOnlyList<SourceFile> Inputs)? result = earlier?.result;

    public CancellationToken Cancellation => cancellation.Token;

    private Terminal Terminal => new(output, messages) { Host = this };

    /// <summary>Does the work on clean streams, and turns whatever stops it into a message and a status.</summary>
    public int Attempt(Func<Job, int> work)
    {
        output.SetLength(0);
        messages.GetStringBuilder().Clear();
        warnings.GetStringBuilder().Clear();
        lentTexts.Clear();
        return Program.Guard(Terminal, () => work(this));
    }

    public int Supply(string name, byte[] bytes)
    {
        // The data may have come from other bytes of this name.
        if (known?.Request.Any(word => word.EndsWith($" {name}", StringComparison.Ordinal)) == true)
        {
            known = null;
        }

        files[name] = bytes;
        return ExitCode.Done;
    }

    public int Run(string[] words)
    {
        result = null;
        var terminal = Terminal;
        var root = Program.Commands(terminal);
        root.Add(new ReadCommand(terminal));
        root.Add(new OptionsCommand(root, terminal));
        return SuppliedFiles.During(files, () => Program.Dispatch(root, words, terminal));
    }

    public int Write(string format, string? path)
    {
        var (write, inputs) = result ?? throw new InputException("There is no result to write. Run bound, check, compare or demo first.");
        if (path is null)
        {
            write(output, format);
        }
        else
        {
            new OutputFile(path, inputs).Write(stream => write(stream, format));
        }

        return ExitCode.Done;
    }

    /// <summary>The address of a text that ends in a zero byte. It stays in place for as long as the job holds it.</summary>
    public nint Text(Part part)
    {
        if (!lentTexts.TryGetValue(part, out var pinned))
        {
            ReadOnlySpan<byte> text = part switch
            {
                Part.Output => output.GetBuffer().AsSpan(0, (int)output.Length),
                Part.Messages => Encoding.UTF8.GetBytes(messages.ToString()),
                Part.Warnings => Encoding.UTF8.GetBytes(warnings.ToString()),
                _ => throw new ArgumentOutOfRangeException(nameof(part)),
            };
            lentTexts[part] = pinned = GC.AllocateArray<byte>(text.Length + 1, pinned: true);
            text.CopyTo(pinned);
        }

        return Marshal.UnsafeAddrOfPinnedArrayElement(pinned, 0);
    }

    public void Cancel() => cancellation.Cancel();

    public void Warn(string message) => new PrintableWriter(warnings).WriteLine(message.Replace('\n', ' '));

    public SpectralData Data(IReadOnlyList<string> request, Func<SpectralData> read)
    {
        if (known?.Request.SequenceEqual(request) != true)
        {
            known = (request, read());
        }

        return known.Value.Data;
    }

    public void Keep(Action<Stream, string> write, IReadOnlyList<SourceFile> inputs) => result = (write, inputs);
}
