using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Spectral.Kernels.Bench;

// dotnet run -c Release --project bench -- coverage | quantities ENSEMBLES | g-2 | --filter '*Bound*'
switch (args)
{
    case ["coverage"]:
        return CoverageStudy.Run() & SingleCoverageStudy.Run() & QuantityCoverageStudy.Run(1000) ? 0 : 1;
    case ["quantities", var ensembles]:
        return QuantityCoverageStudy.Run(int.Parse(ensembles, System.Globalization.CultureInfo.InvariantCulture)) ? 0 : 1;
    case ["g-2"]:
        BoundingMethodStudy.Run();
        return 0;
}

// In this process, so that no second build of the solution is needed.
var job = Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance).AsDefault();
var config = DefaultConfig.Instance.AddJob(job).WithArtifactsPath(Path.Combine("artifacts", "benchmarks"));
var summaries = BenchmarkSwitcher.FromAssembly(typeof(CoverageStudy).Assembly).Run(args, config);
return summaries.Any(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success))
    ? 1
    : 0;
