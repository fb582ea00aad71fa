using System.IO.Compression;
using System.IO.Hashing;

namespace Spectral.Kernels.Files;

/// <summary>An .npz file: a zip archive of .npy files, whose names are the tags.</summary>
internal static class NumpyArchive
{
    private const string Extension = ".npy";

    public static (string Tag, NumberArray Array) Read(InputFile file, string? wanted)
    {
        try
        {
            using var archive = new ZipArchive(new MemoryStream(file.Bytes));
            var entries = archive
                .Entries.Where(entry => entry.FullName.EndsWith(Extension, StringComparison.Ordinal))
                .ToList();
            if (entries.Count == 0)
            {
                throw new InputException(
                    $"{file.Name}: this zip archive holds no NumPy array. "
                        + "Unpack it, or if it is a spreadsheet, save it as CSV."
                );
            }

            var tags = entries.ConvertAll(entry => entry.FullName[..^Extension.Length]);
            var index = Tags.Choose(file.Name, tags, wanted);
            return (tags[index], NumpyFile.ReadArray(file.Name, Unpack(file.Name, entries[index])));
        }
        catch (Exception error)
            when (error
                    is InvalidDataException
                        or IOException
                        or NotSupportedException
                        or ArgumentException
                        or OverflowException
            )
        {
            throw new InputException(
                $"{file.Name}: the NumPy archive is damaged or cut short. Copy or save it again.",
                error
            );
        }
    }

    // ZipArchive trusts the stated size and does not compare the checksum, so both are checked here.
    private static byte[] Unpack(string name, ZipArchiveEntry entry)
    {
        if (entry.Length > Caps.Bytes)
        {
            throw Caps.TooLarge(name);
        }

        var bytes = new byte[Gzip.Measure(name, entry.Open())];
        using var stream = entry.Open();
        stream.ReadExactly(bytes);
        return bytes.Length == entry.Length && Crc32.HashToUInt32(bytes) == entry.Crc32
            ? bytes
            : throw new InvalidDataException();
    }
}
