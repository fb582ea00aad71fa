namespace Spectral.Kernels.CSharp;

/// <summary>One end of a bound: <see cref="Proved"/>, <see cref="Sampled"/> or <see cref="Unbounded"/>.</summary>
public abstract class Limit
{
    private Limit(double value) => Value = value;

    /// <summary>The end itself, which is infinite where it is <see cref="Unbounded"/>.</summary>
    public double Value { get; }

    /// <summary>The value with every digit, and whether it is proved, or why it is infinite.</summary>
    public override string ToString() => this switch
    {
        Proved => FormattableString.Invariant($"{Value}, proved"),
        Sampled => FormattableString.Invariant($"{Value}, sampled, not proved"),
        _ => $"{(Value > 0 ? "inf" : "-inf")}: {((Unbounded)this).Reason}",
    };

    internal static Limit From(Core.Limit limit, double value) => limit switch
    {
        Core.Limit.Proved proved => new Proved(value, new(proved.certificate)),
        Core.Limit.Sampled sampled => new Sampled(value, new(sampled.certificate), sampled.reason),
        _ => new Unbounded(value, ((Core.Limit.Unbounded)limit).reason),
    };

    /// <summary>Holds for every non-negative spectrum on the support that fits the data.</summary>
    public sealed class Proved : Limit
    {
        internal Proved(double value, Certificate certificate)
            : base(value) => Certificate = certificate;

        /// <summary>The coefficients that prove it, and a spectrum that comes near it.</summary>
        public Certificate Certificate { get; }
    }

    /// <summary>The kernel inequality was checked at sample energies only.</summary>
    public sealed class Sampled : Limit
    {
        internal Sampled(double value, Certificate certificate, string reason)
            : base(value) => (Certificate, Reason) = (certificate, reason);

        /// <summary>The coefficients that were sampled, and a spectrum that comes near the value.</summary>
        public Certificate Certificate { get; }

        /// <summary>Why there is no proof.</summary>
        public string Reason { get; }
    }

    /// <summary>Infinite, which is always true.</summary>
    public sealed class Unbounded : Limit
    {
        internal Unbounded(double value, string reason)
            : base(value) => Reason = reason;

        /// <summary>Why the data set no finite limit.</summary>
        public string Reason { get; }
    }
}
