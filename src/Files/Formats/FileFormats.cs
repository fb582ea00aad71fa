namespace Spectral.Kernels.Files;

/// <summary>Tells formats apart by their content.</summary>
internal static class FileFormats
{
    public static Contents Read(InputFile file, ReadOptions options) =>
        file.Bytes switch
        {
            [0x93, (byte)'N', ..] => FromArray(file, "NumPy", (null, NumpyFile.ReadArray(file.Name, file.Bytes)), options),
            [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..] => FromArray(file, "NumPy archive", NumpyArchive.Read(file, options.Tag), options),
            _ when Hdf5Signature(file.Bytes) is { } start => FromArray(file, "HDF5", Hdf5File.Read(file, start, options.Tag), options),
            _ => ReadText(file.Name, TextEncoding.ToUtf8(file), options),
        };

    public static bool IsBand(InputFile file)
    {
        try
        {
            // A file of bare numbers is ruled out quickly: each name of the kernel column has an r.
            return file.Bytes is not ([0x93, ..] or [(byte)'P', (byte)'K', 3 or 5, ..])
                && Hdf5Signature(file.Bytes) is null
                && TextEncoding.ToUtf8(file) is var text
                && text.Span.ContainsAny("rR"u8)
                && TextFile.IsBand(file.Name, text);
        }
        catch (InputException)
        {
            // Reading it in earnest will name the fault.
            return false;
        }
    }

    public static NumberArray ReadMatrix(InputFile file) =>
        file.Bytes is [0x93, (byte)'N', ..]
            ? NumpyFile.ReadArray(file.Name, file.Bytes)
            : TextFile.ReadMatrix(file.Name, TextEncoding.ToUtf8(file));

    public static Contents FromArray(string name, string format, NumberArray array, ReadOptions options)
    {
        if (array.Shape is [> 0, > 0] && options is not { Columns: null, Where: null })
        {
            return TextFile.Read(name, array.ToText(), options with { Tag = null }) with { Format = $"{format}, as a table" };
        }

        if (array.Shape is [> 0, var width] && options.Axes is null)
        {
            MatsubaraRows.RefuseUnnamed(name, width, array.Column, options);
        }

        return Axes.ToSamples(name, format, array, options);
    }

    private static Contents FromArray(InputFile file, string format, (string? Tag, NumberArray Array) read, ReadOptions options) =>
        FromArray(file.Name, format, read.Array, options) with { Tag = read.Tag };

    private static Contents ReadText(string name, ReadOnlyMemory<byte> text, ReadOptions options) =>
        text.Span.TrimStart(" \t\r\n"u8) switch
        {
            [(byte)'{', ..] => PyerrorsFile.Read(name, text, options),
            var start when HadronsXml.Matches(start) => HadronsXml.Read(name, text, options),
            var start when HiRepLog.Matches(start) => HiRepLog.Read(name, text, options),
            var start when MilcFile.Matches(start) => MilcFile.Read(name, text, options),
            var start when SfcfFile.Matches(start) => SfcfFile.Read(name, text, options),
            _ => TextFile.Read(name, text, options),
        };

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
