namespace Spectral.Kernels.CSharp;

/// <summary>Kernel text was refused. The message shows the text, with a mark under the character at fault.</summary>
public sealed class KernelTextException : FormatException
{
    internal KernelTextException(KernelTextError error)
        : base(error.ToString()) => (Reason, Position) = (error.Message, error.Position);

    /// <summary>What is wrong, without the text.</summary>
    public string Reason { get; }

    /// <summary>The index of the character at fault, from 0.</summary>
    public int Position { get; }
}
