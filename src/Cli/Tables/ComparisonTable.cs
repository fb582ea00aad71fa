using Kernels.Cli.Commands;
using Kernels.Cli.Requests;
using static Kernels.Cli.Tables.Display;

namespace Kernels.Cli.Tables;

/// <summary>The bounds along each route, by centre, with the narrowest marked.</summary>
internal sealed class ComparisonTable(Comparison comparison, SpectralData data)
{
    public Answer Answer()
    {
        var rows = Rows().ToList();
        var table = new NumberTable(
            rows.Count,
            new("at", i => rows[i].Row.At),
            new("lower", i => rows[i].Row.Lower.Value),
            new("upper", i => rows[i].Row.Upper.Value),
            new("proved", i => rows[i].Row.IsProved),
            new("method", i => rows[i].Route.Method.ToString()),
            new("input_width", i => rows[i].Route.InputWidth),
            new("best", i => rows[i].IsBest));
        return new((stream, format) => (format == Output.Table ? Write : (Action<Stream>)table.WriteCsv)(stream), table)
        {
            Array = name => name == "estimates" ? rows.Select(row => ScanReport.Estimate(row.Row)) : null,
            Fact = name => ScanReport.Fact(comparison.Scans[0].Scan, name),
        };
    }

    private void Write(Stream stream)
    {
        using var text = Terminal.TextOn(stream);
        var centers = new CenterText(comparison.Scans[0].Scan.Select(row => row.At));
        List<string[]> rows = [["x", "method", "inputs", "lower", "upper", "width", "status"]];
        foreach (var (route, row, isBest) in Rows())
        {
            var (lower, upper) = Outward.Interval(row.Lower.Value, row.Upper.Value);
            var status = (row.IsProved ? "proved" : "NOT PROVED") + (isBest ? ", best" : "");
            var inputs = route.InputWidth is null ? "all" : route.Name;
            rows.Add([centers[row.At], route.Method.Name, inputs, lower, upper, Short(row.Upper.Value - row.Lower.Value), status]);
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

    private IEnumerable<(Route Route, Bound Row, bool IsBest)> Rows() =>
        from best in comparison.Best.Index()
        from found in comparison.Scans
        select (found.Route, found.Scan[best.Index], found.Route == best.Item.Route);
}
