namespace Spectral.Kernels.Files;

/// <summary>
/// PureHDF allocates what a size in the file asks for before it reads, and compares no checksums. These checks run as
/// it reaches each structure, and throw on damage. The layouts are those of the HDF5 File Format Specification 3.0.
/// </summary>
internal sealed class Hdf5Structure
{
    private const int MostContinuations = 100_000;

    private readonly byte[] bytes;
    private readonly int offsetSize;
    private readonly int lengthSize;

    /// <summary>Reads the superblock, which gives the widths of addresses and the end of the file.</summary>
    public Hdf5Structure(byte[] file, int superblock)
    {
        bytes = superblock == 0 ? file : file[superblock..];
        var version = bytes[8];
        var sizes = version < 2 ? 13 : 9;
        (offsetSize, lengthSize) = (bytes[sizes], bytes[sizes + 1]);
        var baseAddress = version switch
        {
            0 => 24,
            1 => 28,
            _ => 12,
        };
        Require(
            Number(baseAddress + 2 * offsetSize, offsetSize) - Number(baseAddress, offsetSize) <= (ulong)bytes.Length
        );
        if (superblock > 0)
        {
            bytes.AsSpan(baseAddress, offsetSize).Clear();
        }
    }

    /// <summary>
    /// The file less any user block, since PureHDF misplaces some addresses that do not count from 0.
    /// </summary>
    public byte[] Bytes => bytes;

    /// <summary>The rank of the data set being read, on which the layout of its chunk index depends.</summary>
    public int Rank { get; set; }

    /// <summary>Checks what starts with a field of four or eight bytes.</summary>
    /// <param name="at">Where the field is.</param>
    /// <param name="previous">The length of the field read directly before it, or 0.</param>
    /// <param name="runStart">Where the reading last jumped to, if it took a single byte there; else −1.</param>
    public void Check(int at, int previous, int runStart)
    {
        // A name may spell a signature too, but it follows its own short length.
        var word = previous is 1 or 2 ? [] : bytes.AsSpan(at, 4);
        if (word.SequenceEqual("HEAP"u8) && bytes[at + 4] == 0)
        {
            Size(at + 8, lengthSize);
        }
        else if (word.SequenceEqual("TREE"u8) && bytes[at + 4] == 1 && Rank > 0)
        {
            for (var entry = 0; entry < (int)Number(at + 6, 2); entry++)
            {
                Size(at + 8 + 2 * offsetSize + entry * (16 + 8 * Rank + offsetSize), 4);
            }
        }
        else if (FollowsFillValueHeader(at, previous) || FollowsLinkHeader(at, runStart))
        {
            Size(at, 4);
        }
    }

    /// <summary>
    /// If a version 2 object header starts here, it and each block that continues it end in a checksum.
    /// </summary>
    public void CheckObjectHeader(int at)
    {
        if (!bytes.AsSpan(at).StartsWith("OHDR"u8))
        {
            return;
        }

        var flags = bytes[at + 5];
        var sizeAt = at + 6 + ((flags & 0x20) != 0 ? 16 : 0) + ((flags & 0x10) != 0 ? 4 : 0);
        var sizeWidth = 1 << (flags & 3);
        var messageHeader = (flags & 4) != 0 ? 6 : 4;
        List<int[]> blocks =
        [
            [at, sizeAt + sizeWidth, sizeAt + sizeWidth + Size(sizeAt, sizeWidth)],
        ];
        for (var k = 0; k < blocks.Count; k++)
        {
            var (start, message, end) = (blocks[k][0], blocks[k][1], blocks[k][2]);
            Require(k < MostContinuations && Lookup3.Hash(bytes.AsSpan(start..end)) == Number(end, 4));
            for (; message + messageHeader <= end; message += messageHeader + (int)Number(message + 1, 2))
            {
                if (bytes[message] == 0x10)
                {
                    var next = Size(message + messageHeader, offsetSize);
                    blocks.Add([next, next + 4, next + Size(message + messageHeader + offsetSize, lengthSize) - 4]);
                }
            }
        }
    }

    private static void Require(bool holds)
    {
        if (!holds)
        {
            throw new InvalidDataException();
        }
    }

    /// <summary>
    /// A version 1 message has no signature: its type (5, or the old 4), size, flags and three zeros tell it.
    /// </summary>
    private bool FollowsFillValueHeader(int at, int previous) =>
        at >= 12
        && previous switch
        {
            1 => bytes.AsSpan(at - 12, 12) is [5, 0, _, _, _, 0, 0, 0, 1 or 2, _, _, 1],
            3 => bytes.AsSpan(at - 8, 8) is [4, 0, _, _, _, 0, 0, 0],
            _ => false,
        };

    /// <summary>
    /// A link in a heap is read from its start: a version, then flags that say which fields precede its name's length.
    /// </summary>
    private bool FollowsLinkHeader(int at, int runStart) =>
        runStart >= 0
        && bytes.AsSpan(runStart) is [_, var flags, ..]
        && (flags & 2) != 0
        && at == runStart + 2 + ((flags & 8) != 0 ? 1 : 0) + ((flags & 4) != 0 ? 8 : 0) + ((flags & 16) != 0 ? 1 : 0);

    private ulong Number(int at, int width)
    {
        Require(width is > 0 and <= 8);
        ulong number = 0;
        for (var k = width - 1; k >= 0; k--)
        {
            number = (number << 8) | bytes[at + k];
        }

        return number;
    }

    /// <summary>A size or an address, which cannot exceed the file's length.</summary>
    private int Size(int at, int width)
    {
        var size = Number(at, width);
        Require(size <= (ulong)bytes.Length);
        return (int)size;
    }
}
