using System.Diagnostics.CodeAnalysis;

namespace Spectral.Kernels.CSharp;

/// <summary>A result, or the reason why the data allow none.</summary>
/// <typeparam name="T">The result.</typeparam>
public sealed class Outcome<T>
    where T : class
{
    private readonly T? value;

    internal Outcome(T value) => this.value = value;

    internal Outcome(BoundsError error) => Error = error;

    /// <summary>Whether there is a <see cref="Value"/>.</summary>
    [MemberNotNullWhen(false, nameof(Error))]
    public bool Succeeded => Error is null;

    /// <summary>The result.</summary>
    /// <exception cref="InvalidOperationException">There is none. The message is that of the <see cref="Error"/>.</exception>
    public T Value => value ?? throw new InvalidOperationException(Error?.Message);

    /// <summary>Why there is no result, or null where there is one.</summary>
    public BoundsError? Error { get; }

    /// <summary>The result or the error, as it prints.</summary>
    public override string? ToString() => Succeeded ? Value.ToString() : Error.Message;
}
