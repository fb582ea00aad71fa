namespace Spectral.Kernels.Files;

/// <summary>
/// Keeps several files within the limits together, and refuses a copy, which would make errors too small.
/// </summary>
internal sealed class FileTally
{
    private readonly Dictionary<string, string> namesByHash = [];
    private long numbers;
    private int bandRows;

    public void Add(InputFile file, Contents table)
    {
        if (!namesByHash.TryAdd(file.Source.Value.Sha256, file.Name))
        {
            throw new InputException(
                $"{file.Name}: it has the same content as {namesByHash[file.Source.Value.Sha256]}. Give each file once."
            );
        }

        numbers += table is SampleTable samples ? samples.Chains.Sum(chain => (long)chain.Count * samples.Width) : 0;
        bandRows += table is BandTable band ? band.Rows.Count : 0;
        if (numbers > Caps.Numbers)
        {
            throw Caps.TooLarge(file.Name);
        }

        if (bandRows > Caps.BandRows)
        {
            throw new InputException(
                $"{file.Name}: the bands together may have {Caps.BandRows} rows. "
                    + "Give fewer files: any subset gives valid bounds."
            );
        }
    }
}
