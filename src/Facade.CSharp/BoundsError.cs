namespace Spectral.Kernels.CSharp;

/// <summary>Why there are no bounds: <see cref="NoFit"/>, <see cref="BadKernel"/> or <see cref="BadMethod"/>. Later releases may add kinds.</summary>
public abstract class BoundsError
{
    private BoundsError(string message) => Message = message;

    /// <summary>The cause, in words.</summary>
    public string Message { get; }

    /// <inheritdoc/>
    public override string ToString() => Message;

    internal static BoundsError From(Core.BoundsError error, SpectralData data) => error switch
    {
        Core.BoundsError.NoFit noFit => new NoFit(error.ToString(), new(noFit.conflict, data)),
        Core.BoundsError.BadMethod => new BadMethod(error.ToString()),
        _ => new BadKernel(error.ToString()),
    };

    /// <summary>No non-negative spectrum on the support fits the data.</summary>
    public sealed class NoFit : BoundsError
    {
        internal NoFit(string message, Conflict conflict)
            : base(message) => Conflict = conflict;

        /// <summary>The proof, and the inputs at fault.</summary>
        public Conflict Conflict { get; }
    }

    /// <summary>The method does not suit the data or the target: no exact map, no correlator, too few coefficients.</summary>
    public sealed class BadMethod : BoundsError
    {
        internal BadMethod(string message)
            : base(message)
        {
        }
    }

    /// <summary>A kernel does not suit the support or the scan: a pole, signed inputs that nothing holds, an x that makes a width negative.</summary>
    public sealed class BadKernel : BoundsError
    {
        internal BadKernel(string message)
            : base(message)
        {
        }
    }
}
