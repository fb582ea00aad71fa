using System.Globalization;

namespace Spectral.Kernels.Files;

internal enum CellKind
{
    Word,

    /// <summary>Empty, NaN or n/a.</summary>
    Missing,
    Real,
    WithError,
    Complex,
}

/// <summary>What a cell holds. Second is the error or the imaginary part.</summary>
internal readonly record struct Cell(CellKind Kind, double Value = double.NaN, double Second = double.NaN)
{
    public bool IsNumber => Kind >= CellKind.Real;

    public bool IsInteger => Kind == CellKind.Real && double.IsInteger(Value);
}

/// <summary>The one place that knows how numbers are spelled. The machine's locale plays no part.</summary>
internal static class NumberText
{
    private const int Longest = 400;
    private const NumberStyles Style =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    public static Cell Parse(ReadOnlySpan<char> text)
    {
        if (TryReal(text, out var value))
        {
            return new(double.IsNaN(value) ? CellKind.Missing : CellKind.Real, value);
        }

        if (
            text.IsEmpty
            || Is(text, "na")
            || Is(text, "n/a")
            || Is(text, "#n/a")
            || Is(text, "none")
            || Is(text, "null")
        )
        {
            return new(CellKind.Missing, double.NaN);
        }

        return text.Length > Longest
            ? new(CellKind.Word)
            : Complex(text) ?? PlusMinus(text) ?? Bracketed(text) ?? new(CellKind.Word);
    }

    private static bool Is(ReadOnlySpan<char> text, string word) =>
        text.Equals(word, StringComparison.OrdinalIgnoreCase);

    private static bool TryReal(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(text, Style, CultureInfo.InvariantCulture, out value) || TryRespelled(text, out value);

    /// <summary>
    /// A decimal comma, inf, Fortran's D exponent, and its 1.0-100, where three digits crowd the letter out.
    /// </summary>
    private static bool TryRespelled(ReadOnlySpan<char> text, out double value)
    {
        var unsigned = text is ['+' or '-', .. var rest] ? rest : text;
        value = text is ['-', ..] ? double.NegativeInfinity : double.PositiveInfinity;
        if (unsigned is "∞" || Is(unsigned, "inf"))
        {
            return true;
        }

        if (unsigned is not [(>= '0' and <= '9') or '.' or ',', ..] || text.Length > Longest)
        {
            return false;
        }

        Span<char> plain = stackalloc char[text.Length + 1];
        var length = 0;
        for (var i = 0; i < text.Length; i++)
        {
            if (
                i > 0
                && i == text.Length - 4
                && text[i] is '+' or '-'
                && char.IsAsciiDigit(text[i - 1])
                && text.Contains('.')
            )
            {
                plain[length++] = 'e';
            }

            plain[length++] = text[i] switch
            {
                ',' => '.',
                'd' or 'D' => 'e',
                var other => other,
            };
        }

        return double.TryParse(plain[..length], Style, CultureInfo.InvariantCulture, out value);
    }

    /// <summary>(1.5+2e-3j), as NumPy and pandas write it.</summary>
    private static Cell? Complex(ReadOnlySpan<char> text)
    {
        text = text is ['(', .. var inner, ')'] ? inner : text;
        for (var sign = text.Length - 2; text is [.., 'j'] && sign > 0; sign--)
        {
            if (text[sign] is '+' or '-' && text[sign - 1] is not ('e' or 'E'))
            {
                return TryReal(text[..sign].TrimEnd('+'), out var real) && TryReal(text[sign..^1], out var imaginary)
                    ? new(CellKind.Complex, real, imaginary)
                    : null;
            }
        }

        return null;
    }

    private static Cell? PlusMinus(ReadOnlySpan<char> text)
    {
        foreach (var sign in (ReadOnlySpan<string>)["±", "+/-", "+-"])
        {
            var at = text.IndexOf(sign, StringComparison.Ordinal);
            if (
                at > 0
                && TryReal(text[..at].Trim(), out var value)
                && TryReal(text[(at + sign.Length)..].Trim(), out var error)
            )
            {
                return new(CellKind.WithError, value, error);
            }
        }

        return null;
    }

    /// <summary>0.305(12) and 3.05(12)e-1 count the error in the last digits; 12.3(1.5) states it outright.</summary>
    private static Cell? Bracketed(ReadOnlySpan<char> text)
    {
        int open = text.IndexOf('('),
            close = text.IndexOf(')');
        if (open < 1 || close < open + 2)
        {
            return null;
        }

        var number = string.Concat(text[..open].TrimEnd(), text[(close + 1)..]);
        var digits = text[(open + 1)..close];
        var letter = number.AsSpan().IndexOfAny("eEdD");
        var mantissa = letter < 0 ? number : number[..letter];
        var exponent = 0;
        if (
            text[(close + 1)..] is not ([] or ['e' or 'E' or 'd' or 'D', ..])
            || digits.ContainsAnyExcept("0123456789.,")
            || mantissa.AsSpan().TrimStart("+-").ContainsAny('+', '-')
            || (
                letter >= 0
                && !int.TryParse(
                    number.AsSpan(letter + 1),
                    NumberStyles.AllowLeadingSign,
                    CultureInfo.InvariantCulture,
                    out exponent
                )
            )
        )
        {
            return null;
        }

        var point = mantissa.AsSpan().IndexOfAny('.', ',');
        var decimals = point < 0 || digits.ContainsAny('.', ',') ? 0 : mantissa.Length - point - 1;
        var error = string.Create(CultureInfo.InvariantCulture, $"{digits}e{(long)exponent - decimals}");
        return TryReal(number, out var value) && TryReal(error, out var size)
            ? new(CellKind.WithError, value, size)
            : null;
    }
}
