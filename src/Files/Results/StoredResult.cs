namespace Spectral.Kernels.Files.Results;

/// <summary>A result file as read: well formed, and not yet believed.</summary>
internal sealed record StoredResult(IReadOnlyList<SourceFile> Sources, IReadOnlyList<string> Notes, Data Data, StoredClaim Claim, Fields Head, int Format)
{
    private static readonly string[] SharedKeys = ["format", "version", "sources", "notes"];

    public static StoredResult Parse(ReadOnlyMemory<byte> json)
    {
        var (head, rows) = ResultOutline.Parse(json);
        var format = ReadFormat(head);
        var claimOn = ReadClaim(head, rows, format);
        RequireRemarksWellFormed(head);
        var sources = head.List("sources", item => Fields.Of(item, "sources", "name", "sha256"))
            .Select(source => new SourceFile(Fields.Printable(source.Text("name")), Fields.Printable(source.Text("sha256"))));
        var data = DataSection.Read(head, format);
        var claim = claimOn(data);
        return new([.. sources], head.Optional("notes", head.Texts) ?? [], data, claim, head, format);
    }

    private static int ReadFormat(Fields head)
    {
        if (!head.Has("format"))
        {
            throw head.Fault("format", $"is missing, so this is not a result file. kernels bound {Option.Format.Is("json")} writes one");
        }

        return head.Number("format") switch
        {
            (1 or 2 or ResultFile.LatestFormat) and var known => (int)known,
            > ResultFile.LatestFormat and var later => throw head.Fault(
                "format", $"is {MachineText.Number(later)}, and this release reads up to format {ResultFile.LatestFormat}. Use a later release of kernels"),
            _ => throw head.Fault("format", $"must be 1, 2 or {ResultFile.LatestFormat}"),
        };
    }

    // These take no part in a proof. Their types are checked so that none can hold what looks like a checked claim.
    private static void RequireRemarksWellFormed(Fields head)
    {
        head.Optional("version", head.Text);
        head.Optional("method", head.Text);
        head.Optional("tune", head.Text);
        head.Optional("cutoff", head.Text);
        head.Optional("best_chi2", key => head.Number(key, mayBeInfinite: true));
    }

    private static Func<Data, StoredClaim> ReadClaim(Fields head, List<ReadOnlyMemory<byte>> rows, int format)
    {
        string[] premises = format switch { 1 => DataSection.Keys, 2 => [.. DataSection.Keys, .. DataSection.ModelKeys], _ => BlockSection.Keys };
        string[] shared = [.. SharedKeys, .. premises, "best_chi2"];
        var isStaggered = head.Has("oscillation");
        var shape = new Shape(format, isStaggered);
        if (head.Has("conflict"))
        {
            head.Allow([.. shared, "conflict"]);
            return _ => new StoredConflict(StoredLimit.ReadConflict(head));
        }

        if (head.Has("fit"))
        {
            head.Allow([.. shared, "fit"]);
            return _ => new StoredFit(head.IsNull("fit") ? null : StoredSpectrum.Read(head.Object("fit", shape.SpectrumKeys), shape));
        }

        var isSum = format > 1 && head.Has("sum");
        string[] targetKeys = format > 2 ? ["quantity"] : isSum ? ["sum"] : isStaggered ? ["target", "oscillating_target"] : ["target"];
        head.Allow([.. shared, "method", "tune", "cutoff", "estimate_covariance", "end_covariance", .. targetKeys, "rows"]);
        if (rows.Count == 0)
        {
            throw head.Fault("rows", "must be a list of at least one row");
        }

        if (format > 2 || isSum)
        {
            return data => new StoredScan(format > 2 ? QuantitySection.Read(head, data) : SumSection.ReadWhole(head, isStaggered, data), rows, shape);
        }

        Kernel? Target(string key) => head.IsNull(key) ? null : Fields.Kernel(head.Text(key), $"the {key.Replace('_', ' ')}");
        var (main, oscillating) = (Target("target"), head.Optional("oscillating_target", Target));
        var isPlainFunction = main is null || (oscillating is null && head.Has("oscillating_target"));
        return data => new StoredScan(
            isPlainFunction ? null : new(ReleasedTargets.ofKernels(data, main!, oscillating is null ? null : new(oscillating)).Quantity, data), rows, shape);
    }
}
