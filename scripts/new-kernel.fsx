// Writes down a kernel, tests it, and bounds it. After dotnet build -c Release: dotnet fsi scripts/new-kernel.fsx
#I "../artifacts/bin/Files/release"
#I "../artifacts/bin/Laws/release"
#r "Spectral.Kernels.dll"
#r "Spectral.Kernels.Files.dll"
#r "Spectral.Kernels.Laws.dll"

System.Environment.CurrentDirectory <- __SOURCE_DIRECTORY__ + "/.."

open System
open System.Numerics
open Spectral.Kernels
open Spectral.Kernels.Files
open Spectral.Kernels.Laws

open type Formula

// A normalised hyperbolic secant around x, and its Fourier transform.
let width: float = 0.4
let sech: Kernel = 2.0 / (pi * width) / (exp ((w - x) / width) + exp ((x - w) / width))

let transform (tau: float) : Complex =
    Complex(1.0 / cosh (0.5 * Math.PI * width * tau), 0.0)

let report: LawReport = KernelLaws(sech).Positive().Normalised().Fourier(transform).Check()
printfn $"{report}\n"
report.Assert()

// Its poles lie πwidth/2 from the real axis, so Cauchy data narrower than that map to it exactly.
let map: Transform =
    Transform.between (Family.cauchy 0.4) (Family.ofFourier sech transform (0.5 * Math.PI * width))

TransformLaws(map).Normalised().Check().Assert()

// A false claim gets a counterexample.
let mistaken: LawReport = KernelLaws("gaussian(0,x)").Semigroup((+)).Check()
printfn $"{mistaken}\n"

let band: Data = DataReader.Read([ "examples/band.csv" ], ReadOptions()).Data |> Data.withSupport 0.0 2.0

for method in [ Method.along map; Method.sip ] do
    match Solve.bounds (ScanOptions(Method = method)) band [ 0.8 ] (Quantity.rho sech) with
    | Ok scan -> printfn $"{method}: {scan.Rows[0]}"
    | Error reason -> failwith $"{reason}"
