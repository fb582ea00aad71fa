using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace Kernels.Cli.Words;

/// <summary>Says what is wrong with a command line, in a line or two.</summary>
internal static class UsageErrors
{
    public static void ThrowIfAny(ParseResult parsed)
    {
        if (parsed.Action is HelpWithExamples)
        {
            return;
        }

        var command = parsed.CommandResult.Command;
        if ((UnknownWord(parsed) ?? parsed.Errors.Select(error => error.Message).FirstOrDefault()) is { } problem)
        {
            throw new InputException($"{problem}\nSee kernels {(command is CommandLine ? command.Name + " " : "")}--help.");
        }
    }

    // The parser takes a misspelt option for the name of a file.
    private static string? UnknownWord(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        if (command is not CommandLine && parsed.UnmatchedTokens is [var name, ..] && !name.StartsWith('-'))
        {
            var nearest = Suggestion.Nearest(name, command.Subcommands.Select(known => known.Name));
            return $"There is no command {name}.{(nearest is null ? "" : $" Did you mean {nearest}?")}";
        }

        var files = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens);
        var words = files.Select(token => token.Value).Concat(parsed.UnmatchedTokens);
        return words.FirstOrDefault(word => (word is ['-', _, ..] || IsNumber(word)) && !File.Exists(word)) switch
        {
            null => null,
            var word when IsNumber(word) => $"{word} belongs to no option. Write a list with commas and no spaces, as in --at 0.3,0.5.",
            var option => $"There is no option {option}."
                + Suggestion.OfOption(option.Split('=')[0].TrimStart('-'), command.Options.Select(known => known.Name.TrimStart('-'))),
        };
    }

    private static bool IsNumber(string word) => double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
}
