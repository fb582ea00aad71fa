using Kernels.Cli;

namespace Kernels.CSharp.Tests;

/// <summary>The native file and this build must accept each other's proofs.</summary>
public class OtherBuildTests : Workspace
{
    [OtherBuildTheory]
    [InlineData("band.csv --target gaussian(x,1)")]
    [InlineData("band.csv --target gaussian(x,1) --method rk")]
    [InlineData("samples.txt --period 24 --target w^2/(1+exp((w-x)/0.1))")]
    [InlineData("samples.txt --period 24 --target gaussian(x,0.3) --method hlt")]
    [InlineData("samples.txt --period 24 --target gaussian(x,0.3) --interval single")]
    [InlineData("samples.txt --period 24 --target gaussian(x,0.3) --oscillating -1 --assume rho[1]<=3")]
    [InlineData("samples.txt --period 24 --target gaussian(x,0.3) --thermal boson")]
    [InlineData("samples.txt --period 24 --support 0.3:inf --weight t^2*exp(-x*t)")]
    public void EachVerifiesTheOthersResult(string request)
    {
        var words = request.Split();
        string[] bound = ["bound", InRepository($"examples/{words[0]}"), .. words[1..], "--at", "0.3:1.5:7", "--output"];

        Assert.Equal(0, Here([.. bound, PathOf("here.json")]));
        Assert.Contains("14 limits proved again", Succeed("verify", PathOf("here.json")).Output);
        Succeed([.. bound, PathOf("there.json")]);
        Assert.Equal(0, Here("verify", PathOf("there.json")));
    }

    private static int Here(params string[] args) => Program.Run(args, new Terminal(Stream.Null, TextWriter.Null));
}

public sealed class OtherBuildTheoryAttribute : TheoryAttribute
{
    public OtherBuildTheoryAttribute() =>
        Skip = Environment.GetEnvironmentVariable("KERNELS_COMMAND") is { Length: > 0 } ? null : "scripts/test.sh --native runs this.";
}
