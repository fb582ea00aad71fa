namespace Spectral.Kernels.Files.Hdf5;

/// <summary>
/// A chunk's place in the grid of chunks, its bytes, and a bit for each filter that it did not go through.
/// </summary>
internal readonly record struct Chunk(ulong[] Place, ReadOnlyMemory<byte> Stored, uint Skipped);

/// <summary>How an array is cut into chunks, and where those are.</summary>
internal sealed class ChunkIndex
{
    private readonly Container file;
    private readonly Kind kind;

    /// <summary>The number of chunks along each axis, once the array has grown as far as it may.</summary>
    private readonly ulong[] grid;
    private readonly (ulong Size, uint Skipped) single;

    /// <summary>Reads the rest of a layout message. Before version 3, that has given the rank already.</summary>
    public ChunkIndex(Cursor layout, int version, int oldRank, ulong[] limits, int elementSize)
    {
        file = layout.File;
        var flags = version >= 4 ? layout.Byte() : 0;
        FiltersEdges = (flags & 1) == 0;

        // The bytes of an element count as one more axis.
        layout.Require(limits.Length > 0 && (version < 3 ? oldRank : layout.Byte()) == limits.Length + 1);
        Address = version < 4 ? layout.Address() : 0;
        var width = version < 4 ? 4 : layout.Byte();
        var edges = Array.ConvertAll(limits, _ => layout.Number(width));
        layout.Require(!edges.Contains(0UL) && layout.Number(width) == (ulong)elementSize);
        var bytes = edges.Aggregate((double)elementSize, (product, edge) => product * edge);
        ChunkBytes = bytes <= Caps.Bytes ? (int)bytes : throw Caps.TooLarge(file.Name);
        Edges = Array.ConvertAll(edges, edge => (int)edge);
        grid = [.. limits.Zip(edges, (limit, edge) => limit == Container.Undefined ? limit : (limit - 1) / edge + 1)];
        if (version >= 4)
        {
            kind = (Kind)layout.Byte();
            layout.Require(kind is > Kind.OldTree and <= Kind.Tree);
            single = (flags & 2) != 0 ? (layout.Length(), (uint)layout.Number(4)) : ((ulong)ChunkBytes, 0);

            // The parameters of an index stand again in its own header.
            Address = layout
                .Skip(
                    kind switch
                    {
                        Kind.FixedArray => 1,
                        Kind.ExtensibleArray => 5,
                        Kind.Tree => 6,
                        _ => 0,
                    }
                )
                .Address();
        }
    }

    private enum Kind
    {
        OldTree,
        Single,
        Implicit,
        FixedArray,
        ExtensibleArray,
        Tree,
    }

    public ulong Address { get; }

    public int[] Edges { get; }

    public int ChunkBytes { get; }

    /// <summary>Whether chunks that stick out of the array go through the filters too.</summary>
    public bool FiltersEdges { get; }

    /// <summary>The chunks that were written.</summary>
    public IEnumerable<Chunk> Chunks() =>
        kind switch
        {
            Kind.OldTree => BTree.OldLeaves(file, Address, 16 + 8 * grid.Length).Select(FromOldKey),
            Kind.Single => [At(new ulong[grid.Length], Address, single)],
            Kind.Implicit => InOrder(),
            Kind.FixedArray => FromArray(EntryArray.Fixed(file, Address), 0),
            Kind.ExtensibleArray => FromArray(
                EntryArray.Extensible(file, Address),
                Math.Max(0, Array.IndexOf(grid, Container.Undefined))
            ),
            _ => BTree.Records(file, Address).Select(FromRecord),
        };

    /// <summary>
    /// The place of a numbered chunk. One axis runs slowest, and of the others the last runs fastest.
    /// </summary>
    private ulong[] Place(ulong number, int slowest)
    {
        var place = new ulong[grid.Length];
        for (var axis = grid.Length - 1; axis >= 0; axis--)
        {
            if (axis != slowest)
            {
                (number, place[axis]) = Math.DivRem(number, grid[axis]);
            }
        }

        place[slowest] = number;
        return place;
    }

    private Chunk FromOldKey((Cursor Key, ulong Address) leaf)
    {
        var (key, place) = (leaf.Key, new ulong[grid.Length]);
        var storage = (key.Number(4), (uint)key.Number(4));
        for (var axis = 0; axis < place.Length; axis++)
        {
            (place[axis], var rest) = Math.DivRem(key.Number(8), (ulong)Edges[axis]);
            key.Require(rest == 0 && place[axis] < grid[axis]);
        }

        return At(place, leaf.Address, storage);
    }

    private IEnumerable<Chunk> InOrder()
    {
        var all = file.At(Address, "chunk");
        for (ulong number = 0; Place(number, 0) is var place && place[0] < grid[0]; number++)
        {
            yield return new(place, all.Take(ChunkBytes), 0);
        }
    }

    private IEnumerable<Chunk> FromArray(IEnumerable<(ulong Number, Cursor Entry)> entries, int slowest)
    {
        foreach (var (number, entry) in entries)
        {
            if (entry.Address() is not Container.Undefined and var address)
            {
                yield return At(Place(number, slowest), address, Storage(entry));
            }
        }
    }

    private Chunk FromRecord(Cursor record)
    {
        var (address, storage) = (record.Address(), Storage(record.Part(record.Left - 8 * grid.Length)));
        return At(Array.ConvertAll(grid, _ => record.Number(8)), address, storage);
    }

    /// <summary>
    /// Where there are filters, an address is followed by a size of any width, and a mask of four bytes.
    /// </summary>
    private (ulong, uint) Storage(Cursor rest) =>
        rest.Left == 0 ? ((ulong)ChunkBytes, 0) : (rest.Number(rest.Left - 4), (uint)rest.Number(4));

    private Chunk At(ulong[] place, ulong address, (ulong Size, uint Skipped) storage) =>
        new(place, file.At(address, "chunk").Take(storage.Size), storage.Skipped);
}
