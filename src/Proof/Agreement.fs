/// Whether a spectrum fits data to rounding. Its smeared values are enclosed, so a kernel that plain doubles get wrong
/// cannot make it seem to fit.
module internal Spectral.Kernels.Proof.Agreement

open System
open Spectral.Kernels
open Spectral.Kernels.Numerics

/// The relative error allowed in a smeared value, for data more precise than doubles can follow.
[<Literal>]
let private Rounding = 1e-12

/// An enclosure of zero may be this wide.
[<Literal>]
let private Underflow = 1e-310

/// The share of its width by which a row of the box may be missed.
[<Literal>]
let private WidthShare = 1e-5

/// The share of its error by which a row may miss the ellipsoid, for the rounding of the solve in `nearestFault`.
[<Literal>]
let private ErrorShare = 1e-7

/// The factor by which χ² may exceed χ₀².
[<Literal>]
let private Chi2Factor = 1.0001

/// Encloses weight·κ(energy). The product is taken before the exponent is applied, since a far atom has a huge weight
/// where the kernel underflows.
let ofAtom (kernel: Kernel) (energy: float) (weight: float) : Interval =
    if weight = 0.0 then
        point 0.0
    else
        Enclosure.ofTerm { Lo = energy; Hi = energy } kernel.Term
        |> TaylorModel.multiply (TaylorModel.flat 0L (point weight))
        |> TaylorModel.range

/// No input is negative, so a row is no wider for a lower limit below zero. A generous upper limit does not excuse
/// missing the lower one.
let missesRow (lower: float) (upper: float) (value: Interval) : bool =
    let least = Math.Max(lower, 0.0)
    let below = WidthShare * Math.Min(upper - least, least) + Rounding * least + Underflow
    let above = WidthShare * (upper - least) + Rounding * abs upper + Underflow
    not (value.Lo >= least - below && value.Hi <= upper + above)

/// For any y, the point C + Σy has χ² = yᵀΣy exactly. So y is solved for in plain doubles, aiming at the smeared values
/// moved towards the data by this share. Then that χ² is bounded, and the point is compared with the enclosures.
let private nearestFault (blocks: Blocks) (smeared: Interval[]) (share: float) : string option =
    let errors, factor = Blocks.whitening blocks.Covariance

    let pull (i: int) (error: float) =
        let miss = smeared[i].Middle - blocks.Lower[i]
        Math.CopySign(max 0.0 (abs miss - share * abs blocks.Lower[i]), miss) / error

    let white = Cholesky.whiten factor (Array.mapi pull errors)
    let chi2 = Vectors.dot white.Length white white
    let y = Array.map2 (/) (Cholesky.whitenTransposed factor white) errors
    let about = Blocks.ellipsoid (Array.zeroCreate y.Length) blocks.Covariance 1.0
    let terms, radius = Combination.ofDense y, sqrt (Chi2Factor * blocks.Chi2)

    let isNear (i: int) =
        let reached =
            Array.fold2 (fun sum a b -> sum +. point a *. point b) (point blocks.Lower[i]) blocks.Covariance[i] y

        (reached -. smeared[i]).Magnitude <= Rounding * abs blocks.Lower[i] + ErrorShare * errors[i]

    if
        not (
            Array.forall Double.IsFinite y
            && (Combination.largest about terms <= radius || Exact.atMost about terms radius)
        )
    then
        Some $"has χ² %.6g{chi2}, above %.6g{blocks.Chi2}"
    elif Seq.forall isNear (seq { 0 .. y.Length - 1 }) then
        None
    else
        Some "has values that cannot be enclosed closely enough to find its χ²"

/// How the spectrum misses the data, if it does.
let fault (data: Data) (spectrum: Spectrum) : string option =
    let blocks = data.Blocks

    let smear (input: Kernel) =
        Seq.map2 (ofAtom input) spectrum.Energies spectrum.Weights |> Seq.fold (+.) (point 0.0)

    let smeared = data.Inputs |> Seq.map smear |> Seq.toArray

    let missed =
        seq { blocks.Correlated .. blocks.Count - 1 }
        |> Seq.tryFind (fun i -> missesRow blocks.Lower[i] blocks.Upper[i] smeared[i])

    match
        Seq.tryFind (data.Support.Holds >> not) spectrum.Energies,
        Array.tryFindIndex (fun (value: Interval) -> not value.IsFinite) smeared,
        missed
    with
    | Some energy, _, _ -> Some $"has an atom at {energy}, outside the support {data.Support}"
    | _, Some i, _ -> Some $"gives {data.Inputs[i]} no finite value"
    | _, _, Some i ->
        Some $"gives {data.Inputs[i]} the value {smeared[i].Middle}, outside [{blocks.Lower[i]}, {blocks.Upper[i]}]"
    | _ when blocks.Correlated = 0 -> None
    | _ ->
        nearestFault blocks smeared 0.0
        |> Option.bind (fun _ -> nearestFault blocks smeared (0.01 * Rounding))
