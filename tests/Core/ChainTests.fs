/// How often single intervals hold, on chains whose configurations are spaced in awkward ways.
module Kernels.Tests.ChainTests

open System
open Expecto
open MathNet.Numerics.Distributions
open Spectral.Kernels

let private noise (random: Random) : float = Normal.Sample(random, 0.0, 1.0)

/// Unit variance, and ρ(lag) = memory^lag.
let private chain (random: Random) (memory: float) (count: int) : float[] =
    Array.scan (fun last _ -> memory * last + sqrt (1.0 - memory * memory) * noise random) (noise random) [| 2..count |]

let private replica (step: int) (values: float[]) : Replica =
    { Rows = values
      Count = values.Length
      Numbers = Array.init values.Length (fun k -> int64 (k * step)) }

/// The deviations of a number measured on some configurations, times an almost constant one measured on all.
let private strided (stride: int) (memory: float) (count: int) (random: Random) : float[] =
    let sparse = chain random memory count

    Array.init (stride * count) (fun k ->
        1e-3 * noise random + if k % stride = 0 then float stride * sparse[k / stride] else 0.0)

let private split (replicas: Replica[]) : Result<Split, Fault> =
    let treatment =
        { Folds = [| Fold(0, 0) |]
          Bin = 1
          Scale = 1.0
          SvdCut = 0.0
          Radius = Radius.Confidence 0.95 }

    Measured.Samples(SampleSet(Sampling.Raw, 1, [| replicas |], null, [||]))
    |> Split.make [] [| { Series = 0; Time = 1.0 } |] treatment 0.95

/// The share of 1,000 intervals at 95% that hold the true mean 0. Its standard error is 0.7%.
let private coverage (make: Random -> Replica[]) : float =
    let random = MathNet.Numerics.Random.MersenneTwister 1

    let holds () =
        match split (make random) with
        | Ok found ->
            let mean = found.Holdout.Evaluate [| 1.0 |]
            if abs mean.Mean <= mean.Reach 0.95 then 1.0 else 0.0
        | Error _ -> 0.0

    List.init 1000 (fun _ -> holds ()) |> List.average

let private unlikeSteps (fine: int) (coarse: int) (random: Random) : Replica[] =
    [| replica 1 (chain random 0.9 fine); replica 10 (chain random (0.9 ** 10.0) coarse) |]

let private cases: (string * (Random -> Replica[])) list =
    [ "every fourth configuration", (fun random -> [| replica 1 (strided 4 0.9 500 random) |])
      "every tenth configuration", (fun random -> [| replica 1 (strided 10 0.7 150 random) |])
      "steps of 1 and 10 in equal replicas", unlikeSteps 500 500
      "steps of 1 and 10, mostly the second", unlikeSteps 600 6000 ]

/// 24 times on 40 configurations. Coefficients that follow the noise of such a covariance miss a quarter of the time.
[<Tests>]
let estimatedCovariance =
    test "single intervals from a mean hold the truth though its covariance is a noisy estimate" {
        let random, times = Random 3, [ 1.0 .. 24.0 ]
        let exact time = exp (-0.4 * time) + exp (-0.9 * time)

        let holds _ =
            let sample _ =
                chain random 0.8 times.Length |> Array.mapi (fun i pull -> exact times[i] * (1.0 + 0.02 * pull))

            let samples = Array.init 40 sample

            Correlator.ofMean times (Statistics.mean samples) (Statistics.covariance Sampling.Raw samples)
            |> Correlator.toSingle 0.95
            |> fun data -> Solve.bounds (ScanOptions()) data [] (Quantity.rho (Kernel.laplace 4.5))
            |> Result.exists (fun scan -> scan.Rows[0].LowerValue <= exact 4.5 && exact 4.5 <= scan.Rows[0].UpperValue)

        Expect.isGreaterThanOrEqual (Seq.init 150 holds |> Seq.filter id |> Seq.length) 132 "of 150"
    }

[<Tests>]
let tests: Test =
    testList
        "spacing of configurations"
        [ for name, make in cases do
              test $"intervals hold with {name}" { Expect.isGreaterThan (coverage make) 0.93 "the coverage" }

          test "bins find the τ_int of a chain that is measured on every fourth configuration" {
              // The variance of the mean is 19 times that of independent samples.
              let found = Statistics.autocorrelationTime [| strided 4 0.9 50_000 (Random 1) |]
              Expect.isLessThan (abs (found / 9.5 - 1.0)) 0.15 "τ_int"
          }

          for memory, count in [ 0.0, 200; 0.0, 2000; 0.5, 200; 0.9, 400; 0.9, 2000 ] do
              test $"an even chain of {count} with memory {memory} seldom seems to hide autocorrelation" {
                  let random = MathNet.Numerics.Random.MersenneTwister 2
                  let alarms = Seq.init 2000 (fun _ -> Gamma.shortfall [| chain random memory count |])
                  let alarms = alarms |> Seq.filter (fun ratio -> ratio > Doubts.NotableShortfall) |> Seq.length
                  Expect.isLessThan alarms 20 "the alarms"
              }

          test "one configuration number is refused for correlated samples alone" {
              let random = Random 3
              let first, other = chain random 0.0 200, chain random 0.0 200

              match split [| replica 1 first; replica 1 (Array.map2 (+) first other) |] with
              | Error(Fault.SameConfigurations found) ->
                  Expect.isLessThan (abs (found.Size - 0.7)) 0.1 "the correlation"
              | _ -> failtest "Two sources on each configuration passed as independent."

              Expect.isTrue (split [| replica 1 first; replica 1 other |]).IsOk "streams whose numbers restart"
          }

          test "a row whose own series hides autocorrelation is warned of" {
              let random = Random 4
              let rows = strided 4 0.9 500 random |> Array.map (fun value -> [| noise random; value |])
              let holdout = Holdout([| [| rows |] |], [||], 0.95)
              Expect.isEmpty (Doubts.ofEnds holdout [| [| 1.0; 0.0 |] |]) "a row of plain noise"
              Expect.stringContains (Array.exactlyOne (Doubts.ofEnds holdout [| [| 0.0; 1.0 |] |])) "Bin" "the other"
          }

          test "a row for whose τ_int the chain is too short is warned of" {
              let holdout =
                  Holdout([| [| Array.init 20 (fun k -> [| float (k % 2); sin (float k / 3.0) |]) |] |], [||], 0.95)

              Expect.isEmpty
                  (Doubts.ofEnds holdout [| [| 1.0; 0.0 |]; [| 0.0; 0.0 |] |])
                  "a quick row, and an infinite end"

              Expect.stringContains (Array.head (Doubts.ofEnds holdout [| [| 0.0; 1.0 |] |])) "20 τ_int" "a slow row"
          } ]
