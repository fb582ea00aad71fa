/// What holds for the bounds of every model.
module Kernels.Tests.ModelTests

open System
open Expecto
open FsCheck.FSharp
open Spectral.Kernels
open Kernels.Tests.Problems
open Kernels.Tests.ModelProblems

/// An example of this kind, with its targets and a source of further choices.
let private examples (kind: int) =
    Gen.choose (1000, 100_000)
    |> Gen.map (fun draw ->
        let example, random = example (draw * kinds.Length + kind), Random -draw
        example, targets random example, random)

let private holdsTruth (example: Example) (bound: Bound) =
    let exact = exactValue example.Truth bound
    Expect.isLessThanOrEqual bound.LowerValue (Precise.below exact) example.Kind
    Expect.isGreaterThanOrEqual bound.UpperValue (Precise.above exact) example.Kind

/// Each limit may lie beyond its optimum by the gap to its witness, and so by that much beyond the wider one.
let private expectNoWider (example: Example) targets (narrowed: Data) =
    let wide, narrow = boundBoth example.Data targets |> orFail, boundBoth narrowed targets |> orFail
    holdsTruth example narrow

    for sign, before, after, limit in
        [ 1.0, wide.UpperValue, narrow.UpperValue, narrow.Upper
          -1.0, wide.LowerValue, narrow.LowerValue, narrow.Lower ] do
        if Double.IsFinite before then
            let width = wide.UpperValue - wide.LowerValue
            let scale = if width < infinity then width else abs before
            let room = 1e-4 * scale + Stress.roundingFloor narrowed (certificateOf limit)
            Expect.isLessThanOrEqual (sign * (after - before)) room $"{example.Kind}: {narrow} against {wide}"

/// The parts of the support that hold an atom of the truth, cut off a little way from the outermost atoms.
let private closerSupport (random: Random) (example: Example) =
    let energies, room = example.Truth.Energies, example.Unit * random.LogBetween(1e-2, 2.0)

    SupportUnion.ofParts
        [ for part in example.Data.Supports.Parts do
              if Seq.exists part.Holds energies then
                  max part.Low (Seq.min energies - room), min part.High (Seq.max energies + room) ]

/// Raises the target above the certificate's kernel near one energy of one channel, and nowhere else.
let private raisedOn
    (data: Data)
    (channel: Channel)
    (unit: float)
    (coefficients: seq<float>)
    (target: Kernel, oscillating)
    =
    let span = channel.Span
    let start = span.Low + 0.5 * min unit (span.High - span.Low)
    let ends = [ start; min span.High (start + 1e-3 * unit) ] |> List.map channel.Turned
    let own = channel.Target((ReleasedTargets.ofKernels data target oscillating).Numerator) |> Array.head |> snd

    let terms =
        [ -own.Value start
          yield! coefficients |> Seq.mapi (fun i c -> c * channel.Factors[i] * channel.Inputs[i].Value start) ]

    let height = List.sum terms + 1e-9 * List.sumBy abs terms + 1e-290
    let bump = height * kernel $"window({List.min ends},{List.max ends})"

    if not channel.Measure.IsFirst then
        target, Some(Option.fold (+) bump oscillating)
    else
        target + bump, oscillating

let private properties (kind: int) =
    [ forAll "a known spectrum lies inside its bounds" 12 (examples kind) (fun (example, targets, _) ->
          holdsTruth example (boundBoth example.Data targets |> orFail))

      forAll "an assumption never widens a bound" 8 (examples kind) (fun (example, targets, random) ->
          let peak = Kernel.gaussian (example.Unit * random.Between(example.Start, 3.0)) (0.5 * example.Unit)
          let main = Spectrum(example.Truth.Energies, example.Truth.Weights)
          expectNoWider example targets (Data.assuming [ limitOn random main peak ] example.Data))

      forAll "a smaller support never widens a bound" 8 (examples kind) (fun (example, targets, random) ->
          expectNoWider example targets (Data.withSupports (closerSupport random example) example.Data))

      forAll "a certificate that fails on one channel alone is rejected" 6 (examples kind) (fun (example, _, random) ->
          let target = Kernel.gaussian (example.Unit * random.Between(0.5, 1.5)) (0.3 * example.Unit)
          let bound, verifier = boundBoth example.Data (target, None) |> orFail, Verifier example.Data
          let coefficients = (certificateOf bound.Upper).Coefficients

          let verify (main, oscillating) =
              verifier.LimitOfBoth(main, oscillating, Side.Upper, bound.UpperValue, coefficients)

          Expect.isOk (verify (target, None)) example.Kind

          for channel in example.Data.Channels do
              let raised = raisedOn example.Data channel example.Unit coefficients (target, None)
              let fault = Expect.wantError (verify raised) $"{example.Kind}: {raised}"
              Expect.equal (fault.Contains "ρ₋") (not channel.Measure.IsFirst) fault) ]

[<Tests>]
let tests = testList "models" [ for kind, (name, _) in Array.indexed kinds -> testList name (properties kind) ]
