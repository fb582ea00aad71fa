namespace Spectral.Kernels.Files.Hdf5;

/// <summary>Gathers the numbers of one data set, from its header, from one block or from chunks.</summary>
internal sealed class StoredArray
{
    /// <summary>Deflate packs no tighter than 1032 to 1.</summary>
    private const int HighestCompression = 1032;

    private readonly ObjectHeader header;
    private readonly string tag;
    private readonly ElementType type;
    private readonly int[] shape;
    private readonly ulong[] limits;
    private readonly int count;

    public StoredArray(ObjectHeader header, string tag)
    {
        (this.header, this.tag) = (header, tag);
        type = ElementType.Read(header.Get(Message.Datatype), Refusal);
        var space = header.Get(Message.Dataspace);
        var (version, rank, hasLimits) = (space.Version(1, 2), space.Byte(), (space.Byte() & 1) != 0);
        if (space.Part(version == 1 ? 5 : 1).Byte() == 2 && version == 2)
        {
            throw Refusal($"is empty. Choose another with {Option.Tag}.");
        }

        ulong[] Axes() => [.. Enumerable.Range(0, rank).Select(_ => space.NumberOrUndefined(File.LengthSize))];
        var lengths = Axes();
        limits = hasLimits ? Axes() : lengths;
        space.Require(lengths.Zip(limits).All(axis => axis.First <= axis.Second));
        shape = NumberArray.CheckedShape(File.Name, lengths, type.Parts.Length == 2);
        count = shape.Aggregate(1, (product, length) => product * length);
    }

    private Container File => header.File;

    public static bool MayBeNumbers(ObjectHeader header) =>
        header.Get(Message.Dataspace).Skip(1).Byte() > 0 && ElementType.MayBeNumbers(header.Get(Message.Datatype));

    public NumberArray Read()
    {
        var parts = count == 0 ? Allocate() : ReadLayout(header.Get(Message.Layout));
        return new(shape, parts[0]) { Imaginary = parts.ElementAtOrDefault(1) };
    }

    private double[][] ReadLayout(Cursor layout)
    {
        const int Compact = 0,
            Contiguous = 1,
            Chunked = 2,
            Virtual = 3;
        var version = layout.Version(1, 5);
        var oldRank = version < 3 ? layout.Byte() : 0;
        var kind = layout.Part(version < 3 ? 6 : 1).Byte();
        if (kind == Virtual || header.Find(Message.ExternalFiles) is not null)
        {
            throw Refusal(
                (
                    kind == Virtual
                        ? "is virtual: its numbers lie in other data sets."
                        : "has external storage: its numbers lie in other files."
                ) + " Give those, or copy the numbers into one file."
            );
        }

        if (kind == Chunked)
        {
            return ReadChunks(new(layout, version, oldRank, limits, type.Size));
        }

        layout.Require(kind is Compact or Contiguous);
        var size = (ulong)count * (ulong)type.Size;
        var (source, stored) =
            kind == Compact
                ? (layout, layout.Skip(4 * oldRank).Number(version < 3 ? 4 : 2))
                : (File.At(Written(layout.Address()), "array"), version < 3 ? size : layout.Length());
        layout.Require(stored == size, "disagrees with the shape of the array");
        var bytes = source.Take(size);
        var parts = Allocate();
        Decode(bytes.Span, parts, 0, count);
        return parts;
    }

    private double[][] ReadChunks(ChunkIndex index)
    {
        Written(index.Address);
        var edges = index.Edges;
        var grid = shape.Select((length, axis) => (length - 1) / edges[axis] + 1).ToArray();
        var chunks = grid.Aggregate(1, (product, length) => product * length);

        // Sizes in a header are believed only as far as the file could hold them. That bounds both memory and time.
        if ((long)chunks * index.ChunkBytes > (long)HighestCompression * File.Length)
        {
            throw Refusal(
                $"claims far more numbers than the file holds, with the shape ({string.Join(", ", shape)}). "
                    + "Most were never written, or the file is damaged. Write it again."
            );
        }

        var filters = new Filters(header.Find(Message.Filters), Refusal);

        // An array that has shrunk, or has room to grow, may have chunks outside it.
        var written = index
            .Chunks()
            .Where(chunk => chunk.Place.Zip(grid).All(axis => axis.First < (ulong)axis.Second))
            .ToList();
        if (written.DistinctBy(chunk => string.Join(',', chunk.Place)).Count() < written.Count)
        {
            throw File.Damaged("a chunk is listed twice");
        }

        var parts = Allocate();
        if (written.Count < chunks)
        {
            Decode(FillValue(), parts, 0, 1);
            Array.ForEach(parts, part => Array.Fill(part, part[0]));
        }

        foreach (var (place, stored, skipped) in written)
        {
            var isBare = !index.FiltersEdges && place.Where((at, k) => (int)at >= shape[k] / edges[k]).Any();
            var bytes = filters.Undo(File, stored, isBare ? uint.MaxValue : skipped, index.ChunkBytes);
            Rows(place, edges, (from, to, length) => Decode(bytes.Span[(from * type.Size)..], parts, to, length));
        }

        return parts;
    }

    /// <summary>Gives each row of a chunk that lies in the array: its start in both, and its length.</summary>
    private void Rows(ulong[] place, int[] edges, Action<int, int, int> copy, int axis = 0, int from = 0, int to = 0)
    {
        var start = (int)place[axis] * edges[axis];
        var length = Math.Min(edges[axis], shape[axis] - start);
        (from, to) = (from * edges[axis], to * shape[axis] + start);
        if (axis == shape.Length - 1)
        {
            copy(from, to, length);
            return;
        }

        for (var k = 0; k < length; k++)
        {
            Rows(place, edges, copy, axis + 1, from + k, to + k);
        }
    }

    /// <summary>The element that stands for those never written. It is zero unless the file says otherwise.</summary>
    private byte[] FillValue()
    {
        const int NeverFilled = 1;
        var message = header.Find(Message.FillValue);
        if (message is not null)
        {
            // Version 3 has flags for the time of filling (12), for no value (16), and for one that follows (32).
            var flags =
                message.Version(1, 3) == 3
                    ? message.Byte()
                    : (message.Skip(1).Byte() << 2) | (message.Byte() == 0 ? 16 : 32);
            if ((flags & 16) != 0 || ((flags >> 2) & 3) == NeverFilled)
            {
                throw Refusal("has parts that were never written, and no fill value for them. Write it again.");
            }

            message = (flags & 32) != 0 ? message : null;
        }
        else
        {
            message = header.Find(Message.OldFillValue);
        }

        var value = message?.Take(message.Number(4)).ToArray() ?? [];
        message?.Require(value.Length == 0 || value.Length == type.Size);
        return value.Length > 0 ? value : new byte[type.Size];
    }

    private double[][] Allocate() => Array.ConvertAll(type.Parts, _ => new double[count]);

    private void Decode(ReadOnlySpan<byte> bytes, double[][] parts, int start, int length)
    {
        for (var k = 0; k < parts.Length; k++)
        {
            var (number, offset) = type.Parts[k];
            number.Decode(bytes[offset..], type.Size, parts[k].AsSpan(start, length));
        }
    }

    private ulong Written(ulong address) =>
        address != Container.Undefined ? address : throw Refusal("was created, but its numbers were never written.");

    private InputException Refusal(string reason) => File.Refusal($"the data set {Wording.Quote(tag)} {reason}");
}
