namespace Kernels.Cli;

/// <summary>A program that runs the command inside its own process, and keeps data and results from one run to the next.</summary>
internal interface IHost
{
    /// <summary>Stands in for Ctrl-C.</summary>
    CancellationToken Cancellation { get; }

    /// <summary>Takes a warning in place of the error stream.</summary>
    void Warn(string message);

    /// <summary>The data that an earlier run read from the same files with the same options, or else those read now.</summary>
    SpectralData Data(IReadOnlyList<string> request, Func<SpectralData> read);

    /// <summary>Keeps the way to write the result again in any of the command's formats, and the files that this must spare.</summary>
    void Keep(Action<Stream, string> write, IReadOnlyList<SourceFile> inputs);
}
