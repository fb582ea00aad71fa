/// Whether a spectrum fits data to rounding. This is plain arithmetic: a witness is evidence, and no part of a proof.
module internal Spectral.Kernels.Proof.Agreement

open System
open Spectral.Kernels
open Spectral.Kernels.Numerics

/// The relative error allowed in a smeared value, for data more precise than doubles can follow.
[<Literal>]
let private Rounding = 1e-12

/// No input is negative, so a row is no wider for a lower limit below zero. A generous upper limit does not excuse
/// missing the lower one.
let missesRow (lower: float) (upper: float) (value: float) : bool =
    let least = Math.Max(lower, 0.0)
    let below = 1e-5 * Math.Min(upper - least, least) + Rounding * least
    not (value >= least - below && value <= upper + 1e-5 * (upper - least) + Rounding * abs upper)

/// χ² as it is, or with each value moved towards the data by its own rounding, whichever is less.
let private chi2Of (values: float[]) (covariance: float[][]) (smeared: float[]) : float =
    let errors = Array.init values.Length (fun i -> sqrt (covariance[i][i]))
    let factor = (Cholesky.tryFactor 0.0 errors covariance).Value

    let within (rounding: float) =
        let pull (i: int) =
            let miss = smeared[i] - values[i]
            Math.CopySign(max 0.0 (abs miss - rounding * abs values[i]), miss) / errors[i]

        let pulls = Cholesky.whiten factor (Array.init values.Length pull)
        let chi2 = Vectors.dot pulls.Length pulls pulls
        if Double.IsNaN chi2 then infinity else chi2

    min (within 0.0) (within (0.01 * Rounding))

/// How the spectrum misses the data, if it does.
let fault (data: Data) (spectrum: Spectrum) : string option =
    let smeared = data.Inputs |> Seq.map spectrum.Smear |> Seq.toArray

    let outside (energy: float) =
        energy < data.Support.Low || energy > data.Support.High

    match Seq.tryFind outside spectrum.Energies, Array.tryFindIndex (Double.IsFinite >> not) smeared, data.Region with
    | Some energy, _, _ -> Some $"has an atom at {energy}, outside the support {data.Support}"
    | _, Some i, _ -> Some $"gives {data.Inputs[i]} no finite value"
    | _, _, Region.Box(lower, upper) ->
        seq { 0 .. smeared.Length - 1 }
        |> Seq.tryFind (fun i -> missesRow lower[i] upper[i] smeared[i])
        |> Option.map (fun i -> $"gives {data.Inputs[i]} the value {smeared[i]}, outside [{lower[i]}, {upper[i]}]")
    | _, _, Region.Ellipsoid(_, _, allowed) ->
        let chi2 = chi2Of data.Blocks.Lower data.Blocks.Covariance smeared
        if chi2 <= allowed * 1.0001 then None else Some $"has χ² %.6g{chi2}, above %.6g{allowed}"
