using System.Buffers.Binary;

namespace Spectral.Kernels.Files.Hdf5;

/// <summary>
/// A filter that stores each number's distance from the least of its chunk, in as few bits as it can. Floats are first
/// rounded to some decimal places. The arithmetic here is the HDF5 library's, so that the same numbers come out.
/// </summary>
internal static class ScaleOffset
{
    private const int HeaderSize = 21;

    public static ReadOnlyMemory<byte> Undo(Cursor chunk, uint[] values, int chunkSize)
    {
        chunk.Require(values is [0 or 2, _, _, _, 1 or 2 or 4 or 8, _, _, _, _, _, ..]);
        var (isFloat, places, count, size) = (values[0] == 0, (int)values[1], values[2], (int)values[4]);
        var (isBigEndian, hasFill, fill) = (values[6] == 1, values[7] == 1, values[8] | ((ulong)values[9] << 32));
        chunk.Require(count * size == chunkSize && (!isFloat || size >= 4));
        if (!isFloat && places == 8 * size)
        {
            return chunk.Take(chunkSize);
        }

        var header = chunk.Part(HeaderSize);
        var (bits, least) = ((int)header.Number(4), header.Number(Math.Min(8, header.Byte())));
        chunk.Require(bits >= 0 && bits <= 8 * size);
        var packed = chunk.Take((count * bits + 7) / 8).Span;
        var (bytes, allOnes) = (new byte[chunkSize], (ulong)((UInt128.One << bits) - 1));
        var (singleScale, doubleScale) = (MathF.Pow(10, places), Math.Pow(10, places));
        var (window, held, next) = (UInt128.Zero, 0, 0);
        Span<byte> element = stackalloc byte[8];
        for (var start = 0; start < chunkSize; start += size)
        {
            for (; held < bits; held += 8)
            {
                window = (window << 8) | packed[next++];
            }

            // Distances are packed highest bit first. Where they would save nothing, the numbers stand as they are.
            var distance = (ulong)(window >> (held -= bits)) & allOnes;
            var number =
                bits == 8 * size ? BinaryPrimitives.ReverseEndianness(distance) >> (64 - bits)
                : hasFill && distance == allOnes ? fill
                : !isFloat ? least + distance
                : size == 4
                    ? BitConverter.SingleToUInt32Bits(
                        (int)distance / singleScale + BitConverter.UInt32BitsToSingle((uint)least)
                    )
                : BitConverter.DoubleToUInt64Bits(
                    (long)distance / doubleScale + BitConverter.UInt64BitsToDouble(least)
                );
            BinaryPrimitives.WriteUInt64LittleEndian(element, number);
            if (isBigEndian)
            {
                element[..size].Reverse();
            }

            element[..size].CopyTo(bytes.AsSpan(start));
        }

        return bytes;
    }
}
