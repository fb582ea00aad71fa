/// Data made from known spectra.
module Kernels.Tests.Problems

open System
open Spectral.Kernels

type Random with
    member random.Between(low, high) =
        low + (high - low) * random.NextDouble()

    member random.LogBetween(low, high) = exp (random.Between(log low, log high))
    member random.Chance probability = random.NextDouble() < probability

    member random.Normal() =
        sqrt (-2.0 * log (1.0 - random.NextDouble())) * cos (random.Between(0.0, 2.0 * Math.PI))

/// From one to forty atoms, with energies from 0.2 to 3 units.
let spectrum (random: Random) unit weight =
    let count = if random.Chance 0.2 then 40 else random.Next(1, 6)
    let energies = Array.init count (fun i -> unit * random.Between(0.2, (if i = 0 then 1.0 else 3.0)))
    Spectrum(energies, Array.init count (fun _ -> weight * random.LogBetween(0.05, 1.0)))

/// Correlated errors that grow with time, and noise that leaves the truth at this share of χ₀.
let noisy (random: Random) (exact: float[]) (sizes: float[]) error noise =
    let n = exact.Length
    let chi2, memory = float n + 2.0 * sqrt (2.0 * float n), random.Between(0.0, 0.95)
    let growth = random.Between(0.0, 4.0) / float n
    let errors = sizes |> Array.mapi (fun i value -> error * value * exp (growth * float i))
    let white = Array.init n (fun _ -> random.Normal())
    let length = noise * sqrt (chi2 / Array.sumBy (fun z -> z * z) white)

    let pulls =
        Array.tail white
        |> Array.scan (fun last z -> memory * last + sqrt (1.0 - memory * memory) * z) white[0]

    let values = Array.init n (fun i -> exact[i] + length * errors[i] * pulls[i])
    let covariance = Array2D.init n n (fun i j -> errors[i] * errors[j] * memory ** float (abs (i - j)))
    values, covariance, chi2

let correlator random (truth: Spectrum) (inputs: Kernel[]) error noise =
    let exact = Array.map truth.Smear inputs
    let values, covariance, chi2 = noisy random exact exact error noise
    Data.ellipsoid inputs values covariance chi2

/// Limits at up to this relative distance from the truth, rounded outward.
let limits (random: Random) (truth: Spectrum) error (input: Kernel) =
    let low, high =
        if error < 1e-11 then
            let exact = Precise.smear truth input
            Precise.below exact, Precise.above exact
        else
            truth.Smear input * (1.0 - 1e-12), truth.Smear input * (1.0 + 1e-12) + 1e-300

    let margin () = error * random.Between(0.3, 1.0)
    max 0.0 (low * (1.0 - margin ()) - 1e-300), high * (1.0 + margin ())

let band random truth (inputs: Kernel[]) error =
    let lower, upper = Array.map (limits random truth error) inputs |> Array.unzip
    Data.band inputs lower upper

let times first count unit =
    Array.init count (fun i -> Kernel.laplace (float (first + i) / unit))

let centers count low high make =
    Array.init count (fun i -> make (low + (high - low) * float i / float (count - 1)))

/// Everyday data of either kind, with the spectrum behind them.
let ordinary seed =
    let random = Random seed
    let truth = spectrum random 1.0 1.0
    let width, error = random.Between(0.3, 1.5), random.LogBetween(1e-3, 0.2)

    let data =
        match seed % 5 with
        | 0 -> correlator random truth (times 1 (random.Next(6, 24)) 1.0) (0.1 * error) 0.9
        | 1 ->
            correlator
                random
                truth
                (Array.init 16 (fun t -> Kernel.periodicLaplace 32.0 (float (t + 1))))
                (0.1 * error)
                0.9
        | 2 -> band random truth (centers 40 -1.0 5.0 (fun c -> Kernel.cauchy c width)) error
        | 3 -> band random truth (times 1 12 1.0) error
        | _ -> correlator random truth (centers 12 -1.0 5.0 (fun c -> Kernel.cauchy c width)) error 0.9

    truth, data
