namespace Spectral.Kernels.CSharp;

/// <summary>How a scan runs.</summary>
public sealed record ScanOptions
{
    /// <summary>What proposes the coefficients. The default is <see cref="Method.Sip"/>.</summary>
    public Method Method { get; init => field = Interop.NotNull(value, nameof(Method)); } = Method.Sip;

    /// <summary>For a linear method, gives the scan that it tunes over: at each x, a proved row for each input width and each regulator.</summary>
    public bool EveryTrial { get; init; }

    /// <summary>The most threads to use. The default is one per core. Results do not depend on it.</summary>
    public int? Threads
    {
        get;
        init => field = value is null or > 0
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Threads), value, "At least one thread is needed.");
    }

    /// <summary>Takes the rows in parts numbered from 0, on any thread and in any order. The scan then keeps none.</summary>
    internal Action<int, Scan>? Parts { get; init; }

    internal Core.ScanOptions ToCore(SpectralData data, IProgress<int>? progress, CancellationToken cancellation)
    {
        var settings = ToCore(progress, cancellation);
        settings.Parts = Parts is { } take ? (number, part) => take(number, new(part, data)) : null;
        return settings;
    }

    internal Core.ScanOptions ToCore(IProgress<int>? progress, CancellationToken cancellation)
    {
        var settings = new Core.ScanOptions { Method = Method.Inner, EveryTrial = EveryTrial, Progress = progress, Cancellation = cancellation };
        settings.Threads = Threads ?? settings.Threads;
        return settings;
    }
}
