namespace Spectral.Kernels.Files;

/// <summary>The choice of one data set, the same for every format that holds several.</summary>
internal static class Tags
{
    /// <summary>The index of the tag asked for, or of the only one.</summary>
    public static int Choose(string name, IReadOnlyList<string> tags, string? wanted)
    {
        if (tags.Count == 0)
        {
            throw new InputException($"{name}: the file holds no data set of numbers.");
        }

        if (wanted is null)
        {
            return tags.Count == 1
                ? 0
                : throw new InputException(
                    $"{name}: the file holds {tags.Count} data sets: {Words.List(tags)}. Choose one with --tag."
                );
        }

        var index = tags.ToList().IndexOf(wanted);
        return index >= 0
            ? index
            : throw new InputException(
                $"{name}: there is no data set {Words.Quote(wanted)}. Give --tag one of {Words.List(tags)}."
            );
    }

    /// <summary>
    /// Where a diagonal element lies in a row-major matrix of this size. A plain correlator has size 1.
    /// </summary>
    public static int ElementOffset(string name, int size, MatrixElement? element) =>
        element switch
        {
            null when size == 1 => 0,
            null => throw new InputException(
                $"{name}: the correlator is a {size}×{size} matrix. Choose a diagonal element, as in --element 0,0."
            ),
            _ when element.Row >= size => throw new InputException(
                $"{name}: the correlator is a {size}×{size} matrix, so --element goes from 0,0 to "
                    + $"{size - 1},{size - 1}."
            ),
            _ => element.Row * (size + 1),
        };
}
