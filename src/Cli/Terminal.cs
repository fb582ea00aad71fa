using System.Runtime.InteropServices;
using System.Text;

namespace Kernels.Cli;

/// <summary>Where a command speaks: results on the output, messages and progress on the error stream. Both are UTF-8.</summary>
internal sealed record Terminal(Stream Output, TextWriter Error, IHost? Host = null)
{
    // SIGXFSZ and SIG_IGN of signal.h.
    private const int FileTooLarge = 25, Ignore = 1;

    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    public TextWriter Error { get; } = new PrintableWriter(Error, Host?.Spelling ?? Spelling.Flags);

    public Spelling Spelling { get; } = Host?.Spelling ?? Spelling.Flags;

    /// <summary>Whether these are the process's own streams, so that signals and a screen concern the command.</summary>
    public bool OwnsProcess { get; private init; }

    public static Terminal OfProcess()
    {
        if (OperatingSystem.IsWindows())
        {
            Console.OutputEncoding = Utf8;
        }
        else
        {
            // A write past the limit on a file's size then fails with a message, and does not end the process.
            signal(FileTooLarge, Ignore);
        }

        var error = new StreamWriter(Console.OpenStandardError(), Utf8) { AutoFlush = true };
        return new(StandardOutput.Stream, error) { OwnsProcess = true };
    }

    public static TextWriter TextOn(Stream stream, Spelling? spelling = null) =>
        new PrintableWriter(new StreamWriter(stream, Utf8, leaveOpen: true), spelling ?? Spelling.Flags);

    public void Warn(IEnumerable<string> messages) => messages.ToList().ForEach(Warn);

    public void Warn(string message)
    {
        if (Host is null)
        {
            Error.WriteLine($"Warning: {message}");
        }
        else
        {
            Host.Warn(message);
        }
    }

    public int Fail(int exitCode, string message)
    {
        try
        {
            Error.WriteLine(message);
        }
        catch (Exception error) when (error is IOException or ArgumentOutOfRangeException)
        {
            // The terminal is gone, or the log is full. The exit code still tells.
        }

        return exitCode;
    }

    [DllImport("libc")]
    private static extern nint signal(int number, nint handler);
}
