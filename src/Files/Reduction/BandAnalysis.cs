namespace Spectral.Kernels.Files;

internal static class BandAnalysis
{
    /// <summary>Widths that differ by less than this share are one, printed with different rounding.</summary>
    private const double SameWidth = 1e-9;

    /// <summary>Bands beside a correlator. They are hard limits on ρ itself, so the correlator's scale is not theirs.</summary>
    public static Reading ReadBeside(BandTable table, ReadOptions options) =>
        table.Quantities == Quantities.LowerAndUpper || options.Errors == ErrorKind.Hard
            ? Read(table with { FromSeveralFiles = true }, null, new() { InputWidth = options.InputWidth, Errors = ErrorKind.Hard })
            : throw new InputException($"{table.Name}: a band beside a correlator is a hard limit. Give it the columns lower and upper.");

    public static Reading Read(BandTable table, CovarianceFile? covariance, ReadOptions options)
    {
        var rows = new List<BandRow>();
        var folds = new Fold[table.Rows.Count];
        for (var index = 0; index < table.Rows.Count; index++)
        {
            if (
                options.InputWidth is not { } wanted
                || Math.Abs((table.Rows[index].Width ?? 0) - wanted) <= SameWidth * wanted
            )
            {
                folds[rows.Count] = new(index, index);
                rows.Add(table.Rows[index]);
            }
        }

        if (rows.Count == 0)
        {
            var widths = table.Rows.Select(row => row.Width?.Text() ?? "none").Distinct();
            throw new InputException(
                $"{table.Name}: no row has the width {options.InputWidth?.Text()}. "
                    + $"Give {Option.InputWidth} one of {Wording.List(widths)}."
            );
        }

        Array.Resize(ref folds, rows.Count);
        var labels = rows.Select(row => table.FromSeveralFiles ? row.Measurement.Place : $"line {row.Line}");
        var regions = new Regions(table.Name, StatedModel.Of(ModelModule.vacuum, options), [.. labels], options)
        {
            Kernels = [.. rows.Select(row => row.Kernel)],
        };
        var measurements = new StatedRows(
            table.Name,
            table.Quantities,
            [.. table.Rows.Select(row => row.Measurement)],
            covariance
        );
        var rowWidths = new double?[rows.Count];
        for (var i = 0; i < rows.Count; i++)
        {
            rowWidths[i] = rows[i].Width;
        }

        return measurements.Read(regions, folds, options.Errors) with
        {
            Widths = rowWidths,
        };
    }
}
