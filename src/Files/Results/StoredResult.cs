namespace Spectral.Kernels.Files.Results;

/// <summary>A result file as read: well formed, and not yet believed.</summary>
internal sealed record StoredResult(IReadOnlyList<SourceFile> Sources, IReadOnlyList<string> Notes, Data Data, StoredClaim Claim, Fields Head)
{
    private static readonly string[] SharedKeys =
        ["format", "version", "sources", "notes", .. DataSection.Keys, "best_chi2"];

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
        return new([.. sources], head.Optional("notes", head.Texts) ?? [], data, claim, head);
    }

    private static int ReadFormat(Fields head)
    {
        if (!head.Has("format"))
        {
            throw head.Fault("format", "is missing, so this is not a result file. kernels bound --format json writes one");
        }

        return head.Number("format") switch
        {
            1 => 1,
            ResultFile.LatestFormat => ResultFile.LatestFormat,
            > ResultFile.LatestFormat and var later => throw head.Fault(
                "format", $"is {MachineText.Number(later)}, and this release reads up to format {ResultFile.LatestFormat}. Use a later release of kernels"),
            _ => throw head.Fault("format", $"must be 1 or {ResultFile.LatestFormat}"),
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
        string[] shared = format == 1 ? SharedKeys : [.. SharedKeys, .. DataSection.ModelKeys];
        var isStaggered = head.Has("oscillation");
        if (head.Has("conflict"))
        {
            head.Allow([.. shared, "conflict"]);
            return _ => new StoredConflict(StoredLimit.ReadConflict(head));
        }

        if (head.Has("fit"))
        {
            head.Allow([.. shared, "fit"]);
            return _ => new StoredFit(head.IsNull("fit") ? null : StoredAtoms.Read(head.Object("fit", StoredAtoms.Keys(isStaggered))));
        }

        var isSum = format > 1 && head.Has("sum");
        string[] targetKeys = isSum ? ["sum"] : isStaggered ? ["target", "oscillating_target"] : ["target"];
        head.Allow([.. shared, "method", "tune", "cutoff", "estimate_covariance", "end_covariance", .. targetKeys, "rows"]);
        if (rows.Count == 0)
        {
            throw head.Fault("rows", "must be a list of at least one row");
        }

        if (isSum)
        {
            return data => new StoredScan(null, rows, SumSection.Read(head, isStaggered, data));
        }

        Kernel? Target(string key) => head.IsNull(key) ? null : Fields.Kernel(head.Text(key), $"the {key.Replace('_', ' ')}");
        var (main, oscillating) = (Target("target"), head.Optional("oscillating_target", Target));
        var isPlainFunction = main is null || (oscillating is null && head.Has("oscillating_target"));
        return data => new StoredScan(isPlainFunction ? null : ReleasedTargets.ofKernels(data, main!, oscillating is null ? null : new(oscillating)), rows);
    }
}
