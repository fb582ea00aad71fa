using static Spectral.Kernels.CSharp.Kernel;

namespace Kernels.CSharp.Tests;

public class KernelTests
{
    private static readonly Dictionary<string, Func<Kernel>> Built = new()
    {
        ["w^2/(1+exp((w-x)/0.1))"] = () => Pow(W, 2) / (1 + Exp((W - X) / 0.1)),
        ["-w*pi"] = () => -W * Pi,
        ["log(w)-sqrt(w)"] = () => Log(W) - Sqrt(W),
        ["tanh(w)/atan(w)"] = () => Tanh(W) / Atan(W),
        ["sin(w)/cos(w)"] = () => Sin(W) / Cos(W),
        ["sinh(w)/cosh(w)"] = () => Sinh(W) / Cosh(W),
        ["min(abs(w),max(x,1))"] = () => Min(Abs(W), Max(X, 1)),
        ["fermion(3,10)"] = () => Fermion(time: 3, period: 10),
        ["boson(3,10)"] = () => Boson(time: 3, period: 10),
        ["erf(w)-erfc(x)"] = () => Erf(W) - Erfc(X),
        ["gaussian(1,2)"] = () => Gaussian(center: 1, width: 2),
        ["cauchy(1,2)"] = () => Cauchy(center: 1, width: 2),
        ["pv(1,2)"] = () => PrincipalValue(center: 1, width: 2),
        ["cauchy_like(1,2,3)"] = () => CauchyLike(center: 1, width: 2, time: 3),
        ["laplace(3)"] = () => Laplace(time: 3),
        ["laplace(3,64)"] = () => Laplace(time: 3, period: 64),
        ["window(1,x)"] = () => Window(low: 1, high: X),
        ["logistic_window(-inf,2,3)"] = () => LogisticWindow(low: double.NegativeInfinity, high: 2, width: 3),
        ["erf_window(1,2,3)"] = () => ErfWindow(low: 1, high: 2, width: 3),
        ["smear_gaussian(w*window(1,2),3)"] = () => SmearGaussian(W * Window(1, 2), width: 3),
        ["smear_cauchy(w*window(1,2),3)"] = () => SmearCauchy(W * Window(1, 2), width: 3),
        ["hvp(0.1)"] = () => Hvp(mass: 0.1),
        ["delta_alpha(2)"] = () => DeltaAlpha(momentum: 2),
        ["gaussian(x,2)"] = () => Smearing.Gaussian(width: 2),
        ["cauchy(x,2)"] = () => Smearing.Cauchy(width: 2),
        ["pv(x,2)"] = () => Smearing.PrincipalValue(width: 2),
    };

    public static TheoryData<string> Texts => [.. Built.Keys];

    [Theory]
    [MemberData(nameof(Texts))]
    public void OperatorsBuildWhatTheTextSays(string text)
    {
        var kernel = Built[text]();
        Assert.True(Parse(text) == kernel, $"{kernel}");
        Assert.Equal(Parse(text).GetHashCode(), kernel.GetHashCode());
        Assert.Equal(kernel, Parse(kernel.ToString()));
        Assert.True(kernel != W);
    }

    [Fact]
    public void AFamilyTakesAValueForX()
    {
        var family = W * Smearing.Cauchy(2);
        Assert.True(family.HasParameter);
        Assert.False(family.At(1).HasParameter);
        Assert.Equal(3 * 2 / Math.PI / 8, family.At(1).Value(3), 1e-15);
    }

    [Fact]
    public void BadTextNamesTheCharacterAndTheNearName()
    {
        var error = Assert.Throws<KernelTextException>(() => Parse("2*gausian(x,1)"));
        Assert.Equal(2, error.Position);
        Assert.Contains("gaussian", error.Reason);
        Assert.False(TryParse("2*", out _));
        Assert.False(TryParse(null, out _));
        Assert.True(TryParse("w", out var energy) && energy == W);
    }

    [Fact]
    public void BadArgumentsAreNamed()
    {
        Assert.Equal("width", Assert.ThrowsAny<ArgumentException>(() => Smearing.Gaussian(0)).ParamName);
        Assert.Equal("width", Assert.ThrowsAny<ArgumentException>(() => Cauchy(1, -1)).ParamName);
        Assert.Throws<ArgumentNullException>("center", () => Gaussian(null!, 1));
        Assert.Throws<ArgumentNullException>("right", () => W + null!);
        Assert.Throws<ArgumentNullException>("text", () => Parse(null!));
        Assert.Throws<ArgumentNullException>("function", () => FromFunction(null!));
    }
}
