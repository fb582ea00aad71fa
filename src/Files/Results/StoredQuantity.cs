using Microsoft.FSharp.Core;
using Spectral.Kernels.Proof;

namespace Spectral.Kernels.Files.Results;

/// <summary>What the rows of a result file bound, in any format, and the target that each row makes of it.</summary>
internal sealed class StoredQuantity
{
    private readonly Data data;
    private readonly double[][]? ansatz;

    /// <exception cref="ArgumentException">The quantity does not suit the data.</exception>
    public StoredQuantity(Quantity quantity, Data data)
    {
        (Quantity, this.data) = (quantity, data);
        Outline = Resolve(quantity, (_, _) => new([], 0, 0));
        SumCount = Outline.Summands.Count(summand => summand is { Integrand.IsSummed: true, Measure.IsFirst: true });
        ansatz = quantity.AnsatzTerms is { Value: var terms } ? Value(Ansatz.columns(terms, Value(Ansatz.spacings(data)))) : null;
    }

    public Quantity Quantity { get; }

    /// <summary>The measures that the terms are about. Its sums have no slices, so nothing may be proved of it.</summary>
    public Target Outline { get; }

    /// <summary>For how many sums each row stores slices.</summary>
    public int SumCount { get; }

    /// <summary>The sum that is the whole quantity, in format 2.</summary>
    public TimeSum? Sum { get; init; }

    public static T Value<T>(FSharpResult<T, string> result) =>
        result.IsOk ? result.ResultValue : throw new ArgumentException(Fields.Printable(result.ErrorValue));

    /// <summary>The target of one row, once its slices have been checked. That of a continuum limit is not yet weighted.</summary>
    /// <exception cref="ArgumentException">They do not hold.</exception>
    public Target TargetOf(StoredRow row)
    {
        if (row.Slices.Length != SumCount)
        {
            throw new ArgumentException($"The row has slices for {Wording.Count(row.Slices.Length, "sum")}, and the quantity has {SumCount}.");
        }

        // The two measures of a staggered set ask for the same sum.
        var found = new Dictionary<TimeSum, Slices>(ReferenceEqualityComparer.Instance);
        Slices Next(double threshold, TimeSum sum) => SumProof.fault(threshold, sum, row.Slices[found.Count]) is { } fault
            ? throw new ArgumentException(fault.Value)
            : row.Slices[found.Count];

        var atX = !Quantity.HasParameter ? Quantity
            : Quantity.At(row.At ?? throw new ArgumentException($"The {(Sum is null ? "target" : "weight")} holds x, and the row gives it no value."));
        return Resolve(atX, (threshold, sum) => found[sum] = found.GetValueOrDefault(sum) ?? Next(threshold, sum));
    }

    /// <summary>Why these weights of the ensembles do not give the continuum limit; null where they do.</summary>
    public string? WeightFault(double[] weights) => Ansatz.fault(ansatz!, weights)?.Value;

    /// <exception cref="ArgumentException">The weights do not give the continuum limit.</exception>
    public Target Weighted(Target target, double[] weights) =>
        WeightFault(weights) is { } fault ? throw new ArgumentException(fault) : TargetModule.weighted(data, weights, target);

    private Target Resolve(Quantity quantity, Func<double, TimeSum, Slices> slicesOf) =>
        Value(TargetModule.resolve(FuncConvert.FromFunc(slicesOf), data, quantity));
}
