using Microsoft.FSharp.Core;
using Spectral.Kernels.Proof;

namespace Spectral.Kernels.Files.Results;

/// <summary>A sum over time in a result file: what is summed, on which slices, and with which sign.</summary>
internal sealed record SumSection(TimeSum Sum, Data OnLattice)
{
    /// <summary>The keys that each row of a sum adds.</summary>
    public static readonly string[] RowKeys = ["weights", "remainder"];

    public static void Write(JsonLayout json, TimeSum sum, Scan scan) => json.Object("sum", () =>
    {
        json.Plain.WriteString(sum.Weight is null ? "observable" : "weight", sum.Weight?.Value ?? sum.Observable.Value.ToString());
        json.Number("from", sum.From);
        json.Number("inverse_spacing", sum.InverseSpacing);
        if (SignOf(scan.Resolved) is { } sign)
        {
            json.Number("sign", sign);
        }
    });

    public static void WriteSlices(JsonLayout json, Bound row)
    {
        var slices = KernelsOf(row.Resolved).First().Slices.Value;
        json.Numbers("weights", slices.Weights);
        json.Object("remainder", () =>
        {
            json.Number("size", slices.Size);
            json.Number("rate", slices.Rate);
        });
    }

    public static SumSection Read(Fields head, bool isStaggered, Data data)
    {
        string[] sign = isStaggered ? ["sign"] : [];
        var fields = head.Object("sum", ["weight", "observable", "from", "inverse_spacing", .. sign]);
        try
        {
            var sum = TimeSumModule.withInverseSpacing(fields.Number("inverse_spacing"), ReadWeight(fields));
            var section = new SumSection(TimeSumModule.from(Whole(fields, "from"), sum), Value(ReleasedTargets.onLattice(sum.InverseSpacing, data)));
            return SignOf(section.Resolve(section.Sum, (_, _) => new([], 0, 0))) == (isStaggered ? Whole(fields, "sign") : null)
                ? section
                : throw new ArgumentException("Its sign is not that of the oscillation.");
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

    /// <summary>The target of one row, once its weights and its remainder have been checked.</summary>
    /// <exception cref="ArgumentException">They do not hold.</exception>
    public Target TargetOf(double? at, Slices slices) => Resolve(
        Sum.HasParameter ? Sum.At(at ?? throw new ArgumentException("The weight holds x, and the row gives it no value.")) : Sum,
        (threshold, sum) => SumProof.fault(threshold, sum, slices) is { } fault ? throw new ArgumentException(fault.Value) : slices);

    private static IEnumerable<SumKernel> KernelsOf(Target target) =>
        target.Summands.Select(summand => summand.Integrand).OfType<Integrand.Summed>().Select(summed => summed.Item);

    private static int? SignOf(Target target) => KernelsOf(target).Last().Sign?.Value;

    private static T Value<T>(FSharpResult<T, string> result) => result.IsOk ? result.ResultValue : throw new ArgumentException(result.ErrorValue);

    private Target Resolve(TimeSum sum, Func<double, TimeSum, Slices> slicesOf) =>
        Value(TargetModule.resolve(FuncConvert.FromFunc(slicesOf), OnLattice, QuantityModule.sum(sum)));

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
