using Microsoft.FSharp.Core;
using Part = (Spectral.Kernels.Files.StatedSet Stated, Spectral.Kernels.Files.DataSet Read);

namespace Spectral.Kernels.Files;

/// <summary>Reads each data set of a study by itself, and then joins them.</summary>
internal sealed class StudyReader
{
    // The lattices of one study differ by less than this. MeV beside GeV differs by more.
    private const double MostSpacingRatio = 30;

    private readonly StudyFile file;
    private readonly ReadOptions shared;

    // In the order of the joined data: ensemble after ensemble.
    private readonly Part[] parts;

    private StudyReader(StudyFile file, ReadOptions flags)
    {
        (this.file, shared) = (file, file.Shared(flags));
        parts = [.. file.Sets(flags).GroupBy(set => set.Ensemble).SelectMany(sets => sets).Select(set => (set, ReadAlone(set)))];
    }

    private StudyReader(StudyReader study, IReadOnlyList<ReadOptions> changed) =>
        (file, shared, parts) = (study.file, study.shared, [.. study.parts.Zip(changed, (part, options) => (part.Stated, part.Read.Changed([options])))]);

    private double Confidence => shared.Confidence ?? Regions.DefaultConfidence;

    public static DataSet Read(string path, ReadOptions flags)
    {
        var study = new StudyReader(new(path), flags);
        study.RefuseSharedSamples();
        return study.Whole();
    }

    private static string Remedy(StudyFault fault) => fault switch
    {
        StudyFault.OfSet { fault: Fault.TooFewSamples } =>
            $" The sets of an ensemble have one covariance. Use fewer {Option.Times}, or let each row hold by itself with {Option.Interval.Is("single")}.",
        StudyFault.OfSet { fault: Fault.TooManyRows } => $" Keep fewer with {Option.Times} or {Option.Every}.",
        StudyFault.OfSet { fault: Fault.Dependent } => " Check that no data set repeats another, or is a sum of others.",
        _ => "",
    };

    private DataSet Whole() => new(file, parts, Joined() with { Labels = Labels(), Warnings = [.. Doubts()] }, Advise) { Changed = all => new StudyReader(this, all).Whole() };

    private DataSet ReadAlone(StatedSet set)
    {
        try
        {
            return StudyFile.IsAmong(set.Files) ? throw new InputException("a study cannot hold another.") : DataReader.Read(set.Files, set.Options);
        }
        catch (InputException error)
        {
            throw new InputException($"{file.Name}: {set.Says(error.Unspelt)}", error);
        }
    }

    private InputException Refusal(string problem) => new($"{file.Name}: {Spelling.Keys.Spell(problem)}");

    private void RefuseSharedSamples()
    {
        var twins =
            from first in parts
            from second in parts
            where first.Stated.Ensemble != second.Stated.Ensemble && first.Read.Set is not null && first.Stated.ChoosesAs(second.Stated)
            where first.Read.Sources[0].Sha256 == second.Read.Sources[0].Sha256
            select $"{first.Stated.Label} and {second.Stated.Label} are read from the same numbers, so their ensembles are not independent. Check their files.";
        if (twins.FirstOrDefault() is { } problem)
        {
            throw Refusal(problem);
        }
    }

    private IEnumerable<string> Doubts()
    {
        var spacings = parts.Select(part => part.Stated.Options.InverseSpacing);
        if (spacings.Max() > MostSpacingRatio * spacings.Min())
        {
            yield return $"{file.Name}: the values of {Option.InverseSpacing} run from {spacings.Min()!.Value.Text()} to {spacings.Max()!.Value.Text()}. Check that they are in one unit.";
        }

        foreach (var alike in parts.Select(part => part.Stated).GroupBy(set => set.Name))
        {
            if ((alike.FirstOrDefault(set => set.Options.Scale is not null), alike.FirstOrDefault(set => set.Options.Scale is null)) is ({ } scaled, { } bare))
            {
                yield return $"{file.Name}: {scaled.Label} has a {Option.Scale}, and {bare.Label} has none. A key below [[data]] holds for that set alone. Give each its own, even if it is 1.";
            }
        }
    }

    private Reading Joined()
    {
        var (limits, measured) = (parts.Where(part => part.Read.Set is null).ToList(), parts.Where(part => part.Read.Set is not null).ToList());
        try
        {
            return measured.Count == 0 ? OfLimits()
                : limits.Count == 0 ? OfMeasurements()
                : throw Refusal($"{limits[0].Stated.Label} has hard limits, and {measured[0].Stated.Label} has statistical errors. A study's data sets are all of one kind.");
        }
        catch (ArgumentException error)
        {
            throw Refusal(error.Reason());
        }
    }

    private Reading OfLimits()
    {
        static Data Stacked(IEnumerable<Part> ensemble)
        {
            Data[] sets = [.. ensemble.Select(part => DataModule.named(part.Stated.Name, part.Stated.Ensemble, part.Read.Data))];
            var boxes = Array.ConvertAll(sets, set => (Region.Box)set.Region);
            var inputs = sets.SelectMany(set => set.Inputs.Take(set.MeasuredCount));
            return DataModule.stacked(sets, DataModule.band(inputs, boxes.SelectMany(box => box.lower), boxes.SelectMany(box => box.upper)));
        }

        Data[] ensembles = [.. parts.GroupBy(part => part.Stated.Ensemble).Select(Stacked)];
        return new(ensembles is [var only] ? only : DataModule.independent(0, ensembles), []);
    }

    private Reading OfMeasurements()
    {
        T Value<T>(FSharpResult<T, StudyFault> outcome) =>
            outcome.IsOk ? outcome.ResultValue : throw Refusal(Joining.describe(outcome.ErrorValue) + Remedy(outcome.ErrorValue));

        var sets = Array.ConvertAll(parts, part =>
            new MeasuredSet(part.Stated.Name, part.Stated.Ensemble, part.Read.Set!.Rows, part.Read.Set.Treatment, part.Read.Set.Measured));
        if (shared.Interval == IntervalKind.Single)
        {
            var (held, splits) = Value(Joining.single(Confidence, sets));
            return new(held, []) { Seed = splits.Select(split => split.Seed).FirstOrDefault(seed => seed is not null)?.Value };
        }

        var (data, estimates) = Value(Joining.joint(shared.Chi2 is { } given ? Radius.NewChi2(given) : Radius.NewConfidence(Confidence), sets));
        var samples = estimates is [{ Configurations: { } count }] ? $", Hotelling with {count.Value} samples" : "";
        return new(data, [])
        {
            Chi2 = ((Region.Ellipsoid)data.Region).chi2,
            Chi2Origin = shared.Chi2 is null ? $"{(100 * Confidence).Text()}% confidence{samples}" : "as given",
        };
    }

    /// <summary>The measured rows of all sets come first, then their bands, and then their assumptions.</summary>
    private string[] Labels()
    {
        static int KindOf(int row, Data data) => row < data.MeasuredCount ? 0 : row < data.Inputs.Count - data.Assumptions.Count ? 1 : 2;
        return
        [
            .. from part in parts
               from label in part.Read.Labels.Index()
               orderby KindOf(label.Index, part.Read.Data)
               select $"{label.Item} of {part.Stated.Label}",
        ];
    }

    private IReadOnlyList<string> Advise() =>
    [
        .. from part in parts
           where Solve.fit(part.Read.Data) is { IsError: true, ErrorValue.IsNoFit: true }
           from line in part.Read.UnspeltAdvice().Prepend("no spectrum fits this data set by itself.")
           select part.Stated.Says(line),
    ];
}
