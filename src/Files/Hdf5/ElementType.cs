namespace Spectral.Kernels.Files.Hdf5;

/// <summary>An element of an array: a real number, or the real and then the imaginary part of a complex one.</summary>
internal sealed record ElementType(int Size, (NumberType Type, int Offset)[] Parts)
{
    private const int Integer = 0;
    private const int Float = 1;
    private const int Compound = 6;
    private const int Complex = 11;

    public static bool MayBeNumbers(Cursor message) => (message.Byte() & 15) is Integer or Float or Compound or Complex;

    /// <param name="message">The datatype message.</param>
    /// <param name="refusal">The refusal of a data set, given what is wrong with it.</param>
    public static ElementType Read(Cursor message, Func<string, InputException> refusal)
    {
        var head = message.From(0);
        var (first, bits, size) = (head.Byte(), (int)head.Number(3), head.Number(4));
        var (kind, version) = (first & 15, first >> 4);
        InputException NoNumbers(string content) =>
            refusal($"holds {content}, not real numbers or pairs named re and im. Choose another with {Option.Tag}.");

        NumberType Number(Cursor type) =>
            (type.From((ulong)type.Position).Byte() & 15) switch
            {
                Integer or Float => ReadNumber(type, refusal),
                _ when kind is Compound or Complex => throw NoNumbers("records"),
                3 => throw NoNumbers("text"),
                7 => throw NoNumbers("references to other objects"),
                8 => throw NoNumbers("named values, such as true and false"),
                9 => throw NoNumbers("text or lists of varying length"),
                10 => throw NoNumbers("an array in each element"),
                _ => throw NoNumbers("raw bits"),
            };

        (string Name, (NumberType, int) Part) Member()
        {
            var name = head.TerminatedText(version < 3 ? 8 : 1).ToLowerInvariant();
            var offset = (int)head.Number(version < 3 ? 4 : Cursor.WidthOf(size));
            return version == 1 && head.Part(28).Byte() > 0
                ? throw NoNumbers("records")
                : (name, (Number(head), offset));
        }

        // Hadrons and Julia name the parts re and im, and h5py r and i.
        (NumberType Type, int Offset)[] parts = kind switch
        {
            Compound
                when (bits & 0xffff) == 2
                    && new[] { Member(), Member() }
                        .OrderByDescending(member => member.Name, StringComparer.Ordinal)
                        .ToArray()
                        is [("re" or "r" or "real", var real), ("im" or "i" or "imag", var imaginary)] =>
            [
                real,
                imaginary,
            ],
            Compound => throw NoNumbers("records"),
            // These bits mean two parts of one type, in rectangular form.
            Complex when (bits & 7) == 1 && Number(head) is var part => [(part, 0), (part, part.Size)],
            _ => [(Number(message), 0)],
        };
        message.Require(
            size <= int.MaxValue && parts.All(part => part.Offset >= 0 && part.Offset <= (int)size - part.Type.Size)
        );
        return new((int)size, parts);
    }

    private static NumberType ReadNumber(Cursor type, Func<string, InputException> refusal)
    {
        var (isFloat, bits, size) = ((type.Byte() & 15) == Float, (int)type.Number(3), (int)type.Number(4));
        var (offset, precision) = (type.Short(), type.Short());
        var number = new NumberType(
            isFloat ? 'f'
                : (bits & 8) != 0 ? 'i'
                : 'u',
            size,
            IsBigEndian: (bits & 1) != 0
        )
        {
            SpareBits = 8 * size - precision,
        };
        return
            number.IsKnown
            && offset == 0
            && (
                isFloat
                    ? number.SpareBits == 0 && IsIeee(type, bits, precision)
                    : precision > 0 && number.SpareBits >= 0
            )
            ? number
            : throw refusal(
                $"holds {precision}-bit {(isFloat ? "floats" : "integers")} of a non-standard kind. "
                    + "Save it in double precision."
            );
    }

    private static bool IsIeee(Cursor type, int bits, int precision)
    {
        var exponent =
            precision == 64 ? 11
            : precision == 32 ? 8
            : 5;
        var mantissa = precision - 1 - exponent;

        // The bits say that the order is not the VAX's, that a leading 1 is implied, and where the sign is.
        return (bits & 0x70, (bits >> 8) & 0xff) == (0x20, precision - 1)
            && (type.Byte(), type.Byte(), type.Byte(), type.Byte()) == (mantissa, exponent, 0, mantissa)
            && type.Number(4) == (1UL << (exponent - 1)) - 1;
    }
}
