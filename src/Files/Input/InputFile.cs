namespace Spectral.Kernels.Files;

/// <summary>A file's bytes, decompressed. They are read once, so the hash is that of the data used.</summary>
internal sealed record InputFile(string Name, byte[] Bytes, Lazy<SourceFile> Source)
{
    /// <summary>A small file is kept, and hashed only if someone asks.</summary>
    private const int HashedLater = 1 << 20;

    public static InputFile Load(string path)
    {
        try
        {
            return Read(path);
        }
        catch (OutOfMemoryException error)
        {
            throw new InputException($"{path}: the file is too large for the memory at hand. Bin the samples, or save fewer times or data sets.", error);
        }
    }

    private static InputFile Read(string path)
    {
        var stored = SuppliedFiles.Find(path) ?? ReadBytes(path);
        var source = new Lazy<SourceFile>(() => new(Path.GetFileName(path), Sha256.Of(new MemoryStream(stored))));
        if (stored.Length > HashedLater)
        {
            _ = source.Value;
        }

        return new(path, stored is [0x1f, 0x8b, ..] ? Gzip.Decompress(path, stored) : stored, source);
    }

    private static byte[] ReadBytes(string path)
    {
        try
        {
            if (Directory.Exists(path))
            {
                throw new InputException(
                    $"{path}: this is a folder. Name the files in it, as in {Path.Join(path, "*.h5")}."
                );
            }

            using var stream = File.OpenRead(path);
            return stream.CanSeek && stream.Length > 0 ? ReadWhole(path, stream) : ReadPipe(path, stream);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException($"{path}: there is no such file. Check the name and the folder.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path}: the file cannot be read. {error.Message}", error);
        }
    }

    private static byte[] ReadWhole(string path, FileStream stream)
    {
        var bytes = stream.Length <= Caps.Bytes ? new byte[stream.Length] : throw Caps.TooLarge(path);
        stream.ReadExactly(bytes);
        return bytes;
    }

    private static byte[] ReadPipe(string path, FileStream stream)
    {
        using var bytes = new MemoryStream();
        var buffer = new byte[1 << 16];
        while (stream.Read(buffer) is > 0 and var count)
        {
            bytes.Write(buffer, 0, bytes.Length + count <= Caps.Bytes ? count : throw Caps.TooLarge(path));
        }

        return bytes.ToArray();
    }
}
