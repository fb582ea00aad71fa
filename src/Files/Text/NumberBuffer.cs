namespace Spectral.Kernels.Files;

/// <summary>
/// A growing array of the numbers of one text, which stays within the limit and is used without a copy.
/// </summary>
internal sealed class NumberBuffer(CellReader reader)
{
    /// <summary>From here on the size of the whole is estimated from the share read, which saves doubling.</summary>
    private const int Representative = 1 << 16;

    private double[] values = new double[256];

    public int Count { get; private set; }

    /// <summary>The numbers, followed by spare room.</summary>
    public double[] Values => values;

    public void Add(double value)
    {
        if (Count == values.Length)
        {
            var wanted = Count < Representative ? 2.0 * Count : Math.Max(1.25 * Count, 1.03 * Count / reader.Progress);
            Array.Resize(
                ref values,
                Count < Caps.Numbers ? (int)Math.Min(wanted, Caps.Numbers) : throw Caps.TooLarge(reader.Name)
            );
        }

        values[Count++] = value;
    }

    public void Clear() => Count = 0;

    /// <summary>Adds a number at this index, and zeros before it.</summary>
    public void AddAt(int index, double value)
    {
        while (Count < index)
        {
            Add(0);
        }

        Add(value);
    }
}
