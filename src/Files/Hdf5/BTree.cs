namespace Spectral.Kernels.Files.Hdf5;

/// <summary>
/// Lists the two kinds of tree in which a file keeps the members of groups, and the chunks of arrays.
/// </summary>
internal static class BTree
{
    /// <summary>A node has two children or more, so a deeper tree could not fit in a file.</summary>
    private const int MostLevels = 32;

    /// <summary>The signature, version, type and checksum of a version 2 node.</summary>
    private const int NodeOverhead = 10;

    /// <summary>What the leaves of a version 1 tree point to, each with the key before it.</summary>
    public static IEnumerable<(Cursor Key, ulong Address)> OldLeaves(Container file, ulong root, int keySize)
    {
        Queue<ulong> pending = new([root]);
        HashSet<ulong> seen = [];
        while (pending.TryDequeue(out var address))
        {
            var node = file.At(address, "B-tree").Signature("TREE"u8);
            node.Require(seen.Add(address), "leads round in a circle");
            var (level, count) = (node.Skip(1).Byte(), node.Short());
            for (node.Skip(2 * file.AddressSize); count > 0; count--)
            {
                var (key, child) = (node.Part(keySize), node.Address());
                if (level == 0)
                {
                    yield return (key, child);
                }
                else
                {
                    pending.Enqueue(child);
                }
            }
        }
    }

    /// <summary>The records of a version 2 tree, in no special order.</summary>
    public static IEnumerable<Cursor> Records(Container file, ulong address)
    {
        if (address == Container.Undefined)
        {
            yield break;
        }

        var header = file.At(address, "B-tree").Signature("BTHD"u8);
        header.Version(0, 0);
        var (nodeSize, recordSize, depth) = ((long)header.Skip(1).Number(4), header.Short(), header.Short());
        var (root, inRoot) = (header.Skip(2).Address(), header.Number(2));
        header.Skip(file.LengthSize).Checksum();
        header.Require(recordSize > 0 && nodeSize > NodeOverhead && depth < MostLevels);

        // A pointer holds an address, the child's count of records, and above the leaves the count of all below it.
        // Each count is just wide enough for full nodes.
        var most = (ulong)((nodeSize - NodeOverhead) / recordSize);
        var countWidth = Cursor.WidthOf(most);
        var totalWidths = new int[depth + 1];
        for (var level = 1; level <= depth; level++)
        {
            var pointerSize = file.AddressSize + countWidth + totalWidths[level - 1];
            var inNode = (ulong)((nodeSize - NodeOverhead - pointerSize) / (recordSize + pointerSize));
            most = (inNode + 1) * most + inNode;
            totalWidths[level] = Cursor.WidthOf(most);
        }

        Stack<(ulong Address, ulong Count, int Level)> pending = new(inRoot == 0 ? [] : [(root, inRoot, depth)]);
        while (pending.TryPop(out var next))
        {
            var node = file.At(next.Address, "B-tree").Signature(next.Level == 0 ? "BTLF"u8 : "BTIN"u8);
            var records = node.Skip(2).Part((Int128)next.Count * recordSize);
            for (ulong child = 0; next.Level > 0 && child <= next.Count; child++)
            {
                pending.Push((node.Address(), node.Number(countWidth), next.Level - 1));
                node.Skip(totalWidths[next.Level - 1]);
            }

            node.Checksum();
            while (records.Left > 0)
            {
                yield return records.Part(recordSize);
            }
        }
    }
}
