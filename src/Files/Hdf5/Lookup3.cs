using System.Buffers.Binary;
using System.Numerics;

namespace Spectral.Kernels.Files.Hdf5;

/// <summary>Bob Jenkins's lookup3 hash with seed 0, which HDF5 uses as the checksum of its metadata.</summary>
internal static class Lookup3
{
    public static uint Hash(ReadOnlySpan<byte> bytes)
    {
        Span<uint> state = stackalloc uint[3];
        Span<byte> block = stackalloc byte[12];
        state.Fill(0xdeadbeef + (uint)bytes.Length);
        while (!bytes.IsEmpty)
        {
            var length = Math.Min(block.Length, bytes.Length);
            block.Clear();
            bytes[..length].CopyTo(block);
            bytes = bytes[length..];
            for (var k = 0; k < 3; k++)
            {
                state[k] += BinaryPrimitives.ReadUInt32LittleEndian(block[(4 * k)..]);
            }

            // Both rounds go through the three words in turn, each step with its own rotation.
            ReadOnlySpan<int> rotations = bytes.IsEmpty ? [14, 11, 25, 16, 4, 14, 24] : [4, 6, 8, 16, 19, 4];
            for (var step = 0; step < rotations.Length; step++)
            {
                var (a, b, c) = (step % 3, (step + 1) % 3, (step + 2) % 3);
                if (bytes.IsEmpty)
                {
                    state[c] = (state[c] ^ state[b]) - BitOperations.RotateLeft(state[b], rotations[step]);
                }
                else
                {
                    state[a] = (state[a] - state[c]) ^ BitOperations.RotateLeft(state[c], rotations[step]);
                    state[c] += state[b];
                }
            }
        }

        return state[2];
    }
}
