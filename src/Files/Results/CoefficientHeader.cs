using System.Globalization;
using System.Text.RegularExpressions;

namespace Spectral.Kernels.Files.Results;

/// <summary>What the names of a coefficient file's columns say of the times that its weights were made for.</summary>
/// <param name="Columns">The column of weights for each of the data's times, from 0.</param>
/// <param name="Warning">A doubt that the user should see.</param>
internal sealed partial record CoefficientHeader(int[] Columns, string? Warning = null)
{
    // Times that are printed with six digits agree to this share.
    private const double SameTime = 1e-5;

    /// <exception cref="InputException">The names are times, and not those of the data.</exception>
    public static CoefficientHeader Match(string path, IReadOnlyList<string> names, IReadOnlyList<double> times)
    {
        int[] inOrder = [.. Enumerable.Range(0, times.Count)];
        var parts = names.Select(name => NumberedName().Match(name)).ToList();
        if (parts.Count != times.Count || !parts.TrueForAll(part => part.Success))
        {
            return new(inOrder);
        }

        var numbers = parts.ConvertAll(part => double.Parse(part.Groups["number"].ValueSpan, CultureInfo.InvariantCulture));
        var columns = Array.ConvertAll(inOrder, row => numbers.FindIndex(number => IsSame(number, times[row])));
        if (!columns.Contains(-1))
        {
            return new(columns);
        }

        var contrast = $"{path}: its columns are {names[0]} to {names[^1]}, and the data's times are "
            + $"{MachineText.Number(times[0])} to {MachineText.Number(times[^1])}.";
        var mayBeACount = !parts.Exists(part => part.Groups["time"].Success)
            && numbers[0] is 0 or 1 && inOrder.All(column => numbers[column] == numbers[0] + column);
        var mayBeAnotherUnit = !numbers.TrueForAll(double.IsInteger)
            && inOrder.All(column => IsSame(numbers[column] * times[^1], times[column] * numbers[^1]));
        return mayBeACount || mayBeAnotherUnit
            ? new(inOrder, $"{contrast} The first column was taken for the first time, and so on. Check that the weights were made for these times.")
            : throw new InputException($"{contrast} Choose the times that the weights were made for, with {Option.Times}.");
    }

    private static bool IsSame(double first, double second) => Math.Abs(first - second) <= SameTime * Math.Abs(second);

    // As in 7, g7, t=7, tau_0.5 or g(t=7).
    [GeneratedRegex(@"^[^0-9]*?(?<time>(?<!\p{L})(t|tau|τ|time)[^0-9\p{L}]*)?(?<number>[0-9]+(\.[0-9]+)?(e[+-]?[0-9]+)?)[^0-9]*$", RegexOptions.IgnoreCase)]
    private static partial Regex NumberedName();
}
