namespace Spectral.Kernels.Files.Results;

/// <summary>The premises of a result file: the support, the inputs with their box or ellipsoid, and the rest of a model.</summary>
internal static class DataSection
{
    public static readonly string[] Keys = ["support", "inputs", "data", "chi2"];

    /// <summary>The keys that format 2 adds.</summary>
    public static readonly string[] ModelKeys = ["oscillation", "band", "assumptions"];

    public static void Write(JsonLayout json, Data data, int format)
    {
        if (format == 1)
        {
            json.Numbers("support", [data.Support.Low, data.Support.High]);
        }
        else
        {
            WriteSupport(json, data.Supports);
        }

        json.Texts("inputs", data.Sets[0].Inputs.Select(input => input.ToString()));
        WriteValues(json, data);
        WriteModel(json, data.Sets[0]);
    }

    public static void WriteSupport(JsonLayout json, SupportUnion support) =>
        json.Matrix("support", support.Parts.Select(part => new[] { part.Low, part.High }));

    /// <summary>What is known of the measured rows.</summary>
    public static void WriteValues(JsonLayout json, Data data)
    {
        json.Object("data", data.Holdout?.Value is { } holdout
            ? () => HoldoutSection.Write(json, holdout)
            : () => WriteRegion(json, data.Region));
        if (data.Region is Region.Ellipsoid ellipsoid)
        {
            json.Number("chi2", ellipsoid.chi2);
        }
    }

    public static void WriteModel(JsonLayout json, RowSet set)
    {
        if (set.Contributions is [_, var oscillation])
        {
            json.Object("oscillation", () =>
            {
                json.Numbers("signs", [.. oscillation.Signs.Select(sign => (double)sign)]);
                WriteSupport(json, oscillation.Support);
            });
        }

        if (set.BandInputs.Length > 0)
        {
            json.Object("band", () =>
            {
                json.Texts("inputs", set.BandInputs.Select(input => input.ToString()));
                WriteRegion(json, Region.NewBox(set.Band.Lower, set.Band.Upper));
            });
        }

        if (set.Assumptions.Length > 0)
        {
            json.Objects("assumptions", set.Assumptions, assumption => WriteAssumption(json, assumption, set.Size));
        }
    }

    /// <summary>The first line of a band file, where the default support would assume more than these data do.</summary>
    public static string BandComment(Data data) => data.Support is { Low: < 0 and var low, High: var high }
        ? $"{BandRows.NeedsSupport}{MachineText.Number(low)}:{MachineText.Number(high)}\n"
        : "";

    public static Data Read(Fields head, int format)
    {
        try
        {
            if (format > 2)
            {
                return BlockSection.Read(head);
            }

            var data = ReadValues(head, ReadInputs(head, "input"), format);
            if (format > 1)
            {
                return WithModel(head, data);
            }

            return head.Numbers("support", mayBeInfinite: true) is [var low, var high]
                ? DataModule.withSupport(low, high, data)
                : throw head.Fault("support", "must hold two numbers");
        }
        catch (ArgumentException error)
        {
            throw new MalformedResultException($"its data are not valid. {error.Reason()}");
        }
    }

    public static Data ReadValues(Fields owner, Kernel[] inputs, int format) =>
        owner.Has("chi2") ? ReadEllipsoid(owner, inputs, isLarge: format > 2)
        : format > 1 && HoldoutSection.IsIn(owner) ? HoldoutSection.Read(owner, inputs)
        : ReadBox(owner, inputs);

    private static void WriteRegion(JsonLayout json, Region region)
    {
        if (region is Region.Box box)
        {
            json.Numbers("lower", box.lower);
            json.Numbers("upper", box.upper);
        }
        else if (region is Region.Ellipsoid ellipsoid)
        {
            json.Numbers("values", ellipsoid.values);
            json.Matrix("covariance", ellipsoid.covariance);
        }
    }

    private static void WriteAssumption(JsonLayout json, Assumption assumption, int operators)
    {
        var hasUpper = double.IsFinite(assumption.Upper);
        json.Plain.WriteString("kernel", assumption.Kernel.ToString());
        json.Plain.WriteString("relation", assumption.Lower == assumption.Upper ? "=" : hasUpper ? "<=" : ">=");
        json.Number("value", hasUpper ? assumption.Upper : assumption.Lower);
        if (operators > 1)
        {
            json.Numbers("element", [assumption.Element.Value.Item1, assumption.Element.Value.Item2]);
        }
    }

    public static Data WithModel(Fields head, Data measured)
    {
        var data = DataModule.withSupports(ReadSupport(head), measured);
        if (head.Optional("oscillation", key => head.Object(key, "signs", "support")) is { } oscillation)
        {
            var signs = oscillation.Numbers("signs").Select(sign => sign is 1 or -1 ? (int)sign : throw oscillation.Fault("signs", "must hold 1 or -1"));
            data = DataModule.withOscillation(signs, ReadSupport(oscillation), data);
        }

        if (head.Optional("band", key => head.Object(key, "inputs", "lower", "upper")) is { } band)
        {
            data = DataModule.withBand(ReadLimits(band, ReadInputs(band, "the band's input")), data);
        }

        string[] element = data.Sets[0].Size > 1 ? ["element"] : [];
        var assumptions = head.Optional("assumptions", key => head.Objects(key, ["kernel", "relation", "value", .. element])) ?? [];
        return DataModule.assuming(assumptions.Select(ReadAssumption), data);
    }

    private static SupportUnion ReadSupport(Fields owner) => SupportUnionModule.ofParts(
        owner.Matrix("support", mayBeInfinite: true).Select(part => part is [var low, var high]
            ? Tuple.Create(low, high)
            : throw owner.Fault("support", "must hold two numbers for each part")));

    private static Assumption ReadAssumption(Fields fields)
    {
        var (kernel, value) = (Fields.Kernel(fields.Text("kernel"), "an assumption's kernel"), fields.Number("value"));
        var assumption = fields.Text("relation") switch
        {
            "<=" => AssumptionModule.atMost(value, kernel),
            ">=" => AssumptionModule.atLeast(value, kernel),
            "=" => AssumptionModule.exactly(value, kernel),
            _ => throw fields.Fault("relation", "must be <=, >= or ="),
        };
        return fields.Optional("element", fields.Element) is var (row, column) ? AssumptionModule.onElement(row, column, assumption) : assumption;
    }

    public static Kernel[] ReadInputs(Fields owner, string name) =>
        [.. owner.Texts("inputs").Select((text, index) => Fields.Kernel(text, $"{name} {index + 1}"))];

    private static Data ReadLimits(Fields limits, Kernel[] inputs) =>
        DataModule.band(inputs, limits.Numbers("lower", mayBeInfinite: true), limits.Numbers("upper", mayBeInfinite: true));

    private static Data ReadBox(Fields head, Kernel[] inputs)
    {
        var data = head.Object("data", "lower", "upper", "values", "covariance");
        return data.Has("values") || data.Has("covariance")
            ? throw head.Fault("chi2", "is missing, and data with a covariance need it")
            : ReadLimits(data, inputs);
    }

    private static Data ReadEllipsoid(Fields head, Kernel[] inputs, bool isLarge)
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

        return DataModule.ellipsoidOf(isLarge, null, inputs, data.Numbers("values"), covariance, head.Number("chi2"));
    }
}
