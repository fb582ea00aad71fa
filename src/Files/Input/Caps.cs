namespace Spectral.Kernels.Files;

/// <summary>The sizes past which input is refused, before memory is taken for it.</summary>
internal static class Caps
{
    /// <summary>Times used, or any other values with a covariance.</summary>
    public const int Values = 512;

    /// <summary>How many values advice keeps of too many. More take much longer.</summary>
    public const int Advised = 256;

    /// <summary>Of a correlator matrix.</summary>
    public const int Operators = 16;

    /// <summary>Of a matrix in a table, used or not.</summary>
    public const int Elements = 4096;

    public const int BandRows = 20_000;

    /// <summary>Rows of a mean at times or frequencies, used or not.</summary>
    public const int MeanRows = 1_000_000;

    /// <summary>Of a file once decompressed, and of the numbers read from all files, as doubles.</summary>
    public const long Bytes = 2_000_000_000;

    public const long Numbers = Bytes / sizeof(double);

    public const int LineBytes = 16_000_000;

    public static void RequireMeanRows(string name, int count)
    {
        if (count > MeanRows)
        {
            throw new InputException(
                $"{name}: its {count} rows are more than the {MeanRows} that can be read. Save {Values} values or fewer, "
                    + "which is as many as can be used: times over the whole range, or the lowest frequencies."
            );
        }
    }

    public static InputException TooLarge(string name) =>
        new(
            $"{name}: the data take more than the limit of 2 GB once decompressed. "
                + "Bin the samples, or save fewer times or data sets."
        );
}
