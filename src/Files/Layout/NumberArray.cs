namespace Spectral.Kernels.Files;

/// <summary>An array of any rank, with the last index running fastest.</summary>
internal sealed record NumberArray(int[] Shape, double[] Values)
{
    public double[]? Imaginary { get; init; }

    /// <summary>The line of each row, where the array comes from text.</summary>
    public IReadOnlyList<int>? Lines { get; init; }

    /// <summary>The name of each column, where the array comes from text with a header.</summary>
    public string[]? Names { get; init; }

    public static NumberArray Copy(string name, double[,] array)
    {
        var values = array.LongLength <= Caps.Numbers ? new double[array.Length] : throw Caps.TooLarge(name);
        Buffer.BlockCopy(array, 0, values, 0, values.Length * sizeof(double));
        return new([array.GetLength(0), array.GetLength(1)], values);
    }

    /// <summary>The shape that a header claims, if its numbers are within the limit.</summary>
    public static int[] CheckedShape(string name, IEnumerable<ulong> lengths, bool isComplex)
    {
        var count = lengths.Aggregate(isComplex ? 2.0 : 1.0, (product, length) => product * Math.Max(1, length));
        return count <= Caps.Numbers ? [.. lengths.Select(length => (int)length)] : throw Caps.TooLarge(name);
    }

    /// <summary>A column of an array of two axes.</summary>
    public double[] Column(int column) => [.. Enumerable.Range(0, Shape[0]).Select(row => Values[row * Shape[1] + column])];

    /// <summary>An array of two axes as the text of a table, so that its columns and rows can be chosen alike.</summary>
    public byte[] ToText()
    {
        string Cell(int k) =>
            Imaginary is null
                ? FormattableString.Invariant($"{Values[k]:R}")
                : FormattableString.Invariant($"({Values[k]:R}+{Imaginary[k]:R}j)").Replace("+-", "-");
        var rows = Enumerable.Range(0, Values.Length).Select(Cell).Chunk(Shape[1]).Select(row => string.Join(' ', row));
        return System.Text.Encoding.UTF8.GetBytes(string.Join('\n', rows));
    }
}
