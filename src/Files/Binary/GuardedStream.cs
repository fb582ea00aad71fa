using System.Runtime.CompilerServices;
using PureHDF;

namespace Spectral.Kernels.Files;

/// <summary>
/// Bytes for PureHDF, which follows addresses in a file without checking them. Damage can send it past the end, or
/// round a loop; here it then meets an exception, and does not hang or overflow the stack.
/// </summary>
internal sealed class GuardedStream(Hdf5Structure structure) : Stream, IDatasetStream
{
    /// <summary>A whole file is read a few times over at most.</summary>
    private long budget = 16L * structure.Bytes.Length + (1 << 20);
    private int lastLength;
    private int runStart;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => structure.Bytes.Length;

    public override long Position { get; set; }

    public override int Read(Span<byte> buffer)
    {
        var start = Position;
        ReadDataset(buffer);
        runStart = lastLength == 0 && buffer.Length != 1 ? -1 : runStart;
        if (buffer.Length is 4 or 8)
        {
            structure.Check((int)start, lastLength, runStart);
        }
        else if (start == runStart)
        {
            structure.CheckObjectHeader(runStart);
        }

        lastLength = buffer.Length;
        return buffer.Length;
    }

    /// <summary>PureHDF reads the numbers themselves through this, and all structure through Read.</summary>
    public void ReadDataset(Span<byte> buffer)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        budget -= Math.Max(1, buffer.Length);
        if (budget < 0 || Position < 0 || Position > Length - buffer.Length)
        {
            throw new EndOfStreamException();
        }

        structure.Bytes.AsSpan((int)Position, buffer.Length).CopyTo(buffer);
        Position += buffer.Length;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin)
    {
        Position =
            offset
            + origin switch
            {
                SeekOrigin.Begin => 0,
                SeekOrigin.Current => Position,
                _ => Length,
            };
        (runStart, lastLength) = ((int)Position, 0);
        return Position;
    }

    public override void Flush() { }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
