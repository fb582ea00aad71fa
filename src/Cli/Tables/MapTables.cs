namespace Kernels.Cli.Tables;

/// <summary>What the command map writes, as CSV with every digit.</summary>
internal static class MapTables
{
    public static void WriteTransitions(Stream stream, double[] xs, Transition[] transitions, double[] alphas) => Write(
        stream,
        "at,alpha,transition",
        from one in xs.Zip(transitions)
        from alpha in alphas
        select Row(one.First, alpha, one.Second.Value(alpha)));

    public static void WriteWeights(Stream stream, double[] xs, DiscreteMap matrix) => Write(
        stream,
        string.Join(',', Enumerable.Range(1, matrix.Inputs.Count).Select(i => $"g{i}").Prepend("at")),
        xs.Zip(matrix.Rows, (x, weights) => Row([x, .. weights])));

    /// <summary>The limits at each x, or, at each α that is given, what is integrated to them.</summary>
    public static void WriteSplittings(Stream stream, double[] xs, Splitting[] splittings, double[]? alphas)
    {
        if (alphas is null)
        {
            Write(
                stream,
                "at,lower,upper,proved,holder_width",
                xs.Zip(splittings, (x, one) => $"{Row(x, one.Lower, one.Upper)},false,{Row(one.HolderWidth)}"));
            return;
        }

        Write(
            stream,
            "at,alpha,transition,lower_integrand,upper_integrand",
            xs.Zip(splittings).SelectMany(_ => alphas, (one, alpha) =>
                Row(one.First, alpha, one.Second.Transition.Value(alpha), one.Second.LowerIntegrand(alpha), one.Second.UpperIntegrand(alpha))));
    }

    private static string Row(params IEnumerable<double> numbers) => string.Join(',', numbers.Select(Display.Exact));

    private static void Write(Stream stream, string header, IEnumerable<string> rows)
    {
        using var text = Terminal.TextOn(stream);
        foreach (var line in rows.Prepend(header))
        {
            text.WriteLine(line);
        }
    }
}
