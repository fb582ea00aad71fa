namespace Spectral.Kernels.Files;

/// <summary>Samples in the order of their Markov chain, row after row. A missing number is NaN.</summary>
/// <param name="Values">The real parts. The array may be longer than the samples need.</param>
/// <param name="Count">How many samples.</param>
/// <param name="Place">The file and the line of a sample and a column, for messages.</param>
internal sealed record Chain(double[] Values, int Count, Func<int, int, string> Place)
{
    /// <summary>Laid out like Values; null for real data.</summary>
    public double[]? Imaginary { get; init; }
}

/// <summary>Independent chains that measure the same numbers: the replicas of one ensemble.</summary>
internal sealed record Ensemble(IReadOnlyList<Chain> Chains);

/// <summary>An error from outside the samples: gradients[k][column], and the covariance of the inputs k.</summary>
internal sealed record ExternalError(double[] Covariance, double[][] Gradients);

/// <summary>Samples of a correlator with Width columns. The covariances of several ensembles add.</summary>
internal sealed record SampleTable(string Name, string Format, int Width, IReadOnlyList<Ensemble> Ensembles)
    : Table(Name, Format)
{
    public SampleTable(string name, string format, int width, Chain chain)
        : this(name, format, width, [new Ensemble([chain])]) { }

    /// <summary>The time of each column, where the file states them.</summary>
    public double[]? Times { get; init; }

    /// <summary>The central values, where the file states them apart from the samples, which are then raw.</summary>
    public double[]? Center { get; init; }

    public IReadOnlyList<ExternalError> ExternalErrors { get; init; } = [];

    public IEnumerable<Chain> Chains => Ensembles.SelectMany(ensemble => ensemble.Chains);
}
