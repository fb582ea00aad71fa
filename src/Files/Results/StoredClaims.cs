using System.Text.Json;

namespace Spectral.Kernels.Files.Results;

/// <summary>What a result file claims of its data.</summary>
internal abstract record StoredClaim;

/// <summary>Bounds on a target, which is null where it was a plain function.</summary>
internal sealed record StoredScan(Kernel? Target, IReadOnlyList<ReadOnlyMemory<byte>> Rows) : StoredClaim;

/// <summary>A spectrum fits. It is null where it could not be written in doubles.</summary>
internal sealed record StoredFit(StoredAtoms? Spectrum) : StoredClaim;

/// <summary>No spectrum fits: the zero kernel has a negative upper limit.</summary>
internal sealed record StoredConflict(StoredLimit Proof) : StoredClaim;

internal sealed record StoredRow(double? At, StoredLimit Lower, StoredLimit Upper)
{
    public static StoredRow Parse(ReadOnlyMemory<byte> json, int number)
    {
        using var document = JsonDocument.Parse(json);
        var row = Fields.Of(document.RootElement, $"row {number}", "at", "lower", "upper");
        return new(row.IsNull("at") ? null : row.Number("at"), StoredLimit.Read(row, "lower"), StoredLimit.Read(row, "upper"));
    }
}

internal sealed record StoredLimit(double Value, bool IsMarkedProved, double[]? Coefficients, StoredWitness? Witness)
{
    public static StoredLimit Read(Fields row, string side)
    {
        var limit = row.Object(side, "value", "proved", "reason", "coefficients", "witness");
        var witness = limit.Optional("witness", key => limit.Object(key, "energies", "weights", "value"));
        limit.Optional("reason", limit.Text);
        return new(
            limit.Number("value", mayBeInfinite: true),
            limit.Boolean("proved"),
            limit.Optional("coefficients", key => limit.Numbers(key)),
            witness is null ? null : new(StoredAtoms.Read(witness), witness.Number("value")));
    }

    public static StoredLimit ReadConflict(Fields head)
    {
        var conflict = head.Object("conflict", "proved", "value", "coefficients", "inputs");
        conflict.Optional("inputs", key => conflict.Numbers(key));
        return conflict.Boolean("proved")
            ? new(conflict.Number("value"), true, conflict.Numbers("coefficients"), null)
            : new(0, false, null, null);
    }
}

internal sealed record StoredWitness(StoredAtoms Atoms, double Value);

internal sealed record StoredAtoms(double[] Energies, double[] Weights)
{
    public static StoredAtoms Read(Fields fields) => new(fields.Numbers("energies"), fields.Numbers("weights"));
}
