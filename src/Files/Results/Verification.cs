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
    internal Verification(Data data) => Data = data;

    /// <summary>Whether every claim in the file was shown.</summary>
    public bool Holds => Rejections.Count == 0;

    /// <summary>The claims that were not shown, in the file's order.</summary>
    public IReadOnlyList<Rejection> Rejections { get; internal init; } = [];

    /// <summary>Whether a proved lower limit lies above a proved upper limit on the same kernel, so that no spectrum fits the data.</summary>
    public bool LimitsCross { get; internal init; }

    /// <summary>Whether the file holds infinite limits and nothing else.</summary>
    public bool ClaimsNothing => Holds && Claim == ClaimKind.Bounds && ProvedLimits + Witnesses + Budgets == 0;

    /// <summary>The limits that were proved, by row. A limit that was rejected is infinite here.</summary>
    public IReadOnlyList<VerifiedRow> Limits { get; internal init; } = [];

    /// <summary>The confidence that the file states, if χ₀² is large enough for it; otherwise null.</summary>
    public string? Confidence { get; internal init; }

    /// <summary>The keys of the file that were not checked: its premises and its remarks. A limit's keys go by their own names.</summary>
    public IReadOnlyList<string> NotChecked { get; internal init; } = [];

    /// <summary>The format of the file: 1, 2 or 3.</summary>
    public int Format { get; internal init; }

    /// <summary>What the file claims.</summary>
    public ClaimKind Claim { get; internal init; }

    /// <summary>The files that the result names as its sources. They are not opened.</summary>
    public IReadOnlyList<SourceFile> Sources { get; internal init; } = [];

    /// <summary>The least interval that holds the support. The data of the file have its parts, and every other assumption.</summary>
    public EnergyRange Support { get; internal init; } = new(0, double.PositiveInfinity);

    /// <summary>How many inputs the data have.</summary>
    public int InputCount { get; internal init; }

    /// <summary>The χ₀² that the file assumes; null for a band.</summary>
    public double? Chi2 { get; internal init; }

    /// <summary>The target's kernel text; null where the file holds none, and in format 3.</summary>
    public string? Target { get; internal init; }

    /// <summary>The kernel text of the target of ρ₋; null where that is zero.</summary>
    public string? OscillatingTarget { get; internal init; }

    /// <summary>What the rows bound, in text made from the terms that were proved; null where the file holds no quantity.</summary>
    public string? Quantity => Bounded?.ToString();

    /// <summary>For a continuum limit, the terms of its ansatz beside the constant, as formulas in a. The ansatz is a premise.</summary>
    public IReadOnlyList<string>? Ansatz => Bounded?.Ansatz?.Value;

    /// <summary>What the file states of its data, for a reader: each set's inverse spacing, each measured row, and each row of a band.</summary>
    public IEnumerable<string> Statements => DataStatements.Of(Data);

    /// <summary>For a conflict, the assumptions that its certificate uses, as text.</summary>
    public IReadOnlyList<string> ConflictingAssumptions { get; internal init; } = [];

    /// <summary>How many rows of bounds the file holds. Each has two limits.</summary>
    public int RowCount => Limits.Count;

    /// <summary>How many finite limits were proved again.</summary>
    public int ProvedLimits { get; internal init; }

    /// <summary>How many limits are infinite, and so need no proof.</summary>
    public int InfiniteLimits { get; internal init; }

    /// <summary>How many spectra were found to fit the data and to have their stated values.</summary>
    public int Witnesses { get; internal init; }

    /// <summary>How many error budgets of a linear method were proved again: the propagated half-width and the bias.</summary>
    public int Budgets { get; internal init; }

    internal Data Data { get; }

    internal Quantity? Bounded { get; init; }

    internal TimeSum? Sum { get; init; }

    /// <summary>The verdict, with the first rejection.</summary>
    public override string ToString() => this switch
    {
        { Holds: false } => $"Rejected: {Rejections[0]}",
        { LimitsCross: true } => "A proved lower limit lies above a proved upper limit, so no non-negative spectrum fits the data. The limits bound nothing.",
        { ClaimsNothing: true } => "The file claims nothing: every limit in it is infinite.",
        _ => "Every claim holds.",
    };
}

/// <summary>What was proved of one row of a result file.</summary>
/// <param name="At">The value of x.</param>
/// <param name="Lower">The lower limit, or −∞.</param>
/// <param name="Upper">The upper limit, or ∞.</param>
public sealed record VerifiedRow(double? At, double Lower, double Upper)
{
    /// <summary>For a ratio, the limits that were proved on its denominator.</summary>
    public VerifiedRow? Denominator { get; internal init; }

    /// <summary>For a continuum limit, the weight of each ensemble. The limits are on the sum with these weights.</summary>
    public IReadOnlyList<double>? Weights { get; internal init; }

    /// <summary>For a continuum limit, the limits that were proved on each ensemble by itself.</summary>
    public IReadOnlyList<VerifiedRow>? Ensembles { get; internal init; }

    /// <summary>The value of x, and the two limits.</summary>
    public override string ToString() => $"{nameof(VerifiedRow)} {{ At = {At}, Lower = {Lower}, Upper = {Upper} }}";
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
