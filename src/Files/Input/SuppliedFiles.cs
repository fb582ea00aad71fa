namespace Spectral.Kernels.Files;

/// <summary>Files that a calling program holds in memory. They are found by name before the disk, and read like any other.</summary>
internal static class SuppliedFiles
{
    private static readonly AsyncLocal<IReadOnlyDictionary<string, byte[]>?> Current = new();

    public static byte[]? Find(string name) => Current.Value?.GetValueOrDefault(name);

    /// <summary>Does the work with these files in sight of it alone.</summary>
    public static T During<T>(IReadOnlyDictionary<string, byte[]> files, Func<T> work)
    {
        Current.Value = files;
        try
        {
            return work();
        }
        finally
        {
            Current.Value = null;
        }
    }
}
