namespace Spectral.Kernels.CSharp;

/// <summary>Why there are no bounds: <see cref="NoFit"/> or <see cref="BadKernel"/>. Later releases may add kinds.</summary>
public abstract class BoundsError
{
    private BoundsError(string message) => Message = message;

    /// <summary>The cause, in words.</summary>
    public string Message { get; }

    /// <inheritdoc/>
    public override string ToString() => Message;

    internal static BoundsError From(Core.BoundsError error, SpectralData data) => error is Core.BoundsError.NoFit noFit
        ? new NoFit(error.ToString(), new(noFit.conflict, data))
        : new BadKernel(error.ToString());

    /// <summary>No non-negative spectrum on the support fits the data.</summary>
    public sealed class NoFit : BoundsError
    {
        internal NoFit(string message, Conflict conflict)
            : base(message) => Conflict = conflict;

        /// <summary>The proof, and the inputs at fault.</summary>
        public Conflict Conflict { get; }
    }

    /// <summary>A kernel does not suit the support or the scan: a pole, a negative input, an x that makes a width negative.</summary>
    public sealed class BadKernel : BoundsError
    {
        internal BadKernel(string message)
            : base(message)
        {
        }
    }
}
