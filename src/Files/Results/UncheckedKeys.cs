using System.Collections.Concurrent;

namespace Spectral.Kernels.Files.Results;

/// <summary>Collects the keys of a result file that were not checked. Only checked keys are named here, so a new key is listed.</summary>
internal sealed class UncheckedKeys(Fields head)
{
    private static readonly string[] OfHead =
        ["format", "target", "oscillating_target", "sum", "quantity", "confidence", "rows", "fit", "conflict", "end_covariance", "estimate_covariance"];

    private static readonly string[] OfInfiniteLimit =
        ["value", "proved", "witness", "mean", "error", "tau_int", "weights", "estimate", "propagated", "bias", "bias_input", "bias_factor"];

    private static readonly string[] OfFiniteLimit = [.. OfInfiniteLimit, "coefficients"];

    private readonly ConcurrentDictionary<string, bool> inner = [];

    /// <summary>Those of the top level in the file's order, and then the others by name.</summary>
    public string[] All => [.. head.Keys.Except(OfHead), .. inner.Keys.Order(StringComparer.Ordinal)];

    public void Add(IEnumerable<string> keys)
    {
        foreach (var key in keys)
        {
            inner.TryAdd(key, true);
        }
    }

    public void AddOf(StoredLimit limit, string prefix = "") =>
        Add(limit.Keys.Except(double.IsFinite(limit.Value) ? OfFiniteLimit : OfInfiniteLimit).Select(key => prefix + key));
}
