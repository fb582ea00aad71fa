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

/// Σ weight·value, times 2^Shift more than the values carry.
let private dot (combination: Combination) (value: int -> bigint) : bigint =
    Array.map2 (fun weight i -> whole weight * value i) combination.Weights combination.Indices
    |> Array.sum

/// Whether Σ weight·ρ[φ] ≤ value all over the region. The weights must be finite. With c the corner of the box at which
/// the sum is largest, and the centre on the ellipsoid, the claim is value − λ·c ≥ √(χ₀² λᵀΣλ).
let atMost (blocks: Blocks) (combination: Combination) (value: float) : bool =
    let corner =
        (combination.Weights, combination.Indices)
        ||> Array.map2 (fun weight i -> if weight > 0.0 then blocks.Upper[i] else blocks.Lower[i])

    if Double.IsFinite value && Array.forall Double.IsFinite corner then
        let room =
            (whole value <<< Shift)
            - Array.sum (Array.map2 (fun a b -> whole a * whole b) combination.Weights corner)

        let terms = Combination.correlated blocks combination
        let variance = dot terms (fun i -> dot terms (fun j -> whole (blocks.Covariance[i][j])))
        // Both sides of the squared claim carry 2^(4 Shift).
        room >= 0I && room * room >= whole blocks.Chi2 * variance
    else
        value = infinity
