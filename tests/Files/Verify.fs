/// Reading, and expectations about what was read.
[<AutoOpen>]
module Spectral.Kernels.Files.Tests.Verify

open Expecto
open Spectral.Kernels
open Spectral.Kernels.Files

let defaults: ReadOptions = ReadOptions()

let read (options: ReadOptions) (path: string) : DataSet = DataReader.Read([ path ], options)

/// FsCheck with a fixed seed, so that a failure repeats.
let seeded: FsCheckConfig =
    { FsCheckConfig.defaultConfig with
        replay = Some(20UL, 21UL, None)
        maxTest = 100 }

let ellipsoid (data: Data) : float[] * float[][] * float =
    match data.Region with
    | Region.Ellipsoid(values, covariance, chi2) ->
        Seq.toArray values, [| for row in covariance -> Seq.toArray row |], chi2
    | Region.Box _ -> failtest "Expected an ellipsoid."

let limits (data: Data) : float[] * float[] =
    match data.Region with
    | Region.Box(lower, upper) -> Seq.toArray lower, Seq.toArray upper
    | Region.Ellipsoid _ -> failtest "Expected a box."

let near (tolerance: float) (expected: float) (actual: float) : unit =
    if not (actual = expected || abs (actual - expected) <= tolerance * abs expected) then
        failtest $"Expected {expected}, but got {actual}."

let allNear (tolerance: float) (expected: seq<float>) (actual: seq<float>) : unit =
    Expect.equal (Seq.length actual) (Seq.length expected) "the number of values"
    Seq.iter2 (near tolerance) expected actual

let hasMoments (mean: float[]) (covariance: float[][]) (data: Data) : unit =
    let values, actual, _ = ellipsoid data
    allNear 1e-12 mean values

    for i in 0 .. mean.Length - 1 do
        for j in 0 .. mean.Length - 1 do
            let size = sqrt (covariance[i].[i] * covariance[j].[j])
            Expect.isLessThan (abs (actual[i].[j] - covariance[i].[j])) (1e-9 * size) $"covariance {i}, {j}"

/// The data are the mean of these raw samples, with its covariance.
let isMeanOf (rows: float[][]) (data: Data) : unit =
    hasMoments (Mock.mean rows) (Mock.covariance rows) data

let mentions (parts: string list) (message: string) : unit =
    for part in parts do
        Expect.stringContains message part "the message"

let refusedAll (parts: string list) (options: ReadOptions) (paths: string list) : unit =
    match
        (try
            Choice1Of2(DataReader.Read(paths, options))
         with :? InputException as error ->
             Choice2Of2 error.Message)
    with
    | Choice1Of2 set -> failtest $"It was read as {set.Format}."
    | Choice2Of2 message -> mentions parts message

let refused (parts: string list) (options: ReadOptions) (path: string) : unit = refusedAll parts options [ path ]
