namespace Kernels.Cli.Requests;

/// <summary>Options whose value is kernel text.</summary>
internal static class Formulas
{
    public static Kernel Formula(this Given given) => given.Parsed(Kernel.Parse);

    /// <summary>A formula in w alone.</summary>
    public static Func<double, double> Function(this Given given) =>
        given.Formula() is { HasParameter: false } formula ? formula.Value : throw given.Fault("write it in w alone, without x.");

    public static T Parsed<T>(this Given given, Func<string, T> parse) => Parsed(given.Text, $"{given.Option}: ", parse);

    /// <summary>Puts the place before the message of a fault.</summary>
    public static T Parsed<T>(string text, string place, Func<string, T> parse)
    {
        try
        {
            return parse(text);
        }
        catch (Exception error) when (error is KernelTextException or FormatException)
        {
            throw new InputException($"{place}{error.Message}", error);
        }
    }
}
