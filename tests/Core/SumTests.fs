/// Sums over endless time, against direct sums, closed forms and other routes to the muon's weight.
module Kernels.Tests.SumTests

open System
open Expecto
open FsCheck.FSharp
open Spectral.Kernels
open Spectral.Kernels.Proof
open Kernels.Tests.Generators

let private alpha, muonMass = 1.0 / 137.035999074, 0.1056583715
let private weight text = TimeSum.parse text |> orFail

let private simpson (steps: int) (high: float) (f: float -> float) =
    let share k =
        if k = 0 || k = steps then 1.0 else float (2 + 2 * (k % 2))

    high / float (3 * steps)
    * Seq.sum (seq { for k in 0..steps -> share k * f (high * float k / float steps) })

/// The defining integral over y, with y = 1 − v².
let private muonWeight (t: float) =
    let integrand v =
        let z = muonMass * t * (1.0 - v * v) / (2.0 * v)
        if v = 0.0 || v = 1.0 then 0.0 else 2.0 * v ** 3.0 * (1.0 - (sin z / z) ** 2.0)

    4.0 * (alpha * t) ** 2.0 * simpson 40_000 1.0 integrand

let private muon =
    [ test "the muon's weight has its tabulated value" { expectClose 2e-7 (Muon.weight 5.0) 3.775976e-5 }

      forAll "the muon's weight is its defining integral" 30 (logUniform 0.1 3000.0) (fun t ->
          expectClose 1e-10 (Muon.weight t) (muonWeight t)
          Expect.isLessThan (Muon.weight t) (2.0 * (alpha * t) ** 2.0) "its ceiling")

      test "the muon's weight transforms into the kernel hvp" {
          for energy in [ 0.05; 0.775; 30.0 ] do
              let transform = simpson 4000 (50.0 / energy) (fun t -> Muon.weight t * exp (-energy * t))
              expectClose 1e-9 transform ((kernel $"hvp({muonMass})").Value energy)
      }

      test "each window multiplies the weight, in lattice units" {
          for slice in [ 1; 4; 10; 14 ] do
              let t = float slice / 2.0

              let step edge =
                  (1.0 + tanh ((t * 0.1973269804 - edge) / 0.15)) / 2.0

              for observable, window in
                  [ Observable.Amu, 1.0
                    Observable.AmuShortDistance, 1.0 - step 0.4
                    Observable.AmuWindow, step 0.4 - step 1.0
                    Observable.AmuLongDistance, step 1.0 ] do
                  let found = (TimeSum.ofObservable observable 2.0).WeightOf slice
                  expectClose 1e-9 found.Middle (4.0 * muonWeight t * window)
      } ]

/// A spectrum in the unit of 1/a, with an oscillating part if it has a sign.
type private Known =
    { Unit: float
      Period: float option
      Sign: int
      Atoms: (float * float) list }

    member known.Endless(slice: float) =
        let decay energy = exp (-energy * slice / known.Unit)
        let partner = float known.Sign * cos (Math.PI * slice) * 0.3 * decay 0.9
        partner + List.sumBy (fun (energy, size) -> size * decay energy) known.Atoms

    member known.Sum(first: int, w: float -> float) =
        Seq.sum (seq { for n in first..2000 -> w (float n / known.Unit) * known.Endless(float n) })

    member known.Data(error: float, threshold: float) =
        let times = [ 0.0 .. 12.0 ]

        let mirror t =
            Option.fold (fun _ period -> known.Endless(period - t)) 0.0 known.Period

        let values = [ for t in times -> known.Endless t + mirror t ]
        let sign = if known.Sign > 0 then StaggeredSign.Plus else StaggeredSign.Minus
        let kept = if known.Sign < 0 then List.tail else id

        Option.fold (fun _ period -> Model.periodic period) Model.vacuum known.Period
        |> (if known.Sign = 0 then id else Model.staggered sign)
        |> Model.withInverseSpacing known.Unit
        |> Model.withSupport (SupportUnion.interval threshold infinity)
        |> Model.band
            (kept times)
            (kept [ for v in values -> v * (1.0 - error) ])
            (kept [ for v in values -> v * (1.0 + error) ])

let private plain =
    { Unit = 1.0
      Period = None
      Sign = 0
      Atoms = [ 0.4, 1.0; 0.8, 2.0; 1.7, 3.0 ] }

let private expectInside (mostWidth: float) (truth: float) (row: Bound) =
    Expect.isTrue (row.IsProved && row.LowerValue <= truth && truth <= row.UpperValue) $"{truth} in {row}"
    Expect.isLessThan (row.UpperValue - row.LowerValue) (mostWidth * abs truth) $"the width of {row}"

let private refusal data sum =
    match Sums.bound data sum with
    | Error(BoundsError.BadKernel message) -> message
    | other -> failtest $"Not refused: {other}"

let private spectra =
    [ for known in
          [ plain
            { plain with Unit = 1.628 }
            { plain with Period = Some 24.0 }
            { plain with Sign = 1 }
            { plain with Sign = -1; Period = Some 24.0; Unit = 1.3 } ] do
          // The bounds are narrow enough to tell a lost mirror image, sign or first slice.
          test $"a known spectrum is bounded closely: unit {known.Unit}, period {known.Period}, sign {known.Sign}" {
              let bound sum =
                  TimeSum.withInverseSpacing known.Unit sum |> Sums.bound (known.Data(1e-7, 0.38)) |> orFail

              expectInside 2e-3 (known.Sum(1, id)) (bound (weight "t"))
              expectInside 2e-2 (known.Sum(4, fun t -> t ** 3.0)) (bound (weight "t^3" |> TimeSum.from 4))

              let inWindow t =
                  if t >= 2.5 && t <= 6.5 then sin t else 0.0

              expectInside 2e-3 (known.Sum(1, inWindow)) (bound (weight "sin(t)*window(2.5,6.5)"))
          }

      test "a weight that is built as a value scans in x" {
          let sum = TimeSum.ofWeight (fun t -> t ** 2.0 * exp (-t / Formula.x))
          Expect.equal sum.Weight (Some "t^2*exp(-t/x)") "its text"
          let scan = Sums.scan (plain.Data(1e-5, 0.3)) [ 1.0; 4.0; -10.0 ] sum |> orFail
          Expect.isTrue (Sums.ofScan scan).Value.HasParameter "the scan keeps its sum"

          for row in scan.Rows do
              expectInside 0.2 (plain.Sum(1, fun t -> t * t * exp (-t / row.At.Value))) row
      }

      // One atom at the threshold gives the most, and Σ n qⁿ = q/(1 − q)². Nearly all of it lies past the data.
      test "a light threshold gives the closed form" {
          let q = exp -0.01
          let data = Data.band [ Kernel.laplace 1.0 ] [ 0.0 ] [ q ] |> Data.withSupport 0.01 infinity
          let upper = (Sums.bound data (weight "t") |> orFail).UpperValue
          Expect.isGreaterThanOrEqual upper (q / (1.0 - q) ** 2.0) "valid"
          expectClose 1e-5 upper (q / (1.0 - q) ** 2.0)
      }

      test "every function serves as a weight" {
          for text in
              [ "erf_window(5,10,1)"
                "sin(0.3*t)"
                "atan(t/4)"
                "log(1+t/4)"
                "erfc(t/4)"
                "sqrt(t)"
                "max(t,3)" ] do
              let plainly = kernel (Text.RegularExpressions.Regex.Replace(text, @"\bt\b", "w"))
              let row = Sums.bound (plain.Data(1e-7, 0.38)) (weight text) |> orFail
              expectInside 1e-2 (plain.Sum(1, plainly.Value)) row
      }

      // At so high an energy the first slice makes up the sum, though its weight is below the next one's rounding.
      test "a tiny weight counts where the correlator is large" {
          let data = Data.band [ Kernel.laplace 1.0 ] [ 3.0 ] [ 3.0 ] |> Data.withSupport 60.0 61.0

          for text, first in
              [ "erf_window(2,10,0.2)", 0.5 * 1.5374597944280349e-12
                "(1+tanh((t-2)/0.05))/2", 1.0 / (1.0 + exp 40.0) ] do
              let row = Sums.bound data (weight text) |> orFail
              let truth = 3.0 * (first + 0.5 * exp -60.0)
              Expect.isTrue (row.LowerValue <= truth && truth <= row.UpperValue) $"{text}: {truth} in {row}"
      }

      test "a weight that underflows before the first time is not dropped" {
          let data = Data.band [ Kernel.laplace 3.0 ] [ 1.0 ] [ 2.0 ] |> Data.withSupport 0.2 infinity
          Expect.equal (Sums.bound data (weight "gaussian(10,0.2)") |> orFail).UpperValue infinity "no limit"
      }

      test "a weight that starts late is not missed" {
          let data = Data.band [ Kernel.laplace 1.0 ] [ 0.0 ] [ exp -0.5 ] |> Data.withSupport 0.5 infinity
          let upper = (Sums.bound data (weight "1+exp(0.5*t)*window(600,602)") |> orFail).UpperValue
          expectClose 1e-5 upper (3.0 + 1.0 / (exp 0.5 - 1.0))
      } ]

let private refusals =
    [ test "what cannot be summed is refused with the cause" {
          for text, cause in
              [ "exp(0.3*t)", "may diverge"; "t^t", "may diverge"; "1/(t-20)", "at slice 20"; "1/cos(t)", "pole" ] do
              Expect.stringContains (refusal (plain.Data(1e-3, 0.3)) (weight text)) cause text

          Expect.stringContains (refusal (plain.Data(1e-3, 0.0)) (weight "t")) "threshold" "from 0"
          Expect.stringContains (refusal (plain.Data(1e-3, 1e-3)) (weight "t")) "not converged" "too light"
      }

      test "the sum must be of the data's own correlator" {
          let data, inUnit = plain.Data(1e-3, 0.3), TimeSum.ofObservable Observable.Amu
          let band = Data.band [ Kernel.fermion 8.0 1.0 ] [ 0.0 ] [ 1.0 ] |> Data.withSupport 1.0 2.0
          let unsigned = Data.withOscillation (Array.create 13 1) data.Supports data
          Expect.stringContains (refusal band (weight "t")) "needs a correlator" "a fermion"
          Expect.stringContains (refusal unsigned (weight "t")) "alternates" "signs"
          Expect.stringContains (refusal data (inUnit 2.0)) "Make the data with" "data in lattice units"

          Expect.stringContains
              (refusal ({ plain with Unit = 1.3 }.Data(1e-3, 0.3)) (inUnit 1.4))
              "data have 1.3"
              "unit"

          Expect.stringContains
              (refusal ({ plain with Unit = 2.0 }.Data(1e-3, 0.3)) (inUnit 4.0))
              "data have 2"
              "a multiple"
      }

      test "a kernel of the energy is no weight" {
          for text in [ "w^2"; "hvp(0.1)"; "t*laplace(2)" ] do
              Expect.isError (TimeSum.parse text) text
      } ]

let private storedKernel data (sum: TimeSum) slices =
    let check threshold sum =
        SumProof.fault threshold sum slices |> Option.iter (invalidArg "slices")
        slices

    Target.resolve check (ReleasedTargets.onLattice sum.InverseSpacing data |> orFail) (Quantity.sum sum)
    |> Result.map (ReleasedTargets.kernelsOf >> fst)

/// With the one input exp(−ω) = q from a threshold on, and w = 1 stored for two slices, the remainder decides.
let private certificates =
    let threshold = 0.1
    let q = exp -threshold
    let data = Data.band [ Kernel.laplace 1.0 ] [ 1.0 ] [ 1.0 ] |> Data.withSupport threshold infinity
    let slices = { Weights = [| 1.0; 1.0 |]; Size = 1.0 + 1e-12; Rate = 0.0 }

    let targets text slices = storedKernel data (weight text) slices

    let holds (data: Data) side coefficient =
        Verifier(data).Limit(targets "1" slices |> orFail, side, coefficient, [ coefficient ]).IsOk

    [ test "a certificate that is false by a hair fails" {
          let most, least = 1.0 / (1.0 - q), 1.0 + q - q * q / (1.0 - q)
          Expect.isTrue (holds data Side.Upper (most * (1.0 + 1e-9))) "a hair above"
          Expect.isFalse (holds data Side.Upper (most * (1.0 - 1e-12))) "a hair below"
          Expect.isFalse (holds data Side.Upper 2.0) "enough for the stored weights alone"
          Expect.isTrue (holds data Side.Lower (least - 1e-6)) "a hair below the least"
          Expect.isFalse (holds data Side.Lower (least + 1e-10)) "a hair above it"
      }

      // The double nearest 2/3 is 4e-17 below it, which is a factor of 40 at an energy of 1e17. The sum is C(2) = 1.
      test "the remainder holds a slice whose time was rounded down" {
          for unit in [ 3.0; 4.0 ] do
              let sum = weight $"window(1.5/{unit},inf)" |> TimeSum.withInverseSpacing unit
              let far = Data.band [ Kernel.laplace (2.0 / unit) ] [ 1.0 ] [ 1.0 ] |> Data.withSupport 1e17 infinity
              let target = storedKernel far sum { slices with Weights = [| 0.0 |] } |> orFail

              for value in [ 0.03; 1.0 - 1e-12 ] do
                  Expect.isError (Verifier(far).Limit(target, Side.Upper, value, [ value ])) $"{value} at 1/a = {unit}"

              if unit = 4.0 then
                  Expect.isOk (Verifier(far).Limit(target, Side.Upper, 1.001, [ 1.001 ])) "an exact time"
      }

      test "a sum's kernel proves nothing where its series diverges" {
          for low, high in [ 0.0, 1.0; -2.0, -1.0 ] do
              Expect.isFalse (holds (Data.withSupport low high data) Side.Upper 1e30) $"from {low}"
      }

      // t·exp(−t/20) is largest at t = 20, far past the stored weights.
      test "an envelope that is false by a hair fails" {
          let within factor =
              { Weights = [| 1.0; 2.0 |]; Size = factor * 20.0 / Math.E; Rate = 0.05 }

          Expect.isOk (targets "t" (within (1.0 + 1e-10))) "a hair above"
          Expect.isError (targets "t" (within (1.0 - 1e-12))) "a hair below"
          Expect.isError (targets "-t" { within (1.0 - 1e-12) with Weights = [| -1.0; -2.0 |] }) "from below"
          Expect.isError (targets "1+window(1e9,1e9)" slices) "one far slice"
          Expect.isError (targets "1" { slices with Rate = threshold }) "a rate at the threshold"
          Expect.isError (targets "1" { slices with Weights = [| 1.0; 1.0 + 1e-8 |] }) "another weight"

          let steep = { Weights = [| 1.0; 2.0 ** 40.0 |]; Size = 1e200; Rate = 0.05 }
          Expect.isOk (targets "t^40" steep) "steep weights"
          Expect.isError (targets "t^40" { steep with Weights = [| -1000.0; 2.0 ** 40.0 |] }) "beside a large one"
      } ]

[<Tests>]
let tests = testList "sums over time" (muon @ spectra @ refusals @ certificates)
