namespace Kernels.CSharp.Tests;

public class OutputFileTests : Workspace
{
    [Fact]
    public void AnOldFileIsReplacedInTheFormatOfItsEnding()
    {
        var run = Succeed("demo", "--output", Save("old.csv", new string('x', 100_000)));
        Assert.Empty(run.Output);
        Assert.Equal(Succeed("demo", "--format", "csv").Output, File.ReadAllText(PathOf("old.csv")));
        Assert.Single(Directory.GetFiles(Folder));
    }

    [Theory]
    [InlineData("precious")]
    [InlineData("")]
    public void AFailedWriteLeavesTheOldFileAndNothingElse(string old)
    {
        var output = new OutputFile(Save("old.json", old), []);
        Assert.Throws<OperationCanceledException>(() => output.Write(stream =>
        {
            stream.Write("half"u8);
            stream.Flush();
            throw new OperationCanceledException();
        }));
        Assert.Equal(old, File.ReadAllText(Assert.Single(Directory.GetFiles(Folder))));
    }

    [Fact]
    public void AnInputIsNeverOverwritten()
    {
        var input = Save("band.csv", Model.BandFile());
        List<string> names = [input, Path.Combine(Folder, ".", "band.csv")];
        if (!OperatingSystem.IsWindows())
        {
            names.Add(File.CreateSymbolicLink(PathOf("link.csv"), "band.csv").FullName);
            names.Add(Path.Combine(Directory.CreateSymbolicLink(PathOf("here"), Folder).FullName, "band.csv"));
        }

        Assert.All(names, name => AssertFails(2, "is the input band.csv", Command("bound", input, "--target", "cauchy(1,1)", "--output", name)));
        Assert.Throws<InputException>(() => SpectralData.Read(input).Scan(Kernel.Cauchy(1, 1), []).Value.Save(input));
        Assert.Equal(Model.BandFile(), File.ReadAllText(input));
    }

    [Fact]
    public void APlaceThatCannotBeWrittenIsNamed()
    {
        AssertFails(2, "absent does not exist", Command("demo", "--output", PathOf("absent/result.json")));
        AssertFails(2, "is a folder", Command("demo", "--output", Folder));
    }
}
