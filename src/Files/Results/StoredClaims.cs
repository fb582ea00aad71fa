using System.Text.Json;

namespace Spectral.Kernels.Files.Results;

/// <summary>What a result file claims of its data.</summary>
internal abstract record StoredClaim;

/// <summary>Bounds on a quantity, which is null where the target of format 1 or 2 was a plain function.</summary>
internal sealed record StoredScan(StoredQuantity? Quantity, IReadOnlyList<ReadOnlyMemory<byte>> Rows, Shape Shape) : StoredClaim
{
    /// <summary>The keys that hold the slices of a row's sums.</summary>
    public string[] SliceKeys => Quantity is not { SumCount: > 0 } ? [] : Shape.Format > 2 ? ["sums"] : SumSection.SliceKeys;

    public StoredRow Row(int index)
    {
        using var document = JsonDocument.Parse(Rows[index]);
        string[] parts = Quantity?.Quantity switch { { IsRatio: true } => ["denominator"], { Ansatz: not null } => ["continuum"], _ => [] };
        var row = Fields.Of(document.RootElement, $"row {index + 1}", ["at", "lower", "upper", .. SliceKeys, .. parts]);
        return new(
            row.IsNull("at") ? null : row.Number("at"),
            Ends(row),
            SliceKeys switch
            {
                [] => [],
                [var list] => Array.ConvertAll(row.Objects(list, SumSection.SliceKeys), SumSection.ReadSlices),
                _ => [SumSection.ReadSlices(row)],
            },
            parts is ["denominator"] ? Ends(row.Object("denominator", "lower", "upper")) : null,
            parts is ["continuum"] ? Continuum(row.Object("continuum", "weights", "chi2", "ensembles")) : null);
    }

    private StoredEnds Ends(Fields owner) => new(StoredLimit.Read(owner, "lower", Shape), StoredLimit.Read(owner, "upper", Shape));

    private StoredContinuum Continuum(Fields fields) => new(
        fields.Numbers("weights"),
        fields.Optional("ensembles", key => Array.ConvertAll(fields.Objects(key, "lower", "upper"), Ends)),
        fields.Optional<double?>("chi2", key => fields.Number(key, mayBeInfinite: true)));
}

/// <summary>What decides how a file writes a spectrum.</summary>
internal sealed record Shape(int Format, bool IsStaggered)
{
    public string[] SpectrumKeys => Format > 2 ? ["parts"] : IsStaggered ? ["energies", "weights", "oscillating"] : ["energies", "weights"];
}

/// <summary>A spectrum fits. It is null where it could not be written in doubles.</summary>
internal sealed record StoredFit(StoredSpectrum? Spectrum) : StoredClaim;

/// <summary>No spectrum fits: the zero kernel has a negative upper limit.</summary>
internal sealed record StoredConflict(StoredLimit Proof) : StoredClaim;

internal sealed record StoredRow(double? At, StoredEnds Ends, Slices[] Slices, StoredEnds? Denominator, StoredContinuum? Continuum);

internal sealed record StoredEnds(StoredLimit Lower, StoredLimit Upper);

/// <summary>The weight of each ensemble in a continuum limit, each one's own limits, and the χ² of the ansatz.</summary>
internal sealed record StoredContinuum(double[] Weights, StoredEnds[]? Ensembles, double? Chi2);

internal sealed record StoredLimit(double Value, bool IsMarkedProved, double[]? Coefficients, StoredWitness? Witness, StoredBudget? Budget = null)
{
    private static readonly string[] SeriesKeys = ["mean", "error", "tau_int"];

    public SeriesEstimate? Series { get; private init; }

    /// <summary>The keys that the file gives it.</summary>
    public IEnumerable<string> Keys { get; private init; } = [];

    public static StoredLimit Read(Fields row, string side, Shape shape)
    {
        var limit = row.Object(side, ["value", "proved", "reason", "coefficients", "witness", .. SeriesKeys, .. StoredBudget.Keys]);
        var witness = limit.Optional("witness", key => limit.Object(key, [.. shape.SpectrumKeys, "value"]));
        limit.Optional("reason", limit.Text);
        return new(
            limit.Number("value", mayBeInfinite: true),
            limit.Boolean("proved"),
            limit.Optional("coefficients", key => limit.Numbers(key)),
            witness is null ? null : new(StoredSpectrum.Read(witness, shape), witness.Number("value")),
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

internal sealed record StoredWitness(StoredSpectrum Spectrum, double Value);

/// <summary>The atoms of each measure in turn.</summary>
internal sealed record StoredSpectrum((double[] Energies, double[] Weights, double[][]? Vectors)[] Parts)
{
    public static StoredSpectrum Read(Fields fields, Shape shape)
    {
        var parts = shape.Format > 2 ? fields.Objects("parts", "energies", "weights", "vectors")
            : fields.Has("oscillating") ? [fields, fields.Object("oscillating", "energies", "weights")]
            : [fields];
        return new([.. parts.Select(part => (part.Numbers("energies"), part.Numbers("weights"), part.Optional("vectors", key => part.Matrix(key))))]);
    }

    /// <exception cref="ArgumentException">A weight is negative, or the lists differ in length.</exception>
    public Spectrum On(Data data) => Spectrum.OfParts(
        data, Parts.Select(part => part.Vectors is null ? new(part.Energies, part.Weights) : Spectrum.OfMatrix(part.Energies, part.Weights, part.Vectors)));
}
