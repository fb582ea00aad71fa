using Spectral.Kernels.Laws;
using static Spectral.Kernels.CSharp.Kernel;

namespace Kernels.CSharp.Tests;

public class LawKitTests
{
    [Fact]
    public void AKernelKeepsItsLaws()
    {
        var sech = 2 / Pi / (Exp(W - X) + Exp(X - W));
        var report = new KernelLaws(sech.ToString())
            .SameAs((x, w) => 1 / (Math.PI * Math.Cosh(w - x)))
            .Positive()
            .Normalised()
            .Fourier(tau => 1 / Math.Cosh(Math.PI * tau / 2))
            .Check();
        Assert.True(report.Holds, report.ToString());
        Assert.Equal(5, report.Results.Count);
    }

    [Fact]
    public void ATransitionKeepsItsLaws()
    {
        new TransformLaws("laplace", "1/(w+x)")
            .Transition((x, time) => Math.Exp(-x * time))
            .Check()
            .Assert();
        Assert.Throws<LawException>(new TransformLaws("laplace", "1/(w+x)").Transition((x, time) => Math.Exp(-time)).Check().Assert);
    }

    [Fact]
    public void APlainFunctionGetsACounterexample()
    {
        var result = new KernelLaws(w => 2 - w * w).Positive().With(new() { Seed = 3 }).Laws[0].Check();
        Assert.Equal(2, Math.Abs(result.Counterexample["energy"]));
    }

    [Fact]
    public void AModelIsGivenAsText()
    {
        new ModelLaws(["laplace(2)", "laplace(3)", "laplace(4)"], support: "0.4,0.8:inf")
            .Oscillating([-1, 1, -1], support: "0.9:inf")
            .Assuming("rho[1] <= 10")
            .Check()
            .Assert();
    }
}
