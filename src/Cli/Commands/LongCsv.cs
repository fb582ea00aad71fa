namespace Kernels.Cli.Commands;

/// <summary>
/// Writes a long scan part by part, since CSV has no use for the certificates that would fill the memory.
/// A thread formats the part that it has bounded, so that the others need not wait while it writes.
/// </summary>
internal static class LongCsv
{
    // A shorter scan fits in little memory, and then a failure prints no rows at all.
    public const int FewestRows = 16_384;

    /// <summary>Runs a scan that hands over its parts, numbered from 0, and writes them in order.</summary>
    public static Outcome<Scan> Write(
        Action<Action<Stream>> deliver, Func<Action<int, Scan>, Outcome<Scan>> scan, CancellationToken cancellation)
    {
        var waiting = new Dictionary<int, byte[]>();
        var written = 0;
        Outcome<Scan>? outcome = null;

        void WriteInTurn(Stream stream, int number, Scan part)
        {
            if (StandardOutput.HasLostReader(stream))
            {
                throw new LostReaderException();
            }

            var lines = Lines(part, withHeader: number == 0, cancellation);
            lock (waiting)
            {
                for (waiting[number] = lines; waiting.Remove(written, out var next); written++)
                {
                    stream.Write(next);
                }
            }
        }

        try
        {
            deliver(stream =>
            {
                outcome = scan((number, part) => WriteInTurn(stream, number, part));
                if (!outcome.Succeeded)
                {
                    throw new FailedScanException();
                }
            });
        }
        catch (FailedScanException)
        {
            // Only an exception makes the destination discard its draft. The outcome holds the cause.
        }

        return outcome!;
    }

    private static byte[] Lines(Scan part, bool withHeader, CancellationToken cancellation)
    {
        using var text = new MemoryStream();
        part.Write(text, ResultFormat.Csv, cancellation);
        var lines = text.GetBuffer().AsSpan(0, (int)text.Length);
        return lines[(withHeader ? 0 : lines.IndexOf((byte)'\n') + 1)..].ToArray();
    }

    private sealed class FailedScanException : Exception;
}
