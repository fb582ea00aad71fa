namespace Kernels.Cli.Tables;

/// <summary>A scan as a tabular that needs no package. Comments above it say what was understood and assumed.</summary>
internal static class LatexTable
{
    private const string Sampled = @"$^\ast$", Propagated = @"$^\dagger$";

    public static void Write(TextWriter text, Scan scan, ErrorBudget? budget)
    {
        var numbers = new LatexNumbers(scan.SelectMany(row => new[] { row.Lower.Value, row.Upper.Value }));
        var centers = new CenterText(scan.Select(row => row.At));
        var unit = numbers.Exponent == 0 ? "" : $" [$10^{{{numbers.Exponent}}}$]";
        List<(string Name, Func<int, string> Cell)> columns = [];
        void AddInterval(string name, Func<int, (double Lower, double Upper)> ends) => columns.AddRange(
            ($"lower{name}{unit}", k => numbers.Interval(ends(k).Lower, ends(k).Upper)[0]),
            ($"upper{name}{unit}", k => numbers.Interval(ends(k).Lower, ends(k).Upper)[1]));

        if (scan[0].At is not null)
        {
            columns.Add(("$x$", k => $"${WithPower(centers[scan[k].At])}$"));
        }

        AddInterval("", k => (scan[k].Lower.Value, scan[k].Upper.Value));
        if (budget is not null)
        {
            columns.AddRange(budget.Names.Select<string, (string, Func<int, string>)>((name, source) =>
                ($@"$\sigma$({Escaped(name)}){unit}", k => numbers.Beside(budget.OfRow(source, k), budget.OfRow(source, k), up: true))));
            AddInterval($" total{Propagated}", k => (budget.Total(2 * k), budget.Total(2 * k + 1)));
        }

        string?[] notes =
        [
            $"{Escaped(Assumptions.Level(scan.Data))}; rounded outward.",
            scan.Any(row => !row.IsProved) ? $"{Sampled}Sampled, not proved." : null,
            budget is null ? null : $"{Propagated}Propagated, not proved.",
        ];
        WriteComments(text, scan);
        text.WriteLine($@"\begin{{tabular}}{{{new string('r', columns.Count)}}}");
        text.WriteLine($"\\hline\n{string.Join(" & ", columns.Select(column => column.Name))} \\\\\n\\hline");
        foreach (var (k, row) in scan.Index())
        {
            text.WriteLine($@"{string.Join(" & ", columns.Select(column => column.Cell(k)))}{(row.IsProved ? "" : $@"\rlap{{{Sampled}}}")} \\");
        }

        text.WriteLine(@"\hline");
        foreach (var note in notes.OfType<string>())
        {
            text.WriteLine($@"\multicolumn{{{columns.Count}}}{{l}}{{\footnotesize {note}}} \\");
        }

        text.WriteLine(@"\end{tabular}");
    }

    private static void WriteComments(TextWriter text, Scan scan)
    {
        var summary = Summary.Of(scan.Data, scan.Fit.BestChi2).AddTarget(scan).Add("Method", scan.Method.IsLinear ? new BudgetColumns(scan).Method : null);
        foreach (var line in summary.Lines.Concat(scan.Warnings.Select(warning => $"Warning: {PrintableWriter.OneLine(warning)}")))
        {
            text.WriteLine($"% {line}");
        }
    }

    private static string WithPower(string number) =>
        number.Split('e') is [var digits, var power] ? $@"{digits}\times10^{{{int.Parse(power, null)}}}" : number;

    private static string Escaped(string words) => string.Concat(PrintableWriter.OneLine(words).Replace("χ²", "χ", StringComparison.Ordinal).Select(letter => letter switch
    {
        'χ' => @"$\chi^2$",
        '≤' => @"$\le$",
        '%' or '&' or '#' or '_' or '$' or '{' or '}' => $@"\{letter}",
        '\\' or '^' or '~' => $@"\char{(int)letter}{{}}",
        _ => $"{letter}",
    }));
}
