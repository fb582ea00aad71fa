module Kernels.Tests.HoldoutTests

open System
open Expecto
open MathNet.Numerics.Distributions
open Spectral.Kernels

/// A chain of unit variance with ρ(lag) = memory^lag, and so τ_int = (1 + memory)/(1 − memory)/2.
let private chain (random: Random) (memory: float) (count: int) =
    let step last =
        memory * last + sqrt (1.0 - memory * memory) * Normal.Sample(random, 0.0, 1.0)

    Array.scan (fun last _ -> step last) (Normal.Sample(random, 0.0, 1.0)) [| 2..count |]

let private alternating (size: float) (count: int) =
    [| Array.init count (fun n -> [| size * (1.0 + float (n % 2 * 2)) |]) |]

[<Tests>]
let tests =
    testList
        "held-out samples"
        [ for memory in [ 0.0; 0.5; 0.9 ] do
              test $"the Γ-method finds the error of a chain with memory {memory}, over three replicas" {
                  // One estimate scatters by up to 6%, and so their mean by under 2%.
                  let random, tau = MathNet.Numerics.Random.MersenneTwister 1, (1.0 + memory) / (1.0 - memory) / 2.0
                  let found = List.init 10 (fun _ -> Gamma.analyse (Array.init 3 (fun _ -> chain random memory 30_000)))

                  Expect.isLessThan
                      (abs (List.averageBy (fun (one: SeriesMean) -> one.Tau) found / tau - 1.0))
                      0.06
                      "τ_int"

                  let variance = found |> List.averageBy _.Variance
                  Expect.isLessThan (abs (variance * 90_000.0 / (2.0 * tau) - 1.0)) 0.06 "the variance"
              }

          test "no pair reaches from one replica into the next" {
              let found = Gamma.analyse (Array.init 40 (fun n -> [| float (n / 10) |]))
              Expect.equal found.Tau 0.5 "replicas of one sample are independent"
          }

          test "a small ensemble that adds little leaves the degrees of freedom of the large one" {
              let holdout = Holdout([| alternating 1.0 400; alternating 1e-3 4 |], [||], 0.95)
              let found = holdout.Evaluate [| 1.0 |]
              Expect.floatClose Accuracy.high found.Mean 2.002 "the means add"
              Expect.floatClose Accuracy.high (found.Error ** 2.0) (1.0 / 399.0 + 1e-6 / 3.0) "the variances add"
              Expect.isGreaterThan found.Freedom 398.0 "the freedom"
          }

          test "an external error adds its variance, and is known exactly" {
              let found = Holdout([| alternating 1.0 4 |], [| [| 1.0 |] |], 0.95).Evaluate [| 2.0 |]
              Expect.floatClose Accuracy.high (found.Error ** 2.0) (4.0 / 3.0 + 4.0) "the variance"
              Expect.floatClose Accuracy.high found.Freedom 48.0 "three degrees of freedom, for a quarter of it"
          } ]
