using System.Text;

namespace Spectral.Kernels.Files;

/// <summary>The one place that knows how text is encoded, and which characters stand in for plain ones.</summary>
internal static class TextEncoding
{
    private const int Inspected = 4096;

    /// <summary>The text in UTF-8 or a legacy code page, without a byte-order mark.</summary>
    public static ReadOnlyMemory<byte> ToUtf8(InputFile file)
    {
        var bytes = file.Bytes;
        var start = bytes.AsSpan(0, Math.Min(bytes.Length, Inspected));
        var wide = start switch
        {
            [0xff, 0xfe, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xfe, 0xff, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [0xff, 0xfe, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xfe, 0xff, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
        var text = (wide is null ? bytes : Transcode(file, wide)).AsMemory();
        text = text.Span is [0xef, 0xbb, 0xbf, ..] ? text[3..] : text;
        return IsText(text.Span[..Math.Min(text.Length, Inspected)])
            ? text
            : throw new InputException(
                $"{file.Name}: this is neither text, NumPy, HDF5 nor gzip. Save the data in one of those, such as CSV."
            );
    }

    /// <summary>Decodes one line into a buffer at least as long, and returns its length.</summary>
    public static int Decode(ReadOnlySpan<byte> line, Span<char> buffer)
    {
        if (Ascii.ToUtf16(line, buffer, out var length) == System.Buffers.OperationStatus.Done)
        {
            return length;
        }

        // Digits and signs are ASCII in every legacy code page, so the wrong one can only garble a title or a tag.
        length = (System.Text.Unicode.Utf8.IsValid(line) ? Encoding.UTF8 : Encoding.Latin1).GetChars(line, buffer);
        foreach (ref var c in buffer[..length])
        {
            c = Plain(c);
        }

        return length;
    }

    /// <summary>Text has none of the lowest control characters, but for a few zeros that pad a cell.</summary>
    private static bool IsText(ReadOnlySpan<byte> start)
    {
        var (zeros, controls) = (0, 0);
        foreach (var code in start)
        {
            zeros += code == 0 ? 1 : 0;
            controls += code is > 0 and < (byte)'\t' ? 1 : 0;
        }

        return controls == 0 && zeros <= start.Length / 8;
    }

    private static byte[] Transcode(InputFile file, Encoding wide)
    {
        Stream Open() => Encoding.CreateTranscodingStream(new MemoryStream(file.Bytes), wide, Encoding.UTF8);
        var text = new byte[Gzip.Measure(file.Name, Open())];
        using var stream = Open();
        stream.ReadExactly(text);
        return text;
    }

    // U+0093, U+0094 and U+0096 are the curly quotes and the dash of the Windows code pages, read as Latin-1.
    private static char Plain(char c) =>
        c switch
        {
            '\u2212' or (>= '\u2010' and <= '\u2013') or '\u0096' => '-',
            '\u201c' or '\u201d' or '\u0093' or '\u0094' => '"',
            >= '\uff01' and <= '\uff5e' => (char)(c - '\uff01' + '!'),
            '\ufeff' or '\u200b' => ' ',
            _ => c > '\u007f' && char.IsWhiteSpace(c) ? ' ' : c,
        };
}
