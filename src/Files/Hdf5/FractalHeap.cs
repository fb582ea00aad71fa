using System.Numerics;

namespace Spectral.Kernels.Files.Hdf5;

/// <summary>
/// The heap of a large group's links. Its blocks stand in the rows of a table, and double in size from the third row
/// on. A block too large to hold links directly is another such table.
/// </summary>
internal sealed class FractalHeap
{
    private readonly Container file;
    private readonly List<ulong> offsets = [];
    private readonly List<Cursor> blocks = [];
    private readonly Dictionary<ulong, ulong> hugeAddresses = [];
    private readonly bool hasChecksums;
    private readonly int columns;
    private readonly ulong firstSize;
    private readonly ulong largestDirect;
    private readonly int offsetWidth;

    public FractalHeap(Container file, ulong address)
    {
        this.file = file;
        var header = file.At(address, "fractal heap").Signature("FRHP"u8);
        header.Version(0, 0);
        var filtersLength = header.Skip(2).Short();
        hasChecksums = (header.Byte() & 2) != 0;
        var hugeTree = header.Skip(4 + file.LengthSize).Address();
        columns = header.Skip(9 * file.LengthSize + file.AddressSize).Short();
        (firstSize, largestDirect, offsetWidth) = (header.Length(), header.Length(), (header.Short() + 7) / 8);
        var (root, rows) = (header.Skip(2).Address(), header.Short());
        header.Skip(filtersLength > 0 ? file.LengthSize + 4 + filtersLength : 0).Checksum();
        if (filtersLength > 0)
        {
            throw file.Unsupported("a group with compressed names");
        }

        header.Require(columns > 0 && firstSize is > 0 and <= uint.MaxValue && rows <= 64);
        if (root != Container.Undefined)
        {
            Add(root, rows, firstSize);
        }

        // A link of thousands of letters lies outside the blocks. A tree gives its address, length and number.
        foreach (var record in BTree.Records(file, hugeTree))
        {
            var at = record.Address();
            hugeAddresses[record.Skip(file.LengthSize).Length()] = at;
        }
    }

    /// <summary>The object with this identifier, and whatever follows it.</summary>
    public Cursor Find(Cursor identifier)
    {
        const int InBlock = 0x00;
        const int Huge = 0x10;
        var kind = identifier.Byte();
        if (kind != InBlock)
        {
            return kind == Huge && hugeAddresses.TryGetValue(identifier.Number(identifier.Left), out var address)
                ? file.At(address, "fractal heap")
                : throw file.Unsupported("a rare way of storing a link");
        }

        var offset = identifier.Number(offsetWidth);
        var found = offsets.BinarySearch(offset);
        var index = found >= 0 ? found : ~found - 1;
        identifier.Require(index >= 0);
        return blocks[index].From(offset - offsets[index]);
    }

    /// <summary>Adds a direct block of this size if there are no rows, and otherwise all blocks of a table.</summary>
    private void Add(ulong address, int rows, ulong size)
    {
        var block = file.At(address, "fractal heap").Signature(rows == 0 ? "FHDB"u8 : "FHIB"u8);
        var offset = block.Skip(1 + file.AddressSize).Number(offsetWidth);
        if (rows == 0)
        {
            if (hasChecksums)
            {
                // The checksum covers the whole block, with zeros in its own place.
                var (place, stored, copy) = (block.Position, block.Number(4), block.From(0).Take(size).ToArray());
                block.Require(block.Position <= copy.Length);
                Array.Clear(copy, place, 4);
                block.Require(Lookup3.Hash(copy) == stored, "fails its checksum");
            }

            offsets.Add(offset);
            blocks.Add(block.From(0).Part(size));
            return;
        }

        var children = block.Part(rows * columns * file.AddressSize);
        block.Checksum();
        for (var k = 0; children.Left > 0; k++)
        {
            var (child, doublings) = (children.Address(), Math.Max(0, k / columns - 1));
            if (child != Container.Undefined)
            {
                // A table of n rows spans columns × firstSize × 2^(n − 1) bytes, so it has fewer than its parent.
                var childSize = firstSize << doublings;
                var childRows = childSize <= largestDirect ? 0 : doublings + 1 - BitOperations.Log2((uint)columns);
                block.Require(childRows >= 0 && childRows < rows);
                Add(child, childRows, childSize);
            }
        }
    }
}
