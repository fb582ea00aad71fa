using static Spectral.Kernels.CSharp.Interop;

namespace Spectral.Kernels.CSharp;

/// <summary>The hadronic vacuum polarisation's part in the muon's g − 2, or one of its three standard windows in time.</summary>
public enum Observable
{
    /// <summary>The whole of it.</summary>
    Amu,

    /// <summary>Up to 0.4 fm.</summary>
    AmuShortDistance,

    /// <summary>From 0.4 fm to 1 fm.</summary>
    AmuWindow,

    /// <summary>From 1 fm on.</summary>
    AmuLongDistance,
}

/// <summary>
/// Σ w(t)C(t) over the slices n = First, First + 1, … without end, at t = n/InverseSpacing. C is the correlator on an
/// endless lattice: it has no mirror image, and holds the oscillating part with its sign. It is immutable.
/// </summary>
/// <example>
/// <code>
/// var tail = data.WithSupport(0.2, double.PositiveInfinity).Solve(TimeSum.Parse("t^4").From(13)).Value[0];
/// </code>
/// </example>
public sealed class TimeSum
{
    internal TimeSum(Core.TimeSum inner) => Inner = inner;

    /// <summary>The weight as a formula in t; null for an observable.</summary>
    public string? Weight => Inner.Weight?.Value;

    /// <summary>Null for a formula.</summary>
    public Observable? Observable => (Observable?)Inner.Observable?.Value.Tag;

    /// <summary>The first slice of the sum.</summary>
    public int First => Inner.From;

    /// <summary>Slice n is at the time n over this.</summary>
    public double InverseSpacing => Inner.InverseSpacing;

    /// <summary>Whether the weight holds the scanned parameter x.</summary>
    public bool HasParameter => Inner.HasParameter;

    internal Core.TimeSum Inner { get; }

    /// <summary>The sum from slice 1, in lattice units, from kernel text with t in place of w, such as <c>t^4*exp(-t/x)</c>.</summary>
    /// <exception cref="KernelTextException">The text is not a weight.</exception>
    public static TimeSum Parse(string text)
    {
        var parsed = TimeSumModule.parse(NotNull(text));
        return parsed.IsOk ? new(parsed.ResultValue) : throw new KernelTextException(parsed.ErrorValue);
    }

    /// <summary>The same, with the weight built from the time that it is given, as in <c>t => t * t</c>.</summary>
    public static TimeSum Of(Func<Kernel, Kernel> weight) => new(TimeSumModule.ofWeight(
        Microsoft.FSharp.Core.FuncConvert.FromFunc((Core.Kernel time) => Unwrap(NotNull(weight)(new(time)), nameof(weight)))));

    /// <summary>The sum from slice 1, with 1/a in GeV. The data are in lattice units, with their charges and renormalisation.</summary>
    public static TimeSum Of(Observable observable, double inverseSpacing) => Enum.IsDefined(observable)
        ? new(TimeSumModule.ofObservable(TimeSumModule.observables[(int)observable], inverseSpacing))
        : throw new ArgumentOutOfRangeException(nameof(observable), observable, "There is no such observable.");

    /// <summary>The sum whose bounds a checked result file holds; null where it holds anything else.</summary>
    public static TimeSum? Of(Verification verification) => ResultFile.SumOf(verification)?.Value is { } sum ? new(sum) : null;

    /// <summary>The same sum from this slice, which is from 0 to 1,000,000.</summary>
    public TimeSum From(int slice) => new(TimeSumModule.from(slice, Inner));

    /// <summary>The same sum with slice n at the time n/inverseSpacing. The data must be made with the same inverse spacing.</summary>
    public TimeSum WithInverseSpacing(double inverseSpacing) => new(TimeSumModule.withInverseSpacing(inverseSpacing, Inner));

    /// <inheritdoc/>
    public override string ToString() => Inner.ToString();
}
