namespace Spectral.Kernels.Files;

/// <summary>A fermion's ρ[1/(iωₙ − ω)] as two real rows at each frequency, or a boson's ρ[2ω²/(ω² + Ωₙ²)] as one.</summary>
internal sealed class MatsubaraAnalysis(MatsubaraTable table, ReadOptions options)
{
    /// <summary>Where β is not given, the lowest frequency is taken for one of this many first ones.</summary>
    private const int LatestStart = 16;

    /// <summary>In errors: a part that is further than this from where it belongs is no noise.</summary>
    private const double Clear = 5;

    private readonly double[] all = table.Frequencies;
    private readonly bool isFermion = options.Thermal == ThermalKind.Fermion;

    private int PartsUsed => isFermion ? 2 : 1;

    private string Rule => isFermion ? "ωₙ = (2n + 1)π/β" : "Ωₙ = 2πn/β";

    public Reading Read()
    {
        if (options.Thermal is null)
        {
            throw new InputException(
                $"{table.Name}: the data are at Matsubara frequencies. Give {Option.Thermal.Is("fermion")} for ρ[1/(iωₙ − ω)], "
                    + $"or {Option.Thermal.Is("boson")} for ρ[2ω²/(ω² + Ωₙ²)]."
            );
        }

        CheckFrequencies();
        if (table.Parts < PartsUsed)
        {
            throw new InputException($"{table.Name}: a fermion's table needs the columns frequency, re and im. Name them in the header, or with {Option.Columns}.");
        }

        if (table.Quantities == Quantities.Value)
        {
            throw new InputException(
                $"{table.Name}: the values have no errors. Give a column error, or re-error and im-error; or give {Option.ErrorFile} or {Option.Error}."
            );
        }

        var used = Used();
        string[] labels = [.. used.SelectMany(k => new[] { $"Re at {all[k].Text()}", $"Im at {all[k].Text()}" }.Take(PartsUsed))];
        var model = StatedModel.Of(isFermion ? ModelModule.matsubara : ModelModule.bosonMatsubara, options);
        var regions = new Regions(table.Name, model, labels, options) { Points = Array.ConvertAll(used, k => all[k]) };
        Fold[] folds = [.. used.SelectMany(k => Enumerable.Range(table.Parts * k, PartsUsed)).Select(row => new Fold(row, row))];
        string?[] warnings =
        [
            used.Length < all.Length && options.Frequencies is null ? "the negative frequencies repeat the positive ones, and were left out." : null,
            options.InverseSpacing is { } unit and not 1
                ? $"{Option.InverseSpacing} multiplies the frequencies by {unit.Text()}. If they are in your unit already, leave it out."
                : null,
            options.Errors is null ? $"the errors were taken as independent. Confirm that with {Option.Errors.Is("sigma")}." : null,
        ];
        CheckConvention(used);
        return new StatedRows(table.Name, table.Quantities, table.Rows, null).Read(regions, folds, options.Errors ?? ErrorKind.Sigma) with
        {
            Warnings = [.. warnings.OfType<string>().Select(warning => $"{table.Name}: {warning}")],
        };
    }

    /// <summary>Whether a frequency is an odd multiple of the unit, or with a parity of 0 an even one.</summary>
    private static bool IsMultiple(double frequency, double unit, int parity) =>
        Math.Abs(frequency / unit) is var multiple
        && Math.Abs(multiple - parity - 2 * Math.Round((multiple - parity) / 2)) <= MatsubaraRows.Rounding * multiple;

    private Measurement Part(int frequency, int part) => table.Rows[table.Parts * frequency + part];

    private int[] Used()
    {
        var rows = Enumerable.Range(0, all.Length);
        int[] rising = [.. rows.Where(k => all[k] >= 0).OrderBy(k => all[k])];
        if (options.Frequencies > rising.Length)
        {
            throw new InputException(
                $"{table.Name}: {Option.Frequencies} asks for {options.Frequencies}, but {rising.Length} of its frequencies are not negative. Ask for fewer, or leave it out."
            );
        }

        // G(−iωₙ) is the conjugate of G(iωₙ). It is no second measurement, and would make the errors too small.
        var positive = Array.ConvertAll(rising, k => all[k]);
        bool HasPartner(double size) =>
            Array.BinarySearch(positive, size) is var at
            && (at >= 0 || positive[Math.Max(0, ~at - 1)..Math.Min(positive.Length, ~at + 1)].Any(other => Folding.sameTime(other, size)));
        int[] used = options.Frequencies is { } count ? rising[..count] : [.. rows.Where(k => all[k] >= 0 || !HasPartner(-all[k]))];
        var most = (options.Errors == ErrorKind.Hard ? Caps.BandRows : Caps.Values) / PartsUsed;
        return used.Length <= most
            ? used
            : throw new InputException(
                $"{table.Name}: {used.Length} frequencies are more than the limit of {most}. "
                    + (rising.Length == 0
                        ? "Keep the rows nearest to zero."
                        : $"The lowest say most about the spectrum: try {Option.Frequencies.Is(Math.Min(rising.Length, Caps.Advised / PartsUsed))}.")
            );
    }

    private void CheckFrequencies()
    {
        var seen = new HashSet<double>();
        if (Array.FindIndex(all, frequency => !(double.IsNormal(frequency) || (frequency == 0 && !isFermion)) || !seen.Add(frequency)) is >= 0 and var bad)
        {
            throw new InputException(
                $"{Part(bad, 0).Place}: the frequency is {(isFermion ? "zero, " : "")}missing or repeated. Give each {Rule} once, and not its index n. "
                    + $"Of several orbitals, keep one with {Option.Where}."
            );
        }

        var (lowest, parity) = (all.Where(frequency => frequency != 0).Select(Math.Abs).DefaultIfEmpty(1).Min(), isFermion ? 1 : 0);
        double[] units = options.Period is { } period ? [Math.PI / period] : [.. Enumerable.Range(1, LatestStart).Select(n => lowest / (2 * n - parity))];
        if (!units.Any(unit => all.All(frequency => IsMultiple(frequency, unit, parity))))
        {
            var row = Array.FindIndex(all, frequency => !IsMultiple(frequency, units[0], parity));
            throw new InputException(
                $"{Part(row, 0).Place}: the frequency {all[row].Text()} is no {(isFermion ? "odd" : "even")} multiple of {units[0].Text()}. "
                    + $"Give {Rule}, and not the index n or a {(isFermion ? "boson" : "fermion")}'s{(options.Period is null ? "" : $", and check {Option.Period}")}."
            );
        }

        // Indices, and a fermion's frequencies, are also a boson's at some other β.
        if (!isFermion && options.Period is null && all.Length > 1
            && (all.All(double.IsInteger) || all.All(frequency => IsMultiple(frequency, lowest, 1))))
        {
            throw new InputException(
                $"{table.Name}: the frequencies look like indices n, or like a fermion's. Give {Rule}, or confirm these with β as {Option.Period}."
            );
        }
    }

    private void CheckConvention(int[] used)
    {
        var (lowest, scale) = (used.MinBy(k => Math.Abs(all[k])), options.Scale ?? 1);
        var scaled = scale < 0 ? $", times {Option.Scale}," : "";
        static bool IsAbove(double value, Measurement part) => part.Error >= 0 && value > Clear * part.Error;

        // Two conventions flip a fermion's sign, and both then fit, with spectra that are mirror images. So neither is suggested.
        if (isFermion && Part(lowest, 1) is var imaginary && IsAbove(Math.Sign(scale) * Math.Sign(all[lowest]) * imaginary.Value, imaginary))
        {
            throw new InputException(
                $"{imaginary.Place}: the imaginary part{scaled} has the sign of the frequency, but that of ρ[1/(iωₙ − ω)] has the other. "
                    + $"For data ρ[1/(ω − iωₙ)], give {Option.Scale.Is(-1)}. For data ρ[1/(−iωₙ − ω)], change the sign of the frequencies."
            );
        }

        if (!isFermion && Part(lowest, 0) is var real && IsAbove(-Math.Sign(scale) * real.Value, real))
        {
            throw new InputException(
                $"{real.Place}: the value{scaled} is negative, but ρ[2ω²/(ω² + Ωₙ²)] is not. If that is a convention of sign, try {Option.Scale.Is(-scale)}."
            );
        }

        if (table.Parts > PartsUsed && used.Select(k => Part(k, 1)).FirstOrDefault(part => IsAbove(Math.Abs(part.Value), part)) is { } stray)
        {
            throw new InputException(
                $"{stray.Place}: the imaginary part is {stray.Value.Rough()} ± {stray.Error.Rough()}, but ρ[2ω²/(ω² + Ωₙ²)] is real. "
                    + "That model needs a spectral function that is odd in ω."
            );
        }
    }
}
