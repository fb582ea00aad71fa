/// A correlator at the times t + kΔt measures exp(−tω) times the powers of u = exp(−ωΔt), so a polynomial in u that is
/// near κ·exp(tω) gives weights.
module internal Spectral.Kernels.Methods.Linear.Chebyshev

open System
open Spectral.Kernels
open Spectral.Kernels.Numerics
open Spectral.Kernels.Transforms

/// The coefficients of the powers of u in the polynomial through these points: Newton's form, multiplied out.
let private interpolate (nodes: float[]) (values: float[]) : float[] =
    let c, last = Array.copy values, nodes.Length - 1

    for order in 1..last do
        for j in last .. -1 .. order do
            c[j] <- (c[j] - c[j - 1]) / (nodes[j] - nodes[j - order])

    for order in last - 1 .. -1 .. 0 do
        for j in order .. last - 1 do
            c[j] <- c[j] - nodes[order] * c[j + 1]

    c

/// The time from one slice to the next, where that is the same throughout.
let spacing (times: Tabulation.Nodes) : float option =
    match Array.pairwise times.Places |> Array.map (fun (a, b) -> b - a) with
    | [||] -> None
    | steps ->
        Some steps[0]
        |> Option.filter (fun step -> steps |> Array.forall (fun other -> abs (other - step) <= 1e-6 * step))

let path (data: Data) (times: Tabulation.Nodes) (step: float) (target: Kernel) : RegulatorPath =
    let least, most = exp (-data.Support.High * step), exp (-data.Support.Low * step)

    RegulatorPath.counting times.Rows.Length (fun n ->
        let nodes =
            Array.init n (fun j -> least + 0.5 * (most - least) * (1.0 - cos (Math.PI * (float j + 0.5) / float n)))

        let value (u: float) =
            let energy = -log u / step
            (Scaled.ofTerm energy target.Term).Over(-times.Places[0] * energy)

        interpolate nodes (Array.map value nodes)
        |> Tabulation.spreadOver data.Inputs.Count (Array.take n times.Rows))
