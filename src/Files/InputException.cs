namespace Spectral.Kernels.Files;

/// <summary>A file or an option is bad. The message names the file, the line and the way out.</summary>
public sealed class InputException : Exception
{
    /// <summary>Bad input, described by a message for the user.</summary>
    public InputException(string message)
        : base(Flagged(message)) => Unspelt = message;

    /// <summary>Bad input that a lower layer found.</summary>
    public InputException(string message, Exception innerException)
        : base(Flagged(message), innerException) => Unspelt = message;

    /// <summary>The message, for a front end that has its own <see cref="Spelling"/>.</summary>
    internal string Unspelt { get; }

    /// <summary>The file is sound, but has no data set of the name that was asked for.</summary>
    internal bool LacksDataSet { get; init; }

    private static string? Flagged(string? message) => message is null ? null : Spelling.Flags.Spell(message);
}
