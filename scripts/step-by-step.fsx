// What it costs to bound through an intermediate smearing, where a fused map would go straight to the target.
// Run after dotnet build -c Release:  dotnet fsi scripts/step-by-step.fsx
#I "../artifacts/bin/Files/release"
#r "Spectral.Kernels.dll"

open Spectral.Kernels

let scan (method: Method) (data: Data) (at: float list) (target: Kernel) : Scan =
    Solve.bounds (ScanOptions(Method = method)) data at (Quantity.rho target)
    |> Result.defaultWith (string >> failwith)

/// A scan's limits as the next step's data, as --format band writes them.
let asBand (found: Scan) : Data =
    let rows = List.ofSeq found.Rows

    Data.band
        [ for row in rows -> row.Target ]
        [ for row in rows -> row.LowerValue ]
        [ for row in rows -> row.UpperValue ]
    |> Data.withSupport found.Data.Support.Low found.Data.Support.High

let report
    (name: string)
    (method: Method)
    (data: Data)
    (centers: float list, middle: Kernel)
    (x: float, target: Kernel)
    : unit =
    let width (from: Data) =
        let row = (scan method from [ x ] target).Rows[0]
        row.UpperValue - row.LowerValue

    let fused, stepwise = width data, width (asBand (scan method data centers middle))
    printfn $"{name}, {method}: width %.3f{fused} fused, %.3f{stepwise} through {middle}"

/// The toy model of Jay and Saccardi: two atoms, seen through Cauchy kernels of width 1.5.
let toy: Data =
    let spectrum = Spectrum([ 0.5; 4.0 ], [ 1.0; 2.0 ])
    let inputs = [ for k in -80 .. 140 -> Kernel.cauchy (0.1 * float k) 1.5 ]
    let values = List.map spectrum.Smear inputs

    Data.band inputs [ for v in values -> v / 1.25 ] [ for v in values -> v * 1.25 ]
    |> Data.withSupport 0.0 10.0

/// Their resonance on 16 time slices, without noise, within the 95% ellipsoid.
let resonance: Data =
    let energies = [ for k in 1..100 -> 0.27 + 0.02 * float k ]

    let weights =
        energies
        |> List.mapi (fun k e -> (if k % 2 = 0 then 0.04 else 1.0) * (Kernel.cauchy 0.77 0.075).Value e)

    let inputs = [ for t in 1..16 -> Kernel.laplace (float t) ]
    let values = List.map (Spectrum(energies, weights).Smear) inputs
    let errors = values |> List.mapi (fun i value -> 5e-3 * exp (0.27 * float (i + 1)) * value)

    let covariance =
        Array2D.init 16 16 (fun i j ->
            errors[i] * errors[j] * (if i = j then 1.0 else 0.5 * exp (-float(abs (i - j)) / 1.3)))

    Data.ellipsoid inputs values covariance 26.3 |> Data.withSupport 0.27 infinity

for method in [ Method.rk; Method.sip ] do
    report
        "Toy band"
        method
        toy
        ([ for k in -15 .. 50 -> 0.2 * float k ], Smearing.gaussian 0.8)
        (2.5, Smearing.gaussian 1.0)

let cauchyLike: Kernel = Formula.cauchyLike (Formula.x, 0.1, 1.0)

report
    "Correlator"
    Method.sip
    resonance
    ([ for k in 9..100 -> 0.03 * float k ], cauchyLike)
    (0.77, Smearing.gaussian 0.3)
