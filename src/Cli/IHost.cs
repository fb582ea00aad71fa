namespace Kernels.Cli;

/// <summary>A program that runs the command inside its own process, and keeps data and results from one run to the next.</summary>
internal interface IHost
{
    /// <summary>Stands in for Ctrl-C.</summary>
    CancellationToken Cancellation { get; }

    /// <summary>How the caller writes options.</summary>
    Spelling Spelling { get; }

    /// <summary>Whether the caller takes a table as arrays, and needs no text of it.</summary>
    bool TakesArrays { get; }

    /// <summary>Takes a warning in place of the error stream.</summary>
    void Warn(string message);

    /// <summary>The data that an earlier run read from the same files with the same options, or else those read now.</summary>
    SpectralData Data(Request request, Func<SpectralData> read);

    /// <summary>Keeps the answer, and the files that must be spared when it is written again.</summary>
    void Keep(Answer answer, IReadOnlyList<SourceFile> inputs);
}
