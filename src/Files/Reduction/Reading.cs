using Microsoft.FSharp.Core;

namespace Spectral.Kernels.Files;

/// <summary>A table as understood under one set of options.</summary>
internal sealed record Reading(Data Data, IReadOnlyList<string> Labels)
{
    public double? Chi2 { get; init; }

    public string? Chi2Origin { get; init; }

    /// <summary>The value of each input, or the middle of its limits.</summary>
    public double[] Values { get; init; } = [];

    /// <summary>Null for a band.</summary>
    public TimeChoice? Times { get; init; }

    /// <summary>Null for a band.</summary>
    public Premises? Premises { get; init; }

    public IReadOnlyList<double?> Widths { get; init; } = [];

    public string? Samples { get; init; }

    /// <summary>The same, less the bins of held-out samples, which a study chooses anew.</summary>
    public string? UnsplitSamples { get; init; }

    public int? SampleCount { get; init; }

    /// <summary>The bin into which single intervals put their held-out samples of their own accord.</summary>
    public int HeldBin { get; init; } = 1;

    /// <summary>Of the noise with which single intervals split a mean.</summary>
    public ulong? Seed { get; init; }

    /// <summary>What the data were reduced from, for a study to join with others. Null for hard limits.</summary>
    public MeasuredSet? Set { get; init; }

    /// <summary>The samples were read as raw, but scatter like means.</summary>
    public bool LooksResampled { get; init; }

    /// <summary>The bin that autocorrelation calls for, if any.</summary>
    public int? BetterBin { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The same with a band's rows as hard limits.</summary>
    public Reading Beside(Reading band)
    {
        var add = FuncConvert.FromFunc((Data data) => DataModule.withBand(band.Data, data));
        return this with
        {
            Data = add.Invoke(Data),
            Labels = [.. Labels, .. band.Labels],
            Set = Set is null ? null : new(Set.Name, Set.Ensemble, RowModelModule.map(add, Set.Rows), Set.Treatment, Set.Measured),
        };
    }
}
