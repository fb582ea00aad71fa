using Microsoft.FSharp.Core;

namespace Spectral.Kernels.Files.Results;

/// <summary>Puts each claim of a result file to the prover. A claim counts only once the prover has accepted it.</summary>
internal sealed class ResultVerifier(StoredResult stored)
{
    private readonly Verifier prover = new(stored.Data);
    private readonly BudgetVerifier budgets = new(stored.Data);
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
        var target = (stored.Claim as StoredScan)?.Target;
        var kernels = target is null ? null : ReleasedTargets.kernelsOf(target);
        var sum = (stored.Claim as StoredScan)?.Sum?.Sum;
        var whole = new Tally(null, null);
        CheckCovariance(whole, "end_covariance", EndWeights);
        CheckCovariance(whole, "estimate_covariance", row => [EstimateWeights(row)]);
        var confirmed = NotedConfidence.In(stored.Notes).Where(note => whole.Accepts("note", note.Fault(stored.Data))).ToList();
        VerifiedRow[] limits = stored.Claim is StoredScan ? Array.ConvertAll(tallies, tally => tally.Limits) : [];
        return new(stored.Data)
        {
            Claim = stored.Claim switch { StoredScan => ClaimKind.Bounds, StoredFit => ClaimKind.Fit, _ => ClaimKind.Conflict },
            Sources = stored.Sources,
            Support = new(stored.Data.Support.Low, stored.Data.Support.High),
            InputCount = stored.Data.Inputs.Count,
            Chi2 = ellipsoid?.chi2,
            Confidence = ellipsoid is null ? null : confirmed.FirstOrDefault()?.Text,
            NotChecked = notChecked.All,
            Target = kernels?.Item1.ToString(),
            OscillatingTarget = kernels?.Item2?.Value.ToString(),
            ConflictingAssumptions = AssumptionsUsedBy((stored.Claim as StoredConflict)?.Proof.Coefficients ?? []),
            Limits = limits,
            Sum = sum,
            // Each row of a sum has weights of its own, so only its own two limits are about one quantity.
            LimitsCross = stored.Data.Holdout is null && limits.Index().GroupBy(row => sum is not null ? row.Index : target is { Quantity.HasParameter: true } ? row.Item.At : null, row => row.Item)
                .Any(same => same.Max(row => row.Lower) > same.Min(row => row.Upper)),
            ProvedLimits = tallies.Sum(tally => tally.Proved),
            InfiniteLimits = tallies.Sum(tally => tally.Infinite),
            Budgets = tallies.Sum(tally => tally.Budgets),
            Witnesses = tallies.Sum(tally => tally.Witnesses),
            Rejections = [.. tallies.Append(whole).SelectMany(tally => tally.Rejections)],
        };
    }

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

    private static string? Fault(Func<Target> target, Func<Target, FSharpResult<Unit, string>> check) => Fault(() => check(target()));

    private static double[]? EstimateWeights(StoredRow row) =>
        row is { Lower.Budget.Weights: var lower, Upper.Budget.Weights: var upper } && lower.SequenceEqual(upper) ? upper : null;

    private double[]?[] EndWeights(StoredRow row) =>
        [.. new[] { row.Lower, row.Upper }.Select(limit => double.IsFinite(limit.Value) ? limit.Coefficients : new double[stored.Data.Inputs.Count])];

    private StoredRow RowAt(StoredScan scan, int index) =>
        StoredRow.Parse(scan.Rows[index], index + 1, stored.Data.Oscillation is not null, scan.Sum is not null);

    private void CheckCovariance(Tally tally, string key, Func<StoredRow, double[]?[]> weightsOf)
    {
        if (stored.Claim is StoredScan scan && stored.Head.Has(key))
        {
            var weights = Enumerable.Range(0, scan.Rows.Count).SelectMany(index => weightsOf(RowAt(scan, index)));
            tally.Accepts(key, CovarianceVerifier.Fault(stored.Data, stored.Head.Matrix(key), [.. weights]));
        }
    }

    private Target TargetOf(StoredScan scan, StoredRow row) => (scan.Target, row.At) switch
    {
        _ when scan.Sum is { } sum => sum.TargetOf(row.At, row.Slices!),
        (null, _) => throw new ArgumentException("The target was a plain function, which the file does not hold."),
        ({ Quantity.HasParameter: false } target, _) => target,
        (var target, { } at) => target.At(at),
        _ => throw new ArgumentException("The target holds x, and the row gives it no value."),
    };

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
                tallies[index] = CheckRow(scan, RowAt(scan, index), index + 1);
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
        var target = new Lazy<Target>(() => TargetOf(scan, row));
        CheckSide(tally, "lower", Side.Lower, row.Lower, () => target.Value);
        CheckSide(tally, "upper", Side.Upper, row.Upper, () => target.Value);
        if (scan.Sum is not null && !target.IsValueCreated)
        {
            notChecked.Add(SumSection.RowKeys.Select(key => $"rows.{key}"));
        }

        return tally;
    }

    private void CheckSide(Tally tally, string name, Side side, StoredLimit limit, Func<Target> target)
    {
        notChecked.AddOf(limit);
        if (limit.IsMarkedProved && limit.Value == (side.IsLower ? double.NegativeInfinity : double.PositiveInfinity))
        {
            tally.Infinite++;
        }
        else if (tally.Accepts($"{name} limit", LimitFault(side, limit, target)))
        {
            tally.Proved++;
            tally.Limits = side.IsLower ? tally.Limits with { Lower = limit.Value } : tally.Limits with { Upper = limit.Value };
        }

        if (limit.Series is { } series)
        {
            tally.Accepts(
                $"{name} series",
                Fault(() => prover.Series(side, limit.Coefficients ?? [], series.Mean, series.Error, series.TauInt)));
        }

        if (limit.Witness is { } witness && tally.Accepts($"{name} witness", WitnessFault(witness, target)))
        {
            tally.Witnesses++;
        }

        if (limit.Budget is { } budget && tally.Accepts($"{name} budget", BudgetFault(budget, target)))
        {
            tally.Budgets++;
        }
    }

    private Tally CheckConflict(StoredLimit proof)
    {
        var tally = new Tally(null, null);
        notChecked.AddOf(proof, "conflict.");
        tally.Accepts(
            "conflict",
            LimitFault(Side.Upper, proof, () => Zero) ?? (proof.Value < 0 ? null : "Its value is not negative."));
        return tally;
    }

    private Tally CheckFit(StoredAtoms? spectrum)
    {
        var tally = new Tally(null, null);
        var fault = spectrum is null ? "The file holds no spectrum." : Fault(() => prover.Fit(spectrum.ToSpectrum()));
        tally.Witnesses = tally.Accepts("fit", fault) ? 1 : 0;
        return tally;
    }

    private string? LimitFault(Side side, StoredLimit limit, Func<Target> target) => limit switch
    {
        { IsMarkedProved: false } => "The file itself marks it as not proved.",
        { Value: double.PositiveInfinity or double.NegativeInfinity } => "It is infinite on the wrong side.",
        { Coefficients: null } => "It is finite, and has no coefficients.",
        _ => Fault(target, aim => prover.LimitOf(aim, null, side, limit.Value, limit.Coefficients)),
    };

    private string? BudgetFault(StoredBudget budget, Func<Target> target) =>
        (stored.Data.IsOneInterval ? null : "Only one measure on one interval, with no assumption, has an error budget.")
        ?? Fault(() => budgets.Propagated(budget.Weights, budget.Estimate, budget.Propagated))
        ?? (budget.Envelope is var (input, factor) ? Fault(() => budgets.Bias(FunctionalModule.kernel(target().Numerator), budget.Weights, input, factor, budget.Bias)) : null);

    private string? WitnessFault(StoredWitness witness, Func<Target> target) =>
        Fault(target, aim => prover.WitnessOf(aim, witness.Atoms.ToSpectrum(), witness.Value));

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
