using static Kernels.Cli.Tables.Display;

namespace Kernels.Cli.Tables;

/// <summary>The bounds along each route, by centre, with the narrowest marked.</summary>
internal sealed class ComparisonTable(Comparison comparison, SpectralData data)
{
    public void Write(Stream stream)
    {
        using var text = Terminal.TextOn(stream);
        List<string[]> rows = [["x", "method", "inputs", "lower", "upper", "width", "status"]];
        foreach (var (route, row, isBest) in Rows())
        {
            var (lower, upper) = Outward.Interval(row.Lower.Value, row.Upper.Value);
            var status = (row.IsProved ? "proved" : "NOT PROVED") + (isBest ? ", best" : "");
            var inputs = route.InputWidth is null ? "all" : route.Name;
            rows.Add([row.At is { } at ? Exact(at) : "-", route.Method.Name, inputs, lower, upper, Short(row.Upper.Value - row.Lower.Value), status]);
        }

        Summary.Of(data, null).AddTarget(data, comparison.Scans[0].Scan.Target.ToString(), null).Write(text);
        Columns.Write(text, rows);
        Array.ForEach(Assumptions.OfProvedRows(data), text.WriteLine);
        text.WriteLine("Limits are rounded outward. kernels bound gives a route's certificate, and says why a limit is infinite.");
        if (comparison.Scans[0].Route.InputWidth is not null)
        {
            text.WriteLine("sip on all widths at once, which is what kernels bound does by default, is never wider than the best of these.");
        }
    }

    public void WriteCsv(Stream stream)
    {
        static string Cell(double? number) => number is { } value ? Exact(value) : "";
        static string Flag(bool holds) => holds ? "true" : "false";
        using var text = Terminal.TextOn(stream);
        text.WriteLine("at,lower,upper,proved,method,input_width,best");
        foreach (var (route, row, isBest) in Rows())
        {
            text.WriteLine(string.Join(
                ',', Cell(row.At), Exact(row.Lower.Value), Exact(row.Upper.Value), Flag(row.IsProved), route.Method, Cell(route.InputWidth), Flag(isBest)));
        }
    }

    private IEnumerable<(Route Route, Bound Row, bool IsBest)> Rows() =>
        from best in comparison.Best.Index()
        from found in comparison.Scans
        select (found.Route, found.Scan[best.Index], found.Route == best.Item.Route);
}
