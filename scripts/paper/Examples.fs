/// The paper's four numerical examples. Each result is computed on first use.
module Paper.Examples

open Spectral.Kernels
open Paper.Models

/// The same targets by RK sign splitting, regulated where it must be, and by SIP.
type Both<'T> = { Rk: 'T; Sip: 'T }

let private succeeded (result: Result<'T, BoundsError>) : 'T =
    result |> Result.defaultWith (string >> failwith)

let private both (rk: Method) (run: Method -> 'T) : Lazy<Both<'T>> =
    lazy { Rk = run rk; Sip = run Method.sip }

/// The centre at which a figure shows a single target.
let focus: float = 2.5

module CauchyToGaussian =
    let private across (widths: float list) (at: float list) : Lazy<Comparison> =
        lazy
            (let inputs = List.map (cauchyBand 300) widths

             let routes =
                 [ for method in [ Method.sip; Method.rk ] do
                       yield! List.collect (Routes.overWidths method) inputs ]

             Routes.compare routes at (Smearing.gaussian 1.0) |> succeeded)

    let widthScan: Lazy<Comparison> = across (evenly 50 0.025 4.0) [ focus ]
    let bands: Lazy<Comparison> = across (evenly 13 0.5 3.5) (evenly 30 0.0 5.0)

module Sharpening =
    let private tikhonov: Method =
        Method.tikhonov |> Method.among [ for power in evenly 45 -8.0 3.0 -> 10.0 ** power ]

    let private data: Data = cauchyBand 200 2.0
    let private target: Kernel = Smearing.cauchy 1.0

    let private scan (at: float list) (method: Method) : Scan =
        Solve.bounds (ScanOptions(Method = method)) data at (Quantity.rho target) |> succeeded

    let trials: Lazy<Scan> =
        lazy
            (Solve.bounds (ScanOptions(Method = tikhonov, EveryTrial = true)) data [ focus ] (Quantity.rho target)
             |> succeeded)

    let atFocus: Lazy<Both<Scan>> = both (Method.withTuning Tuning.Symmetric tikhonov) (scan [ focus ])
    let bands: Lazy<Both<Scan>> = both tikhonov (scan (evenly 200 -1.0 6.0))

module LevyMixture =
    /// Every centre has inputs of its own, and so a scan of its own.
    let bands: Lazy<Both<Scan list>> =
        both Method.rk (fun method ->
            evenly 40 -1.0 6.0
            |> Array.ofList
            |> Array.Parallel.map (fun x ->
                Solve.bounds
                    (ScanOptions(Method = method))
                    (gaussianBand x)
                    [ x ]
                    (Quantity.rho (Smearing.cauchy 1.0))
                |> succeeded)
            |> List.ofArray)

module NoisyCorrelator =
    let private data: Data = noisyCorrelator 1

    let private scan (smearing: float -> Kernel) : Lazy<Scan> =
        lazy (Solve.bounds (ScanOptions()) data (evenly 100 0.01 1.8) (Quantity.rho (smearing 0.3)) |> succeeded)

    let gaussian: Lazy<Scan> = scan Smearing.gaussian
    let cauchy: Lazy<Scan> = scan Smearing.cauchy
