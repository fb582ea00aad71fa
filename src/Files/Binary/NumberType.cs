using System.Runtime.InteropServices;

namespace Spectral.Kernels.Files;

/// <summary>
/// How a real number is stored: NumPy's kind letter (f, i or u), its size in bytes, and its byte order.
/// </summary>
internal sealed record NumberType(char Kind, int Size, bool IsBigEndian)
{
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

        Span<byte> swapped = stackalloc byte[Size];
        for (var k = 0; k < values.Length; k++)
        {
            scoped var stored = bytes.Slice(k * stride, Size);
            if (IsBigEndian == BitConverter.IsLittleEndian)
            {
                stored.CopyTo(swapped);
                swapped.Reverse();
                stored = swapped;
            }

            values[k] = (Kind, Size) switch
            {
                ('f', 8) => MemoryMarshal.Read<double>(stored),
                ('f', 4) => MemoryMarshal.Read<float>(stored),
                ('f', _) => (double)MemoryMarshal.Read<Half>(stored),
                ('i', 8) => MemoryMarshal.Read<long>(stored),
                ('i', 4) => MemoryMarshal.Read<int>(stored),
                ('i', 2) => MemoryMarshal.Read<short>(stored),
                ('i', _) => (sbyte)stored[0],
                (_, 8) => MemoryMarshal.Read<ulong>(stored),
                (_, 4) => MemoryMarshal.Read<uint>(stored),
                (_, 2) => MemoryMarshal.Read<ushort>(stored),
                _ => stored[0],
            };
        }
    }
}
