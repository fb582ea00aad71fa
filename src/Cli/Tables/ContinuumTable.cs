using static Kernels.Cli.Tables.Display;

namespace Kernels.Cli.Tables;

/// <summary>How each row of a continuum limit was made from the ensembles.</summary>
internal static class ContinuumTable
{
    /// <summary>The ansatz in words; null where no limit is taken.</summary>
    public static string? Premise(Quantity quantity) => quantity.Ansatz is { } terms
        ? $"on each ensemble the quantity is exactly q0{string.Concat(terms.Select((term, k) => $" + q{k + 1}*({term})"))}, and the bound is on q0"
        : null;

    public static void Write(TextWriter text, Scan scan)
    {
        if (scan.Quantity.Ansatz is null)
        {
            return;
        }

        string[] ensembles = [.. scan.Data.Measures.Select(measure => measure.Ensemble).Distinct()];
        List<string[]> rows = [["x", "ensemble", "a", "weight", "lower", "upper", "status"]];
        var (verdicts, centers) = (new List<string>(), new CenterText(scan.Select(row => row.At)));
        foreach (var row in scan)
        {
            var limit = row.Extrapolation!;
            foreach (var (k, own) in limit.Ensembles.Index())
            {
                var (lower, upper) = Outward.Interval(own.Lower.Value, own.Upper.Value);
                var reason = (own.Upper as Limit.Unbounded ?? own.Lower as Limit.Unbounded)?.Reason;
                var status = reason is not null ? $"infinite: {reason}" : own.IsProved ? "proved" : "NOT PROVED";
                rows.Add([centers[row.At], ensembles[k], Short(limit.Spacings[k]), Short(limit.Weights[k]), lower, upper, status]);
            }

            verdicts.Add(row.At is { } x && limit.Fits is not null ? $"At x = {centers[x]} {limit}." : $"Here {limit}.");
        }

        text.WriteLine("The limit is the sum of weight times quantity over the ensembles. Each ensemble by itself gives:");
        Columns.Write(text, rows);
        verdicts.Distinct().ToList().ForEach(text.WriteLine);
        text.WriteLine();
    }
}
