/// Decides a claimed value in whole numbers. A stored value sits a few roundings from the truth, so without this a
/// result file would verify only where those roundings fall as they did when it was written.
module internal Spectral.Kernels.Proof.Exact

open System
open Spectral.Kernels

/// Every finite double is a whole multiple of 2^-1074.
[<Literal>]
let private Shift = 1074

/// x·2^Shift, for a finite x.
let private whole (x: float) : bigint =
    if x = 0.0 then
        0I
    else
        let exponent = max (Math.ILogB x - 52) -Shift
        bigint (Math.ScaleB(x, -exponent)) <<< (exponent + Shift)

/// Whether Σ weight·ρ[φ] ≤ value all over the region. The weights must be finite.
let atMost (limits: Limits) (combination: Combination) (value: float) : bool =
    let weights = Array.map whole combination.Weights

    let pick (all: 'T[]) =
        Array.map (Array.get all) combination.Indices

    let dot (values: bigint[]) =
        Array.map2 (*) weights values |> Array.sum

    let room (values: float[]) =
        (whole value <<< Shift) - dot (Array.map whole values)

    match limits with
    | _ when not (Double.IsFinite value) -> value = infinity
    | Limits.Box(lower, upper) ->
        let corner =
            Array.map2
                (fun weight i -> if weight > 0.0 then upper[i] else lower[i])
                combination.Weights
                combination.Indices

        Array.forall Double.IsFinite corner && room corner >= 0I
    | Limits.Ellipsoid(values, covariance, chi2) ->
        // value − λ·C ≥ √(χ₀² λᵀΣλ), squared. Both sides then carry 2^(4 Shift).
        let left = room (pick values)
        let variance = pick covariance |> Array.map (pick >> Array.map whole >> dot) |> dot
        left >= 0I && left * left >= whole chi2 * variance
