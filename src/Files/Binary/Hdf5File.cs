using System.Reflection;
using PureHDF;
using PureHDF.VOL.Native;

namespace Spectral.Kernels.Files;

/// <summary>A data set of an HDF5 file: samples by times, or the times of one configuration, real or complex.</summary>
internal static class Hdf5File
{
    private const int DeepestGroup = 32;
    private const int MostObjects = 100_000;

    /// <summary>Deflate packs no tighter than 1032 to 1.</summary>
    private const int HighestCompression = 1032;

    public static (string Tag, NumberArray Array) Read(InputFile file, int superblock, string? wanted)
    {
        try
        {
            var structure = new Hdf5Structure(file.Bytes, superblock);
            using var root = H5File.Open(new GuardedStream(structure));
            var (tag, dataset) = Choose(file.Name, root, wanted?.Trim('/'));
            structure.Rank = dataset.Space.Rank;
            return (tag, ReadArray(file, tag, dataset));
        }
        catch (Exception error) when (error is not InputException)
        {
            // PureHDF reports damage with exceptions of every type, the base class included.
            var reason = error.GetBaseException().Message;
            throw new InputException(
                reason.Contains("filter", StringComparison.OrdinalIgnoreCase)
                    ? $"{file.Name}: the HDF5 data cannot be unpacked: {reason} "
                        + "If the file is whole, save it with gzip compression or none."
                    : $"{file.Name}: the HDF5 file is damaged or cut short. Copy or write it again.",
                error
            );
        }
    }

    private static (string Tag, IH5Dataset Dataset) Choose(string name, NativeFile root, string? tag)
    {
        if (tag is { Length: > 0 } && root.LinkExists(tag) && root.Get(tag) is IH5Dataset named)
        {
            return (tag, named);
        }

        var found = new List<(string Tag, IH5Dataset Dataset)>();
        var pending = new Queue<(string Path, IH5Group Group)>([("", root)]);

        // Links may form a loop, so the walk is limited.
        for (var visited = 0; visited < MostObjects && pending.TryDequeue(out var parent);)
        {
            foreach (var child in parent.Group.Children())
            {
                visited++;
                if (
                    child is IH5Dataset
                    {
                        Space.Rank: > 0,
                        Type.Class: H5DataTypeClass.FloatingPoint
                            or H5DataTypeClass.FixedPoint
                            or H5DataTypeClass.Compound
                    } dataset
                )
                {
                    found.Add((parent.Path + child.Name, dataset));
                }
                else if (child is IH5Group group && parent.Path.Count('/') < DeepestGroup)
                {
                    pending.Enqueue(($"{parent.Path}{child.Name}/", group));
                }
            }
        }

        // A group with one data set may stand for it, as meson/meson_0 does for meson/meson_0/corr.
        return found.FindAll(entry => entry.Tag.StartsWith($"{tag}/", StringComparison.Ordinal)) is [var only]
            ? only
            : found[Tags.Choose(name, found.ConvertAll(entry => entry.Tag), tag)];
    }

    private static NumberArray ReadArray(InputFile file, string tag, IH5Dataset dataset)
    {
        var (real, imaginary) = Parts(dataset.Type)
            ?? throw new InputException(
                $"{file.Name}: the data set {tag} holds neither real numbers nor pairs named re and im. "
                    + "Choose another with --tag."
            );
        var shape = NumberArray.CheckedShape(file.Name, dataset.Space.Dimensions, imaginary is not null);
        var count = shape.Aggregate(1, (product, length) => product * length);
        var stride = dataset.Type.Size;
        CheckStorage(file, dataset, (double)count * stride);
        var bytes = new byte[count * stride];
        if (count > 0)
        {
            dataset.Read(bytes);
        }

        double[] Decode(Part part) => count == 0 ? [] : part.Type.Decode(bytes.AsSpan(part.Offset), stride, count);
        return new(shape, Decode(real)) { Imaginary = imaginary is null ? null : Decode(imaginary) };
    }

    /// <summary>Sizes in a header are believed only as far as the file could hold them.</summary>
    private static void CheckStorage(InputFile file, IH5Dataset dataset, double bytes)
    {
        if (dataset.Layout.Class == H5DataLayoutClass.VirtualStorage)
        {
            throw new InputException(
                $"{file.Name}: the data set is virtual, so its numbers lie in other files. "
                    + "Give those, or copy them into one."
            );
        }

        var isChunked = dataset.Layout.Class == H5DataLayoutClass.Chunked;
        var chunk = isChunked
            ? dataset
                .Layout.Chunks.Take(dataset.Space.Rank)
                .Aggregate((double)dataset.Type.Size, (product, length) => product * length)
            : 0;
        var (lengths, limits) = (dataset.Space.Dimensions, dataset.Space.MaxDimensions);
        if (
            Math.Max(bytes, chunk) > (isChunked ? HighestCompression : 1.0) * file.Bytes.Length
            || lengths.Zip(limits).Any(axis => isChunked ? axis.First > axis.Second : axis.First != axis.Second)
        )
        {
            throw new InvalidDataException();
        }

        if (Math.Max(bytes, chunk) > Limits.Bytes)
        {
            throw Limits.TooLarge(file.Name);
        }
    }

    /// <summary>Hadrons names the parts of a complex number re and im, and h5py r and i.</summary>
    private static (Part Real, Part? Imaginary)? Parts(IH5DataType type)
    {
        if (type.Class != H5DataTypeClass.Compound)
        {
            return Number(type, 0) is { } plain ? (plain, null) : null;
        }

        Part? Member(params string[] names) =>
            Array.Find(type.Compound.Members, member => names.Contains(member.Name.ToLowerInvariant())) is { } found
                ? Number(found.Type, found.Offset)
                : null;
        return
            type.Compound.Members.Length == 2
            && Member("re", "r", "real") is { } real
            && Member("im", "i", "imag") is { } imaginary
            ? (real, imaginary)
            : null;
    }

    private static Part? Number(IH5DataType type, int offset)
    {
        var kind = type.Class switch
        {
            H5DataTypeClass.FloatingPoint => 'f',
            H5DataTypeClass.FixedPoint => type.FixedPoint.IsSigned ? 'i' : 'u',
            _ => '?',
        };
        return new NumberType(kind, type.Size, IsBigEndian: false) is { IsKnown: true } number
            ? new(number with { IsBigEndian = IsBigEndian(type) }, offset)
            : null;
    }

    // PureHDF decodes the byte order but does not show it, and would read a big-endian compound as garbage.
    private static bool IsBigEndian(IH5DataType type)
    {
        static object? Property(object? owner, string name) => owner?.GetType().GetProperty(name)?.GetValue(owner);
        var message = type.GetType()
            .GetField("_dataType", BindingFlags.NonPublic | BindingFlags.Instance)
            ?.GetValue(type);
        return Property(Property(message, "BitField"), "ByteOrder")?.ToString() switch
        {
            "LittleEndian" => false,
            "BigEndian" => true,
            _ => throw new InvalidDataException(),
        };
    }

    private sealed record Part(NumberType Type, int Offset);
}
