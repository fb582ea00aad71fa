using static System.FormattableString;

namespace Kernels.CSharp.Tests;

/// <summary>The known spectrum with an oscillating partner of sign −1, in closed form.</summary>
internal static class StaggeredExample
{
    public const double Energy = 0.9;
    public const double Weight = 0.7;

    public static double Correlator(double time) => Model.Correlator(time) - Math.Pow(-1, time) * Weight * Math.Exp(-Energy * time);

    public static double Gaussian(double center, double width) =>
        Weight * Math.Exp(-Math.Pow((Energy - center) / width, 2) / 2) / (Math.Sqrt(2 * Math.PI) * width);

    public static SpectralData Data(SpectralModel model)
    {
        var covariance = new double[Model.Times.Length, Model.Times.Length];
        for (var i = 0; i < Model.Times.Length; i++)
        {
            covariance[i, i] = Math.Pow(1e-3 * Model.Correlator(Model.Times[i]), 2);
        }

        return model.Ellipsoid(Model.Times, Model.Times.Select(Correlator), covariance, chi2: 15);
    }

    /// <summary>Data with every part that a model can have.</summary>
    public static SpectralData Full() => Data(SpectralModel.Vacuum
        .Staggered(-1)
        .WithSupport(SupportUnion.Parse("0.5,1:inf"))
        .WithOscillatingSupport(SupportUnion.Of((0.7, 4)))
        .WithBand(SpectralData.Band([Kernel.Cauchy(1, 1)], [0.99 * Model.Cauchy(1, 1)], [1.01 * Model.Cauchy(1, 1)]))
        .Assuming(Assumption.Exactly(1, 3)));

    public static string File() => "t,value,error\n" + string.Concat(Model.Times.Select(t => Invariant($"{t},{Correlator(t)},{1e-3 * Model.Correlator(t)}\n")));
}
