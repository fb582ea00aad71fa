using System.Globalization;

namespace Spectral.Kernels.Files;

/// <summary>An option with its value, or with a part of it: text that every locale reads alike, or numbers.</summary>
internal sealed class Given
{
    private readonly string? text;
    private readonly double[]? numbers;
    private readonly char separator;

    public Given(Option option, string text) => (Option, this.text) = (option, text);

    public Given(Option option, double[] numbers, char separator = ',') => (Option, this.numbers, this.separator) = (option, numbers, separator);

    public Option Option { get; }

    public string Text => text ?? string.Join(separator, numbers!.Select(number => number.Text()));

    /// <summary>The file and the line, for a key of a study.</summary>
    public string? Place { get; init; }

    private Given? Whole { get; init; }

    /// <summary>Adds parts of the form NAME=VALUE to those that are known.</summary>
    public static Dictionary<string, string> Pairs(IReadOnlyDictionary<string, string>? known, Given[] parts, string example)
    {
        var pairs = known?.ToDictionary() ?? [];
        foreach (var part in parts)
        {
            if (part.Text.Split('=', 2, StringSplitOptions.TrimEntries) is not [not "" and var key, var value] || !pairs.TryAdd(key, value))
            {
                throw part.Fault($"write each name once, with its value after =, as in {example}.");
            }
        }

        return pairs;
    }

    public ReadOptions ApplyTo(ReadOptions options) => Option.Apply!(options, this);

    public bool IsSame(Given other) => Option == other.Option && text == other.text && numbers.AsSpan().SequenceEqual(other.numbers);

    public InputException Fault(string problem) => (Whole ?? this).Refusal($"{Whole ?? this}: {problem}");

    /// <summary>A message about this value. That of a study's key has its line, and spells options as keys.</summary>
    public InputException Refusal(string message) => new(Place is null ? message : $"{Place}: {Spelling.Keys.Spell(message)}");

    public Given[] Split(char mark) =>
        numbers is null ? [.. Text.Split(mark).Select(part => new Given(Option, part) { Whole = Whole ?? this })]
        : mark == separator && numbers.Length > 1 ? [.. numbers.Select(part => new Given(Option, [part]) { Whole = this })]
        : [this];

    public double NumberOrInfinity() => numbers is [var only and not double.NaN]
        ? only
        : Text.Trim().Replace('−', '-').Replace("∞", "inf", StringComparison.Ordinal).ToLowerInvariant() switch
        {
            "inf" or "+inf" => double.PositiveInfinity,
            "-inf" => double.NegativeInfinity,
            "" => throw Fault("a number is missing."),
            var typed when double.TryParse(typed, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && !double.IsNaN(number) => number,
            _ => throw Fault($"{Text} is not a number.{(Text.Contains(',') ? " Give one number, with a decimal point, not a comma." : "")}"),
        };

    public double Number() => NumberOrInfinity() is var number && double.IsFinite(number) ? number : throw Fault($"{Text} is not finite.");

    /// <summary>A number that may be written with its error, as in 1.6280(86), without that error.</summary>
    public Given Central() => WithError() is { } cell ? new(Option, [cell.Value]) { Whole = this } : this;

    /// <summary>That error, with any label after @. Null where there is none.</summary>
    public Spread? Spread() => WithError() switch
    {
        null or { Second: 0 } => null,
        { Second: > 0 and var error, Value: var value } when error < Math.Abs(value) => new(error, Text.Split('@', 2, StringSplitOptions.TrimEntries) is [_, not "" and var label] ? label : null),
        _ => throw Fault("the error must be positive, and less than the number's size."),
    };

    public double[] Numbers() => Array.ConvertAll(Split(','), part => part.Number());

    public double Positive() => Number() is > 0 and var number ? number : throw Fault("it must be positive.");

    public int Integer() => Number() is var number && double.IsInteger(number) && Math.Abs(number) <= int.MaxValue
        ? (int)number
        : throw Fault($"{Text} must be a whole number, of at most {int.MaxValue}.");

    public int Count() => Integer() is > 0 and var count ? count : throw Fault("it must be at least 1.");

    /// <summary>The choice that was typed, in any letter case.</summary>
    public string OneOf(string[] choices) =>
        Array.Find(choices, choice => choice.Equals(Text, StringComparison.OrdinalIgnoreCase))
        ?? throw Fault(choices.Length == 1 ? $"the only choice is {choices[0]}." : $"choose one of {string.Join(", ", choices)}.");

    public string Choice() => OneOf(Option.Choices);

    public T Choice<T>()
        where T : struct, Enum => Enum.Parse<T>(Choice(), ignoreCase: true);

    public EnergyRange[] Energies() => Array.ConvertAll(Split(','), part => part.Split(':') switch
    {
        [var only] => new EnergyRange(only.Number(), only.Number()),
        [var low, var high] => new(low.NumberOrInfinity(), high.NumberOrInfinity()),
        _ => throw Fault("write LO:HI or a union, such as 0.27:inf or 0.41:0.422,0.8:inf."),
    });

    public TimeRange Times() => Split(':') switch
    {
        [var first, var last] => new(first.Number(), last.Number()),
        [var first, var last, var step] => new(first.Number(), last.Number(), step.Number()),
        _ => throw Fault("write A:B or A:B:STEP, such as 2:32."),
    };

    public MatrixElement Element() => Split(',') is [var row, var column] ? new(row.Integer(), column.Integer()) : throw Fault("write I,J, such as 0,0.");

    public override string ToString() => Spelling.Mention(Option, Text);

    private Cell? WithError() => NumberText.Parse(Text.Split('@')[0].Trim()) is { Kind: CellKind.WithError } cell ? cell : null;
}
