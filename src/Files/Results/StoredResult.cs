namespace Spectral.Kernels.Files.Results;

/// <summary>A result file as read: well formed, and not yet believed.</summary>
internal sealed record StoredResult(IReadOnlyList<SourceFile> Sources, Data Data, StoredClaim Claim)
{
    private static readonly string[] SharedKeys =
        ["format", "version", "sources", "notes", "support", "inputs", "data", "chi2", "best_chi2"];

    public static StoredResult Parse(ReadOnlyMemory<byte> json)
    {
        var (head, rows) = ResultOutline.Parse(json);
        RequireKnownFormat(head);
        var claim = ReadClaim(head, rows);
        RequireRemarksWellFormed(head);
        var sources = head.List("sources", item => Fields.Of(item, "sources", "name", "sha256"))
            .Select(source => new SourceFile(Fields.Printable(source.Text("name")), Fields.Printable(source.Text("sha256"))));
        return new([.. sources], ReadData(head), claim);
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

    // These take no part in a proof, and yet must not hide other content.
    private static void RequireRemarksWellFormed(Fields head)
    {
        head.Optional("version", head.Text);
        head.Optional("method", head.Text);
        head.Optional("tune", head.Text);
        head.Optional("cutoff", head.Text);
        head.Optional("estimate_covariance", head.Matrix);
        head.Optional("notes", head.Texts);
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
            ? new StoredScan(head.IsNull("target") ? null : ParseKernel(head.Text("target"), "the target"), rows)
            : throw head.Fault("rows", "must be a list of at least one row");
    }

    private static Data ReadData(Fields head)
    {
        if (head.Numbers("support", mayBeInfinite: true) is not [var low, var high])
        {
            throw head.Fault("support", "must hold two numbers");
        }

        var inputs = head.Texts("inputs").Select((text, index) => ParseKernel(text, $"input {index + 1}")).ToArray();
        try
        {
            return DataModule.withSupport(low, high, head.Has("chi2") ? ReadEllipsoid(head, inputs) : ReadBox(head, inputs));
        }
        catch (ArgumentException error)
        {
            throw new MalformedResultException($"its data are not valid. {error.Reason()}");
        }
    }

    private static Data ReadBox(Fields head, Kernel[] inputs)
    {
        var data = head.Object("data", "lower", "upper", "values", "covariance");
        return data.Has("values") || data.Has("covariance")
            ? throw head.Fault("chi2", "is missing, and data with a covariance need it")
            : DataModule.band(inputs, data.Numbers("lower", mayBeInfinite: true), data.Numbers("upper", mayBeInfinite: true));
    }

    private static Data ReadEllipsoid(Fields head, Kernel[] inputs)
    {
        var data = head.Object("data", "values", "covariance");
        var rows = data.Matrix("covariance");
        if (rows.Any(row => row.Length != rows.Length))
        {
            throw data.Fault("covariance", "must be square");
        }

        var covariance = new double[rows.Length, rows.Length];
        for (var i = 0; i < rows.Length; i++)
        {
            for (var j = 0; j < rows.Length; j++)
            {
                // The proof is about these very doubles, so no tolerance may choose between the two triangles.
                covariance[i, j] = rows[i][j] == rows[j][i]
                    ? rows[i][j]
                    : throw data.Fault("covariance", $"is not symmetric in row {i + 1}, column {j + 1}");
            }
        }

        return DataModule.ellipsoid(inputs, data.Numbers("values"), covariance, head.Number("chi2"));
    }

    private static Kernel ParseKernel(string text, string name)
    {
        var parsed = KernelModule.parse(text);
        return parsed.IsOk
            ? parsed.ResultValue
            : throw new MalformedResultException(
                $"{name} is not a kernel. At character {parsed.ErrorValue.Position + 1}: "
                + Fields.Printable(parsed.ErrorValue.Message));
    }
}
