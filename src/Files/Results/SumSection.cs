using Spectral.Kernels.Proof;

namespace Spectral.Kernels.Files.Results;

/// <summary>A sum over time in a result file: what is summed, on which slices, and with which sign.</summary>
internal sealed record SumSection(TimeSum Sum, int? Sign)
{
    /// <summary>The keys that each row of a sum adds.</summary>
    public static readonly string[] RowKeys = ["weights", "remainder"];

    public static void Write(JsonLayout json, TimeSum sum, Scan scan) => json.Object("sum", () =>
    {
        json.Plain.WriteString(sum.Weight is null ? "observable" : "weight", sum.Weight?.Value ?? sum.Observable.Value.ToString());
        json.Number("from", sum.From);
        json.Number("inverse_spacing", sum.InverseSpacing);
        if (scan.OscillatingTarget?.Value is { } oscillating)
        {
            json.Number("sign", SumProof.partOf(oscillating).Value.Sign.Value);
        }
    });

    public static void WriteSlices(JsonLayout json, Bound row)
    {
        var slices = SumProof.partOf(row.Target).Value.Slices.Value;
        json.Numbers("weights", slices.Weights);
        json.Object("remainder", () =>
        {
            json.Number("size", slices.Size);
            json.Number("rate", slices.Rate);
        });
    }

    public static SumSection Read(Fields head, bool isStaggered)
    {
        string[] sign = isStaggered ? ["sign"] : [];
        var fields = head.Object("sum", ["weight", "observable", "from", "inverse_spacing", .. sign]);
        try
        {
            var sum = TimeSumModule.withInverseSpacing(fields.Number("inverse_spacing"), ReadWeight(fields));
            return new(TimeSumModule.from(Whole(fields, "from"), sum), isStaggered ? Whole(fields, "sign") : null);
        }
        catch (ArgumentException error)
        {
            throw new MalformedResultException($"its sum is not valid. {error.Reason()}");
        }
    }

    public static Slices ReadSlices(Fields row)
    {
        var remainder = row.Object("remainder", "size", "rate");
        return new(row.Numbers("weights"), remainder.Number("size"), remainder.Number("rate"));
    }

    /// <summary>What the data say of the sum.</summary>
    /// <exception cref="MalformedResultException">It is no sum of their correlator, or they have no threshold.</exception>
    public Lattice On(Data data) => SumProof.latticeOf(data, Sum) switch
    {
        { IsError: true } refused => throw new MalformedResultException($"its sum is not valid. {refused.ErrorValue}"),
        var found when found.ResultValue.Sign?.Value == Sign => found.ResultValue,
        _ => throw new MalformedResultException("its sum is not valid. Its sign is not that of the oscillation."),
    };

    /// <summary>The targets of one row, once its weights and its remainder have been checked.</summary>
    /// <exception cref="ArgumentException">They do not hold.</exception>
    public StoredTarget TargetOf(Data data, double? at, Slices slices)
    {
        var sum = Sum.HasParameter ? Sum.At(at ?? throw new ArgumentException("The weight holds x, and the row gives it no value.")) : Sum;
        var targets = SumProof.storedTargets(On(data), sum, slices);
        return targets.IsOk ? new(targets.ResultValue.Main, targets.ResultValue.Oscillating) : throw new ArgumentException(targets.ErrorValue);
    }

    private static int Whole(Fields fields, string key) =>
        fields.Number(key) is var number && double.IsInteger(number) && Math.Abs(number) <= int.MaxValue
            ? (int)number
            : throw fields.Fault(key, "must be a whole number");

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
