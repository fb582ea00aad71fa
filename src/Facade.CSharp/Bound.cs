namespace Spectral.Kernels.CSharp;

/// <summary>Limits on a <see cref="Quantity"/>.</summary>
public sealed class Bound
{
    internal Bound(Core.Bound inner) => Inner = inner;

    /// <summary>The value of x, in a scan.</summary>
    public double? At => Inner.At.OrNull();

    /// <summary>What is bounded, with x filled in.</summary>
    public Quantity Quantity => new(Inner.Quantity);

    /// <summary>For a ratio, the limits on its denominator; otherwise null.</summary>
    public Bound? Denominator => Inner.Denominator?.Value is { } limits ? new(limits) : null;

    /// <summary>For a continuum limit, how the ensembles were combined; otherwise null.</summary>
    public Extrapolation? Extrapolation => Inner.Extrapolation?.Value is { } limit ? new(limit) : null;

    /// <summary>The kernel of ρ, with x filled in, where the quantity is ρ[κ] or ρ₊[κ] + ρ₋[κ′].</summary>
    public Kernel Target => new(Inner.Target);

    /// <summary>The target of ρ₋, with x filled in, whose smeared value is added. Null stands for zero.</summary>
    public Kernel? OscillatingTarget => Inner.OscillatingTarget?.Value is { } target ? new(target) : null;

    /// <summary>The lower end.</summary>
    public Limit Lower => Limit.From(Inner.Lower, Inner.LowerValue);

    /// <summary>The upper end.</summary>
    public Limit Upper => Limit.From(Inner.Upper, Inner.UpperValue);

    /// <summary>What a linear method gives for the lower end; null for SIP.</summary>
    public Budget? LowerBudget => BudgetOf(Side.Lower);

    /// <summary>What a linear method gives for the upper end; null for SIP.</summary>
    public Budget? UpperBudget => BudgetOf(Side.Upper);

    /// <summary>Neither end is merely sampled.</summary>
    public bool IsProved => Inner.IsProved;

    internal Core.Bound Inner { get; }

    /// <summary>The interval, rounded outward.</summary>
    public override string ToString() => Inner.ToString();

    private Budget? BudgetOf(Side side) => Inner.Budget(side)?.Value is { } budget ? new(budget) : null;
}
