namespace Spectral.Kernels.Files.Hdf5;

internal enum Message
{
    Dataspace = 1,
    LinkInfo = 2,
    Datatype = 3,
    OldFillValue = 4,
    FillValue = 5,
    Link = 6,
    ExternalFiles = 7,
    Layout = 8,
    Filters = 11,
    Continuation = 16,
    SymbolTable = 17,
}

/// <summary>The messages that describe a group, a data set or a named type.</summary>
internal sealed class ObjectHeader
{
    private readonly ILookup<Message, (bool IsShared, ReadOnlyMemory<byte> Body)> messages;
    private Dictionary<string, Link>? links;

    public ObjectHeader(Container file, ulong address)
    {
        File = file;
        var header = file.At(address, "object header");
        var isOld = !header.StartsWith("OHDR"u8);
        header.Require(header.Skip(isOld ? 0 : 4).Byte() == (isOld ? 1 : 2), "is not where it should be");

        // The flags give the width of the size, and announce creation orders (4), attribute limits (16) and times (32).
        var flags = isOld ? 0 : header.Byte();
        var size = isOld
            ? header.Skip(7).Number(4)
            : header.Skip((flags & 32) / 2 + (flags & 16) / 4).Number(1 << (flags & 3));
        var prefix = isOld ? 8 : 4 + (flags & 4) / 2;
        Queue<(Cursor Block, Int128 Size)> blocks = new([(header.Skip(isOld ? 4 : 0), size)]);
        HashSet<ulong> seen = [];
        List<(Message Type, bool IsShared, ReadOnlyMemory<byte> Body)> all = [];
        while (blocks.TryDequeue(out var next))
        {
            var list = next.Block.Part(next.Size);
            if (!isOld)
            {
                next.Block.Checksum();
            }

            while (list.Left >= prefix)
            {
                var (type, length) = ((Message)list.Number(isOld ? 2 : 1), list.Short());
                var isShared = (list.Part(prefix - (isOld ? 4 : 3)).Byte() & 2) != 0;
                if (type != Message.Continuation)
                {
                    all.Add((type, isShared, list.Take(length)));
                    continue;
                }

                var body = list.Part(length);
                var (at, blockSize) = (body.Address(), (Int128)body.Length());
                header.Require(seen.Add(at), "continues in a circle");
                var block = file.At(at, "object header");
                blocks.Enqueue(isOld ? (block, blockSize) : (block.Signature("OCHK"u8), blockSize - 8));
            }
        }

        messages = all.ToLookup(message => message.Type, message => (message.IsShared, message.Body));
    }

    public Container File { get; }

    public bool IsDataSet => messages.Contains(Message.Layout);

    /// <summary>The members of a group. Other objects have none.</summary>
    public Dictionary<string, Link> Links => links ??= Link.ReadAll(this);

    public Cursor Get(Message type) => Find(type) ?? throw File.Damaged($"an object lacks its {type} message");

    public Cursor? Find(Message type) => All(type).FirstOrDefault();

    public IEnumerable<Cursor> All(Message type, bool mayBeShared = true)
    {
        foreach (var message in messages[type])
        {
            var body = new Cursor(File, message.Body, $"{type} message");
            body.Require(mayBeShared || !message.IsShared);
            yield return message.IsShared ? Shared(type, body) : body;
        }
    }

    /// <summary>
    /// A shared message points to another object's, as the type of a data set may point to a named type.
    /// </summary>
    private Cursor Shared(Message type, Cursor pointer)
    {
        var (version, place) = (pointer.Version(1, 3), pointer.Byte());
        return version == 3 && place == 1
            ? throw File.Unsupported("a table of shared messages")
            : File.Object(pointer.Skip(version == 1 ? 6 + File.LengthSize : 0).Address())
                .All(type, mayBeShared: false)
                .FirstOrDefault()
            ?? throw File.Damaged($"a shared {type} message is missing");
    }
}
