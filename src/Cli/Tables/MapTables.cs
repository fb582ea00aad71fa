namespace Kernels.Cli.Tables;

/// <summary>What the command map gives.</summary>
internal static class MapTables
{
    public static NumberTable Transitions(double[] xs, Transition[] transitions, double[] alphas) =>
        OverAlphas(xs, alphas, ("transition", (i, alpha) => transitions[i].Value(alpha)));

    public static NumberTable Weights(double[] xs, DiscreteMap matrix)
    {
        var rows = matrix.Rows.ToArray();
        var weights = Enumerable.Range(0, matrix.Inputs.Count).Select(k => new TableColumn($"g{k + 1}", i => rows[i][k]));
        return new(xs.Length, [new("at", i => xs[i]), .. weights]);
    }

    /// <summary>The limits at each x, or, at each α that is given, what is integrated to them.</summary>
    public static NumberTable Splittings(double[] xs, Splitting[] splittings, double[]? alphas) => alphas is null
        ? new(
            xs.Length,
            new("at", i => xs[i]),
            new("lower", i => splittings[i].Lower),
            new("upper", i => splittings[i].Upper),
            new("proved", _ => false),
            new("holder_width", i => splittings[i].HolderWidth))
        : OverAlphas(
            xs,
            alphas,
            ("transition", (i, alpha) => splittings[i].Transition.Value(alpha)),
            ("lower_integrand", (i, alpha) => splittings[i].LowerIntegrand(alpha)),
            ("upper_integrand", (i, alpha) => splittings[i].UpperIntegrand(alpha)));

    /// <summary>A row for each x and each α. A value takes the index of x, and α.</summary>
    private static NumberTable OverAlphas(double[] xs, double[] alphas, params (string Name, Func<int, double, double> Value)[] values)
    {
        var columns = values.Prepend((Name: "alpha", Value: (_, alpha) => alpha)).Prepend((Name: "at", Value: (i, _) => xs[i]));
        return new(
            xs.Length * alphas.Length,
            [.. columns.Select(column => new TableColumn(column.Name, row => column.Value(row / alphas.Length, alphas[row % alphas.Length])))]);
    }
}
