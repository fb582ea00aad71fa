namespace Spectral.Kernels.CSharp;

/// <summary>How a scan runs.</summary>
public sealed record ScanOptions
{
    /// <summary>The most threads to use. The default is one per core. Results do not depend on it.</summary>
    public int? Threads
    {
        get;
        init => field = value is null or > 0
            ? value
            : throw new ArgumentOutOfRangeException(nameof(Threads), value, "At least one thread is needed.");
    }
}
