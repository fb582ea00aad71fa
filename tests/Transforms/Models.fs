/// Known spectra, data made from them, and a quadrature that shares no code with the library's.
[<AutoOpen>]
module Spectral.Kernels.TransformTests.Models

open System
open Expecto
open FsCheck
open FsCheck.FSharp
open Spectral.Kernels

let succeeded (result: Result<'T, 'E>) : 'T =
    result |> Result.defaultWith (box >> string >> failtest)

let kernel (text: string) : Kernel = succeeded (Kernel.parse text)
let family (text: string) : Family = succeeded (Family.parse text)

let map (source: string) (target: string) : Transform =
    Transform.between (family source) (family target)

let transition (x: float) (transform: Transform) : Transition =
    transform.Transition x |> Option.defaultWith (fun () -> failtest (string transform))

let near (tolerance: float) (expected: float) (actual: float) : unit =
    if not (abs (actual - expected) <= tolerance) then
        failtest $"Expected {expected} to within {tolerance}, but got {actual}."

/// A seeded property over so many generated cases.
let law (name: string) (cases: int) (generator: Gen<'T>) (check: 'T -> unit) : Test =
    let config =
        { FsCheckConfig.defaultConfig with
            maxTest = cases
            replay = Some(2026UL, 4711UL, None) }

    testPropertyWithConfig config name (Prop.forAll (Arb.fromGen generator) check)

let between (low: float) (high: float) : Gen<float> =
    Gen.choose (0, 1000) |> Gen.map (fun k -> Math.Round(low + (high - low) * float k / 1000.0, 6))

let evenly (low: float) (high: float) (count: int) : float list =
    [ for i in 0 .. count - 1 -> low + (high - low) * float i / float (count - 1) ]

let private midpoints (count: int) (f: float -> float) : float =
    Seq.sum (Seq.init count (fun k -> f ((float k + 0.5) / float count))) / float count

/// The integral over the real line by the midpoint rule, after α = center + scale·sinh(2.5 sinh s).
let overLine (count: int) (center: float) (scale: float) (f: float -> float) : float =
    midpoints count (fun u ->
        let s = 6.0 * u - 3.0
        6.0 * scale * cosh (2.5 * sinh s) * 2.5 * cosh s * f (center + scale * sinh (2.5 * sinh s)))

/// The integral from zero to infinity by the midpoint rule, after α = scale·exp(s).
let overHalfLine (count: int) (scale: float) (f: float -> float) : float =
    midpoints count (fun u -> 50.0 * scale * exp (50.0 * u - 20.0) * f (scale * exp (50.0 * u - 20.0)))

let cauchyAt (width: float) (distance: float) : float =
    width / Math.PI / (distance * distance + width * width)

let gaussianAt (width: float) (distance: float) : float =
    exp (-0.5 * (distance / width) ** 2.0) / (sqrt (2.0 * Math.PI) * width)

/// The toy spectrum of Jay and Saccardi, and its band of Cauchy smearings.
let toy: Spectrum = Spectrum([ 0.5; 4.0 ], [ 1.0; 2.0 ])

let toyLimit (sign: float) (width: float) (center: float) : float =
    (cauchyAt width (center - 0.5) + 2.0 * cauchyAt width (center - 4.0))
    * (1.0 + (0.75 / width) ** 2.0) ** sign

let toyBand (widths: float list) (centers: float list) : Data =
    let rows = List.allPairs widths centers

    Data.band
        [ for width, center in rows -> Kernel.cauchy center width ]
        [ for width, center in rows -> toyLimit -1.0 width center ]
        [ for width, center in rows -> toyLimit 1.0 width center ]

/// Limits a share below and above what the spectrum gives.
let bandOf (spectrum: Spectrum) (share: float) (inputs: Kernel list) : Data =
    let values = List.map spectrum.Smear inputs
    Data.band inputs [ for v in values -> v * (1.0 - share) ] [ for v in values -> v * (1.0 + share) ]

/// The spectrum's correlator, with errors of this share that are correlated between neighbouring times.
let correlatorOf (spectrum: Spectrum) (share: float) (times: float list) : Data =
    let values = [| for t in times -> spectrum.Smear(Kernel.laplace t) |]

    let entry (i: int) (j: int) =
        share * share * values[i] * values[j] * 0.5 ** float (abs (i - j))

    Data.ellipsoid (List.map Kernel.laplace times) values (Array2D.init values.Length values.Length entry) 12.0

let spectra (low: float) (high: float) : Gen<Spectrum> =
    Gen.zip (between low high) (between 0.2 3.0)
    |> Gen.listOfLength 3
    |> Gen.map (fun atoms -> Spectrum(List.map fst atoms, List.map snd atoms))

let boundBy (method: Method) (data: Data) (x: float) (target: Kernel) : Bound =
    (succeeded (Bounds.scanBy method data [ x ] target)).Rows[0]

let budgetOf (bound: Bound) : Budget = (bound.Budget Side.Upper).Value
let widthOf (bound: Bound) : float = bound.UpperValue - bound.LowerValue

let contains (value: float) (bound: Bound) : unit =
    if not (bound.LowerValue <= value && value <= bound.UpperValue) then
        failtest $"{value} is outside {bound}."
