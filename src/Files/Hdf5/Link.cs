namespace Spectral.Kernels.Files.Hdf5;

/// <summary>Where a name in a group leads.</summary>
internal abstract record Link
{
    public static Dictionary<string, Link> ReadAll(ObjectHeader group)
    {
        Dictionary<string, Link> links = [];
        var all = group.Find(Message.SymbolTable) is { } table
            ? FromSymbolTable(table)
            : group.All(Message.Link).Concat(FromHeap(group.Find(Message.LinkInfo))).Select(FromMessage);
        foreach (var (name, link) in all)
        {
            if (!links.TryAdd(name, link))
            {
                throw group.File.Damaged($"a group has two members named {Wording.Quote(name)}");
            }
        }

        return links;
    }

    /// <summary>An old group is a tree of symbol table nodes, whose names lie in a local heap.</summary>
    private static IEnumerable<(string, Link)> FromSymbolTable(Cursor table)
    {
        const int SoftLinkCache = 2;
        var (file, tree) = (table.File, table.Address());
        var heap = file.At(table.Address(), "local heap").Signature("HEAP"u8);
        var names = file.At(heap.Skip(4 + 2 * file.LengthSize).Address(), "local heap");
        foreach (var (_, address) in BTree.OldLeaves(file, tree, file.LengthSize))
        {
            var node = file.At(address, "symbol table").Signature("SNOD"u8);
            for (var left = node.Skip(2).Short(); left > 0; left--)
            {
                var (name, target, cache) = (
                    names.From(node.Length()).TerminatedText(),
                    node.Address(),
                    node.Number(4)
                );
                var path = node.Skip(4).Part(16).Number(4);
                yield return (
                    name,
                    cache == SoftLinkCache ? new Soft(names.From(path).TerminatedText()) : new Hard(target)
                );
            }
        }
    }

    /// <summary>
    /// A new group with many members keeps its link messages in a heap, and a tree of where they are.
    /// </summary>
    private static IEnumerable<Cursor> FromHeap(Cursor? info)
    {
        // The lowest flag announces a creation order.
        if (info?.Skip(1).Skip(8 * (info.Byte() & 1)).Address() is not (not Container.Undefined and { } address))
        {
            return [];
        }

        // A record starts with the hash of the name.
        var heap = new FractalHeap(info.File, address);
        return BTree.Records(info.File, info.Address()).Select(record => heap.Find(record.Skip(4)));
    }

    private static (string, Link) FromMessage(Cursor message)
    {
        // The flags give the width of the name's length, and announce an order (4), a kind (8) and an encoding (16).
        message.Version(1, 1);
        var flags = message.Byte();
        var kind = (flags & 8) != 0 ? message.Byte() : 0;
        var name = message.Text(message.Skip(2 * (flags & 4) + (flags & 16) / 16).Number(1 << (flags & 3)));
        return (
            name,
            kind switch
            {
                0 => new Hard(message.Address()),
                1 => new Soft(message.Text(message.Short())),
                64 => new External(message.Skip(3).TerminatedText(), message.TerminatedText()),
                _ => new Custom(),
            }
        );
    }

    public sealed record Hard(ulong Address) : Link;

    public sealed record Soft(string Path) : Link;

    public sealed record External(string File, string Path) : Link;

    /// <summary>A kind that only the program that wrote it can follow.</summary>
    public sealed record Custom : Link;
}
