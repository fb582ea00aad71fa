namespace Spectral.Kernels.Files;

/// <summary>Times that were printed with few digits, put back on the slices of their period so that t and T − t pair up.</summary>
internal sealed class TimeGrid
{
    /// <summary>What six decimals, and six significant digits, lose of a time and of the period together.</summary>
    private const double AbsoluteRounding = 1e-6, RelativeRounding = 1e-5;

    /// <summary>Null where the times need no mending, or lie on no such slices.</summary>
    private readonly (double Period, double Slices)? grid;

    public TimeGrid(double[] times, double? period)
    {
        if (period is not { } length || Array.TrueForAll(times, double.IsInteger))
        {
            return;
        }

        grid = (length, Math.Round(length * (times.Length - 1) / (times.Max() - times.Min())));
        var areRounded = Array.TrueForAll(times, IsNearSlice) && !Array.TrueForAll(times, time => Folding.sameTime(time, Nearest(time)));
        grid = areRounded && times.DistinctBy(Nearest).Count() == times.Length ? grid : null;
    }

    /// <summary>The slice that this time stands for, or else the time itself.</summary>
    public double Exact(double time) => grid is not null && IsNearSlice(time) ? Nearest(time) : time;

    private bool IsNearSlice(double time) => Math.Abs(time - Nearest(time)) <= AbsoluteRounding + RelativeRounding * Math.Abs(time);

    private double Nearest(double time)
    {
        var (period, slices) = grid!.Value;
        return Math.Round(time / period * slices) / slices * period;
    }
}
