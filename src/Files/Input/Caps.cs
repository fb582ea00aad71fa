namespace Spectral.Kernels.Files;

/// <summary>The sizes past which input is refused, before memory is taken for it.</summary>
internal static class Caps
{
    /// <summary>Times used, or any other values with a covariance.</summary>
    public const int Values = 512;

    public const int BandRows = 20_000;

    /// <summary>Of a file once decompressed, and of the numbers read from all files, as doubles.</summary>
    public const long Bytes = 2_000_000_000;

    public const long Numbers = Bytes / sizeof(double);

    public const int LineBytes = 16_000_000;

    public static InputException TooLarge(string name) =>
        new(
            $"{name}: the data take more than the limit of 2 GB once decompressed. "
                + "Bin the samples, or save fewer times or data sets."
        );
}
