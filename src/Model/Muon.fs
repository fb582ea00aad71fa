/// The weight with which the vector correlator at time t adds to the muon's g − 2. Times are in GeV⁻¹.
module internal Spectral.Kernels.Muon

open System.Numerics
open Spectral.Kernels.Numerics

[<Literal>]
let InverseAlpha = 137.035999074

/// In GeV.
[<Literal>]
let private Mass = 0.1056583715

/// ħc in GeV fm.
[<Literal>]
let private HbarC = 0.1973269804

/// The edges of the standard windows, and the width of their steps, in fm.
[<Literal>]
let private ShortEdge = 0.4

[<Literal>]
let private LongEdge = 1.0

[<Literal>]
let private StepWidth = 0.15

/// Below this z, 1 − (sin z/z)² is found from its series, and above it as a smooth part and a wave.
[<Literal>]
let private Split = 1.0

/// The integral stops this far past its last scale. What is left falls as the fourth power, and so is below rounding.
[<Literal>]
let private Reach = 2e4

/// 1 − (sin z/z)² = d(2 − d), where d = 1 − sin z/z = z²/3! − z⁴/5! + …. Ten terms are exact to rounding up to z = 1.
let private deficit (z: float) : float =
    let mutable d = 0.0

    for k in 10..-1..1 do
        d <- z * z / float (2 * k * (2 * k + 1)) * (1.0 - d)

    d * (2.0 - d)

/// w(t) = 4α²t² ∫₀¹dy (1 − y)[1 − (sin z/z)²], with z = mty/(2√(1 − y)). With s = y/√(1 − y) and r = √(s² + 4),
/// (1 − y)dy = 32 ds/(r(r + s)⁴). That has the integral ½, so w lies between 0 and 2α²t².
let weight (time: float) : float =
    let scale = 0.5 * Mass * time

    let density (z: float) =
        let s = z / scale
        let r = sqrt (s * s + 4.0)
        32.0 / (scale * r * pown (r + s) 4)

    if time = 0.0 then
        0.0
    else
        let near = Quadrature.panels (fun z -> 0.5 * max z scale) [] 0.0 Split
        let far = Quadrature.panels (fun z -> 0.5 * z) [] Split (Reach * max Split scale)

        let integral =
            Quadrature.integral near (fun z -> density z * deficit z)
            + Quadrature.integral far (fun z -> density z * (1.0 - 0.5 / (z * z)))
            + Quadrature.oscillatory far (fun z -> Complex(0.5 * density z / (z * z), 0.0)) 2.0

        4.0 * pown (time / InverseAlpha) 2 * integral

/// (1 + tanh(direction·(t − edge)/width))/2, in a form that keeps its digits where it is small.
let private step (direction: float) (edge: float) (time: float) : float =
    1.0 / (1.0 + exp (-2.0 * direction * (HbarC * time - edge) / StepWidth))

let shortDistance (time: float) : float = step -1.0 ShortEdge time
let longDistance (time: float) : float = step 1.0 LongEdge time

/// The difference of the two rising steps, as a product.
let intermediate (time: float) : float =
    (1.0 - exp (-2.0 * (LongEdge - ShortEdge) / StepWidth))
    * step 1.0 ShortEdge time
    * step -1.0 LongEdge time
