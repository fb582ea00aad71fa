using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.InteropServices;

namespace Spectral.Kernels.Files.Hdf5;

/// <summary>
/// The steps, such as compression, that each chunk of a data set went through on its way to the file.
/// </summary>
internal sealed class Filters
{
    /// <summary>Between two filters a chunk may be longer than its numbers, by checksums and headers.</summary>
    private const int LongestOverhead = 256;

    /// <summary>A chunk's mask has a bit for each.</summary>
    private const int MostFilters = 32;

    private readonly List<(Filter Id, string Name, uint[] Values)> steps = [];
    private readonly Func<string, InputException> refusal;

    /// <param name="message">The filter pipeline message, if there is one.</param>
    /// <param name="refusal">The refusal of a data set, given what is wrong with it.</param>
    public Filters(Cursor? message, Func<string, InputException> refusal)
    {
        this.refusal = refusal;
        var isOld = message?.Version(1, 2) == 1;
        for (var left = message?.Part(isOld ? 7 : 1).Byte(); message is not null && left > 0; left--)
        {
            var id = message.Short();
            var (nameLength, count) = (isOld || id >= 256 ? message.Short() : 0, message.Skip(2).Short());
            var name = message.Text(nameLength).Split('\0', ';')[0];
            steps.Add(((Filter)id, name, [.. Enumerable.Range(0, count).Select(_ => (uint)message.Number(4))]));
            message.Skip(isOld ? 4 * (count % 2) : 0).Require(steps.Count <= MostFilters);
        }
    }

    /// <summary>The numbers are from the HDF Group's register.</summary>
    private enum Filter
    {
        Deflate = 1,
        Shuffle = 2,
        Fletcher32 = 3,
        Szip = 4,
        NBit = 5,
        ScaleOffset = 6,
        Lzf = 32000,
    }

    /// <summary>The bytes of a chunk's elements, which must come to this size.</summary>
    public ReadOnlyMemory<byte> Undo(Container file, ReadOnlyMemory<byte> bytes, uint skipped, int size)
    {
        var room = size + size / 256 + LongestOverhead;
        for (var k = steps.Count - 1; k >= 0; k--)
        {
            var (id, name, values) = steps[k];
            bytes = id switch
            {
                _ when ((skipped >> k) & 1) != 0 => bytes,
                Filter.Deflate => Inflate(file, bytes, room),
                Filter.Shuffle when values is [> 0 and <= int.MaxValue and var width] => Unshuffle(
                    bytes.Span,
                    (int)width
                ),
                Filter.Shuffle => throw file.Damaged("its shuffle filter has no size"),
                Filter.Fletcher32 when HasFletcher32(bytes.Span) => bytes[..^4],
                Filter.Fletcher32 => throw file.Damaged("a chunk fails its Fletcher-32 checksum"),
                // The second value says that the numbers have no spare bits to drop.
                Filter.NBit when values is [_, 1, ..] => bytes,
                Filter.ScaleOffset => ScaleOffset.Undo(new(file, bytes, "scale-offset chunk"), values, size),
                Filter.Lzf => UndoLzf(file, bytes.Span, room),
                _ => throw refusal(
                    $"is packed with the filter {(name == "" ? id : Wording.Quote(name))}, which is not supported. "
                        + "Save it with gzip compression or none."
                ),
            };
        }

        return bytes.Length == size ? bytes : throw file.Damaged("a chunk has the wrong size");
    }

    private static ReadOnlyMemory<byte> Inflate(Container file, ReadOnlyMemory<byte> packed, int room)
    {
        try
        {
            var source = MemoryMarshal.TryGetArray(packed, out var segment) ? segment : packed.ToArray();
            using var stream = new ZLibStream(new StrictStream(source), CompressionMode.Decompress);
            var bytes = GC.AllocateUninitializedArray<byte>(room);
            var length = stream.ReadAtLeast(bytes, room, throwOnEndOfStream: false);
            return length < room ? bytes.AsMemory(0, length) : throw new InvalidDataException();
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw file.Damaged("a gzip chunk cannot be unpacked");
        }
    }

    /// <summary>
    /// Shuffling stores the first bytes of all elements, then the second ones, and any remainder as it is.
    /// </summary>
    private static byte[] Unshuffle(ReadOnlySpan<byte> shuffled, int size)
    {
        var (bytes, count) = (shuffled.ToArray(), shuffled.Length / size);
        for (var place = 0; place < size && count > 0; place++)
        {
            var plane = shuffled.Slice(place * count, count);
            for (var k = 0; k < plane.Length; k++)
            {
                bytes[k * size + place] = plane[k];
            }
        }

        return bytes;
    }

    /// <summary>
    /// The last four bytes are the sum of the 16-bit words, and the sum of its partial sums, modulo 65535.
    /// </summary>
    private static bool HasFletcher32(ReadOnlySpan<byte> bytes)
    {
        const ulong Modulus = 65535;
        var (end, sum, sums) = (bytes.Length - 4, 0UL, 0UL);
        for (var k = 0; k < end; k += 2)
        {
            sum += 256UL * bytes[k] + (k + 1 < end ? bytes[k + 1] : 0UL);
            sums = (sums + sum) % Modulus;
        }

        // Before version 1.6.3 the library swapped the bytes of each sum, which multiplies it by 256.
        var stored = end < 0 ? 0 : BinaryPrimitives.ReadUInt32LittleEndian(bytes[end..]);
        bool Matches(ulong factor) =>
            (factor * sum % Modulus, factor * sums % Modulus)
            == ((stored & 0xffff) % Modulus, (stored >> 16) % Modulus);
        return end >= 0 && (Matches(1) || Matches(256));
    }

    /// <summary>
    /// A byte below 32 starts a literal run. Any other gives the length and distance of earlier bytes to repeat.
    /// </summary>
    private static ReadOnlyMemory<byte> UndoLzf(Container file, ReadOnlySpan<byte> packed, int room)
    {
        var (bytes, end) = (new byte[room], 0);
        while (!packed.IsEmpty)
        {
            var (isLiteral, isLong) = (packed[0] < 32, packed[0] >> 5 == 7);
            var used =
                isLiteral ? packed[0] + 2
                : isLong ? 3
                : 2;
            var (length, distance) =
                used > packed.Length ? (int.MaxValue, 0)
                : isLiteral ? (used - 1, 0)
                : ((packed[0] >> 5) + 2 + (isLong ? packed[1] : 0), ((packed[0] & 31) << 8) + packed[used - 1] + 1);
            if (length > room - end || distance > end)
            {
                throw file.Damaged("an LZF chunk cannot be unpacked");
            }

            for (var k = 1; k <= length; k++, end++)
            {
                bytes[end] = isLiteral ? packed[k] : bytes[end - distance];
            }

            packed = packed[used..];
        }

        return bytes.AsMemory(0, end);
    }

    /// <summary>ZLibStream ends quietly if its input runs out, and has then compared no checksum.</summary>
    private sealed class StrictStream(ArraySegment<byte> bytes) : MemoryStream(bytes.Array!, bytes.Offset, bytes.Count)
    {
        public override int Read(byte[] buffer, int offset, int count) =>
            Position < Length ? base.Read(buffer, offset, count) : throw new EndOfStreamException();
    }
}
