using Microsoft.FSharp.Core;
using static Spectral.Kernels.CSharp.Interop;

namespace Spectral.Kernels.CSharp;

/// <summary>Whether a map exists.</summary>
public enum Existence
{
    /// <summary>The target is an integral over the source's kernels.</summary>
    Exact,

    /// <summary>The map has a cutoff, so it reaches a kernel near the target, and the difference is a bias.</summary>
    Regulated,

    /// <summary>There is no such map, or none is known.</summary>
    Missing,
}

/// <summary>
/// A linear map from one family's smeared values to another's. It is its two ends and its cutoffs, so a chain is fused
/// exactly, and may exist where a step does not.
/// </summary>
/// <example>
/// <code>var fused = Family.Cauchy(2).To(Family.Cauchy(1)) &gt;&gt; Family.Cauchy(1).To(Family.Gaussian(1));</code>
/// </example>
public sealed record Transform
{
    internal Transform(Core.Transform inner) => Inner = inner;

    /// <summary>An example of every kind of map, on both sides of each condition on the widths.</summary>
    public static IReadOnlyList<Transform> Catalogue => TransformModule.catalogue().View(map => new Transform(map));

    /// <summary>Where the map starts.</summary>
    public Family Source => new(Inner.Source);

    /// <summary>Where it ends.</summary>
    public Family Target => new(Inner.Target);

    /// <summary>Each cutoff with its frequency, by rising frequency.</summary>
    public IReadOnlyList<(Cutoff Cutoff, double Frequency)> Cutoffs => Inner.Cutoffs.View(cut => (cut.Item1.FromCore(), cut.Item2));

    /// <summary>Whether the map exists.</summary>
    public Existence Existence => Inner.Existence switch
    {
        { IsExact: true } => Existence.Exact,
        { IsRegulated: true } => Existence.Regulated,
        _ => Existence.Missing,
    };

    /// <summary>Why it exists, or why not.</summary>
    public string Reason => Inner.Existence switch
    {
        Core.Existence.Exact exact => exact.reason,
        Core.Existence.Regulated regulated => regulated.reason,
        var missing => ((Core.Existence.Missing)missing).reason,
    };

    /// <summary>The names of the regulated methods to use where the map is missing; otherwise empty.</summary>
    public IReadOnlyList<string> Alternatives => Inner.Existence is Core.Existence.Missing missing ? [.. missing.methods] : [];

    internal Core.Transform Inner { get; }

    /// <summary>The first and then the second, fused.</summary>
    /// <exception cref="ArgumentException">They do not meet.</exception>
    public static Transform operator >>(Transform first, Transform second) => NotNull(first).Then(second);

    /// <summary>The map from a family to itself.</summary>
    public static Transform Identity(Family family) => new(TransformModule.identity(NotNull(family).Inner));

    /// <summary>This map and then the second, fused.</summary>
    /// <exception cref="ArgumentException">They do not meet.</exception>
    public Transform Then(Transform second) => new(Core.Transform.op_GreaterEqualsGreater(Inner, NotNull(second).Inner));

    /// <summary>The map with its symbol multiplied by a cutoff at this frequency.</summary>
    public Transform CutOff(Cutoff cutoff, double frequency) => new(TransformModule.cutOff(cutoff.ToCore(), frequency, Inner));

    /// <summary>The transition kernel to the target at x; null where the map is missing.</summary>
    public Transition? TransitionAt(double x) => Inner.Transition(x)?.Value is { } transition ? new(transition) : null;

    /// <summary>
    /// The most that hard cutoffs can change a smearing of a spectrum with ∫ρ ≤ mass, at any centre, in plain doubles.
    /// Null unless the target is a smearing and the map has cutoffs, all of them hard.
    /// </summary>
    public double? CutoffBias(double mass) => TransformModule.cutoffBias(mass, Inner).OrNull();

    /// <summary>The transition kernel times trapezoid weights, from these inputs to the target at each x.</summary>
    public Outcome<DiscreteMap> Discretise(IEnumerable<Kernel> inputs, IEnumerable<double> at) =>
        OrNoMap(DiscreteMapModule.ofTransform(Unwrap(inputs), NotNull(at), Inner), map => new DiscreteMap(map));

    /// <summary>RK sign splitting of a band that is given at every α, to the target at x. It is by quadrature, and not proved.</summary>
    /// <exception cref="ArgumentException">The lower limit is above the upper somewhere.</exception>
    public Outcome<Splitting> Split(Func<double, double> lower, Func<double, double> upper, double x) => OrNoMap(
        SplittingModule.ofBand(FuncConvert.FromFunc(NotNull(lower)), FuncConvert.FromFunc(NotNull(upper)), x, Inner),
        splitting => new Splitting(splitting));

    /// <summary>The two ends, and whether the map exists and why.</summary>
    public override string ToString() => Inner.ToString();

    private static Outcome<TTo> OrNoMap<TFrom, TTo>(FSharpResult<TFrom, string> result, Func<TFrom, TTo> convert)
        where TTo : class => result.IsOk ? new(convert(result.ResultValue)) : new(new BoundsError.BadMethod(result.ErrorValue));
}
