namespace Spectral.Kernels.Files;

/// <summary>A fermion's G(iωₙ) = ρ[1/(iωₙ − ω)], as two real rows at each frequency.</summary>
internal sealed class MatsubaraAnalysis(MatsubaraTable table, ReadOptions options)
{
    /// <summary>As a share of a frequency, which may have been printed with four digits.</summary>
    private const double Rounding = 1e-3;

    /// <summary>Where β is not given, the lowest frequency is taken for one of this many first ones.</summary>
    private const int LatestStart = 16;

    /// <summary>In errors: a part of the wrong sign that is larger than this is no noise.</summary>
    private const double Clear = 5;

    public Reading Read()
    {
        if (options.Thermal != ThermalKind.Fermion)
        {
            throw new InputException(
                $"{table.Name}: data at Matsubara frequencies are read as a fermion's, ρ[1/(iωₙ − ω)]. If they are that, give --thermal fermion."
            );
        }

        CheckFrequencies();

        // G(−iωₙ) is the conjugate of G(iωₙ). It is no second measurement, and would make the errors too small.
        var all = table.Frequencies;
        var positive = Array.FindAll(all, frequency => frequency > 0);
        int[] used = [.. Enumerable.Range(0, all.Length).Where(k => all[k] > 0 || Folding.find(positive, -all[k]) < 0)];
        CheckSign(used);
        string[] labels = [.. used.SelectMany(k => new[] { $"Re at {all[k].Text()}", $"Im at {all[k].Text()}" })];
        var regions = new Regions(table.Name, StatedModel.Of(ModelModule.matsubara, options), labels, options)
        {
            Points = Array.ConvertAll(used, k => all[k]),
        };
        Fold[] folds = [.. used.SelectMany(k => new Fold[] { new(2 * k, 2 * k), new(2 * k + 1, 2 * k + 1) })];
        string?[] warnings =
        [
            used.Length < all.Length ? "the negative frequencies repeat the positive ones, and were left out." : null,
            options.InverseSpacing is { } unit and not 1
                ? $"--inverse-spacing multiplies the frequencies by {unit.Text()}. If they are in your unit already, leave it out."
                : null,
            options.Errors is null ? "the errors were taken as independent. Confirm that with --errors sigma." : null,
        ];
        return new StatedRows(table.Name, Quantities.ValueAndError, table.Rows, null).Read(regions, folds, options.Errors ?? ErrorKind.Sigma) with
        {
            Warnings = [.. warnings.OfType<string>().Select(warning => $"{table.Name}: {warning}")],
        };
    }

    private static bool IsOddMultiple(double frequency, double unit) =>
        Math.Abs(frequency / unit) is var multiple && Math.Abs(multiple - (2 * Math.Floor(multiple / 2) + 1)) <= Rounding * multiple;

    private void CheckFrequencies()
    {
        var (all, seen) = (table.Frequencies, new HashSet<double>());
        if (Array.FindIndex(all, frequency => !double.IsNormal(frequency) || !seen.Add(frequency)) is >= 0 and var bad)
        {
            throw new InputException(
                $"{table.Rows[2 * bad].Place}: the frequency is zero, missing or repeated. Give each ωₙ = (2n + 1)π/β once, and not its index n."
            );
        }

        var lowest = all.Min(Math.Abs);
        var units = options.Period is { } period ? [Math.PI / period] : Enumerable.Range(0, LatestStart).Select(n => lowest / (2 * n + 1)).ToArray();
        if (!units.Any(unit => all.All(frequency => IsOddMultiple(frequency, unit))))
        {
            var row = Array.FindIndex(all, frequency => !IsOddMultiple(frequency, units[0]));
            throw new InputException(
                $"{table.Rows[2 * row].Place}: the frequency {all[row].Text()} is no odd multiple of {units[0].Text()}. A fermion's are "
                    + $"ωₙ = (2n + 1)π/β. Give these, and not the index n or a boson's{(options.Period is null ? "" : ", and check --period")}."
            );
        }
    }

    // Two conventions flip this sign, and both then fit, with spectra that are mirror images. So neither is suggested.
    private void CheckSign(int[] used)
    {
        var lowest = used.MinBy(k => Math.Abs(table.Frequencies[k]));
        var part = table.Rows[2 * lowest + 1];
        if (part.Error >= 0 && Math.Sign(options.Scale ?? 1) * Math.Sign(table.Frequencies[lowest]) * part.Value > Clear * part.Error)
        {
            throw new InputException(
                $"{part.Place}: the imaginary part{(options.Scale < 0 ? ", times --scale," : "")} has the sign of the frequency, but that of ρ[1/(iωₙ − ω)] has the other. "
                    + "For data ρ[1/(ω − iωₙ)], give --scale -1. For data ρ[1/(−iωₙ − ω)], change the sign of the frequencies."
            );
        }
    }
}
