using System.Buffers.Binary;
using static System.Numerics.BitOperations;

namespace Spectral.Kernels.Files;

/// <summary>
/// SHA-256, after FIPS 180-4. The runtime's own loads OpenSSL, and where that is missing it aborts the whole process
/// with "No usable version of libssl was found". Nothing can catch that, so it would end a Python interpreter too.
/// </summary>
internal static class Sha256
{
    private const int Block = 64, Rounds = 64;

    private static readonly int[] Primes =
        [.. Enumerable.Range(2, 310).Where(n => Enumerable.Range(2, 16).All(d => d >= n || n % d != 0))];

    private static readonly uint[] RoundConstants = Array.ConvertAll(Primes, prime => FirstBitsOfFraction(Math.Cbrt(prime)));

    /// <summary>The hash of the rest of the stream, in lower-case hexadecimal.</summary>
    public static string Of(Stream stream)
    {
        var state = Array.ConvertAll(Primes[..8], prime => FirstBitsOfFraction(Math.Sqrt(prime)));
        var buffer = new byte[256 * Block];
        long length = 0;
        int count;
        while ((count = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false)) == buffer.Length)
        {
            Absorb(state, buffer);
            length += count;
        }

        // The message ends with a one bit, zeros, and its length in bits, which together fill the last block.
        var last = new byte[(count + 1 + sizeof(long) + Block - 1) / Block * Block];
        buffer.AsSpan(0, count).CopyTo(last);
        last[count] = 0x80;
        BinaryPrimitives.WriteInt64BigEndian(last.AsSpan(^sizeof(long)), 8 * (length + count));
        Absorb(state, last);
        return string.Concat(state.Select(word => $"{word:x8}"));
    }

    private static uint FirstBitsOfFraction(double root) => (uint)Math.ScaleB(root - Math.Floor(root), 32);

    private static void Absorb(uint[] state, ReadOnlySpan<byte> blocks)
    {
        Span<uint> w = stackalloc uint[Rounds];
        var constants = RoundConstants;
        for (; !blocks.IsEmpty; blocks = blocks[Block..])
        {
            for (var t = 0; t < 16; t++)
            {
                w[t] = BinaryPrimitives.ReadUInt32BigEndian(blocks[(4 * t)..]);
            }

            for (var t = 16; t < Rounds; t++)
            {
                var (near, far) = (w[t - 2], w[t - 15]);
                w[t] = (RotateRight(near, 17) ^ RotateRight(near, 19) ^ (near >> 10)) + w[t - 7]
                    + (RotateRight(far, 7) ^ RotateRight(far, 18) ^ (far >> 3)) + w[t - 16];
            }

            var (a, b, c, d, e, f, g, h) = (state[0], state[1], state[2], state[3], state[4], state[5], state[6], state[7]);
            for (var t = 0; t < Rounds; t++)
            {
                var first = h + constants[t] + w[t] + (RotateRight(e, 6) ^ RotateRight(e, 11) ^ RotateRight(e, 25)) + ((e & f) ^ (~e & g));
                var second = (RotateRight(a, 2) ^ RotateRight(a, 13) ^ RotateRight(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
                (h, g, f, e, d, c, b, a) = (g, f, e, d + first, c, b, a, first + second);
            }

            ReadOnlySpan<uint> mixed = [a, b, c, d, e, f, g, h];
            for (var i = 0; i < state.Length; i++)
            {
                state[i] += mixed[i];
            }
        }
    }
}
