using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using Kernels.Cli;

namespace Kernels.CSharp.Tests;

public sealed record Run(int Exit, string Output, string Error)
{
    public JsonObject Json => JsonNode.Parse(Output)!.AsObject();
}

/// <summary>A scratch folder for one test, and the command: run in this process, or the file that KERNELS_COMMAND names.</summary>
public abstract class Workspace : IDisposable
{
    protected string Folder { get; } = Directory.CreateTempSubdirectory("kernels-test-").FullName;

    public static string InRepository(string path)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Kernels.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the repository.");
        }

        return Path.GetFullPath(path, folder.FullName);
    }

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static double Number(JsonNode? node) => Number(node!.ToString());

    protected static double Number(string text) =>
        double.Parse(text.Replace("inf", "Infinity", StringComparison.Ordinal), CultureInfo.InvariantCulture);

    protected static Run Command(params string[] args)
    {
        if (Environment.GetEnvironmentVariable("KERNELS_COMMAND") is { Length: > 0 } file)
        {
            return InProcessOfItsOwn(file, args);
        }

        using var output = new MemoryStream();
        using var error = new StringWriter();
        var exit = Program.Run(args, new Terminal(output, error));
        return new(exit, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }

    protected static Run Succeed(params string[] args)
    {
        var run = Command(args);
        Assert.True(run.Exit == 0, $"exit {run.Exit}: {run.Error}");
        return run;
    }

    protected static void AssertFails(int exit, string cause, Run run)
    {
        Assert.True(run.Exit == exit, $"exit {run.Exit}: {run.Error}");
        Assert.Matches(cause, run.Error);
        Assert.DoesNotMatch("Exception|Parameter '", run.Error);
    }

    protected string PathOf(string name) => Path.Combine(Folder, name);

    protected string Save(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    protected Run Verify(JsonNode result) => Command("verify", Save("result.json", result.ToJsonString()));

    private static Run InProcessOfItsOwn(string file, string[] args)
    {
        using var process = Process.Start(new ProcessStartInfo(file, args) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        var error = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return new(process.ExitCode, output, error.Result);
    }
}

/// <summary>A test on the reference cases, which are kept beside the repository.</summary>
public sealed class ReferenceFactAttribute : FactAttribute
{
    public ReferenceFactAttribute() => Skip = Directory.Exists(Folder) ? null : "../shared/cases is not there.";

    public static string Folder => Workspace.InRepository("../shared/cases");
}
