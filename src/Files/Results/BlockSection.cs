using Microsoft.FSharp.Core;

namespace Spectral.Kernels.Files.Results;

/// <summary>The premises of format 3: independent blocks of measured values, each with the data sets that share it.</summary>
internal static class BlockSection
{
    public static readonly string[] Keys = ["blocks", "chi2", "confidence"];

    /// <summary>The data of each independent ensemble, or the data themselves where they were not joined.</summary>
    public static Data[] BlocksOf(Data data) => data.Independent.Length > 0 ? data.Independent : [data];

    public static void Write(JsonLayout json, Data data)
    {
        json.Objects("blocks", BlocksOf(data), block =>
        {
            json.Objects("sets", block.Sets, set => WriteSet(json, set));
            DataSection.WriteValues(json, block);
        });
        if (data.Region is Region.Ellipsoid ellipsoid)
        {
            json.Number("chi2", ellipsoid.chi2);
            JointConfidence.Of(data)?.Write(json);
        }
    }

    /// <exception cref="ArgumentException">The data are not valid.</exception>
    public static Data Read(Fields head)
    {
        var blocks = Array.ConvertAll(head.Objects("blocks", "sets", "data", "chi2"), ReadBlock);
        var chi2 = head.Optional<double?>("chi2", key => head.Number(key));
        if (blocks.Any(block => block.Region.IsEllipsoid != chi2.HasValue))
        {
            throw head.Fault("chi2", "must be there exactly where the blocks have covariances");
        }

        if (blocks is not [var only] || only.Sets.All(set => set.Ensemble != "" && set.Ensemble == only.Sets[0].Ensemble))
        {
            return DataModule.independent(chi2 ?? 0, blocks);
        }

        return (only.Region as Region.Ellipsoid)?.chi2 == chi2 ? only : throw head.Fault("chi2", "must be that of the only block");
    }

    private static void WriteSet(JsonLayout json, RowSet set)
    {
        json.Plain.WriteString("name", set.Name);
        json.Plain.WriteString("ensemble", set.Ensemble);
        if (set.InverseSpacing is { Value: var inverseSpacing })
        {
            json.Number("inverse_spacing", inverseSpacing);
        }

        DataSection.WriteSupport(json, set.Contributions[0].Support);
        json.Texts("inputs", set.Inputs.Select(input => input.ToString()));
        if (set.Size > 1)
        {
            json.Number("operators", set.Size);
            json.Matrix("elements", set.Elements.Select(element => new double[] { element.Item1, element.Item2 }));
        }

        DataSection.WriteModel(json, set);
    }

    private static Data ReadBlock(Fields block)
    {
        string[] keys = ["name", "ensemble", "inverse_spacing", "support", "inputs", "operators", "elements", .. DataSection.ModelKeys];
        var sets = Array.ConvertAll(block.Objects("sets", keys), ReadSet);
        return DataModule.stacked(sets, DataSection.ReadValues(block, [.. sets.SelectMany(set => set.Sets[0].Inputs)], ResultFile.LatestFormat));
    }

    // The values are the block's, so the set by itself limits nothing.
    private static Data ReadSet(Fields set)
    {
        var inputs = DataSection.ReadInputs(set, "input");
        var rows = DataModule.band(inputs, inputs.Select(_ => double.NegativeInfinity), inputs.Select(_ => double.PositiveInfinity));
        if (set.Has("operators") || set.Has("elements"))
        {
            rows = DataModule.withElements(set.Whole("operators"), set.Elements("elements"), rows);
        }

        var inverseSpacing = set.Optional<FSharpOption<double>>(
            "inverse_spacing", key => set.Number(key) is > 0 and var given ? new(given) : throw set.Fault(key, "must be positive"));
        var named = DataModule.named(Fields.Printable(set.Text("name")), set.Text("ensemble"), DataSection.WithModel(set, rows));
        return ReleasedTargets.withSpacing(inverseSpacing, named);
    }
}
