namespace Spectral.Kernels.Files;

/// <summary>The rows of a band file: an input kernel each, with limits or a value.</summary>
internal sealed class BandRows(CellReader reader, NamedColumns columns)
{
    /// <summary>The start of a band that came from a support below 0, for which the default would assume more.</summary>
    public static readonly string NeedsSupport = Spelling.Flags.Spell($"# Read this with {Option.Support} ");

    private readonly Dictionary<string, Kernel> formulas = [];

    public static void RequireSupport(string name, ReadOnlySpan<byte> text, ReadOptions options)
    {
        var start = System.Text.Encoding.UTF8.GetString(text[..Math.Min(text.Length, 100)]).Split('\n', '\r', ',', ';')[0];
        if (StatedModel.SupportOf(options) is null && start.StartsWith(NeedsSupport, StringComparison.Ordinal))
        {
            throw new InputException(
                $"{name}: the band came from a support that starts below 0. Give {Option.Support.Is(start[NeedsSupport.Length..])}."
            );
        }
    }

    public static BandTable Read(CellReader reader, NamedColumns columns, bool hasLimits)
    {
        var band = new BandRows(reader, columns);
        var rows = new List<BandRow>();
        var hasErrors = false;
        do
        {
            if (rows.Count == Caps.BandRows)
            {
                throw reader.Error(
                    $"a band may have {Caps.BandRows} rows. "
                        + "Keep fewer centres or widths: any subset gives valid bounds."
                );
            }

            columns.CheckRowLength();
            var width = band.Optional(Column.Width);
            var kernel = band.ReadKernel(band.Optional(Column.Center), width);
            var measurement = hasLimits ? band.ReadLimits() : band.ReadValue();
            hasErrors |= !double.IsNaN(measurement.Error);
            rows.Add(new(kernel, width, reader.Line, measurement));
        } while (columns.NextRow());

        return new(
            reader.Name,
            hasLimits ? Quantities.LowerAndUpper
                : hasErrors ? Quantities.ValueAndError
                : Quantities.Value,
            rows
        );
    }

    private double? Optional(Column column) =>
        columns.Has(column) && reader.Real(columns[column]) is var number && !double.IsNaN(number) ? number : null;

    private Measurement ReadLimits() =>
        new(reader.Place) { Lower = reader.Real(columns[Column.Lower]), Upper = reader.Real(columns[Column.Upper]) };

    private Measurement ReadValue()
    {
        var cell = reader.Number(columns[Column.Value]);
        var error = Optional(Column.Error);
        if (cell.Kind == CellKind.Complex || (cell.Kind == CellKind.WithError && error is not null))
        {
            throw reader.Error("the value must be real, with its error either in brackets or in the error column.");
        }

        return new(reader.Place)
        {
            Value = cell.Value,
            Error = cell.Kind == CellKind.WithError ? cell.Second : error ?? double.NaN,
        };
    }

    private Kernel ReadKernel(double? center, double? width)
    {
        var text = reader[columns[Column.Kernel]].ToString();
        try
        {
            return text.ToLowerInvariant() switch
            {
                "gaussian" or "gauss" => KernelModule.gaussian(Center(center), Width(text, width)),
                "cauchy" or "lorentzian" => KernelModule.cauchy(Center(center), Width(text, width)),
                "pv" => KernelModule.principalValue(Center(center), Width(text, width)),
                "" => throw reader.Error("the kernel is missing. Write gaussian, cauchy or kernel text on every row."),
                _ => FromText(text, center, width),
            };
        }
        catch (ArgumentException error)
        {
            throw reader.Error($"the kernel {Wording.Quote(text)} cannot be built. {error.Reason()}");
        }
    }

    private double Center(double? center) =>
        center is { } number && double.IsFinite(number)
            ? number
            : throw reader.Error("the center is missing or not finite. Give a number in a column named center.");

    private double Width(string kernel, double? width) =>
        width is > 0 and < double.PositiveInfinity
            ? width.Value
            : throw reader.Error(
                $"the width of {Wording.Quote(kernel)} is {width?.Text() ?? "missing"}. "
                    + "Give a positive number in a column named width."
            );

    private Kernel FromText(string text, double? center, double? width)
    {
        if (!formulas.TryGetValue(text, out var kernel))
        {
            var parsed = KernelModule.parse(text.ToLowerInvariant());
            formulas[text] = kernel = parsed.IsOk
                ? parsed.ResultValue
                : throw reader.Error(
                    $"the kernel {Wording.Quote(text)} is not gaussian, cauchy or valid kernel text. "
                        + $"At character {parsed.ErrorValue.Position + 1}: {parsed.ErrorValue.Message}"
                );
        }

        if (width is not null)
        {
            throw reader.Error(
                $"the kernel text {Wording.Quote(text)} takes no width. "
                    + "Write the width into the text, and leave its cell empty."
            );
        }

        return kernel.HasParameter ? kernel.At(Center(center)) : kernel;
    }
}
