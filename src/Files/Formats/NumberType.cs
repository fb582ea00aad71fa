using System.Runtime.InteropServices;

namespace Spectral.Kernels.Files;

/// <summary>
/// How a real number is stored: NumPy's kind letter (f, i or u), its size in bytes, and its byte order.
/// </summary>
internal sealed record NumberType(char Kind, int Size, bool IsBigEndian)
{
    /// <summary>The highest bits of an integer that are mere padding.</summary>
    public int SpareBits { get; init; }

    public bool IsKnown => (Kind, Size) is ('f', 2 or 4 or 8) or ('i' or 'u', 1 or 2 or 4 or 8);

    /// <summary>Decodes this many numbers, which start a stride of bytes apart.</summary>
    public double[] Decode(ReadOnlySpan<byte> bytes, int stride, int count)
    {
        var values = new double[count];
        Decode(bytes, stride, values);
        return values;
    }

    public void Decode(ReadOnlySpan<byte> bytes, int stride, Span<double> values)
    {
        if ((Kind, Size, stride) == ('f', 8, 8) && IsBigEndian != BitConverter.IsLittleEndian)
        {
            bytes[..(8 * values.Length)].CopyTo(MemoryMarshal.AsBytes(values));
            return;
        }

        var unused = 64 - 8 * Size + SpareBits;
        for (var k = 0; k < values.Length; k++)
        {
            var stored = bytes.Slice(k * stride, Size);
            ulong bits = 0;
            for (var place = 0; place < stored.Length; place++)
            {
                bits = (bits << 8) | stored[IsBigEndian ? place : stored.Length - 1 - place];
            }

            values[k] = (Kind, Size) switch
            {
                ('f', 8) => BitConverter.UInt64BitsToDouble(bits),
                ('f', 4) => BitConverter.UInt32BitsToSingle((uint)bits),
                ('f', _) => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
                ('i', _) => (long)(bits << unused) >> unused,
                _ => bits << unused >> unused,
            };
        }
    }
}
