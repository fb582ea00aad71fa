using Microsoft.FSharp.Core;
using static Spectral.Kernels.CSharp.Interop;

namespace Spectral.Kernels.CSharp;

/// <summary>Checks claims about one set of data with the prover alone: no solver is involved. Safe to share between threads.</summary>
public sealed class Verifier
{
    private readonly Core.Verifier inner;
    private readonly BudgetVerifier budgets;

    /// <summary>Prepares to check claims about these data.</summary>
    public Verifier(SpectralData data) => (inner, budgets) = (new(NotNull(data).Inner), new(data.Inner));

    /// <summary>Proves every claim of a result file again, from that file alone.</summary>
    /// <param name="path">A file that <see cref="Scan.Save"/> or <c>kernels bound --format json</c> wrote.</param>
    /// <param name="threads">The most threads to use. The default is one per core.</param>
    /// <param name="progress">Told the share of the rows that is done, from 0 to 1, from any thread.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <exception cref="InputException">The file cannot be read, is damaged or ambiguous, or is of a later format.</exception>
    public static Verification VerifyFile(
        string path, int? threads = null, IProgress<double>? progress = null, CancellationToken cancellationToken = default) =>
        ResultFile.Verify(path, threads, progress, cancellationToken);

    /// <summary>Proves both finite ends of a bound on any quantity again, from their certificates.</summary>
    public Verdict Bound(Bound bound) => new(inner.Bound(NotNull(bound).Inner));

    /// <summary>Proves that Σλφ ≤ target on the support, and that the value follows. The target must not hold x.</summary>
    public Verdict LowerLimit(Kernel target, double value, IEnumerable<double> coefficients) =>
        new(inner.Limit(Unwrap(target), Side.Lower, value, NotNull(coefficients)));

    /// <summary>Proves that Σλφ ≥ target on the support, and that the value follows. The target must not hold x.</summary>
    public Verdict UpperLimit(Kernel target, double value, IEnumerable<double> coefficients) =>
        new(inner.Limit(Unwrap(target), Side.Upper, value, NotNull(coefficients)));

    /// <summary>The same for staggered data, with a target for ρ₋. Null stands for zero, as it does above.</summary>
    public Verdict LowerLimit(Kernel target, Kernel? oscillating, double value, IEnumerable<double> coefficients) =>
        new(inner.LimitOfBoth(Unwrap(target), Optional(oscillating), Side.Lower, value, NotNull(coefficients)));

    /// <inheritdoc cref="LowerLimit(Kernel, Kernel?, double, IEnumerable{double})"/>
    public Verdict UpperLimit(Kernel target, Kernel? oscillating, double value, IEnumerable<double> coefficients) =>
        new(inner.LimitOfBoth(Unwrap(target), Optional(oscillating), Side.Upper, value, NotNull(coefficients)));

    /// <summary>Checks that weights·data stays within estimate ± propagated over the whole box or ellipsoid.</summary>
    public Verdict Propagated(IEnumerable<double> weights, double estimate, double propagated) =>
        new(budgets.Propagated(NotNull(weights), estimate, propagated));

    /// <summary>Proves |target − Σgφ| ≤ factor·φ[input] on the support, and that the bias follows. The target must not hold x.</summary>
    public Verdict Bias(Kernel target, IEnumerable<double> weights, int input, double factor, double bias) =>
        new(budgets.Bias(Unwrap(target), NotNull(weights), input, factor, bias));

    /// <summary>Checks that the spectrum lies on the support, fits the data to rounding, and gives the target this value.</summary>
    public Verdict Witness(Kernel target, Spectrum spectrum, double value) =>
        new(inner.Witness(Unwrap(target), NotNull(spectrum).Inner, value));

    /// <summary>The same for staggered data, with a target for ρ₋. Null stands for zero.</summary>
    public Verdict Witness(Kernel target, Kernel? oscillating, Spectrum spectrum, double value) =>
        new(inner.WitnessOfBoth(Unwrap(target), Optional(oscillating), NotNull(spectrum).Inner, value));

    /// <summary>Proves that no non-negative spectrum fits: Σλφ ≥ 0 on the support, while λ·data &lt; 0.</summary>
    public Verdict Conflict(IEnumerable<double> coefficients) => new(inner.Conflict(NotNull(coefficients)));
}

/// <summary>Whether a claim holds.</summary>
public sealed class Verdict
{
    internal Verdict(FSharpResult<Unit, string> result) => Reason = result.IsOk ? null : result.ErrorValue;

    /// <summary>Whether the claim was shown.</summary>
    public bool Holds => Reason is null;

    /// <summary>What is wrong, or null where the claim holds.</summary>
    public string? Reason { get; }

    /// <inheritdoc/>
    public override string ToString() => Reason ?? "holds";
}
