namespace Spectral.Kernels.Files.Results;

/// <summary>The data of single intervals in a result file: the held-out samples, and the confidence.</summary>
internal static class HoldoutSection
{
    private const string External = "external_covariance";

    private static readonly string[] Keys = ["confidence", "ensembles", External];

    // Student's limit needs a variance.
    private const int FewestSamples = 2;

    public static bool IsIn(Fields head) =>
        head.Object("data", [.. Keys, "lower", "upper", "values", "covariance"]).Has("ensembles");

    public static void Write(JsonLayout json, Holdout holdout)
    {
        json.Number("confidence", holdout.Confidence);
        json.Objects("ensembles", holdout.Ensembles, replicas =>
            json.Objects("replicas", replicas, samples => json.Matrix("samples", samples)));
        if (holdout.ExternalCovariance.Length > 0)
        {
            json.Matrix(External, holdout.ExternalCovariance);
        }
    }

    public static Data Read(Fields head, Kernel[] inputs)
    {
        var data = head.Object("data", Keys);
        var confidence = data.Number("confidence");
        var ensembles = data.List("ensembles", ensemble => Fields.Of(ensemble, "ensembles", "replicas")
            .List("replicas", replica => Fields.Of(replica, "replicas", "samples").Matrix("samples")));
        var external = data.Optional(External, key => data.Matrix(key)) ?? [];
        if (confidence is not (> 0 and < 1))
        {
            throw data.Fault("confidence", "must lie between 0 and 1");
        }

        if (ensembles.Length == 0 || !ensembles.All(replicas => IsWhole(replicas, inputs.Length)))
        {
            throw data.Fault(
                "ensembles", $"must each hold {FewestSamples} samples or more, each with a number for every input");
        }

        if (data.Has(External) && !IsSymmetric(external, inputs.Length))
        {
            throw data.Fault(External, "must be symmetric, with a row and a column for every input");
        }

        var holdout = new Holdout(ensembles, external, confidence);
        var (lower, upper) = holdout.Box;
        return DataModule.heldOut(holdout, null, DataModule.band(inputs, lower, upper));
    }

    private static bool IsWhole(double[][][] replicas, int size) =>
        replicas.Sum(samples => samples.Length) >= FewestSamples
        && replicas.All(samples => samples.Length > 0 && samples.All(sample => sample.Length == size));

    private static bool IsSymmetric(double[][] rows, int size) =>
        rows.Length == size
        && rows.All(row => row.Length == size)
        && Enumerable.Range(0, size).All(i => Enumerable.Range(0, i).All(j => rows[i][j] == rows[j][i]));
}
