using System.Runtime.InteropServices;
using System.Text;

namespace Kernels.Native;

/// <summary>An array as a .npy file, so that it takes the same path through the readers and their checks as a file does.</summary>
internal static class NumpyBytes
{
    public static byte[] Of(nuint[] shape, ReadOnlySpan<double> values)
    {
        var lengths = string.Concat(shape.Select(length => $"{length},"));
        var header = Encoding.ASCII.GetBytes($"{{'descr': '<f8', 'fortran_order': False, 'shape': ({lengths})}}\n");

        // Version 2.0 of the format, which gives the header's length in four bytes.
        return [0x93, .. "NUMPY"u8, 2, 0, .. BitConverter.GetBytes(header.Length), .. header, .. MemoryMarshal.AsBytes(values)];
    }
}
