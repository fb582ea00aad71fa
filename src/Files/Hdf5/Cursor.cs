using System.Numerics;
using System.Text;
using System.Text.Unicode;

namespace Spectral.Kernels.Files.Hdf5;

/// <summary>
/// Reads the fields of one structure in turn. It never passes the end, and names the structure if damaged.
/// </summary>
internal sealed class Cursor(Container file, ReadOnlyMemory<byte> bytes, string structure)
{
    public Container File => file;

    public int Position { get; private set; }

    public int Left => bytes.Length - Position;

    /// <summary>The width of a field that must hold numbers up to this one.</summary>
    public static int WidthOf(ulong largest) => BitOperations.Log2(largest) / 8 + 1;

    public void Require(bool holds, string fault = "holds an impossible value")
    {
        if (!holds)
        {
            throw file.Damaged($"its {structure} {fault}");
        }
    }

    public ReadOnlyMemory<byte> Take(Int128 count)
    {
        Require(count >= 0 && count <= Left, "ends too soon");
        file.Spend((int)count);
        Position += (int)count;
        return bytes[(Position - (int)count)..Position];
    }

    public Cursor Skip(Int128 count)
    {
        Take(count);
        return this;
    }

    /// <summary>The next bytes, to be read on their own.</summary>
    public Cursor Part(Int128 count) => new(file, Take(count), structure);

    /// <summary>A new cursor, this far from the start of the structure.</summary>
    public Cursor From(ulong offset)
    {
        Require(offset <= (ulong)bytes.Length, "ends too soon");
        return new(file, bytes[(int)offset..], structure);
    }

    /// <summary>
    /// An unsigned number, lowest byte first. Bytes past the eighth could only count beyond any file.
    /// </summary>
    public ulong Number(int width)
    {
        var field = Take(width).Span;
        ulong number = 0;
        for (var k = width - 1; k >= 0; k--)
        {
            number = (number << 8) | field[k];
        }

        return number;
    }

    public int Byte() => (int)Number(1);

    public int Short() => (int)Number(2);

    public ulong Length() => Number(file.LengthSize);

    public ulong Address() => NumberOrUndefined(file.AddressSize);

    public ulong NumberOrUndefined(int width) =>
        Number(width) is var number && width < 8 && number == (1UL << (8 * width)) - 1 ? Container.Undefined : number;

    /// <summary>A name in UTF-8, or else in Latin-1, which keeps different names apart.</summary>
    public string Text(Int128 length)
    {
        var text = Take(length).Span;
        return (Utf8.IsValid(text) ? Encoding.UTF8 : Encoding.Latin1).GetString(text);
    }

    /// <summary>A name that ends in a zero byte, and is padded to a multiple of some bytes.</summary>
    public string TerminatedText(int multiple = 1)
    {
        var length = bytes.Span[Position..].IndexOf((byte)0);
        var text = Text(length);
        Skip(multiple - length % multiple);
        return text;
    }

    public bool StartsWith(ReadOnlySpan<byte> signature) => bytes.Span.StartsWith(signature);

    public Cursor Signature(ReadOnlySpan<byte> signature)
    {
        Require(StartsWith(signature), "is not where it should be");
        return Skip(signature.Length);
    }

    public int Version(int oldest, int newest)
    {
        var version = Byte();
        Require(version >= oldest);
        return version <= newest
            ? version
            : throw file.Refusal(
                $"the HDF5 file's {structure} has the unknown version {version}, so it is too new or damaged. "
                    + "Write it again, in h5py with libver='earliest'."
            );
    }

    /// <summary>Reads the checksum of all that came before in this structure.</summary>
    public void Checksum() => Require(Lookup3.Hash(bytes.Span[..Position]) == Number(4), "fails its checksum");
}
