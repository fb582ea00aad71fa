/// The model spectra and data of Jay and Saccardi, "Kernel transformations and bounds for smeared spectral functions".
/// docs/paper.md lists where they differ from the printed text.
module Paper.Models

open System
open MathNet.Numerics.Distributions
open MathNet.Numerics.LinearAlgebra
open Spectral.Kernels

let evenly (count: int) (low: float) (high: float) : float list =
    [ for i in 0 .. count - 1 -> low + (high - low) * float i / float (count - 1) ]

/// Two peaks, in units of the target's width.
let toy: Spectrum = Spectrum([ 0.5; 4.0 ], [ 1.0; 2.0 ])

/// The factor by which a Cauchy-smeared value may be off. It grows as the width shrinks.
let private slack (width: float) : float = 1.0 + (0.75 / width) ** 2.0

let cauchyLower (width: float) (center: float) : float =
    toy.Smear(Kernel.cauchy center width) / slack width

let cauchyUpper (width: float) (center: float) : float =
    toy.Smear(Kernel.cauchy center width) * slack width

/// The toy's band at one Cauchy width, at so many centres from −8 to 8.
let cauchyBand (count: int) (width: float) : Data =
    let centers = evenly count -8.0 8.0

    Data.band
        [ for center in centers -> Kernel.cauchy center width ]
        (List.map (cauchyLower width) centers)
        (List.map (cauchyUpper width) centers)

let gaussianLower (center: float) (width: float) : float =
    toy.Smear(Kernel.gaussian center width) / (1.0 + (0.60 / width) ** 2.0)

let gaussianUpper (center: float) (width: float) : float =
    toy.Smear(Kernel.gaussian center width) + (0.55 / width) ** 2.0

/// The toy's band at one centre, at 1,000 Gaussian widths. Gaussians bound a Cauchy kernel on a finite support only.
let gaussianBand (center: float) : Data =
    let widths = evenly 1000 0.01 25.0

    Data.band
        (List.map (Kernel.gaussian center) widths)
        (List.map (gaussianLower center) widths)
        (List.map (gaussianUpper center) widths)
    |> Data.withSupport 0.0 (center + 15.0)

let private massGap: float = 0.27

/// A hundred levels under a resonance of mass 0.77, in lattice units.
let resonance: Spectrum =
    let shape = Kernel.cauchy 0.77 0.075
    let energies = [ for level in 0..99 -> massGap + 0.02 * float (level + 1) ]
    let amplitude (level: int) = if level % 2 = 0 then 0.2 else 1.0
    Spectrum(energies, energies |> List.mapi (fun level energy -> amplitude level ** 2.0 * shape.Value energy))

/// The resonance's correlator at 16 times with noise, in the smallest ellipsoid that still holds the true values.
let noisyCorrelator (seed: int) : Data =
    let times = [| 1.0 .. 16.0 |]
    let exact = times |> Array.map (Kernel.laplace >> resonance.Smear)
    let errors = Array.map2 (fun time value -> 5e-3 * exp (massGap * time) * value) times exact

    let covariance =
        Array2D.init times.Length times.Length (fun i j ->
            (errors[i] * errors[j]) * (if i = j then 1.0 else 0.5 * exp (-abs(times[i] - times[j]) / 1.3)))

    let draws = Vector<float>.Build.Random(times.Length, Normal(0.0, 1.0, Random seed))
    let noise = Matrix<float>.Build.DenseOfArray(covariance).Cholesky().Factor * draws

    Correlator.ofMean times (Seq.map2 (+) exact noise) covariance
    |> Correlator.toDataWithin (draws.DotProduct draws)
    |> Data.withSupport massGap 4.54
