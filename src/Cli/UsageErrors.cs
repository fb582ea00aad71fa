using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using Kernels.Cli.Commands;

namespace Kernels.Cli;

/// <summary>Says what is wrong with a command line, in a line or two.</summary>
internal static class UsageErrors
{
    // A word this many edits from a name, or fewer, is taken for a misspelling of it.
    private const int LargestTypo = 2;

    // What other tools of the field call our options.
    private static readonly Dictionary<string, string> Synonyms = new()
    {
        ["--tmin"] = "--times",
        ["--tmax"] = "--times",
        ["--sigma"] = "--width",
        ["--epsilon"] = "--width",
        ["--kernel"] = "--target",
        ["--lambda"] = "--regulator",
        ["--center"] = "--at",
        ["--centre"] = "--at",
        ["--omega"] = "--at",
        ["--cov"] = "--covariance",
    };

    public static void ThrowIfAny(ParseResult parsed)
    {
        if (parsed.Action is HelpWithExamples)
        {
            return;
        }

        var command = parsed.CommandResult.Command;
        if ((UnknownWord(parsed) ?? parsed.Errors.Select(error => error.Message).FirstOrDefault()) is { } problem)
        {
            throw new InputException($"{problem}\nSee kernels {(command is Subcommand ? command.Name + " " : "")}--help.");
        }
    }

    // The parser takes a misspelt option for the name of a file.
    private static string? UnknownWord(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        if (command is not Subcommand && parsed.UnmatchedTokens is [var name, ..] && !name.StartsWith('-'))
        {
            return $"There is no command {name}.{Suggestion(name, command.Subcommands)}";
        }

        var files = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens);
        var words = files.Select(token => token.Value).Concat(parsed.UnmatchedTokens);
        return words.FirstOrDefault(word => (word is ['-', _, ..] || IsNumber(word)) && !File.Exists(word)) switch
        {
            null => null,
            var word when IsNumber(word) => $"{word} belongs to no option. Write a list with commas and no spaces, as in --at 0.3,0.5.",
            var option => $"There is no option {option}.{Suggestion(option.Split('=')[0], command.Options)}",
        };
    }

    private static bool IsNumber(string word) => double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out _);

    private static string Suggestion(string word, IEnumerable<Symbol> known)
    {
        var meant = Synonyms.GetValueOrDefault(word, word);
        return known.MinBy(symbol => Edits(meant, symbol.Name)) is { } nearest && Edits(meant, nearest.Name) <= LargestTypo
            ? $" Did you mean {nearest.Name}?"
            : "";
    }

    // Levenshtein's distance, one row of the table at a time.
    private static int Edits(string from, string to)
    {
        var row = Enumerable.Range(0, to.Length + 1).ToArray();
        foreach (var letter in from)
        {
            var diagonal = row[0]++;
            for (var j = 1; j <= to.Length; j++)
            {
                (diagonal, row[j]) = (row[j], Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (letter == to[j - 1] ? 0 : 1)));
            }
        }

        return row[^1];
    }
}
