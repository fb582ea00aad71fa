using System.IO.Compression;

namespace Spectral.Kernels.Files;

internal static class Gzip
{
    private static ReadOnlySpan<byte> EndMark => "the end of the last whole member"u8;

    /// <remarks>
    /// GZipStream ends quietly where a file is cut short. So one more member is appended: its text comes out only if
    /// every member before it was whole, with the right checksum.
    /// </remarks>
    public static byte[] Decompress(string name, byte[] stored)
    {
        using var marked = new MemoryStream(stored.Length + 128);
        marked.Write(stored);
        using (var member = new GZipStream(marked, CompressionLevel.NoCompression, leaveOpen: true))
        {
            member.Write(EndMark);
        }

        Stream Open() =>
            new GZipStream(new MemoryStream(marked.GetBuffer(), 0, (int)marked.Length), CompressionMode.Decompress);

        try
        {
            var bytes = new byte[Math.Max(0, Measure(name, Open()) - EndMark.Length)];
            var end = new byte[EndMark.Length];
            using var stream = Open();
            stream.ReadExactly(bytes);
            stream.ReadExactly(end);
            return EndMark.SequenceEqual(end) ? bytes : throw new InvalidDataException();
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw new InputException($"{name}: the gzip file is damaged or cut short. Copy or write it again.", error);
        }
    }

    /// <summary>
    /// Counts a stream's bytes without keeping them, since a size in a header may be false. Closes it.
    /// </summary>
    public static long Measure(string name, Stream stream)
    {
        using (stream)
        {
            var buffer = new byte[1 << 16];
            long length = 0;
            while (stream.Read(buffer) is > 0 and var count)
            {
                length += length + count <= Caps.Bytes ? count : throw Caps.TooLarge(name);
            }

            return length;
        }
    }
}
