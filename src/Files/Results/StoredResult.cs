namespace Spectral.Kernels.Files.Results;

/// <summary>A result file as read: well formed, and not yet believed.</summary>
internal sealed record StoredResult(IReadOnlyList<SourceFile> Sources, IReadOnlyList<string> Notes, Data Data, StoredClaim Claim)
{
    private static readonly string[] SharedKeys =
        ["format", "version", "sources", "notes", .. DataSection.Keys, "best_chi2"];

    public static StoredResult Parse(ReadOnlyMemory<byte> json)
    {
        var (head, rows) = ResultOutline.Parse(json);
        RequireKnownFormat(head);
        var claim = ReadClaim(head, rows);
        RequireRemarksWellFormed(head);
        var sources = head.List("sources", item => Fields.Of(item, "sources", "name", "sha256"))
            .Select(source => new SourceFile(Fields.Printable(source.Text("name")), Fields.Printable(source.Text("sha256"))));
        return new([.. sources], head.Optional("notes", head.Texts) ?? [], DataSection.Read(head), claim);
    }

    private static void RequireKnownFormat(Fields head)
    {
        if (!head.Has("format"))
        {
            throw head.Fault("format", "is missing, so this is not a result file. kernels bound --format json writes one");
        }

        var format = head.Number("format");
        if (format != ResultFile.Format)
        {
            throw head.Fault("format", format > ResultFile.Format
                ? $"is {MachineText.Number(format)}, and this release reads format {ResultFile.Format}. Use a later release of kernels"
                : $"must be {ResultFile.Format}");
        }
    }

    // These take no part in a proof. Their types are checked so that none can hold what looks like a checked claim.
    private static void RequireRemarksWellFormed(Fields head)
    {
        head.Optional("version", head.Text);
        head.Optional("method", head.Text);
        head.Optional("tune", head.Text);
        head.Optional("cutoff", head.Text);
        head.Optional("estimate_covariance", head.Matrix);
        head.Optional("best_chi2", key => head.Number(key, mayBeInfinite: true));
    }

    private static StoredClaim ReadClaim(Fields head, List<ReadOnlyMemory<byte>> rows)
    {
        if (head.Has("conflict"))
        {
            head.Allow([.. SharedKeys, "conflict"]);
            return new StoredConflict(StoredLimit.ReadConflict(head));
        }

        if (head.Has("fit"))
        {
            head.Allow([.. SharedKeys, "fit"]);
            return new StoredFit(head.IsNull("fit") ? null : StoredAtoms.Read(head.Object("fit", "energies", "weights")));
        }

        head.Allow([.. SharedKeys, "method", "tune", "cutoff", "estimate_covariance", "target", "rows"]);
        return rows.Count > 0
            ? new StoredScan(head.IsNull("target") ? null : Fields.Kernel(head.Text("target"), "the target"), rows)
            : throw head.Fault("rows", "must be a list of at least one row");
    }
}
