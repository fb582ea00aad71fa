using System.Runtime.InteropServices;

namespace Kernels.Cli;

/// <summary>The process's own output. Its stream drops what nobody reads without a word, so long work has to ask.</summary>
internal static class StandardOutput
{
    // From unistd.h and poll.h.
    private const int Descriptor = 1;
    private const short Error = 0x8, HangUp = 0x10;

    public static Stream Stream { get; } = Console.OpenStandardOutput();

    /// <summary>Whether the stream is this output, and the other end of its pipe has been closed.</summary>
    public static bool HasLostReader(Stream stream)
    {
        var watch = new Watch(Descriptor, Asked: 0, Found: 0);
        return stream == Stream && !OperatingSystem.IsWindows() && poll(ref watch, 1, 0) > 0 && (watch.Found & (Error | HangUp)) != 0;
    }

    [DllImport("libc")]
    private static extern int poll(ref Watch watches, nuint count, int milliseconds);

    private readonly record struct Watch(int Descriptor, short Asked, short Found);
}

/// <summary>The reader has all that it wants, as head has after its lines.</summary>
internal sealed class LostReaderException : Exception;
