using System.Globalization;

namespace Kernels.Cli.Tables;

/// <summary>Numbers and lists as a person reads them.</summary>
internal static class Display
{
    private const int MostNames = 3;

    // A number with more digits than these came from a calculation.
    private const string TypedDigits = "G10";

    public static string Count(int count, string one, string? many = null) => $"{count} {(count == 1 ? one : many ?? one + "s")}";

    /// <summary>Every digit. For a few powers of two .NET's shortest text reads back wrong, and those get 17.</summary>
    public static string Exact(double number) =>
        Format(number, double.IsPow2(Math.Abs(number)) && double.Parse(Format(number, "R"), CultureInfo.InvariantCulture) != number ? "G17" : "R");

    /// <summary>Six digits, to nearest: for numbers that are not limits.</summary>
    public static string Short(double number) => Format(number, "G6");

    /// <summary>Three digits, to nearest: for errors and forecasts.</summary>
    public static string Rough(double number) => Format(double.IsFinite(number) ? double.Parse(Format(number, "G3"), CultureInfo.InvariantCulture) : number, "G9");

    public static bool IsTyped(double number) => !double.IsFinite(number) || double.Parse(Format(number, TypedDigits), CultureInfo.InvariantCulture) == number;

    /// <summary>As it was typed, or else short.</summary>
    public static string Plain(double number) => IsTyped(number) ? Exact(number) : Short(number);

    public static string Percent(double share) => $"{Format(100 * share, TypedDigits)}%";

    public static string FileNames(IReadOnlyList<SourceFile> files) => PrintableWriter.OneLine(files.Count <= MostNames
        ? string.Join(", ", files.Select(file => file.Name))
        : $"{files[0].Name} and {files.Count - 1} more files");

    public static string Format(double number, string format) => number switch
    {
        double.PositiveInfinity => "inf",
        double.NegativeInfinity => "-inf",
        double.NaN => "unknown",
        _ => number.ToString(format, CultureInfo.InvariantCulture).Replace('E', 'e'),
    };
}
