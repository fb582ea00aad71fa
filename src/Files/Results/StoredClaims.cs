using System.Text.Json;

namespace Spectral.Kernels.Files.Results;

/// <summary>What a result file claims of its data.</summary>
internal abstract record StoredClaim;

/// <summary>Bounds on a target, which is null where it was a plain function or a sum over time.</summary>
internal sealed record StoredScan(Target? Target, IReadOnlyList<ReadOnlyMemory<byte>> Rows, SumSection? Sum = null) : StoredClaim;

/// <summary>A spectrum fits. It is null where it could not be written in doubles.</summary>
internal sealed record StoredFit(StoredAtoms? Spectrum) : StoredClaim;

/// <summary>No spectrum fits: the zero kernel has a negative upper limit.</summary>
internal sealed record StoredConflict(StoredLimit Proof) : StoredClaim;

internal sealed record StoredRow(double? At, StoredLimit Lower, StoredLimit Upper)
{
    public Slices? Slices { get; private init; }

    public static StoredRow Parse(ReadOnlyMemory<byte> json, int number, bool isStaggered, bool isSum)
    {
        using var document = JsonDocument.Parse(json);
        var row = Fields.Of(document.RootElement, $"row {number}", ["at", "lower", "upper", .. isSum ? SumSection.RowKeys : []]);
        return new(
            row.IsNull("at") ? null : row.Number("at"), StoredLimit.Read(row, "lower", isStaggered), StoredLimit.Read(row, "upper", isStaggered))
        {
            Slices = isSum ? SumSection.ReadSlices(row) : null,
        };
    }
}

internal sealed record StoredLimit(double Value, bool IsMarkedProved, double[]? Coefficients, StoredWitness? Witness, StoredBudget? Budget = null)
{
    private static readonly string[] SeriesKeys = ["mean", "error", "tau_int"];

    public SeriesEstimate? Series { get; private init; }

    /// <summary>The keys that the file gives it.</summary>
    public IEnumerable<string> Keys { get; private init; } = [];

    public static StoredLimit Read(Fields row, string side, bool isStaggered)
    {
        var limit = row.Object(side, ["value", "proved", "reason", "coefficients", "witness", .. SeriesKeys, .. StoredBudget.Keys]);
        var witness = limit.Optional("witness", key => limit.Object(key, [.. StoredAtoms.Keys(isStaggered), "value"]));
        limit.Optional("reason", limit.Text);
        return new(
            limit.Number("value", mayBeInfinite: true),
            limit.Boolean("proved"),
            limit.Optional("coefficients", key => limit.Numbers(key)),
            witness is null ? null : new(StoredAtoms.Read(witness), witness.Number("value")),
            StoredBudget.Keys.Any(limit.Has) ? StoredBudget.Read(limit) : null)
        {
            Keys = limit.Keys,
            Series = SeriesKeys.Any(limit.Has)
                ? new(limit.Number("mean"), limit.Number("error"), limit.Number("tau_int"))
                : null,
        };
    }

    public static StoredLimit ReadConflict(Fields head)
    {
        var conflict = head.Object("conflict", "proved", "value", "coefficients", "inputs");
        conflict.Optional("inputs", key => conflict.Numbers(key));
        return conflict.Boolean("proved")
            ? new(conflict.Number("value"), true, conflict.Numbers("coefficients"), null) { Keys = conflict.Keys }
            : new(0, false, null, null);
    }
}

/// <summary>A linear method's weights, with what is claimed of them. An infinite bias has no envelope.</summary>
internal sealed record StoredBudget(double[] Weights, double Estimate, double Propagated, double Bias, (int Input, double Factor)? Envelope)
{
    public static readonly string[] Keys =
        ["regulator", "input_width", "estimate", "propagated", "holder_width", "bias", "bias_input", "bias_factor", "bias_reason", "weights"];

    public static StoredBudget Read(Fields limit)
    {
        foreach (var remark in (ReadOnlySpan<string>)["regulator", "input_width"])
        {
            limit.Optional(remark, key => limit.IsNull(key) ? 0 : limit.Number(key));
        }

        limit.Optional("holder_width", key => limit.Number(key, mayBeInfinite: true));
        limit.Optional("bias_reason", limit.Text);
        var bias = limit.Number("bias", mayBeInfinite: true);
        var hasEnvelope = bias != double.PositiveInfinity || limit.Has("bias_input") || limit.Has("bias_factor");
        return new(
            limit.Numbers("weights"),
            limit.Number("estimate"),
            limit.Number("propagated", mayBeInfinite: true),
            bias,
            hasEnvelope ? (Index(limit, "bias_input"), limit.Number("bias_factor")) : null);
    }

    private static int Index(Fields limit, string key) =>
        limit.Number(key) is >= 0 and <= int.MaxValue and var index && double.IsInteger(index)
            ? (int)index
            : throw limit.Fault(key, "must be the index of an input, from 0");
}

internal sealed record StoredWitness(StoredAtoms Atoms, double Value);

internal sealed record StoredAtoms(double[] Energies, double[] Weights, StoredAtoms? Oscillating)
{
    public static string[] Keys(bool isStaggered) => isStaggered ? ["energies", "weights", "oscillating"] : ["energies", "weights"];

    public static StoredAtoms Read(Fields fields) => new(
        fields.Numbers("energies"), fields.Numbers("weights"), fields.Optional("oscillating", key => Read(fields.Object(key, Keys(isStaggered: false)))));

    /// <exception cref="ArgumentException">A weight is negative, or the two lists differ in length.</exception>
    public Spectrum ToSpectrum() => Oscillating is null ? new(Energies, Weights) : new(Energies, Weights, Oscillating.ToSpectrum());
}
