/// Whether a spectrum fits data to rounding. This is plain arithmetic: a witness is evidence, and no part of a proof.
module internal Spectral.Kernels.Proof.Agreement

open System
open Spectral.Kernels
open Spectral.Kernels.Numerics

/// The relative error allowed in a smeared value, for data more precise than doubles can follow.
[<Literal>]
let private Rounding = 1e-12

let private missesRow (lower: float) (upper: float) (value: float) : bool =
    let width =
        if Double.IsFinite(upper - lower) then
            upper - lower
        else
            abs (if upper < infinity then upper else lower)

    let room = 1e-5 * width + Rounding * abs value
    not (value >= lower - room && value <= upper + room)

let private chi2Of (values: float[]) (covariance: float[][]) (smeared: float[]) : float * float =
    let errors = Array.init values.Length (fun i -> sqrt (covariance[i][i]))
    let factor = (Cholesky.tryFactor 0.0 errors covariance).Value
    let pulls = Cholesky.whiten factor (Array.init values.Length (fun i -> (smeared[i] - values[i]) / errors[i]))
    let noise = Array.map2 (fun value error -> 0.01 * Rounding * abs value / error) values errors
    Vectors.dot pulls.Length pulls pulls, Array.sum noise

/// How the spectrum misses the data, if it does.
let fault (data: Data) (spectrum: Spectrum) : string option =
    let smeared = data.Inputs |> Seq.map spectrum.Smear |> Seq.toArray

    match
        spectrum.Energies
        |> Seq.tryFind (fun energy -> energy < data.Support.Low || energy > data.Support.High)
    with
    | Some energy -> Some $"has an atom at {energy}, outside the support {data.Support}"
    | None ->
        match data.Limits with
        | Limits.Box(lower, upper) ->
            seq { 0 .. smeared.Length - 1 }
            |> Seq.tryFind (fun i -> missesRow lower[i] upper[i] smeared[i])
            |> Option.map (fun i -> $"gives {data.Inputs[i]} the value {smeared[i]}, outside [{lower[i]}, {upper[i]}]")
        | Limits.Ellipsoid(values, covariance, allowed) ->
            let chi2, noise = chi2Of values covariance smeared

            if sqrt chi2 <= sqrt (allowed * 1.0001) + noise then
                None
            else
                Some $"has χ² %.6g{chi2}, above %.6g{allowed}"
