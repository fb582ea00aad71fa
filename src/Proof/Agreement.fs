/// Whether a spectrum fits data to rounding. Its smeared values are enclosed, so a kernel that plain doubles get wrong
/// cannot make it seem to fit.
module internal Spectral.Kernels.Proof.Agreement

open System
open Spectral.Kernels
open Spectral.Kernels.Numerics

/// The error allowed in a smeared value, as a share of the sizes of its terms, for data more precise than doubles can follow.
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

/// Encloses a term at one energy by plain interval arithmetic, if it is built as the usual inputs are. That is quick, but
/// it follows no kernel past the range of doubles.
let rec private plainly (energy: float) (term: Term) : Interval =
    match term with
    | Term.Constant c -> c.Range
    | Term.Energy -> point energy
    | Term.Linear(offset, [| weight, part |]) when offset.Range.IsZero -> weight.Range *. plainly energy part
    | Term.Linear(offset, terms) ->
        let mutable sum = offset.Range

        for weight, part in terms do
            sum <- sum +. weight.Range *. plainly energy part

        sum
    | Term.Product factors -> factors |> Array.fold (fun product factor -> product *. plainly energy factor) (point 1.0)
    | Term.Power(inner, n) when n > 0 -> Interval.power n (plainly energy inner)
    | Term.Power(inner, n) when n < 0 -> point 1.0 /. Interval.power -n (plainly energy inner)
    | Term.Exp inner ->
        // One exponential serves both ends, since e^d ≤ 1 + 2d for d from 0 to 1.
        let x = plainly energy inner
        let width = Round.addUp x.Hi -x.Lo

        if width <= 1.0 then
            Elementary.exp (point x.Lo) *. Interval(1.0, Round.addUp 1.0 (2.0 * width))
        else
            Interval.Undefined
    | _ -> Interval.Undefined

let private ofAtomQuickly (kernel: Kernel) (energy: float) (weight: Interval) : Interval =
    weight *. plainly energy kernel.Term

/// Encloses weight·κ(energy). The product is taken before the exponent is applied, since a far atom has a huge weight
/// where the kernel underflows. Further out still, only the form for tails can follow the kernel's factors.
let private ofAtom (kernel: Kernel) (energy: float) (weight: Interval) : Interval =
    let piece = { Lo = energy; Hi = energy }

    if weight.IsZero then
        point 0.0
    else
        match
            Enclosure.ofTerm piece kernel.Term
            |> TaylorModel.multiply (TaylorModel.flat 0L weight)
            |> TaylorModel.range
        with
        | range when range.IsFinite -> range
        | _ -> weight *. Growth.range piece (Growth.ofTerm piece kernel.Term)

/// Whether a sum, whose terms have this total size, misses a row of the box. A generous limit on one side does not
/// excuse missing the other.
let missesRow (lower: float) (upper: float) (size: float) (value: Interval) : bool =
    let room (limit: float) =
        WidthShare * Math.Min(upper - lower, abs limit) + Rounding * size + Underflow

    not (value.Lo >= lower - room lower && value.Hi <= upper + room upper)

/// For any y, the point C + Σy has χ² = yᵀΣy exactly. So y is solved for in plain doubles, aiming at the smeared values
/// moved towards the data by this share. Then that χ² is bounded, and the point is compared with the enclosures.
let private nearestFault (blocks: Blocks) (smeared: Interval[], sizes: float[]) (share: float) : string option =
    let errors, factor = blocks.Whitening.Value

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

        (reached -. smeared[i]).Magnitude <= Rounding * sizes[i] + ErrorShare * errors[i]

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

let private strayAtom (data: Data) (parts: Spectrum[]) : string option =
    let ofMeasure (measure: Measure, part: Spectrum) =
        match part.Energies |> Seq.tryFind (measure.Support.Holds >> not) with
        | Some energy -> Some $"has an atom of {measure} at {energy}, outside the support {measure.Support}"
        | None when part.Energies.Count > 0 && (part.VectorOf 0).Length <> measure.Size ->
            Some $"needs a vector of {measure.Size} numbers for each atom of {measure}"
        | None -> None

    if parts.Length > data.Measures.Count then
        Some $"has {parts.Length} parts, and the data have no measure for the last"
    else
        Seq.zip data.Measures parts |> Seq.tryPick ofMeasure

/// Encloses what the spectrum gives one row, with the sum of the sizes of its terms.
let private ofRow
    (enclose: Kernel -> float -> Interval -> Interval)
    (data: Data)
    (parts: Spectrum[])
    (i: int)
    : Interval * float =
    let row, column = data.Elements[i]
    let mutable sum, size = point 0.0, 0.0

    for k in 0 .. parts.Length - 1 do
        let part, factor = parts[k], data.Factors[k][i]

        if factor <> 0.0 then
            for j in 0 .. part.Energies.Count - 1 do
                let vector = part.VectorOf j
                let scalar = point (factor * part.Weights[j])
                let isPlain = vector[row] = 1.0 && vector[column] = 1.0
                let weight = if isPlain then scalar else scalar *. point vector[row] *. point vector[column]
                let term = enclose data.Inputs[i] part.Energies[j] weight
                sum <- sum +. term
                size <- size + term.Magnitude

    sum, size

let private missedValue
    (enclose: Kernel -> float -> Interval -> Interval)
    (data: Data)
    (parts: Spectrum[])
    : string option =
    let blocks = data.Blocks
    let smeared, sizes = Array.init blocks.Count (ofRow enclose data parts) |> Array.unzip

    let missed =
        seq { blocks.Correlated .. blocks.Count - 1 }
        |> Seq.tryFind (fun i -> missesRow blocks.Lower[i] blocks.Upper[i] sizes[i] smeared[i])

    match Array.tryFindIndex (Double.IsFinite >> not) sizes, missed with
    | Some i, _ -> Some $"gives {data.Inputs[i]} no finite value"
    | _, Some i ->
        Some $"gives {data.Inputs[i]} the value {smeared[i].Middle}, outside [{blocks.Lower[i]}, {blocks.Upper[i]}]"
    | _ when blocks.Correlated = 0 -> None
    | _ ->
        nearestFault blocks (smeared, sizes) 0.0
        |> Option.bind (fun _ -> nearestFault blocks (smeared, sizes) (0.01 * Rounding))

/// How the spectrum misses the data, if it does. Either enclosure can show that it fits, and the finer one has the last word.
let fault (data: Data) (spectrum: Spectrum) : string option =
    let parts = Seq.toArray spectrum.Parts

    strayAtom data parts
    |> Option.orElseWith (fun () ->
        missedValue ofAtomQuickly data parts |> Option.bind (fun _ -> missedValue ofAtom data parts))
