namespace Spectral.Kernels.Files.Results;

/// <summary>A sum over time in a result file: what is summed, on which slices, and with which sign.</summary>
internal static class SumSection
{
    public static readonly string[] Keys = ["weight", "observable", "from"];

    /// <summary>The keys of a sum's stored slices. In format 2 they stand in the row itself.</summary>
    public static readonly string[] SliceKeys = ["weights", "remainder"];

    /// <summary>The sum of format 2, which is the whole quantity and states its own lattice.</summary>
    public static void WriteWhole(JsonLayout json, TimeSum sum, Scan scan) => json.Object("sum", () =>
    {
        Write(json, sum);
        json.Number("inverse_spacing", sum.InverseSpacing);
        if (SignOf(scan.Resolved) is { } sign)
        {
            json.Number("sign", sign);
        }
    });

    public static void Write(JsonLayout json, TimeSum sum)
    {
        json.Plain.WriteString(sum.Weight is null ? "observable" : "weight", sum.Weight?.Value ?? sum.Observable.Value.ToString());
        json.Number("from", sum.From);
    }

    /// <summary>The slices of each sum on each of its data sets, in the order of the terms. The measures of a set share them.</summary>
    public static IEnumerable<Slices> SlicesOf(Target target) =>
        KernelsOf(target.Summands.Where(summand => summand.Measure.IsFirst)).Select(kernel => kernel.Slices.Value);

    public static void WriteSlices(JsonLayout json, Slices slices)
    {
        json.Numbers("weights", slices.Weights);
        json.Object("remainder", () =>
        {
            json.Number("size", slices.Size);
            json.Number("rate", slices.Rate);
        });
    }

    public static StoredQuantity ReadWhole(Fields head, bool isStaggered, Data data)
    {
        string[] sign = isStaggered ? ["sign"] : [];
        var fields = head.Object("sum", [.. Keys, "inverse_spacing", .. sign]);
        try
        {
            var sum = TimeSumModule.withInverseSpacing(fields.Number("inverse_spacing"), Read(fields));
            var onLattice = StoredQuantity.Value(ReleasedTargets.onLattice(sum.InverseSpacing, data));
            var stored = new StoredQuantity(QuantityModule.sum(sum), onLattice) { Sum = sum };
            return SignOf(stored.Outline) == (isStaggered ? fields.Whole("sign") : null)
                ? stored
                : throw new ArgumentException("Its sign is not that of the oscillation.");
        }
        catch (ArgumentException error)
        {
            throw new MalformedResultException($"its sum is not valid. {error.Reason()}");
        }
    }

    /// <exception cref="ArgumentException">The sum is not valid.</exception>
    public static TimeSum Read(Fields fields) => TimeSumModule.from(fields.Whole("from"), ReadWeight(fields));

    public static Slices ReadSlices(Fields owner)
    {
        var remainder = owner.Object("remainder", "size", "rate");
        return new(owner.Numbers("weights"), remainder.Number("size"), remainder.Number("rate"));
    }

    private static IEnumerable<SumKernel> KernelsOf(IEnumerable<Summand> summands) =>
        summands.Select(summand => summand.Integrand).OfType<Integrand.Summed>().Select(summed => summed.Item);

    private static int? SignOf(Target target) => KernelsOf(target.Summands).Last().Sign?.Value;

    private static TimeSum ReadWeight(Fields fields)
    {
        if (!fields.Has("observable"))
        {
            var parsed = TimeSumModule.parse(fields.Text("weight"));
            return parsed.IsOk ? parsed.ResultValue : throw new ArgumentException(Fields.Printable(parsed.ErrorValue.Message));
        }

        var observable = Array.Find(TimeSumModule.observables, known => known.ToString() == fields.Text("observable"))
            ?? throw fields.Fault("observable", $"must be one of {string.Join<Observable>(", ", TimeSumModule.observables)}");
        return fields.Has("weight") ? throw fields.Fault("weight", "cannot stand beside an observable") : TimeSumModule.ofObservable(observable, 1);
    }
}
