namespace Spectral.Kernels.Files;

/// <summary>An array of any rank, with the last index running fastest.</summary>
internal sealed record NumberArray(int[] Shape, double[] Values)
{
    public double[]? Imaginary { get; init; }

    /// <summary>The line of each row, where the array comes from text.</summary>
    public IReadOnlyList<int>? Lines { get; init; }

    public static NumberArray Copy(string name, double[,] array)
    {
        var values = array.LongLength <= Limits.Numbers ? new double[array.Length] : throw Limits.TooLarge(name);
        Buffer.BlockCopy(array, 0, values, 0, values.Length * sizeof(double));
        return new([array.GetLength(0), array.GetLength(1)], values);
    }

    /// <summary>The shape that a header claims, if its numbers are within the limit.</summary>
    public static int[] CheckedShape(string name, IEnumerable<ulong> lengths, bool isComplex)
    {
        var count = lengths.Aggregate(isComplex ? 2.0 : 1.0, (product, length) => product * Math.Max(1, length));
        return count <= Limits.Numbers ? [.. lengths.Select(length => (int)length)] : throw Limits.TooLarge(name);
    }

    /// <summary>Reads times; samples by times; or either of those by the rows and columns of a matrix.</summary>
    public SampleTable ToSamples(string name, string format, string? tag, ReadOptions options)
    {
        var (count, width, size) = Shape switch
        {
            _ when Values.Length == 0 => throw new InputException(
                $"{name}: the array is empty. Check that it was written whole."
            ),
            [var times] => (1, times, 1),
            [var samples, var times] => (samples, times, 1),
            [var samples, var times, 1] => (samples, times, 1),
            [var times, var rows, var columns] when rows == columns && options.Element is not null => (1, times, rows),
            [var samples, var times, var rows, var columns] when rows == columns => (samples, times, rows),
            _ => throw new InputException(
                $"{name}: the array has the shape ({string.Join(", ", Shape)}). "
                    + "Save it as (samples, times), or (samples, times, n, n) for a matrix."
            ),
        };
        var offset = Tags.ElementOffset(name, size, options.Element);
        double[] Element(double[] all) =>
            size == 1 ? all : [.. Enumerable.Range(0, count * width).Select(k => all[k * size * size + offset])];
        var chain = new Chain(Element(Values), count, (sample, _) => count == 1 ? name : $"{name}, sample {sample + 1}")
        {
            Imaginary = Imaginary is null ? null : Element(Imaginary),
        };
        return new(
            name,
            size == 1 ? format : $"{format}, element {options.Element?.Row},{options.Element?.Column}",
            width,
            chain
        )
        {
            Tag = tag,
            HasElements = true,
        };
    }
}
