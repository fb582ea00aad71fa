namespace Kernels.CSharp.Tests;

public class MapCommandTests : Workspace
{
    private const string Sech = "2/(exp(w-x)+exp(x-w))";
    private const string SechTransform = "--fourier 2*pi/(exp(pi*w/2)+exp(-pi*w/2)) --singularity 1.5707";

    [Fact]
    public void TheTransitionBetweenCauchyKernelsIsACauchyKernel()
    {
        var rows = Rows("cauchy(1) cauchy(1.5) cauchy(3) --at 0,2 --alpha -1:3:5");
        Assert.Equal(10, rows.Length);
        Assert.All(rows, row => Assert.Equal(Cauchy(row[1] - row[0], 2), row[2], 12));
    }

    [Fact]
    public void ABandOfFormulasIsCarriedAndMarkedAsNotProved()
    {
        var run = Map("cauchy(1) cauchy(3) --at 2 --lower 0.8*cauchy(4,1) --upper 1.25*cauchy(4,1)");
        var cells = run.Output.Split('\n')[1].Split(',');
        Assert.Equal(0.8 * Cauchy(2, 3), Number(cells[1]), 7);
        Assert.Equal(1.25 * Cauchy(2, 3), Number(cells[2]), 7);
        Assert.Equal("false", cells[3]);
        Assert.Contains("not proved", run.Error);
    }

    [Fact]
    public void TheIntegrandsAreTheBandTimesTheTransition()
    {
        var row = Rows($"cauchy(1) cauchy(3) --at 2 --alpha 1,2 --lower 0 --upper cauchy(4,1) --plot {PathOf("map.html")}")[0];
        Assert.Equal(0, row[3]);
        Assert.Equal(Cauchy(1, 2) * Cauchy(3, 1), row[4], 12);
        Assert.Contains("cauchy(3)", File.ReadAllText(PathOf("map.html")));
    }

    [Fact]
    public void AKernelWithItsTransformIsMappedAndThenProved()
    {
        Assert.Contains("exists", Succeed(["explain", .. $"cauchy(1) {Sech} {SechTransform}".Split(' ')]).Output);
        Assert.Contains("no exact map", Succeed(["explain", .. $"cauchy(2) {Sech} {SechTransform}".Split(' ')]).Output);
        var (lower, upper) = ProvedFromOneAtom($"cauchy(1) {Sech} {SechTransform}", Sech);
        var truth = 1 / Math.Cosh(0.5);
        Assert.InRange(lower, 0.95 * truth, truth);
        Assert.InRange(upper, truth, 1.05 * truth);
    }

    [Fact]
    public void TheStepsMatricesMultiply()
    {
        var (lower, upper) = ProvedFromOneAtom("cauchy(1) gaussian(0.8) gaussian(1) --through -4:8:61", "gaussian(x,1)");
        var truth = Math.Exp(-0.125) / Math.Sqrt(2 * Math.PI);
        Assert.InRange(lower, 0.95 * truth, truth);
        Assert.InRange(upper, truth, 1.05 * truth);
    }

    [Fact]
    public void AMixtureOverWidthsHasTheSameWeightsAtEveryCentre() =>
        Assert.Equal(Rows("gaussian(any) cauchy(1) --at 0 --alpha 0.5,1,2 --weights")[^1][1..], Rows("gaussian(any) cauchy(1) --at 3 --alpha 0.5,1,2 --weights")[^1][1..]);

    [Theory]
    [InlineData("--at 1 --alpha 1", "Name the map")]
    [InlineData("cauchy(1) cauchy(2) --alpha 1", "values of x")]
    [InlineData("cauchy(1) cauchy(2) --at 1", "--alpha")]
    [InlineData("cauchy(2) cauchy(1) --at 1 --alpha 1", "no exact map.*--regulator")]
    [InlineData("cauchy(2) cauchy(1) --at 1 --alpha 1,2 --weights", "no exact map.*--regulator")]
    [InlineData("cauchy(1) exp(-w^4) --at 1 --lower 0 --upper 1", "no exact map.*--fourier")]
    [InlineData("laplace gaussian(1) --at 1 --alpha 1,2 --regulator 3", @"methods of kernels bound\.\s*$")]
    [InlineData("voigt(1,1) gaussian(2) --at 1 --alpha 1,2 --weights", "cannot be an input")]
    [InlineData("cauchy(1) cauchy(2) --at 1 --alpha 1 --weights", "two or more")]
    [InlineData("cauchy(1) cauchy(1) --at 1 --alpha 0,1 --lower 1 --upper 2", "no integrands")]
    [InlineData("cauchy(1) w --at 1 --alpha 1 --fourier log(w-1) --singularity 2", "no finite value")]
    [InlineData("cauchy(2) cauchy(2) --at 1 --alpha 1", "no function.*--weights")]
    [InlineData("cauchy(1) cauchy(2) --at 1 --lower 0", "both --lower and --upper")]
    [InlineData("cauchy(1) cauchy(2) --at 1 --lower x --upper 1", "--lower x: .*without x")]
    [InlineData("cauchy(1) cauchy(2) --at 1 --lower 2 --upper 1", "band runs from 2 to 1")]
    [InlineData("cauchy(1) cauchy(2) --at 1 --alpha 1,2 --through 1,2", "goes with --weights")]
    [InlineData("cauchy(1) cauchy(2) --at 1 --alpha 1,2 --through 1,2 --weights", "on the way")]
    [InlineData("cauchy(1) cauchy(2) --at 0:1:9000 --alpha 0:1:9000", "at most")]
    [InlineData("cauchy(1) w --at 1 --alpha 1 --fourier 1", "--singularity")]
    [InlineData("cauchy(1) w --at 1 --alpha 1 --singularity 1", "goes with --fourier")]
    public void BadOptionsAreRefused(string options, string cause) => AssertFails(2, cause, Command(["map", .. options.Split(' ')]));

    private static double Cauchy(double distance, double width) => width / Math.PI / (distance * distance + width * width);

    private static Run Map(string options) => Succeed(["map", .. options.Split(' ')]);

    private static double[][] Rows(string options) =>
        [.. Map(options).Output.TrimEnd().Split('\n').Skip(1).Select(line => Array.ConvertAll(line.Split(','), Number))];

    // The band is that of one atom at energy 2, to 0.1%, and the target is at 2.5.
    private (double Lower, double Upper) ProvedFromOneAtom(string chain, string target)
    {
        var centers = Enumerable.Range(0, 121).Select(i => -10 + i / 5.0);
        var band = centers.Select(c => FormattableString.Invariant($"cauchy,{c},1,{0.999 * Cauchy(c - 2, 1)},{1.001 * Cauchy(c - 2, 1)}"));
        var data = Save("band.csv", string.Join('\n', band.Prepend("kernel,center,width,lower,upper")));
        Map($"{chain} --at 2.5 --alpha -10:14:121 --weights --output {PathOf("g.csv")}");
        var row = Succeed("bound", data, "--target", target, "--coefficients", PathOf("g.csv"), "--format", "json").Json["rows"]![0]!;
        return (Number(row["lower"]!["value"]), Number(row["upper"]!["value"]));
    }
}
