namespace Spectral.Kernels.CSharp;

/// <summary>Limits on ρ[<see cref="Target"/>].</summary>
public sealed class Bound
{
    private readonly Core.Bound inner;

    internal Bound(Core.Bound inner) => this.inner = inner;

    /// <summary>The value of x, in a scan.</summary>
    public double? At => inner.At.OrNull();

    /// <summary>The target, with x filled in.</summary>
    public Kernel Target => new(inner.Target);

    /// <summary>The target of ρ₋, with x filled in, whose smeared value is added. Null stands for zero.</summary>
    public Kernel? OscillatingTarget => inner.OscillatingTarget?.Value is { } target ? new(target) : null;

    /// <summary>The lower end.</summary>
    public Limit Lower => Limit.From(inner.Lower, inner.LowerValue);

    /// <summary>The upper end.</summary>
    public Limit Upper => Limit.From(inner.Upper, inner.UpperValue);

    /// <summary>What a linear method gives for the lower end; null for SIP.</summary>
    public Budget? LowerBudget => BudgetOf(Side.Lower);

    /// <summary>What a linear method gives for the upper end; null for SIP.</summary>
    public Budget? UpperBudget => BudgetOf(Side.Upper);

    /// <summary>Neither end is merely sampled.</summary>
    public bool IsProved => inner.IsProved;

    /// <summary>The interval, rounded outward.</summary>
    public override string ToString() => inner.ToString();

    private Budget? BudgetOf(Side side) => inner.Budget(side)?.Value is { } budget ? new(budget) : null;
}
