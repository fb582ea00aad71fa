using System.Globalization;

namespace Spectral.Kernels.Files;

/// <summary>What each column of a table is: as `columns` says, and otherwise as the header names it.</summary>
internal sealed class ColumnChoice
{
    private readonly int[] positions = new int[(int)Column.Index + 1];

    public ColumnChoice(string place, string[] names, IReadOnlyDictionary<string, string>? given)
    {
        Array.Fill(positions, -1);
        foreach (var (role, column) in given ?? new Dictionary<string, string>())
        {
            var meaning = ColumnNames.Recognise(role);
            var isOpen = meaning == Column.Index && column.EndsWith(':');
            var position = Find(place, names, Option.Columns, isOpen ? column[..^1] : column);
            if (meaning == Column.Unknown || Has(meaning) || positions.Contains(position))
            {
                throw new InputException(
                    $"{Option.Columns.Is($"{role}={column}")}: give each column one role, and each role one column. "
                        + "The roles are time, value, error and sample; frequency, re, im, re-error and im-error; or any name that a header may use."
                );
            }

            (positions[(int)meaning], SamplesRunOn) = (position, SamplesRunOn || isOpen);
        }

        NamesSamples = Has(Column.Index);
        int[] chosen = [.. positions];
        for (var position = 0; position < (SamplesRunOn ? this[Column.Index] : names.Length); position++)
        {
            var meaning = ColumnNames.Recognise(names[position]);
            if (meaning == Column.Unknown || chosen[(int)meaning] >= 0 || chosen.Contains(position))
            {
                continue;
            }

            positions[(int)meaning] =
                !Has(meaning) || meaning == Column.Index
                    ? position
                    : throw new InputException(
                        $"{place}: the columns {Wording.Quote(names[this[meaning]])} and {Wording.Quote(names[position])} "
                            + $"mean the same. Choose one with {Option.Columns}."
                    );
        }
    }

    /// <summary>The user said which column tells the samples apart, or where they start.</summary>
    public bool NamesSamples { get; }

    /// <summary>The column of samples, and each after it, is one sample.</summary>
    public bool SamplesRunOn { get; }

    /// <summary>Where a column stands, or −1.</summary>
    public int this[Column column] => positions[(int)column];

    /// <summary>The position of a column, given by its name or by its number from 1.</summary>
    public static int Find(string place, string[] names, Option option, string wanted)
    {
        wanted = wanted.Trim();
        var comparison = names.Contains(wanted) ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        int[] named = [.. Enumerable.Range(0, names.Length).Where(k => wanted != "" && names[k].Equals(wanted, comparison))];
        var isNumber = int.TryParse(wanted, NumberStyles.None, CultureInfo.InvariantCulture, out var number);
        return isNumber && number >= 1 && number <= names.Length ? number - 1
            : !isNumber && named is [var only] ? only
            : throw new InputException(
                $"{place}: {option} asks for the column {Wording.Quote(wanted)}. Give a number from 1 to {names.Length}"
                    + (names.All(name => name == "") ? "." : $", or one name of {Wording.List(names.Select(name => Wording.Quote(name)))}.")
            );
    }

    public bool Has(Column column) => this[column] >= 0;

    public bool HasRole(int position) => positions.Contains(position);
}
