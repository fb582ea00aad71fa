using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace Kernels.Cli.Commands;

/// <summary>
/// Writes a long scan part by part, since CSV has no use for the certificates that would fill the memory.
/// A thread bounds and formats a whole part, so that the others need not wait while it writes.
/// </summary>
internal static class LongCsv
{
    // A scan of at least ShortestPart rows starts cold at every RunLength rows. Parts that are cut there have its digits.
    private const int RunLength = 128, ShortestPart = 16 * RunLength;
    private const int FewestParts = 8;

    public static bool HasParts(int rows) => rows >= FewestParts * ShortestPart;

    /// <summary>
    /// Bounds each range of rows on the given number of threads, and writes them in order.
    /// Gives the outcome of the last part, or of the first that failed.
    /// </summary>
    public static Outcome<Scan> Write(
        Action<Action<Stream>> deliver, int rows, int threads, LongJob job, Func<Range, int, Outcome<Scan>> bound)
    {
        var parts = Parts(rows);
        var outcomes = new Outcome<Scan>?[parts.Length];
        var waiting = new byte[]?[parts.Length];
        var written = 0;

        void WriteInTurn(Stream stream, int index, byte[] lines)
        {
            lock (waiting)
            {
                for (waiting[index] = lines; written < parts.Length && waiting[written] is { } next; waiting[written++] = null)
                {
                    stream.Write(next);
                    job.Report(parts[written].End.Value);
                }
            }
        }

        void WriteAll(Stream stream)
        {
            InOrder(parts.Length, threads, index =>
            {
                var outcome = bound(parts[index], Math.Max(1, threads / parts.Length));
                outcomes[index] = outcome.Succeeded && index < parts.Length - 1 ? null : outcome;
                if (outcome.Succeeded)
                {
                    WriteInTurn(stream, index, Lines(outcome.Value, withHeader: index == 0, job.Cancellation));
                }

                return outcome.Succeeded;
            });
            if (written < parts.Length)
            {
                throw new FailedPartException();
            }
        }

        try
        {
            deliver(WriteAll);
        }
        catch (FailedPartException)
        {
            // Only an exception makes the destination discard its draft. The outcome holds the cause.
        }

        return outcomes.OfType<Outcome<Scan>>().First();
    }

    /// <summary>The parts are nearly equal, so that the threads end together.</summary>
    private static Range[] Parts(int rows)
    {
        var (count, runs) = (rows / ShortestPart, rows / RunLength);
        int Start(int part) => part == count ? rows : part * runs / count * RunLength;
        return [.. Enumerable.Range(0, count).Select(part => Start(part)..Start(part + 1))];
    }

    /// <summary>Hands out the indices one at a time. Once some work gives false, only the earlier ones are sure to be done.</summary>
    private static void InOrder(int count, int threads, Func<int, bool> work)
    {
        try
        {
            var indices = Partitioner.Create(Enumerable.Range(0, count), EnumerablePartitionerOptions.NoBuffering);
            Parallel.ForEach(indices, new() { MaxDegreeOfParallelism = threads }, (index, loop) =>
            {
                if (!work(index))
                {
                    loop.Break();
                }
            });
        }
        catch (AggregateException error)
        {
            ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
        }
    }

    private static byte[] Lines(Scan part, bool withHeader, CancellationToken cancellation)
    {
        using var text = new MemoryStream();
        part.Write(text, ResultFormat.Csv, cancellation);
        var lines = text.GetBuffer().AsSpan(0, (int)text.Length);
        return lines[(withHeader ? 0 : lines.IndexOf((byte)'\n') + 1)..].ToArray();
    }

    private sealed class FailedPartException : Exception;
}
