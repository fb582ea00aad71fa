namespace Kernels.Cli.Commands;

/// <summary>Writes a long scan part by part. CSV has no use for the certificates, which would fill the memory.</summary>
internal static class LongCsv
{
    // A multiple of the rows that share a warm start, so that the parts start cold just where the whole scan would.
    private const int PartLength = 8192;

    public static bool HasParts(double[] centers) => centers.Length >= 2 * PartLength;

    /// <summary>Bounds and writes each part in turn, and gives the outcome of the last, or of the one that failed.</summary>
    public static Outcome<Scan> Write(
        Action<Action<Stream>> deliver, double[] centers, LongJob job, Func<double[], Outcome<Scan>> bound)
    {
        Outcome<Scan>? outcome = null;
        try
        {
            deliver(stream =>
            {
                using var text = new MemoryStream();
                for (int start = 0, end; start < centers.Length; start = end)
                {
                    // The last part takes the remainder, since a short scan is cut into shorter runs.
                    end = centers.Length - start < 2 * PartLength ? centers.Length : start + PartLength;
                    job.DoneEarlier = start;
                    outcome = bound(centers[start..end]);
                    var part = outcome.Succeeded ? outcome.Value : throw new FailedPartException();

                    text.SetLength(0);
                    part.Write(text, ResultFormat.Csv, job.Cancellation);
                    var lines = text.GetBuffer().AsSpan(0, (int)text.Length);
                    var afterHeader = lines.IndexOf((byte)'\n') + 1;
                    stream.Write(start == 0 ? lines : lines[afterHeader..]);
                }
            });
        }
        catch (FailedPartException)
        {
            // Only an exception makes the destination discard its draft. The outcome holds the cause.
        }

        return outcome!;
    }

    private sealed class FailedPartException : Exception;
}
