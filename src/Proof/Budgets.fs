/// The numbers of an error budget that follow from its weights, rounded outward.
module internal Spectral.Kernels.Budgets

open System
open Spectral.Kernels.Numerics
open Spectral.Kernels.Proof

let private scaled (sign: float) (weights: float[]) : Combination =
    Combination.ofDense (weights |> Array.map (fun g -> sign * g))

/// At least the distance from the estimate to either end of the range of g·data.
let propagated (largest: Combination -> float) (weights: float[]) (estimate: float) : float =
    let beyond (sign: float) =
        (point (largest (scaled sign weights)) -. point (sign * estimate)).Hi

    let most = Math.Max(beyond 1.0, beyond -1.0)
    if Double.IsNaN most then infinity else most + 0.0

/// At least factor·ρ[φ] for that input, and never negative.
let bias (largest: Combination -> float) (input: int) (factor: float) : float =
    Math.Max(largest { Indices = [| input |]; Weights = [| factor |] }, 0.0)

/// The weights sign·g, with the factor added at one input φ and the sum rounded down. Rounding leaves a ≤ factor of it
/// for sign = 1, and b ≤ factor for sign = −1. If both combinations are proved to lie above sign·κ, then
/// −bφ ≤ κ − κ_g ≤ aφ, and so (a + b)φ ≥ 0. Either φ ≥ 0 and |κ − κ_g| ≤ factor·φ, or a = b = 0 and κ = κ_g.
let widened (weights: float[]) (input: int) (factor: float) (sign: float) : Combination =
    weights
    |> Array.mapi (fun i g -> if i = input then Round.addDown (sign * g) factor else sign * g)
    |> Combination.ofDense

let holderWidth (blocks: Blocks) (weights: float[]) : float =
    let range (i: int) =
        if weights[i] = 0.0 then
            0.0
        else
            blocks.Upper[i] - blocks.Lower[i] + 2.0 * Blocks.radius blocks i

    match Seq.max (Seq.init weights.Length range) with
    | 0.0 -> 0.0
    | widest -> Vectors.sumOfSizes 0 weights * widest
