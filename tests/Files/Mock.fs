/// Seeded samples, and their statistics by the textbook formulas.
module Spectral.Kernels.Files.Tests.Mock

open System

let normal (random: Random) : float =
    sqrt (-2.0 * log (1.0 - random.NextDouble())) * cos (2.0 * Math.PI * random.NextDouble())

/// Samples of a correlator at times from 0, with this relative noise.
let noisy (seed: int) (count: int) (width: int) (noise: float) (correlator: float -> float) : float[][] =
    let random = Random seed
    Array.init count (fun _ -> Array.init width (fun t -> correlator (float t) * (1.0 + noise * normal random)))

let decaying (t: float) : float =
    0.6 * exp (-0.35 * t) + 0.9 * exp (-0.8 * t)

let periodic (period: float) (t: float) : float = decaying t + decaying (period - t)

/// Forty samples of eight times.
let samples: float[][] = noisy 1 40 8 0.05 decaying

/// Forty samples of a lattice of period eight.
let ring: float[][] = noisy 1 40 8 0.05 (periodic 8.0)

/// The samples that fixtures/generate.py stores.
let exact: float[][] =
    Array.init 12 (fun k ->
        Array.init 6 (fun t -> float ((64 + (k * k * (t + 1) + 3 * k * t * t + k) % 13) * pown 2 (5 - t)) / 2048.0))

/// A series with unit variance whose autocorrelation is memory^lag.
let markov (random: Random) (memory: float) (count: int) : float[] =
    Array.zeroCreate<int> (count - 1)
    |> Array.scan (fun last _ -> memory * last + sqrt (1.0 - memory * memory) * normal random) (normal random)

let mean (rows: float[][]) : float[] =
    Array.transpose rows |> Array.map Array.average

/// The covariance of the mean of raw samples.
let covariance (rows: float[][]) : float[][] =
    let center, n = mean rows, float rows.Length

    let entry (i: int) (j: int) =
        (rows |> Array.sumBy (fun row -> (row[i] - center[i]) * (row[j] - center[j]))) / (n * (n - 1.0))

    Array.init center.Length (fun i -> Array.init center.Length (entry i))

let jackknife (rows: float[][]) : float[][] =
    Array.init rows.Length (fun k -> mean (Array.removeAt k rows))

let columns (chosen: int list) (rows: float[][]) : float[][] =
    rows |> Array.map (fun row -> [| for t in chosen -> row[t] |])

let scaled (factor: float) (rows: float[][]) : float[][] =
    rows |> Array.map (Array.map ((*) factor))

/// Without time 0, which is not used unless asked for.
let fromOne (rows: float[][]) : float[][] = rows |> Array.map Array.tail
