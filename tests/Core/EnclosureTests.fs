/// Does each enclosure contain the exact value, and is it narrow enough to be of use?
module Kernels.Tests.EnclosureTests

open System
open Expecto
open FsCheck.FSharp
open Spectral.Kernels
open Spectral.Kernels.Numerics
open Kernels.Tests.Generators
open Kernels.Tests.Precise

let private expectInside (range: Interval) exact =
    let above = range.Lo = -infinity || atMost (real range.Lo) exact
    let below = range.Hi = infinity || atMost exact (real range.Hi)
    Expect.isTrue (above && below) $"{range} should hold {toFloat exact}"

let private expectNarrow tolerance (range: Interval) =
    Expect.isLessThanOrEqual (range.Hi - range.Lo) (tolerance * range.Magnitude) $"{range} is too wide"

let private anyDouble = signed (Gen.oneof [ logUniform 1e-320 1e308; logUniform 0.1 10.0 ])

let private arithmetic =
    [ for name, enclose, exact in [ "+", (+.), (+); "-", (-.), (-); "*", ( *. ), (*); "/", (/.), (/) ] do
          forAll $"{name} rounds outward, through underflow and overflow" 2000 (Gen.two anyDouble) (fun (a, b) ->
              expectInside (enclose (point a) (point b)) (exact (real a) (real b)))

          forAll $"{name} holds the results at the corners" 500 (Gen.four anyDouble) (fun (a, b, c, d) ->
              let result = enclose (Interval(min a b, max a b)) (Interval(min c d, max c d))

              if name = "/" && sign c <> sign d then
                  Expect.isFalse result.IsDefined "a divisor that holds zero"
              else
                  for x, y in List.allPairs [ a; b ] [ c; d ] do
                      expectInside result (exact (real x) (real y)))

      test "a sum that loses its small term still steps outward" {
          Expect.equal (point 1.0 +. point 1e-200).Hi (Math.BitIncrement 1.0) "up"
          Expect.equal (point 1.0 -. point 1e-200).Lo (Math.BitDecrement 1.0) "down"
      }

      test "rates that are equal as fractions cancel exactly" {
          let third x =
              Number.multiply (Number.exactly x) (Number.inverse (Number.exactly (3.0 * x)))

          Expect.isTrue (Number.isZero (Number.subtract (third 1.0) (third 7.0))) "1/3 − 7/21"
          let apart = Number.subtract (third 1.0) (Number.exactly (1.0 / 3.0))
          expectInside apart.Range (one / real 3.0 - real (1.0 / 3.0))
          expectNarrow 1e-14 apart.Range
      } ]

let private functions =
    [ for name, enclose, exact, arguments, tolerance in
          [ "exp", Elementary.exp, Precise.exp, signed (logUniform 1e-20 700.0), 3e-15
            "log", Elementary.log, Precise.log, Gen.oneof [ logUniform 1e-320 1e308; uniform 0.5 2.0 ], 3e-15
            "atan",
            Elementary.atan,
            Precise.atan,
            signed (Gen.oneof [ logUniform 1e-200 1e200; uniform 0.0 3.0 ]),
            1e-14
            "erfc", Elementary.erfc, Precise.erfc, signed (Gen.oneof [ logUniform 1e-20 25.0; uniform 0.0 4.0 ]), 3e-13
            "sin",
            Elementary.sine 0,
            Precise.sin,
            signed (Gen.oneof [ logUniform 1e-200 1e12; logUniform 0.1 1e12 ]),
            3e-15
            "cos", Elementary.sine 1, Precise.cos, signed (logUniform 1e-9 1e12), 3e-15
            "sqrt", Interval.sqrt, sqrt, logUniform 1e-320 1e308, 5e-16 ] do
          forAll $"{name} is enclosed narrowly" 300 arguments (fun x ->
              expectInside (enclose (point x)) (exact (real x))
              expectNarrow tolerance (enclose (point x)))

      forAll
          "a sine's range holds its values inside"
          500
          (Gen.zip3 (uniform -20.0 20.0) (uniform 0.0 7.0) (uniform 0.0 1.0))
          (fun (lo, length, share) ->
              let x = real (lo + share * length)
              expectInside (Elementary.sine 0 (Interval(lo, lo + length))) (Precise.sin x)
              expectInside (Elementary.sine 1 (Interval(lo, lo + length))) (Precise.cos x))

      forAll "exp is enclosed far past the range of doubles" 200 (signed (logUniform 1e2 1e14)) (fun x ->
          let struct (mantissa, exponent) = Elementary.expSplit x
          expectInside mantissa (shift -exponent (Precise.exp (real x)))) ]

/// A piece, and an energy in it.
let private places =
    gen {
        let! lo = logUniform 0.01 8.0
        let! length = logUniform 1e-5 4.0
        let! share = Gen.oneof [ uniform 0.0 1.0; Gen.elements [ 0.0; 1.0 ] ]
        let piece: Piece = { Lo = lo; Hi = lo + length }
        return piece, Math.Clamp(lo + share * length, piece.Lo, piece.Hi)
    }

let private expectModelHolds (kernel: Kernel) (piece: Piece) energy =
    let model = Enclosure.ofTerm piece kernel.Term

    if model.IsKnown then
        let s = (real energy - real piece.Range.Middle) / real piece.Range.Radius
        let polynomial = Array.foldBack (fun c sum -> real c + s * sum) model.Coefficients zero
        let exact = at energy kernel
        // A model's exponent can be too low to shift by. Then only an exact zero is left to compare.
        let scaled = if atMost (abs exact) zero then zero else shift -model.Exponent exact
        expectInside (Interval.plusMinus model.Radius) (scaled - polynomial)

    model

let private models =
    [ forAll "a Taylor model holds its named kernel" 400 (Gen.zip named places) (fun (kernel, (piece, energy)) ->
          expectModelHolds kernel piece energy |> ignore)

      forAll "a Taylor model holds its formula" 600 (Gen.zip (formula 2) places) (fun (kernel, (piece, energy)) ->
          expectModelHolds kernel piece energy |> ignore)

      forAll
          "on a short piece a named kernel's model is good to ten digits"
          200
          (Gen.zip named (uniform 0.2 4.0))
          (fun (kernel, lo) ->
              let model = expectModelHolds kernel { Lo = lo; Hi = lo + 1e-5 } (lo + 3e-6)
              let radius = Math.ScaleB(model.Radius, int (max model.Exponent -5000L))
              Expect.isLessThanOrEqual radius (1e-10 * abs (kernel.Value lo) + 1e-14) (string kernel))

      forAll
          "a model holds a peak of any size, place and width"
          600
          (Gen.zip3 (signed (logUniform 1e-70 1e70)) (Gen.two (logUniform 1e-9 10.0)) (Gen.two (uniform -1.0 1.0)))
          (fun (center, (width, reach), (distance, share)) ->
              let scale = width * abs center
              let middle = center + 30.0 * distance * scale
              let piece: Piece = { Lo = middle - reach * scale; Hi = middle + reach * scale }

              for peak in [ Kernel.gaussian center scale; Kernel.cauchy center scale ] do
                  if piece.Lo < piece.Hi then
                      expectModelHolds peak piece (middle + share * reach * scale) |> ignore)

      forAll
          "a model in 1/ω holds a rational kernel out to infinity"
          400
          (Gen.zip3 (Gen.two (uniform -3.0 3.0)) (logUniform 40.0 1e6) (logUniform 1.0 1e12))
          (fun ((a, b), start, factor) ->
              let w, energy = Formula.w, start * factor

              for rational in
                  [ Kernel.cauchy a (1.0 + abs b)
                    Kernel.principalValue a (1.0 + abs b)
                    (w + a) ** 3.0 / (w * w + b) + 2.0
                    Kernel.cauchy a 1.0 + b / w ** 3.0 ] do
                  let tail = PowerTail.ofTerm { Lo = start; Hi = infinity } rational.Term
                  let s = one / real energy / real (Round.divUp 0.5 start) - one
                  let polynomial = Array.foldBack (fun c sum -> real c + s * sum) tail.Model.Coefficients zero
                  let power = List.fold (*) one (List.replicate (abs tail.Order) (real energy))
                  let exact = if tail.Order > 0 then at energy rational / power else at energy rational * power
                  Expect.isLessThan tail.Model.Radius (1e-9 * tail.Model.Size) $"{rational}"
                  expectInside (Interval.plusMinus tail.Model.Radius) (shift -tail.Model.Exponent exact - polynomial))

      forAll "the plain range holds a formula" 400 (Gen.zip (formula 2) places) (fun (kernel, (piece, energy)) ->
          let range = Growth.range piece (Growth.ofTerm piece kernel.Term)

          if range.IsDefined then
              expectInside range (at energy kernel))

      forAll
          "plain evaluation agrees with high precision"
          400
          (Gen.zip named (uniform 0.05 5.0))
          (fun (kernel, energy) ->
              let exact = toFloat (at energy kernel)
              Expect.isLessThanOrEqual (abs (kernel.Value energy - exact)) (1e-11 * abs exact + 1e-15) (string kernel)) ]

/// The kernel lies between the least and the greatest value that its tail's form allows at one energy.
let private expectTailHolds slack (kernel: Kernel) start energy =
    let growth = Growth.ofTerm { Lo = start; Hi = infinity } kernel.Term
    let ranges = [ growth.Power; growth.Exponent.C0; growth.Exponent.C1; growth.Exponent.C2 ] |> List.map _.Range

    if growth.Factor.IsFinite && ranges |> List.forall _.IsFinite then
        let w, exact = real energy, at energy kernel

        let shape (pick: Interval -> float) =
            List.fold2 (fun sum r x -> sum + real (pick r) * x) zero ranges [ log w; one; w; w * w ]

        let shapes = [ Precise.exp (shape _.Lo); Precise.exp (shape _.Hi) ]

        let corners =
            [ for s in shapes do
                  for c in [ growth.Factor.Lo; growth.Factor.Hi ] -> real c * s ]

        let slack = slack exact
        Expect.isTrue (corners |> List.exists (fun c -> atMost c (exact + slack))) $"{kernel} at {energy} is too low"
        Expect.isTrue (corners |> List.exists (fun c -> atMost (exact - slack) c)) $"{kernel} at {energy} is too high"

    growth

let private tails =
    let energies = Gen.map2 (fun start ratio -> start, start * ratio) (logUniform 1.0 100.0) (logUniform 1.0 30.0)

    [ forAll "the tail of a named kernel is enclosed" 300 (Gen.zip named energies) (fun (kernel, (start, energy)) ->
          let growth = expectTailHolds (fun exact -> shift -200L (abs exact)) kernel (start + 20.0) (energy + 20.0)
          Expect.isTrue growth.Factor.IsFinite $"{kernel} has a known tail")

      forAll "the tail of a formula is enclosed" 500 (Gen.zip (formula 2) energies) (fun (kernel, (start, energy)) ->
          // The reference itself loses a formula's small values to cancellation.
          expectTailHolds (fun exact -> shift -250L (abs exact + one)) kernel start energy |> ignore) ]

[<Tests>]
let tests = testList "enclosures" (arithmetic @ functions @ models @ tails)
