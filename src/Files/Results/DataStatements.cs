using static System.FormattableString;
using static Spectral.Kernels.Files.Results.MachineText;

namespace Spectral.Kernels.Files.Results;

/// <summary>The numbers that data state, each with the measures and the element that it is about.</summary>
internal static class DataStatements
{
    public static IEnumerable<string> Of(Data data) =>
        data.Sets.Where(set => set.InverseSpacing is not null)
            .Select(set => $"{RowSetModule.label(data.Sets, "", set)} has 1/a = {Number(set.InverseSpacing.Value)}")
            .Concat(Enumerable.Range(0, data.Inputs.Count - data.Assumptions.Count).Select(row => Statement(data, row)));

    private static string Statement(Data data, int row)
    {
        var (blocks, name) = (data.Blocks, Name(data, row));
        var (lower, upper) = (blocks.Lower[row], blocks.Upper[row]);
        return row < blocks.Correlated ? Invariant($"{name} = {Number(lower)} ± {Math.Sqrt(blocks.Covariance[row][row]):G6}")
            : row < data.MeasuredCount && data.Holdout is not null ? Invariant($"{name} has the held-out mean {lower / 2 + upper / 2:G6}")
            : $"{name} lies from {Number(lower)} to {Number(upper)}";
    }

    private static string Name(Data data, int row) => string.Concat(
        from pair in data.Measures.Zip(data.Factors, (measure, factors) => (measure, sign: factors[row]))
        where pair.sign != 0
        let element = pair.measure.Size > 1 ? $"({data.Elements[row].Item1},{data.Elements[row].Item2})" : ""
        select $"{(pair.measure.IsFirst ? "" : pair.sign > 0 ? " + " : " − ")}{pair.measure}{element}[{data.Inputs[row]}]");
}
