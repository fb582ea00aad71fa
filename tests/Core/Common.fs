[<AutoOpen>]
module Kernels.Tests.Common

open Expecto
open FsCheck.FSharp
open Spectral.Kernels

/// A seeded property of generated values.
let forAll name runs generator (check: 'T -> unit) =
    let config =
        { FsCheckConfig.defaultConfig with
            maxTest = runs
            replay = Some(20261221UL, 7UL, None) }

    testPropertyWithConfig config name (Prop.forAll (Arb.fromGen generator) check)

let orFail result =
    match result with
    | Ok value -> value
    | Error error -> failtest (string error)

let kernel text = Kernel.parse text |> orFail

let certificateOf limit =
    match limit with
    | Limit.Proved(_, certificate) -> certificate
    | Limit.Sampled(_, _, reason)
    | Limit.Unbounded reason -> failtest $"Not proved: {reason}"

let gapOf limit = (certificateOf limit).Witness.Value.Gap

let reasonOf limit =
    match limit with
    | Limit.Unbounded reason -> reason
    | _ -> failtest "The limit is finite."

let expectClose (tolerance: float) (actual: float) (expected: float) =
    Expect.isLessThanOrEqual (abs (actual - expected)) (tolerance * abs expected) $"{actual} should be {expected}"
