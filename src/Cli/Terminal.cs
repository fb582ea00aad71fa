using System.Text;

namespace Kernels.Cli;

/// <summary>Where a command speaks: results on the output, messages and progress on the error stream. Both are UTF-8.</summary>
internal sealed record Terminal(Stream Output, TextWriter Error)
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    /// <summary>Whether these are the process's own streams, so that signals and a screen concern the command.</summary>
    public bool OwnsProcess { get; private init; }

    public static Terminal OfProcess()
    {
        if (OperatingSystem.IsWindows())
        {
            Console.OutputEncoding = Utf8;
        }

        var error = TextOn(Console.OpenStandardError());
        error.AutoFlush = true;
        return new(Console.OpenStandardOutput(), error) { OwnsProcess = true };
    }

    public static StreamWriter TextOn(Stream stream) => new(stream, Utf8, bufferSize: 4096, leaveOpen: true) { NewLine = "\n" };

    public void Warn(string message) => Error.WriteLine($"Warning: {message}");

    public int Fail(int exitCode, string message)
    {
        Error.WriteLine(message);
        return exitCode;
    }
}
