using System.Globalization;

namespace Spectral.Kernels.Files;

/// <summary>Pieces of messages, the same in every locale.</summary>
internal static class Wording
{
    private const int LongestList = 12;
    private const int LongestQuotation = 60;

    /// <summary>Twelve digits: enough to type the number back, and no noise of rounding.</summary>
    public static string Text(this double number) =>
        number.ToString("G12", CultureInfo.InvariantCulture).Replace('E', 'e');

    public static string Rough(this double number) =>
        number
            .ToString(Math.Abs(number) is >= 100 and < 1e9 ? "F0" : "G3", CultureInfo.InvariantCulture)
            .Replace('E', 'e');

    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    public static string List(IEnumerable<string> items)
    {
        var all = items.ToList();
        var shown = string.Join(", ", all.Take(LongestList));
        return all.Count > LongestList ? $"{shown} and {all.Count - LongestList} more" : shown;
    }

    /// <summary>Text from a file, made short and safe to print.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        var shown = text.Length > LongestQuotation ? $"{text[..LongestQuotation]}…" : text.ToString();
        return $"'{string.Concat(shown.Select(c => char.IsControl(c) ? '?' : c))}'";
    }

    /// <summary>A library's message for a bad argument, less the name of the parameter.</summary>
    public static string Reason(this ArgumentException error) => error.Message.Split(" (Parameter '")[0];
}
