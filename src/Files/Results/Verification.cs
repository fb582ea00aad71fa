using Spectral.Kernels.Files.Results;

namespace Spectral.Kernels.Files;

/// <summary>What a result file claims of its data.</summary>
public enum ClaimKind
{
    /// <summary>Bounds on a target.</summary>
    Bounds,

    /// <summary>A non-negative spectrum fits.</summary>
    Fit,

    /// <summary>No non-negative spectrum fits.</summary>
    Conflict,
}

/// <summary>What came of checking a result file.</summary>
public sealed class Verification
{
    internal Verification()
    {
    }

    /// <summary>Whether every claim in the file was shown.</summary>
    public bool Holds => Rejections.Count == 0;

    /// <summary>The claims that were not shown, in the file's order.</summary>
    public IReadOnlyList<Rejection> Rejections { get; internal init; } = [];

    /// <summary>What the file claims.</summary>
    public ClaimKind Claim { get; internal init; }

    /// <summary>The files that the result names as its sources. They are not opened.</summary>
    public IReadOnlyList<SourceFile> Sources { get; internal init; } = [];

    /// <summary>The support that the file assumes.</summary>
    public EnergyRange Support { get; internal init; } = new(0, double.PositiveInfinity);

    /// <summary>How many inputs the data have.</summary>
    public int InputCount { get; internal init; }

    /// <summary>The χ₀² that the file assumes; null for a band.</summary>
    public double? Chi2 { get; internal init; }

    /// <summary>The target's kernel text; null where the file holds none.</summary>
    public string? Target { get; internal init; }

    /// <summary>How many rows of bounds the file holds. Each has two limits.</summary>
    public int RowCount { get; internal init; }

    /// <summary>How many finite limits were proved again.</summary>
    public int ProvedLimits { get; internal init; }

    /// <summary>How many limits are infinite, and so need no proof.</summary>
    public int InfiniteLimits { get; internal init; }

    /// <summary>How many spectra were found to fit the data and to have their stated values.</summary>
    public int Witnesses { get; internal init; }

    /// <summary>How many error budgets of a linear method were proved again: the propagated half-width and the bias.</summary>
    public int Budgets { get; internal init; }

    /// <summary>The verdict, with the first rejection.</summary>
    public override string ToString() => Holds ? "Every claim holds." : $"Rejected: {Rejections[0]}";
}

/// <summary>A claim of a result file that was not shown.</summary>
public sealed class Rejection
{
    internal Rejection(int? row, double? at, string claim, string reason) => (Row, At, Claim, Reason) = (row, at, claim, reason);

    /// <summary>The row, counted from 1; null where the claim is about the data as a whole.</summary>
    public int? Row { get; }

    /// <summary>The row's value of x.</summary>
    public double? At { get; }

    /// <summary>Which claim, such as "upper limit" or "lower witness".</summary>
    public string Claim { get; }

    /// <summary>What is wrong with it.</summary>
    public string Reason { get; }

    /// <inheritdoc/>
    public override string ToString() => (Row, At) switch
    {
        (null, _) => $"{Claim}: {Reason}",
        (_, { } at) => $"row {Row} (at {MachineText.Number(at)}), {Claim}: {Reason}",
        _ => $"row {Row}, {Claim}: {Reason}",
    };
}
