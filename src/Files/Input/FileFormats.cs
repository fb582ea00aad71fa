namespace Spectral.Kernels.Files;

/// <summary>Tells formats apart by their first bytes.</summary>
internal static class FileFormats
{
    public static Table Read(InputFile file, ReadOptions options) =>
        file.Bytes switch
        {
            [0x93, (byte)'N', ..] => NumpyFile
                .ReadArray(file.Name, file.Bytes)
                .ToSamples(file.Name, "NumPy", null, options),
            [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..] => NumpyArchive.Read(file, options),
            _ when Hdf5Signature(file.Bytes) is { } start => ReadHdf5(file, start, options),
            _ => ReadText(file, options),
        };

    public static NumberArray ReadMatrix(InputFile file) =>
        file.Bytes is [0x93, (byte)'N', ..]
            ? NumpyFile.ReadArray(file.Name, file.Bytes)
            : TextFile.ReadMatrix(file.Name, TextEncoding.ToUtf8(file));

    private static Table ReadHdf5(InputFile file, int superblock, ReadOptions options)
    {
        var (tag, array) = Hdf5File.Read(file, superblock, options.Tag);
        return array.ToSamples(file.Name, "HDF5", tag, options);
    }

    private static Table ReadText(InputFile file, ReadOptions options)
    {
        var text = TextEncoding.ToUtf8(file);
        return text.Span.TrimStart(" \t\r\n"u8) is [(byte)'{', ..]
            ? PyerrorsFile.Read(file.Name, text, options)
            : TextFile.Read(file.Name, text, options);
    }

    // The signature stands at 0, or after a user block at 512, 1024, 2048 and so on.
    private static int? Hdf5Signature(ReadOnlySpan<byte> bytes)
    {
        for (long offset = 0; offset < bytes.Length; offset = Math.Max(512, 2 * offset))
        {
            if (bytes[(int)offset..] is [0x89, (byte)'H', (byte)'D', (byte)'F', ..])
            {
                return (int)offset;
            }
        }

        return null;
    }
}
