using System.Numerics;

namespace Spectral.Kernels.Files.Hdf5;

/// <summary>Lists the numbered entries of the two kinds of array that serve as an index of chunks.</summary>
internal sealed class EntryArray(Container file, int entrySize, int pageBits)
{
    private const string Structure = "chunk index";

    private readonly ulong pageLength = 1UL << pageBits;

    public static IEnumerable<(ulong, Cursor)> Fixed(Container file, ulong address)
    {
        var header = file.At(address, Structure).Signature("FAHD"u8);
        header.Version(0, 0);
        var array = new EntryArray(file, header.Skip(1).Byte(), header.Byte());
        var (count, data) = (header.Length(), header.Address());
        header.Checksum();
        if (data == Container.Undefined)
        {
            return [];
        }

        var block = array.Open(data, "FADB"u8);
        return array.Data(block, 0, count, block.Take(((Int128)array.Pages(count) + 7) / 8), 0);
    }

    /// <summary>
    /// The first entries stand in the index block. The rest fill tiers of data blocks, which in turn double in length
    /// and in number. The index block points to the blocks of the first tiers, and to a secondary block for each other.
    /// </summary>
    public static IEnumerable<(ulong, Cursor)> Extensible(Container file, ulong address)
    {
        var header = file.At(address, Structure).Signature("EAHD"u8);
        header.Version(0, 0);
        var (entrySize, numberBits, inIndex) = (header.Skip(1).Byte(), header.Byte(), header.Number(1));
        var (firstLength, leastPointers) = (header.Number(1), header.Number(1));
        var array = new EntryArray(file, entrySize, header.Byte());
        var root = header.Skip(6 * file.LengthSize).Address();
        header.Checksum();
        if (root == Container.Undefined)
        {
            return [];
        }

        var (tiers, directTiers) = (
            1 + numberBits - BitOperations.Log2(firstLength),
            2 * BitOperations.Log2(leastPointers)
        );
        var index = array.Open(root, "EAIB"u8);
        List<IEnumerable<(ulong, Cursor)>> runs = [array.Entries(index, 0, inIndex)];
        var pointers = index.Part((2 * ((int)leastPointers - 1) + tiers - directTiers) * file.AddressSize);
        index.Checksum();
        var (first, offsetWidth) = (inIndex, (numberBits + 7) / 8);
        for (var tier = 0; tier < tiers; tier++)
        {
            var (blocks, length) = (1UL << (tier / 2), firstLength << ((tier + 1) / 2));
            var (addresses, written) = (tier < directTiers ? pointers : null, ReadOnlyMemory<byte>.Empty);
            if (addresses is null && pointers.Address() is not Container.Undefined and var at)
            {
                var secondary = array.Open(at, "EASB"u8).Skip(offsetWidth);
                written = secondary.Take((Int128)blocks * ((array.Pages(length) + 7) / 8));
                addresses = secondary.Part((Int128)blocks * file.AddressSize);
                secondary.Checksum();
            }

            for (ulong k = 0; addresses is not null && k < blocks; k++)
            {
                if (addresses.Address() is not Container.Undefined and var data)
                {
                    var block = array.Open(data, "EADB"u8).Skip(offsetWidth);
                    runs.Add(array.Data(block, first + k * length, length, written, k * array.Pages(length)));
                }
            }

            first += blocks * length;
        }

        return runs.SelectMany(run => run);
    }

    private Cursor Open(ulong address, ReadOnlySpan<byte> signature) =>
        file.At(address, Structure).Signature(signature).Skip(2 + file.AddressSize);

    private ulong Pages(ulong count) => count > pageLength ? (count - 1) / pageLength + 1 : 0;

    /// <summary>
    /// A short block holds its entries. A long one is followed by pages, with a bit for each that was written.
    /// </summary>
    private IEnumerable<(ulong, Cursor)> Data(
        Cursor block,
        ulong first,
        ulong count,
        ReadOnlyMemory<byte> written,
        ulong bit
    )
    {
        var entries = Entries(block, first, Pages(count) == 0 ? count : 0);
        block.Checksum();
        List<IEnumerable<(ulong, Cursor)>> runs = [entries];
        for (ulong page = 0; page < Pages(count); page++, bit++)
        {
            block.Require(bit / 8 < (ulong)written.Length);
            if ((written.Span[(int)(bit / 8)] & (0x80 >> (int)(bit % 8))) != 0)
            {
                var part = block.From((ulong)block.Position + page * (pageLength * (ulong)entrySize + 4));
                runs.Add(Entries(part, first + page * pageLength, Math.Min(pageLength, count - page * pageLength)));
                part.Checksum();
            }
        }

        return runs.SelectMany(run => run);
    }

    /// <summary>Passes over the entries at once, so that their checksum can be read before they are.</summary>
    private IEnumerable<(ulong, Cursor)> Entries(Cursor block, ulong first, ulong count)
    {
        block.Require(entrySize > 0);
        var all = block.Part((Int128)count * entrySize);
        return Enumerable.Range(0, (int)count).Select(k => (first + (ulong)k, all.Part(entrySize)));
    }
}
