namespace Spectral.Kernels.Files;

/// <summary>Bare rows of numbers are read as samples. These are the rows that are something else.</summary>
internal static class TableKinds
{
    /// <summary>The digits to which a stored covariance is symmetric.</summary>
    private const double Symmetry = 1e-4;

    /// <summary>One row or one column of values is a mean, where a covariance comes with it.</summary>
    public static Table WithCovariance(Table table, ReadOptions options)
    {
        if (table is not SampleTable { Center: null, Ensembles: [{ Chains: [var chain] }] } samples
            || Math.Min(chain.Count, samples.Width) > 1)
        {
            return table;
        }

        var count = chain.Count * samples.Width;
        if (count > Limits.BandRows)
        {
            throw new InputException($"{table.Name}: {count} values are more than the limit of {Limits.BandRows}.");
        }

        var stated = chain.Count == 1 ? samples.Times : null;
        var times = stated ?? [.. Enumerable.Range(0, count).Select(i => (double)(options.FirstTime ?? 0) + i)];
        var rows = chain.Values.Take(count)
            .Select((value, i) => new Measurement(chain.Place(i / samples.Width, i % samples.Width)) { Value = value });
        return new MeanTable(table.Name, Quantities.Value, times, [.. rows])
        {
            Tag = table.Tag,
            HasElements = table.HasElements,
            Warnings = stated is null && options.FirstTime is null
                ? [.. table.Warnings, $"{table.Name} states no times, so its first value was taken as time 0. Confirm or change that with --first-time."]
                : table.Warnings,
        };
    }

    public static void RefuseCovariance(Table table)
    {
        if (table is SampleTable { Center: null, Width: > 1 and var size, Ensembles: [{ Chains: [var chain] }] }
            && chain.Count == size
            && IsSymmetric(chain.Values, size))
        {
            throw new InputException(
                $"{table.Name}: the table is square and symmetric, so it is a covariance and not samples. "
                    + "Give the file of values as the data, and this one with --covariance."
            );
        }
    }

    private static bool IsSymmetric(double[] values, int size)
    {
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < i; j++)
            {
                if (!(Math.Abs(values[i * size + j] - values[j * size + i]) <= Symmetry * Math.Abs(values[i * size + j])))
                {
                    return false;
                }
            }
        }

        return true;
    }
}
