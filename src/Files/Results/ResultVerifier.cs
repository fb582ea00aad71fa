using Microsoft.FSharp.Collections;
using Microsoft.FSharp.Core;

namespace Spectral.Kernels.Files.Results;

/// <summary>Puts each claim of a result file to the prover. A claim counts only once the prover has accepted it.</summary>
internal sealed class ResultVerifier(StoredResult stored)
{
    private readonly Subject whole = new(stored.Data);
    private readonly Subject[] ensembles = Array.ConvertAll(stored.Data.Independent, data => new Subject(data));
    private readonly UncheckedKeys notChecked = new(stored.Head);

    private static Target Zero => new(QuantityModule.rho(0), [], []);

    public Verification Run(ParallelOptions options, IProgress<double>? progress)
    {
        Tally[] tallies = stored.Claim switch
        {
            StoredScan scan => CheckRows(scan, options, progress),
            StoredConflict conflict => [CheckConflict(conflict.Proof)],
            var fit => [CheckFit(((StoredFit)fit).Spectrum)],
        };
        var ellipsoid = stored.Data.Region as Region.Ellipsoid;
        var quantity = (stored.Claim as StoredScan)?.Quantity;
        var kernels = quantity is { Sum: null } && stored.Format < 3 ? ReleasedTargets.kernelsOf(quantity.Outline) : null;
        var ofFile = new Tally(null, null);
        CheckCovariance(ofFile, "end_covariance", EndWeights);
        CheckCovariance(ofFile, "estimate_covariance", ends => [EstimateWeights(ends)]);
        var confidence = CheckConfidence(ofFile);
        if (stored.Head.Optional("quantity", stored.Head.KeysOf)?.Contains("text") is true)
        {
            notChecked.Add(["quantity.text"]);
        }

        VerifiedRow[] limits = stored.Claim is StoredScan ? Array.ConvertAll(tallies, tally => tally.Limits) : [];
        return new(stored.Data)
        {
            Claim = stored.Claim switch { StoredScan => ClaimKind.Bounds, StoredFit => ClaimKind.Fit, _ => ClaimKind.Conflict },
            Format = stored.Format,
            Sources = stored.Sources,
            Support = new(stored.Data.Support.Low, stored.Data.Support.High),
            InputCount = stored.Data.Inputs.Count,
            Chi2 = ellipsoid?.chi2,
            Confidence = ellipsoid is null ? null : confidence,
            NotChecked = notChecked.All,
            Target = kernels?.Item1.ToString(),
            OscillatingTarget = kernels?.Item2?.Value.ToString(),
            ConflictingAssumptions = AssumptionsUsedBy((stored.Claim as StoredConflict)?.Proof.Coefficients ?? []),
            Limits = limits,
            Sum = quantity?.Sum,
            Bounded = quantity?.Quantity,
            LimitsCross = stored.Data.Holdout is null && Cross(limits, quantity),
            ProvedLimits = tallies.Sum(tally => tally.Proved),
            InfiniteLimits = tallies.Sum(tally => tally.Infinite),
            Budgets = tallies.Sum(tally => tally.Budgets),
            Witnesses = tallies.Sum(tally => tally.Witnesses),
            Rejections = [.. tallies.Append(ofFile).SelectMany(tally => tally.Rejections)],
        };
    }

    // Each row of a sum or a continuum limit has weights of its own, so only its own two limits are about one quantity.
    private static bool Cross(VerifiedRow[] limits, StoredQuantity? quantity) => limits.Index()
        .GroupBy(
            row => quantity switch
            {
                { SumCount: > 0 } or { Quantity.Ansatz: not null } => row.Index,
                { Quantity.HasParameter: true } => row.Item.At,
                _ => null,
            },
            row => row.Item)
        .Any(same => same.Max(row => row.Lower) > same.Min(row => row.Upper));

    // The core refuses a kernel or a spectrum that cannot exist by throwing. Here that is one more false claim.
    private static string? Fault(Func<FSharpResult<Unit, string>> check)
    {
        try
        {
            return check() is { IsError: true } result ? result.ErrorValue : null;
        }
        catch (ArgumentException error)
        {
            return error.Reason();
        }
    }

    private static double[]? EstimateWeights(StoredEnds ends) =>
        ends is { Lower.Budget.Weights: var lower, Upper.Budget.Weights: var upper } && lower.SequenceEqual(upper) ? upper : null;

    private double[]?[] EndWeights(StoredEnds ends) =>
        [.. new[] { ends.Lower, ends.Upper }.Select(limit => double.IsFinite(limit.Value) ? limit.Coefficients : new double[stored.Data.Inputs.Count])];

    private void CheckCovariance(Tally tally, string key, Func<StoredEnds, double[]?[]> weightsOf)
    {
        if (stored.Claim is StoredScan scan && stored.Head.Has(key))
        {
            var weights = Enumerable.Range(0, scan.Rows.Count).SelectMany(index => weightsOf(scan.Row(index).Ends));
            tally.Accepts(key, CovarianceVerifier.Fault(stored.Data, stored.Head.Matrix(key), [.. weights]));
        }
    }

    /// <summary>The confidence that χ₀² is enough for. Formats 1 and 2 state it in a note, and format 3 in numbers.</summary>
    private string? CheckConfidence(Tally tally)
    {
        if (stored.Format < 3)
        {
            return NotedConfidence.In(stored.Notes).Where(note => tally.Accepts("note", note.Fault(stored.Data))).ToList().FirstOrDefault()?.Text;
        }

        var stated = stored.Head.Optional("confidence", _ => JointConfidence.Read(stored.Head));
        return tally.Accepts("confidence", stated?.Fault(stored.Data) is { } fault ? $"It {fault}" : null) ? stated?.ToString() : null;
    }

    private string[] AssumptionsUsedBy(double[] coefficients) =>
    [
        .. from pair in stored.Data.Assumptions.Zip(coefficients.Skip(stored.Data.Inputs.Count - stored.Data.Assumptions.Count))
           where pair.Second != 0
           select pair.First.ToString(),
    ];

    private Tally[] CheckRows(StoredScan scan, ParallelOptions options, IProgress<double>? progress)
    {
        var tallies = new Tally[scan.Rows.Count];
        var malformed = new MalformedResultException?[scan.Rows.Count];
        var done = 0;
        var loop = Parallel.For(0, tallies.Length, options, (index, state) =>
        {
            try
            {
                tallies[index] = CheckRow(scan, scan.Row(index), index + 1);
                progress?.Report((double)Interlocked.Increment(ref done) / tallies.Length);
            }
            catch (MalformedResultException error)
            {
                // Earlier rows still run, so the row that is named does not depend on the threads.
                malformed[index] = error;
                state.Break();
            }
        });
        return loop.LowestBreakIteration is { } first ? throw malformed[first]! : tallies;
    }

    private Tally CheckRow(StoredScan scan, StoredRow row, int number)
    {
        var tally = new Tally(number, row.At);
        var quantity = scan.Quantity;
        var target = new Lazy<Target>(
            () => quantity?.TargetOf(row) ?? throw new ArgumentException("The target was a plain function, which the file does not hold."));
        if (row.Continuum is { } continuum)
        {
            tally.Accepts("continuum weights", quantity!.WeightFault(continuum.Weights));
            var weighted = new Lazy<Target>(() => quantity.Weighted(target.Value, continuum.Weights));
            tally.Limits = CheckEnds(tally, new(whole, () => weighted.Value), row.Ends) with
            {
                Weights = continuum.Weights,
                Ensembles = CheckEnsembles(tally, continuum, target),
            };
        }
        else if (row.Denominator is { } ends)
        {
            var below = new Claim(whole, () => Part(target.Value, target.Value.Denominator), "denominator's ", "rows.denominator.");
            var limits = CheckEnds(tally, below, ends);
            var nearZero = limits.Lower > 0 ? ends.Lower : limits.Upper < 0 ? ends.Upper : null;
            tally.Limits = CheckEnds(tally, new(whole, () => target.Value) { Denominator = nearZero }, row.Ends) with { Denominator = limits };
        }
        else
        {
            tally.Limits = CheckEnds(tally, new(whole, () => target.Value), row.Ends);
        }

        if (row.At is not null && quantity is { Quantity.HasParameter: false })
        {
            notChecked.Add(["rows.at"]);
        }

        if (!target.IsValueCreated)
        {
            notChecked.Add(scan.SliceKeys.Select(key => $"rows.{key}"));
        }

        return tally;
    }

    private static Target Part(Target target, FSharpList<Summand> summands) => new(target.Quantity, summands, []);

    private VerifiedRow[] CheckEnsembles(Tally tally, StoredContinuum continuum, Lazy<Target> target)
    {
        notChecked.Add(continuum.Chi2 is null ? [] : ["rows.continuum.chi2"]);
        if (continuum.Ensembles is not { } all || !tally.Accepts("ensembles", all.Length == ensembles.Length ? null : $"There must be {ensembles.Length}."))
        {
            return [];
        }

        Claim Own(Subject ensemble) => new(
            ensemble,
            () => Part(target.Value, FunctionalModule.among(ensemble.Data.Measures, target.Value.Numerator)),
            $"ensemble {ensemble.Data.Sets[0].Ensemble}'s ",
            "rows.continuum.ensembles.");
        return [.. ensembles.Zip(all, (ensemble, ends) => CheckEnds(tally, Own(ensemble), ends))];
    }

    private VerifiedRow CheckEnds(Tally tally, Claim claim, StoredEnds ends) =>
        new(tally.Limits.At, CheckSide(tally, claim, Side.Lower, ends.Lower), CheckSide(tally, claim, Side.Upper, ends.Upper));

    /// <summary>Returns the limit if it holds, and otherwise an infinite one.</summary>
    private double CheckSide(Tally tally, Claim claim, Side side, StoredLimit limit)
    {
        var (end, infinite) = side.IsLower ? ("lower", double.NegativeInfinity) : ("upper", double.PositiveInfinity);
        var name = claim.Owner + end;
        notChecked.AddOf(limit, claim.IsOfRow ? "" : $"{claim.Path}{end}.");
        var isInfinite = limit.IsMarkedProved && limit.Value == infinite;
        var isProved = !isInfinite && tally.Accepts($"{name} limit", LimitFault(claim, side, limit));
        if (claim.IsOfRow)
        {
            tally.Infinite += isInfinite ? 1 : 0;
            tally.Proved += isProved ? 1 : 0;
        }

        if (limit.Series is { } series)
        {
            tally.Accepts(
                $"{name} series",
                Fault(() => claim.Subject.Prover.Series(side, limit.Coefficients ?? [], series.Mean, series.Error, series.TauInt)));
        }

        if (limit.Witness is { } witness && tally.Accepts($"{name} witness", WitnessFault(claim, witness)) && claim.IsOfRow)
        {
            tally.Witnesses++;
        }

        if (limit.Budget is { } budget && tally.Accepts($"{name} budget", BudgetFault(claim, budget)))
        {
            tally.Budgets++;
        }

        return isProved ? limit.Value : infinite;
    }

    private Tally CheckConflict(StoredLimit proof)
    {
        var tally = new Tally(null, null);
        notChecked.AddOf(proof, "conflict.");
        tally.Accepts(
            "conflict",
            LimitFault(new(whole, () => Zero), Side.Upper, proof) ?? (proof.Value < 0 ? null : "Its value is not negative."));
        return tally;
    }

    private Tally CheckFit(StoredSpectrum? spectrum)
    {
        var tally = new Tally(null, null);
        var fault = spectrum is null ? "The file holds no spectrum." : Fault(() => whole.Prover.Fit(spectrum.On(stored.Data)));
        tally.Witnesses = tally.Accepts("fit", fault) ? 1 : 0;
        return tally;
    }

    private static string? LimitFault(Claim claim, Side side, StoredLimit limit) => limit switch
    {
        { IsMarkedProved: false } => "The file itself marks it as not proved.",
        { Value: double.PositiveInfinity or double.NegativeInfinity } => "It is infinite on the wrong side.",
        { Coefficients: null } => "It is finite, and has no coefficients.",
        _ => Fault(() => claim.Subject.Prover.LimitOf(
            claim.Target(),
            claim.Denominator is { } near ? new(Tuple.Create(near.Value, near.Coefficients!.AsEnumerable())) : null,
            side,
            limit.Value,
            limit.Coefficients)),
    };

    private string? BudgetFault(Claim claim, StoredBudget budget)
    {
        var budgets = claim.Subject.Budgets;
        return (stored.Data.IsOneInterval ? null : "Only one measure on one interval, with no assumption, has an error budget.")
            ?? (stored.Claim is StoredScan { Quantity.Quantity.IsRatio: true } ? "A ratio has no error budget." : null)
            ?? Fault(() => budgets.Propagated(budget.Weights, budget.Estimate, budget.Propagated))
            ?? (budget.Envelope is var (input, factor)
                ? Fault(() => budgets.Bias(FunctionalModule.kernel(claim.Target().Numerator), budget.Weights, input, factor, budget.Bias))
                : null);
    }

    private static string? WitnessFault(Claim claim, StoredWitness witness) =>
        Fault(() => claim.Subject.Prover.WitnessOf(claim.Target(), witness.Spectrum.On(claim.Subject.Data), witness.Value));

    /// <summary>Some data with their provers: the file's, or one ensemble's own.</summary>
    private sealed class Subject(Data data)
    {
        private readonly Lazy<Verifier> prover = new(() => new(data));
        private readonly Lazy<BudgetVerifier> budgets = new(() => new(data));

        public Data Data => data;

        public Verifier Prover => prover.Value;

        public BudgetVerifier Budgets => budgets.Value;
    }

    /// <summary>What two limits are about. Those that stand behind a row's own have an owner's name, and a path in the file.</summary>
    private sealed record Claim(Subject Subject, Func<Target> Target, string Owner = "", string Path = "")
    {
        /// <summary>For a ratio, the proved limit that keeps its denominator from zero.</summary>
        public StoredLimit? Denominator { get; init; }

        public bool IsOfRow => Owner == "";
    }

    private sealed class Tally(int? row, double? at)
    {
        public VerifiedRow Limits { get; set; } = new(at, double.NegativeInfinity, double.PositiveInfinity);

        public int Proved { get; set; }

        public int Infinite { get; set; }

        public int Witnesses { get; set; }

        public int Budgets { get; set; }

        public List<Rejection> Rejections { get; } = [];

        public bool Accepts(string claim, string? fault)
        {
            if (fault is not null)
            {
                Rejections.Add(new(row, at, claim, fault));
            }

            return fault is null;
        }
    }
}
