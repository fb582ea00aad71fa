namespace Kernels.Cli.Tables;

/// <summary>Writes columns with every digit.</summary>
internal static class Csv
{
    public static void WriteCsv(this NumberTable table, Stream stream)
    {
        using var text = Terminal.TextOn(stream);
        text.WriteLine(string.Join(',', table.Columns.Select(column => column.Name)));
        for (var row = 0; row < table.Count; row++)
        {
            text.WriteLine(string.Join(',', table.Columns.Select(column => Text(column.Cell(row)))));
        }
    }

    private static string Text(object? cell) => cell switch
    {
        double number => Display.Exact(number),
        bool holds => holds ? "true" : "false",
        _ => $"{cell}",
    };
}
