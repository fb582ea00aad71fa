namespace Kernels.Cli;

/// <summary>What a command found.</summary>
/// <param name="Write">Writes it in one of the command's formats.</param>
/// <param name="Table">Its numbers, where they make a table.</param>
internal sealed record Answer(Action<Stream, string> Write, NumberTable? Table = null)
{
    /// <summary>Gives a matrix by its name, or null if there is none such.</summary>
    public Func<string, double[,]?> Matrix { get; init; } = _ => null;

    /// <summary>A column, or a matrix row by row. It is empty if there is none of that name.</summary>
    public double[] Numbers(string name) => Table?.Columns.FirstOrDefault(column => column.Name == name) is { } found
        ? [.. Enumerable.Range(0, Table.Count).Select(row => found.Cell(row) switch { double number => number, bool holds => holds ? 1 : 0, _ => double.NaN })]
        : [.. Matrix(name)?.Cast<double>() ?? []];
}
