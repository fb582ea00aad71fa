// Bounds a smeared spectral function. From the repository's root: dotnet run -c Release --project samples/Quickstart
using Spectral.Kernels.CSharp;

var data = SpectralData.Read("examples/samples.txt", new() { Period = 24 });
foreach (var row in data.Scan(Smearing.Gaussian(width: 0.3), at: [0.35, 0.8, 1.5]).Value)
    Console.WriteLine(row);
