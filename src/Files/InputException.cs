namespace Spectral.Kernels.Files;

/// <summary>A file or an option is bad. The message names the file, the line and the way out.</summary>
public sealed class InputException : Exception
{
    /// <summary>Bad input, described by a message for the user.</summary>
    public InputException(string message)
        : base(message) { }

    /// <summary>Bad input that a lower layer found.</summary>
    public InputException(string message, Exception innerException)
        : base(message, innerException) { }
}
