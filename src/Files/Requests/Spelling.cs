using System.Globalization;
using System.Text;

namespace Spectral.Kernels.Files;

/// <summary>
/// How a front end writes options. A fault, a warning or advice only mentions them: an <see cref="Option"/> or a
/// <see cref="Given"/> in its text stays a name and a value, between marks, until it is spelt for the reader.
/// </summary>
/// <param name="Write">Writes an option by its name, with a value or without.</param>
/// <param name="Between">What stands between options that are given together.</param>
internal sealed record Spelling(Func<string, string?, string> Write, string Between)
{
    // Unicode keeps these for a program's own use, so no text holds them.
    private const char Start = '\uFDD0', Middle = '\uFDD1', End = '\uFDD2';

    /// <summary>The command's, which the public members of the library use too.</summary>
    public static Spelling Flags { get; } = new(
        (name, value) => value is null || Option.IsSwitch(name) ? $"--{name}" : value.Contains(' ') ? $"--{name} '{value}'" : $"--{name} {value}", " ");

    public static Spelling Keywords { get; } = new((name, value) => $"{name.Replace('-', '_')}={(value is not null && Option.IsSwitch(name) ? "True" : Literal(value))}", ", ");

    /// <summary>A study file's.</summary>
    public static Spelling Keys { get; } = new((name, value) => value is null ? name : $"{name} = {(value.Length == 0 ? "true" : Literal(value))}", " and ");

    public static string Mention(Option option, string? value) =>
        value is null ? $"{Start}{option.Name}{End}" : $"{Start}{option.Name}{Middle}{value}{End}";

    /// <summary>Makes a mention of each name in backquotes.</summary>
    public static string WithMentions(string text) =>
        string.Concat(text.Split('`').Select((part, index) => index % 2 == 0 ? part : $"{Start}{part}{End}"));

    public string Spell(string message)
    {
        if (!message.Contains(Start))
        {
            return message;
        }

        var parts = message.Replace($"{End} {Start}", $"{End}{Between}{Start}", StringComparison.Ordinal).Split(Start);
        var text = new StringBuilder(parts[0]);
        foreach (var part in parts.Skip(1))
        {
            text.Append(part.Split(End, 2) is [var mention, var rest] && mention.Split(Middle, 2) is var named
                ? Write(named[0], named.ElementAtOrDefault(1)) + rest
                : part);
        }

        return text.ToString();
    }

    private static string? Literal(string? value) =>
        value is null || (double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number))
            ? value
            : $"\"{value}\"";
}
