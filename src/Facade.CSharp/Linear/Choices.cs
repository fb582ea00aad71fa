namespace Spectral.Kernels.CSharp;

/// <summary>Converts between enumerations and the core's unions.</summary>
internal static class Choices
{
    public static Cutoff FromCore(this Core.Cutoff cutoff) => cutoff.IsHard ? Cutoff.Hard : Cutoff.Smooth;

    public static Core.Cutoff ToCore(this Cutoff cutoff) => cutoff switch
    {
        Cutoff.Hard => Core.Cutoff.Hard,
        Cutoff.Smooth => Core.Cutoff.Smooth,
        _ => throw new ArgumentOutOfRangeException(nameof(cutoff), cutoff, "There is no such cutoff."),
    };

    public static Core.Tuning ToCore(this Tuning tuning) => tuning switch
    {
        Tuning.Sides => Core.Tuning.Sides,
        Tuning.Symmetric => Core.Tuning.Symmetric,
        Tuning.Stability => Core.Tuning.Stability,
        _ => throw new ArgumentOutOfRangeException(nameof(tuning), tuning, "There is no such tuning."),
    };
}
