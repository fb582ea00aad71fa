namespace Spectral.Kernels.Files.Results;

/// <summary>The premises of a result file: the support, the inputs, and the box or the ellipsoid.</summary>
internal static class DataSection
{
    public static readonly string[] Keys = ["support", "inputs", "data", "chi2"];

    public static void Write(JsonLayout json, Data data)
    {
        json.Numbers("support", [data.Support.Low, data.Support.High]);
        json.Texts("inputs", data.Inputs.Select(input => input.ToString()));
        json.Plain.WriteStartObject("data");
        if (data.Region is Region.Box box)
        {
            json.Numbers("lower", box.lower);
            json.Numbers("upper", box.upper);
            json.Plain.WriteEndObject();
            return;
        }

        var ellipsoid = (Region.Ellipsoid)data.Region;
        json.Numbers("values", ellipsoid.values);
        json.Matrix("covariance", ellipsoid.covariance);
        json.Plain.WriteEndObject();
        json.Number("chi2", ellipsoid.chi2);
    }

    /// <summary>The first line of a band file, where the default support would assume more than these data do.</summary>
    public static string BandComment(Data data) => data.Support is { Low: < 0 and var low, High: var high }
        ? $"{BandRows.NeedsSupport}{MachineText.Number(low)}:{MachineText.Number(high)}\n"
        : "";

    public static Data Read(Fields head)
    {
        if (head.Numbers("support", mayBeInfinite: true) is not [var low, var high])
        {
            throw head.Fault("support", "must hold two numbers");
        }

        var inputs = head.Texts("inputs").Select((text, index) => Fields.Kernel(text, $"input {index + 1}")).ToArray();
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
}
