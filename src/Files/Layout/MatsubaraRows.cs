namespace Spectral.Kernels.Files;

/// <summary>Rows that each hold one Matsubara frequency.</summary>
internal static class MatsubaraRows
{
    /// <summary>As a share of a frequency, which may have been printed with four digits.</summary>
    public const double Rounding = 1e-3;

    /// <summary>A label, the frequency, two parts and their two errors.</summary>
    private const int MostColumns = 6;

    /// <summary>The fewest frequencies that show their pattern.</summary>
    private const int Pattern = 3;

    /// <summary>The rows hold the frequency, each part, and then each part's error if they have errors.</summary>
    public static MatsubaraTable ToTable(NumberRows rows, int parts)
    {
        if (rows.Kind != CellKind.Real)
        {
            throw new InputException($"{rows.Name}: give the frequency, re, im and error each as a plain number, in a column of its own.");
        }

        Caps.RequireMeanRows(rows.Name, rows.Count);
        var hasErrors = rows.Width > 1 + parts;
        var measurements =
            from row in Enumerable.Range(0, rows.Count)
            from column in Enumerable.Range(1, parts)
            select new Measurement(rows.Place(row)) { Value = rows[row, column], Error = hasErrors ? rows[row, column + parts] : double.NaN };
        return new(rows.Name, hasErrors ? Quantities.ValueAndError : Quantities.Value, rows.Column(0), [.. measurements]);
    }

    /// <summary>Refuses thermal data without names whose first column, or the one after a label, holds frequencies.</summary>
    public static void RefuseUnnamed(string name, int width, Func<int, double[]> column, ReadOptions options)
    {
        if (options.Thermal is not { } kind || width is < 2 or > MostColumns)
        {
            return;
        }

        var first = Array.TrueForAll(column(0), double.IsInteger) && !Ambiguity.RisesEvenly(column(0)) ? 1 : 0;
        if (!AreFrequencies(column(first), kind, options.Period))
        {
            return;
        }

        string[] roles = (width - first) switch
        {
            2 => ["frequency", "re"],
            3 => ["frequency", "re", kind == ThermalKind.Boson && !options.GivesErrors ? "error" : "im"],
            4 => ["frequency", "re", "im", "error"],
            _ => ["frequency", "re", "im", "re-error", "im-error"],
        };
        var columns = Option.Columns.Is(string.Join(',', roles.Take(width - first).Select((role, k) => $"{role}={first + k + 1}")));

        // Without β, a boson's frequencies look just like times.
        throw new InputException(
            kind == ThermalKind.Boson && options.Period is null
                ? $"{name}: column {first + 1} may hold Matsubara frequencies or times. For frequencies, name the columns as in {columns}. "
                    + $"For times, give β with {Option.Period}."
                : $"{name}: column {first + 1} holds Matsubara frequencies, but the columns have no names. "
                    + $"If they are {Wording.List(roles)}, try {columns}."
        );
    }

    private static bool AreFrequencies(double[] column, ThermalKind kind, double? period)
    {
        double[] lowest = [.. column.Select(Math.Abs).Distinct().Order().Take(Pattern)];
        if (lowest.Length < Pattern || Array.TrueForAll(lowest, double.IsInteger))
        {
            return false;
        }

        var (step, offset) = (2 * Math.PI / period ?? lowest[1] - lowest[0], kind == ThermalKind.Fermion ? 0.5 : 0);
        return Enumerable.Range(0, Pattern).All(n => Math.Abs(lowest[n] - (n + offset) * step) <= Rounding * lowest[n]);
    }
}
