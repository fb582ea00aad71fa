// Bounds a smeared spectral function. After dotnet build -c Release: dotnet fsi scripts/quickstart.fsx
#I "../artifacts/bin/Files/release"
#r "Spectral.Kernels.dll"
#r "Spectral.Kernels.Files.dll"

System.Environment.CurrentDirectory <- __SOURCE_DIRECTORY__ + "/.."

open Spectral.Kernels
open Spectral.Kernels.Files

let data: Data = DataReader.Read([ "examples/samples.txt" ], ReadOptions(Period = 24.0)).Data

match Quantity.rho (Smearing.gaussian 0.3) |> Solve.bounds (ScanOptions()) data [ 0.35; 0.8; 1.5 ] with
| Ok scan -> printfn $"{scan}"
| Error reason -> failwith $"{reason}"

// Choose the times and the support, take the numbers out, and keep the certificate.
let chosen: DataSet =
    DataReader.Read(
        [ "examples/samples.txt" ],
        ReadOptions(Period = 24.0, Times = TimeRange(2.0, 12.0), Support = EnergyRange(0.3, infinity))
    )

chosen.Warnings |> Seq.iter (eprintfn "%s")

match Quantity.rho (Smearing.gaussian 0.3) |> Solve.bounds (ScanOptions()) chosen.Data [ 0.8 ] with
| Ok scan ->
    printfn $"Width: {scan.Rows[0].UpperValue - scan.Rows[0].LowerValue}"
    OutputFile("result.json", chosen.Sources).Write(fun file -> ResultFile.Write(file, scan, ResultFormat.Json, chosen))
| Error reason -> failwith $"{reason}"
