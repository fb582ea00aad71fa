namespace Spectral.Kernels.Files;

/// <summary>The rows that `where` keeps. Numbers are compared as numbers, so 0.010 is 0.01.</summary>
internal sealed class RowChoice(IReadOnlyList<RowChoice.Condition> conditions)
{
    public static RowChoice From(string place, string[] names, IReadOnlyDictionary<string, string> where) =>
        new([.. where.Select(pair => new Condition(ColumnChoice.Find(place, names, Option.Where, pair.Key), pair.Value.Trim()))]);

    public bool Tests(int column) => conditions.Any(condition => condition.Column == column);

    public bool Keeps(CellReader row) => conditions.All(condition => condition.Holds(row));

    /// <summary>Moves the reader to the first row that is kept, and has it pass over the others from there on.</summary>
    public void Apply(CellReader reader)
    {
        var passed = new List<string>();
        while (!Keeps(reader))
        {
            var cells = string.Join(' ', conditions.Select(condition => reader[condition.Column].ToString()));
            passed.AddRange(passed is [.., var last] && last == cells ? [] : [cells]);
            if (!reader.Next())
            {
                throw new InputException(
                    $"{reader.Name}: no row has {string.Join(" and ", conditions)}. "
                        + $"The rows have {Wording.List(passed.Distinct().Select(text => Wording.Quote(text)))}."
                );
            }
        }

        reader.Filter = this;
    }

    public override string ToString() => $"rows with {string.Join(" and ", conditions)}";

    public sealed record Condition(int Column, string Value)
    {
        private readonly Cell number = NumberText.Parse(Value);

        public bool Holds(CellReader row) =>
            row[Column].SequenceEqual(Value) || (number.Kind == CellKind.Real && row.Peek(Column).Value == number.Value);

        public override string ToString() => $"{Wording.Quote(Value)} in column {Column + 1}";
    }
}
