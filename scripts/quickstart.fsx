// Bounds a smeared spectral function. After dotnet build -c Release: dotnet fsi scripts/quickstart.fsx
#I "../artifacts/bin/Files/release"
#r "Spectral.Kernels.dll"
#r "Spectral.Kernels.Files.dll"

System.Environment.CurrentDirectory <- __SOURCE_DIRECTORY__ + "/.."

open Spectral.Kernels
open Spectral.Kernels.Files

let data: Data = DataReader.Read([ "examples/samples.txt" ], ReadOptions(Period = 24.0)).Data

match Smearing.gaussian 0.3 |> Bounds.scan data [ 0.35; 0.8; 1.5 ] with
| Ok scan -> printfn $"{scan}"
| Error reason -> failwith $"{reason}"
