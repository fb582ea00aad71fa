// Carries data from one smearing to another. After dotnet build -c Release: dotnet fsi scripts/transforms.fsx
#I "../artifacts/bin/Files/release"
#r "Spectral.Kernels.dll"
#r "Spectral.Kernels.Files.dll"

System.Environment.CurrentDirectory <- __SOURCE_DIRECTORY__ + "/.."

open Spectral.Kernels
open Spectral.Kernels.Files

let orFail (result: Result<'T, BoundsError>) : 'T =
    result |> Result.defaultWith (fun reason -> failwith $"{reason}")

// Sharpening has no exact map, and yet the chain through it has one.
let sharpen: Transform = Transform.between (Family.cauchy 0.4) (Family.cauchy 0.2)
let reshape: Transform = Transform.between (Family.cauchy 0.2) (Family.gaussian 0.5)
let fused: Transform = sharpen >=> reshape
printfn $"{sharpen}\n{fused}\n"

// The band holds Cauchy smearings of width 0.4.
let band: Data = DataReader.Read([ "examples/band.csv" ], ReadOptions()).Data |> Data.withSupport 0.0 2.0

for method in [ Method.along fused; Method.tikhonov; Method.sip ] do
    let scan = Quantity.rho (Smearing.gaussian 0.5) |> Solve.bounds (ScanOptions(Method = method)) band [ 0.8 ]
    let row = (orFail scan).Rows[0]
    printfn $"{method}: {row}"
    row.Budget Side.Upper |> Option.iter (printfn "  %O")

// A method that does not suit the data is an outcome, with the reason.
match Quantity.rho (Smearing.cauchy 0.2) |> Solve.bounds (ScanOptions(Method = Method.rk)) band [ 0.8 ] with
| Error(BoundsError.BadMethod reason) -> printfn $"\n{reason}"
| outcome -> failwith $"Expected no exact map, but got {outcome}."
