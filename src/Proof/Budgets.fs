/// The numbers of an error budget that follow from its weights, rounded outward.
module internal Spectral.Kernels.Budgets

open System
open Spectral.Kernels.Numerics
open Spectral.Kernels.Proof

let private scaled (sign: float) (weights: float[]) : Combination =
    Combination.ofDense (weights |> Array.map (fun g -> sign * g))

/// At least the distance from the estimate to either end of the range of g·data.
let propagated (limits: Limits) (weights: float[]) (estimate: float) : float =
    let beyond (sign: float) =
        (point (Combination.largest limits (scaled sign weights)) -. point (sign * estimate)).Hi

    let most = Math.Max(beyond 1.0, beyond -1.0)
    if Double.IsNaN most then infinity else most + 0.0

/// At least factor·ρ[φ] for that input, and never negative.
let bias (limits: Limits) (input: int) (factor: float) : float =
    Math.Max(Combination.largest limits { Indices = [| input |]; Weights = [| factor |] }, 0.0)

/// sign·g + factor at one input, rounded down. Let this majorise sign·κ for both signs, with a and b ≤ factor what is
/// left of the two factors. Then (a + b)φ ≥ 0. So either φ ≥ 0 and |κ − κ_g| ≤ factor·φ, or a = b = 0 and κ = κ_g.
let widened (weights: float[]) (input: int) (factor: float) (sign: float) : Combination =
    weights
    |> Array.mapi (fun i g -> if i = input then Round.addDown (sign * g) factor else sign * g)
    |> Combination.ofDense

let holderWidth (limits: Limits) (weights: float[]) : float =
    let range (i: int) =
        match limits with
        | _ when weights[i] = 0.0 -> 0.0
        | Limits.Box(lower, upper) -> upper[i] - lower[i]
        | Limits.Ellipsoid(_, covariance, chi2) -> 2.0 * sqrt (chi2 * covariance[i][i])

    match Seq.max (Seq.init weights.Length range) with
    | 0.0 -> 0.0
    | widest -> Vectors.sumOfSizes 0 weights * widest
