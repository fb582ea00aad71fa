// Bounds a smeared spectral function. From the repository's root: dotnet run -c Release --project samples/Quickstart
using Spectral.Kernels.CSharp;

var data = SpectralData.Read("examples/samples.txt", new() { Period = 24 });
foreach (var row in data.Solve(Smearing.Gaussian(width: 0.3), at: [0.35, 0.8, 1.5]).Value)
    Console.WriteLine(row);

// Choose the times and the support, take the numbers out, and keep the certificate.
var chosen = SpectralData.Read("examples/samples.txt", new() { Period = 24, Times = new(2, 12), Support = new(0.3, double.PositiveInfinity) });
foreach (var warning in chosen.Origin!.Warnings)
    Console.Error.WriteLine(warning);

var scan = chosen.Solve(Kernel.Parse("w^2/(1+exp((w-x)/0.1))"), at: [0.6, 1.1]).Value;
Console.WriteLine($"Width at x = {scan[0].At}: {scan[0].Upper.Value - scan[0].Lower.Value}");
scan.Save("result.json");
