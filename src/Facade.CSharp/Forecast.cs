namespace Spectral.Kernels.CSharp;

/// <summary>A number as it came out of mock data sets, at one value of x. It is no bound. ∞ stands for out of reach.</summary>
public sealed class Forecast
{
    private readonly Core.Forecast inner;

    internal Forecast(Core.Forecast inner) => this.inner = inner;

    /// <summary>The value of x.</summary>
    public double At => inner.At;

    /// <summary>Half of the mock data sets gave less.</summary>
    public double Median => inner.Median;

    /// <summary>About a sixth of them gave less.</summary>
    public double Low => inner.Low;

    /// <summary>About a sixth of them gave more.</summary>
    public double High => inner.High;
}
