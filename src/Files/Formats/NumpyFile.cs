using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace Spectral.Kernels.Files;

/// <summary>
/// The .npy format of numpy.lib.format: a signature, a version, the header's length, a Python dictionary of descr,
/// fortran_order and shape, and then exactly the array's bytes.
/// </summary>
internal static class NumpyFile
{
    private const int LongestHeader = 1 << 16;

    public static NumberArray ReadArray(string name, ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length < 12 || !bytes[1..].StartsWith("NUMPY"u8) || bytes[0] != 0x93 || bytes[6] is not (1 or 2 or 3))
        {
            throw Damaged(name, "its signature or version is unknown");
        }

        var (start, length) =
            bytes[6] == 1
                ? (10, BinaryPrimitives.ReadUInt16LittleEndian(bytes[8..]))
                : (12, BinaryPrimitives.ReadUInt32LittleEndian(bytes[8..]));
        if (length > Math.Min(LongestHeader, bytes.Length - start))
        {
            throw Damaged(name, "its header is longer than the file");
        }

        var header = Encoding.Latin1.GetString(bytes.Slice(start, (int)length)).Replace('"', '\'').Replace(" ", "");
        var data = bytes[(start + (int)length)..];
        var (type, isComplex) = ReadType(name, header);
        var shape = NumberArray.CheckedShape(name, ReadShape(name, header), isComplex);
        var count = shape.Aggregate(1, (product, size) => product * size);
        var stride = isComplex ? 2 * type.Size : type.Size;
        if ((long)count * stride != data.Length)
        {
            throw Damaged(
                name,
                $"its header calls for {(long)count * stride} bytes of data, but there are {data.Length}"
            );
        }

        var isFortran = header.Contains("'fortran_order':True", StringComparison.Ordinal);
        if (!isFortran && !header.Contains("'fortran_order':False", StringComparison.Ordinal))
        {
            throw Damaged(name, "its header gives no order");
        }

        double[] InRowOrder(double[] values) => isFortran ? FromColumnOrder(shape, values) : values;
        return new(shape, InRowOrder(type.Decode(data, stride, count)))
        {
            Imaginary = isComplex && count > 0 ? InRowOrder(type.Decode(data[type.Size..], stride, count)) : null,
        };
    }

    private static InputException Damaged(string name, string sign) =>
        new($"{name}: the NumPy file is damaged or cut short: {sign}. Copy or save it again.");

    private static string? Between(string header, string opening, char closing)
    {
        var start = header.IndexOf(opening, StringComparison.Ordinal);
        var end = start < 0 ? -1 : header.IndexOf(closing, start + opening.Length);
        return end < 0 ? null : header[(start + opening.Length)..end];
    }

    private static (NumberType Type, bool IsComplex) ReadType(string name, string header)
    {
        var text = Between(header, "'descr':'", '\'');
        if (
            text is ['<' or '>' or '|', var kind, .. var digits]
            && int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out var size)
        )
        {
            var type = (kind, size) is ('c', 8 or 16)
                ? new('f', size / 2, text[0] == '>')
                : new NumberType(kind, size, text[0] == '>');
            if (type.IsKnown && (text[0] != '|' || size == 1))
            {
                return (type, kind == 'c');
            }
        }

        throw new InputException(
            $"{name}: the array's type{(text is null ? "" : $", {Wording.Quote(text)},")} is not one of plain numbers. "
                + "Save it with astype(float)."
        );
    }

    // Python 2 wrote long integers with an L.
    private static ulong[] ReadShape(string name, string header) =>
        Array.ConvertAll(
            (Between(header, "'shape':(", ')') ?? throw Damaged(name, "its header gives no shape")).Split(
                ',',
                StringSplitOptions.RemoveEmptyEntries
            ),
            text =>
                ulong.TryParse(text.TrimEnd('L'), NumberStyles.None, CultureInfo.InvariantCulture, out var length)
                    ? length
                    : throw Damaged(name, "its shape is not numbers")
        );

    private static double[] FromColumnOrder(int[] shape, double[] values)
    {
        var reordered = new double[values.Length];
        for (var from = 0; from < values.Length; from++)
        {
            var (to, rest) = (0, from);
            foreach (var length in shape)
            {
                (to, rest) = (to * length + rest % length, rest / length);
            }

            reordered[to] = values[from];
        }

        return reordered;
    }
}
