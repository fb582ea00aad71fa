namespace Spectral.Kernels.Files;

/// <summary>Reads lattice data. The content of a file decides its format.</summary>
public static class DataReader
{
    /// <summary>Reads one data set from one file or several.</summary>
    /// <exception cref="InputException">A file or an option is bad.</exception>
    public static DataSet Read(IReadOnlyList<string> paths, ReadOptions options) =>
        throw new InputException("The readers are not written yet.");
}
