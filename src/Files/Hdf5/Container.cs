namespace Spectral.Kernels.Files.Hdf5;

/// <summary>
/// The bytes of an HDF5 file, as its superblock describes them. The layouts in this folder, and their names, are those
/// of the HDF5 File Format Specification, version 3.0.
/// </summary>
internal sealed class Container
{
    /// <summary>An address that leads nowhere, or the length of an axis that may grow without limit.</summary>
    public const ulong Undefined = ulong.MaxValue;

    /// <summary>Each structure is read a few times at most, so this many readings of the file mean a loop.</summary>
    private const long MostPasses = 32;

    private readonly ReadOnlyMemory<byte> bytes;
    private readonly Dictionary<ulong, ObjectHeader> objects = [];
    private readonly ulong root;
    private long budget;

    public Container(InputFile file, int superblock)
    {
        // Addresses count from the superblock, which may follow a user block.
        (Name, bytes) = (file.Name, file.Bytes.AsMemory(superblock));
        budget = MostPasses * bytes.Length;
        var block = At(0, "superblock");
        block.Require(block.Take(8).Span is [_, _, _, _, 13, 10, 26, 10], "has changed line ends, as if sent as text");
        var version = block.Version(0, 3);
        (AddressSize, LengthSize) = (block.Skip(version < 2 ? 4 : 0).Byte(), block.Byte());
        block.Require(AddressSize is 2 or 4 or 8 or 16 && LengthSize is 2 or 4 or 8 or 16);
        var start = block.Skip(version < 2 ? 9 + 4 * version : 1).Address();
        var end = block.Skip(AddressSize).Address();
        var hasDriver = version < 2 && block.Address() != Undefined;
        root = block.Skip(version < 2 ? LengthSize : 0).Address();
        if (version >= 2)
        {
            block.Checksum();
        }

        block.Require(start <= end);
        if (end - start > (ulong)bytes.Length)
        {
            throw hasDriver
                ? Refusal("the HDF5 file is one part of a split file. Join the parts with h5repack.")
                : Refusal(
                    $"the HDF5 file is cut short: it has {file.Bytes.Length} of its {end - start + (ulong)superblock} "
                        + "bytes. Copy or write it again."
                );
        }
    }

    public string Name { get; }

    public int AddressSize { get; }

    public int LengthSize { get; }

    public int Length => bytes.Length;

    public ObjectHeader Root => Object(root);

    /// <summary>The one instance of the group, data set or named type at an address.</summary>
    public ObjectHeader Object(ulong address) =>
        objects.TryGetValue(address, out var known) ? known : objects[address] = new(this, address);

    public Cursor At(ulong address, string structure) =>
        address <= (ulong)bytes.Length
            ? new(this, bytes[(int)address..], structure)
            : throw Damaged($"its {structure} lies past the end");

    /// <summary>
    /// Counts bytes of work, so that no file can keep the reader busy for longer than its size allows.
    /// </summary>
    public void Spend(int work)
    {
        if ((budget -= work) < 0)
        {
            throw Damaged("its structures lead round in circles");
        }
    }

    public InputException Refusal(string reason) => new($"{Name}: {reason}");

    public InputException Damaged(string fault) =>
        Refusal($"the HDF5 file is damaged: {fault}. Copy or write it again.");

    public InputException Unsupported(string feature) =>
        Refusal($"the HDF5 file uses {feature}, which is not supported. Copy the array to a new file with h5py.");
}
