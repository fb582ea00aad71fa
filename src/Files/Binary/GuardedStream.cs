using System.Runtime.CompilerServices;

namespace Spectral.Kernels.Files;

/// <summary>
/// Bytes for a parser that follows addresses in a file without checking them. Damage can send it past the end, or
/// round a loop; here it then meets an exception, and does not hang or overflow the stack.
/// </summary>
internal sealed class GuardedStream(byte[] bytes) : Stream
{
    /// <summary>A whole file is read a few times over at most.</summary>
    private long budget = 16L * bytes.Length + (1 << 20);

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => bytes.Length;

    public override long Position { get; set; }

    public override int Read(Span<byte> buffer)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        budget -= Math.Max(1, buffer.Length);
        if (budget < 0 || Position < 0 || Position > Length - buffer.Length)
        {
            throw new EndOfStreamException();
        }

        bytes.AsSpan((int)Position, buffer.Length).CopyTo(buffer);
        Position += buffer.Length;
        return buffer.Length;
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = offset + origin switch { SeekOrigin.Begin => 0, SeekOrigin.Current => Position, _ => Length };

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
