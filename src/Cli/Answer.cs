namespace Kernels.Cli;

/// <summary>What a command found.</summary>
/// <param name="Write">Writes it in one of the command's formats.</param>
/// <param name="Table">Its numbers, where they make a table.</param>
internal sealed record Answer(Action<Stream, string> Write, NumberTable? Table = null)
{
    /// <summary>Gives an array by its name, row after row, or null if there is none such.</summary>
    public Func<string, IEnumerable<double>?> Array { get; init; } = _ => null;

    /// <summary>The same for a short text about the answer.</summary>
    public Func<string, string?> Fact { get; init; } = _ => null;

    /// <summary>A column, or an array. It is empty if there is none of that name.</summary>
    public double[] Numbers(string name) => Table?.Columns.FirstOrDefault(column => column.Name == name) is { } found
        ? [.. Enumerable.Range(0, Table.Count).Select(row => found.Cell(row) switch { double number => number, bool holds => holds ? 1 : 0, _ => double.NaN })]
        : [.. Array(name) ?? []];
}
