/// Tables are told from their transposes, for many kinds of correlator and of noise.
module Spectral.Kernels.Files.Tests.OrientationTests

open System
open Expecto
open Spectral.Kernels.Files

/// Samples with noise of their own at each time, and a log-normal factor that follows a Markov chain.
let private samples
    (seed: int)
    (count: int)
    (width: int)
    (own: float, shared: float, memory: float)
    correlator
    : float[][] =
    let factors = Mock.markov (Random -seed) memory count

    Mock.noisy (1000 + seed) count width own correlator
    |> Array.mapi (fun k row -> row |> Array.map ((*) (exp (shared * factors[k]))))

let private light (t: float) : float = cosh (0.05 * (t - 12.0))

let private staggered (t: float) : float =
    Mock.periodic 24.0 t - 0.5 * cos (Math.PI * t) * (exp (-0.4 * t) + exp (-0.4 * (24.0 - t)))

let private kinds: (string * (float * float * float) * (float -> float)) list =
    [ "noisy", (0.3, 0.5, 0.0), Mock.periodic 24.0
      "light", (0.01, 0.03, 0.0), light
      "staggered", (0.02, 0.05, 0.0), staggered ]

let private firstTimes: ReadOptions = ReadOptions(Times = TimeRange(1.0, 2.0))

/// The refusal, or else the warnings.
let private answer (rows: float[][]) : string =
    try
        String.concat " " (read firstTimes (Disk.saveRows rows)).Warnings
    with :? InputException as error ->
        error.Message

[<Tests>]
let tests: Test =
    testList
        "orientation"
        [ for name, noise, correlator in kinds do
              test $"a {name} correlator down the rows is noticed, and along them is not" {
                  for seed in 1..20 do
                      let rows = samples seed 16 24 noise correlator
                      mentions [ "--axes time,sample" ] (answer (Array.transpose rows))
                      Expect.isFalse ((answer rows).Contains "--axes") $"seed {seed}"
              }

              test $"rows of time, mean and samples of a {name} correlator are refused" {
                  samples 1 16 24 noise correlator
                  |> Array.transpose
                  |> Array.mapi (fun t values -> Array.append [| float t; Array.average values |] values)
                  |> Disk.saveRows
                  |> refused [ "--columns time=1,sample=3:" ] defaults
              }

          test "few times with wide, drifting noise are read" {
              for seed in 1..100 do
                  let rows = samples seed (8 + seed % 30) (3 + seed % 2) (0.03, 1.2, 0.9) (fun t -> exp (-0.15 * t))
                  isMeanOf (Mock.columns [ 1; 2 ] rows) (read firstTimes (Disk.saveRows rows)).Data
          } ]
