/// The Gaussian noise with which a mean is split. The numbers measured fix it, so there is no seed to choose. One seed
/// for all data would not do: a confidence is an average over the noise too, and all would share one draw's luck.
module internal Spectral.Kernels.Noise

open System
open Spectral.Kernels.Numerics

/// Output k of SplitMix64 (Steele, Lea and Flood, "Fast splittable pseudorandom number generators").
let private bits (seed: uint64) (k: int) : uint64 =
    let state = seed + uint64 (k + 1) * 0x9E3779B97F4A7C15UL
    let once = (state ^^^ (state >>> 30)) * 0xBF58476D1CE4E5B9UL
    let twice = (once ^^^ (once >>> 27)) * 0x94D049BB133111EBUL
    twice ^^^ (twice >>> 31)

/// A hash of the values, which differs from the seeds that are taken.
let seed (taken: uint64 list) (values: float[]) : uint64 =
    let hash = values |> Array.fold (fun hash value -> bits (hash ^^^ BitConverter.DoubleToUInt64Bits value) 0) 0UL
    Seq.initInfinite (bits hash) |> Seq.find (fun candidate -> not (List.contains candidate taken))

/// By Box and Muller's method.
let private normal (seed: uint64) (k: int) : float =
    let uniform (index: int) =
        Math.ScaleB(float (bits seed index >>> 12) + 0.5, -52)

    sqrt (-2.0 * log (uniform (2 * k))) * Double.CosPi(2.0 * uniform (2 * k + 1))

/// A draw from N(0, covariance), or None unless that is positive definite.
let draw (seed: uint64) (covariance: float[][]) : float[] option =
    let errors = covariance |> Array.mapi (fun i row -> sqrt row[i])
    let normals = Array.init errors.Length (normal seed)

    Cholesky.tryFactor 0.0 errors covariance
    |> Option.map (Array.mapi (fun i row -> errors[i] * Vectors.dot (i + 1) row normals))
