using System.Globalization;

namespace Kernels.Cli.Options;

/// <summary>What was typed for an option, or a part of it.</summary>
internal sealed record OptionText(string Option, string Text)
{
    private string Whole { get; init; } = Text;

    public InputException Fault(string problem) => new($"{Option} {Whole}: {problem}");

    public double Number() =>
        NumberOrInfinity() is var number && double.IsFinite(number) ? number : throw Fault($"{Text} is not finite.");

    public double Positive() => Number() is > 0 and var number ? number : throw Fault("it must be positive.");

    public double NumberOrInfinity()
    {
        var text = Text.Trim().Replace('−', '-').Replace("∞", "inf", StringComparison.Ordinal).ToLowerInvariant();
        return text switch
        {
            "inf" or "+inf" => double.PositiveInfinity,
            "-inf" => double.NegativeInfinity,
            "" => throw Fault("a number is missing."),
            _ when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                && !double.IsNaN(number) => number,
            _ => throw Fault($"{Text} is not a number.{(text.Contains(',') ? " Give one number, with a decimal point, not a comma." : "")}"),
        };
    }

    public int Integer() => Number() is var number && double.IsInteger(number) && Math.Abs(number) <= int.MaxValue
        ? (int)number
        : throw Fault($"{Text} must be a whole number, of at most {int.MaxValue}.");

    public int Count() => Integer() is > 0 and var count ? count : throw Fault("it must be at least 1.");

    public Kernel Formula()
    {
        try
        {
            return Kernel.Parse(Text);
        }
        catch (KernelTextException error)
        {
            throw new InputException($"{Option}: {error.Message}", error);
        }
    }

    /// <summary>A formula in w alone.</summary>
    public Func<double, double> Function() =>
        Formula() is { HasParameter: false } formula ? formula.Value : throw Fault("write it in w alone, without x.");

    public OptionText[] Split(char separator) => [.. Text.Split(separator).Select(part => this with { Text = part })];

    /// <summary>The choice that was typed, in any letter case.</summary>
    public string OneOf(params string[] choices) =>
        Array.Find(choices, choice => choice.Equals(Text, StringComparison.OrdinalIgnoreCase))
        ?? throw Fault(choices.Length == 1 ? $"the only choice is {choices[0]}." : $"choose one of {string.Join(", ", choices)}.");
}
