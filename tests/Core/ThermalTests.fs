/// What thermal data need of the prover: both ends of the axis, single energies, and inputs that change sign.
module Kernels.Tests.ThermalTests

open System
open Expecto
open FsCheck.FSharp
open Spectral.Kernels
open Kernels.Tests.Generators

let private onWholeLine (terms: (float * Kernel) list) (target: Kernel) =
    provesOn (0.0, infinity) terms target
    && provesOn (0.0, infinity) [ for weight, input in terms -> weight, input.Reflected ] target.Reflected

let private reflections =
    [ forAll
          "a reflection has the kernel's value at −ω"
          300
          (Gen.zip (formula 1) (uniform 0.05 5.0))
          (fun (k, energy) ->
              let range =
                  Numerics.TaylorModel.range (
                      Numerics.Enclosure.ofTerm { Lo = -energy; Hi = -energy } k.Reflected.Term
                  )

              let exact = Precise.toFloat (Precise.at energy k)
              Expect.isTrue (range.Lo <= exact && exact <= range.Hi) $"{k} at {energy}"
              Expect.isLessThan (range.Hi - range.Lo) (1e-8 * (1.0 + abs exact)) $"{k} at {energy}")

      test "a reflected window keeps its edges" {
          let target = (kernel "window(-2,-1)").Reflected
          Expect.isFalse (provesOn (0.0, 1.0) [ 0.5, kernel "1" ] target) "at its edge"
          Expect.isTrue (provesOn (0.0, Math.BitDecrement 1.0) [ 0.5, kernel "1" ] target) "short of it"
      } ]

let private singleEnergies =
    [ forAll "a single energy is decided to rounding" 200 (Gen.zip named (uniform 0.05 3.0)) (fun (k, energy) ->
          let exact = Precise.toFloat (Precise.at energy k)
          let hair = 1e-9 * abs exact + 1e-13
          Expect.isTrue (provesOn (energy, energy) [ exact + hair, kernel "1" ] k) $"above {k}"
          Expect.isFalse (provesOn (energy, energy) [ exact - hair, kernel "1" ] k) $"below {k}")

      test "zero over zero is not zero at a single energy" {
          Expect.isFalse (provesOn (0.0, 0.0) [ 0.5, kernel "1" ] (kernel "sqrt(w)/sqrt(w)")) "its limit is 1"
          Expect.isTrue (provesOn (0.0, 0.0) [ 0.5, kernel "1" ] (kernel "window(1,2)/w")) "a window hides the pole"
          Expect.isTrue (provesOn (1.0, 1.0) [ 1.0, kernel "window(1,2)" ] (kernel "0.999")) "an edge counts"
      } ]

let private fermions =
    [ forAll "a fermion's inputs at 0 and β add up to 1" 20 (logUniform 0.1 1e5) (fun period ->
          let terms weight =
              [ weight, Kernel.fermion period 0.0; weight, Kernel.fermion period period ]

          Expect.isTrue (onWholeLine (terms (1.0 + 1e-11)) (kernel "1")) "a hair more"
          Expect.isFalse (onWholeLine (terms (1.0 - 1e-14)) (kernel "1")) "a hair less")

      // With s = τ/β the input is largest at exp(−βω) = s/(1 − s), where it is s^s (1 − s)^(1 − s).
      forAll "a fermion's input has its peak" 40 (Gen.zip (logUniform 0.1 1e5) (uniform 0.01 0.99)) (fun (period, s) ->
          let peak, input = s ** s * (1.0 - s) ** (1.0 - s), Kernel.fermion period (s * period)
          Expect.isTrue (onWholeLine [ peak * (1.0 + 1e-11), kernel "1" ] input) "above"
          Expect.isFalse (onWholeLine [ peak * (1.0 - 1e-11), kernel "1" ] input) "below")

      test "each end of the axis is held by one end of time" {
          let terms last =
              [ 9.0, Kernel.fermion 10.0 0.0; 9.0, Kernel.fermion 10.0 9.75; last, Kernel.fermion 10.0 10.0 ]

          Expect.isTrue (onWholeLine (terms 1e-200) (Kernel.gaussian 0.0 0.5)) "positive"
          Expect.isFalse (onWholeLine (terms -1e-200) (Kernel.gaussian 0.0 0.5)) "negative"
          Expect.equal ((Kernel.fermion 1000.0 1000.0).Value -1e6) 1.0 "no overflow"
      } ]

let private matsubara =
    let realPart frequency = -Kernel.principalValue 0.0 frequency

    [ // −ω/(n² + ω²) reaches ±1/2n, and −n/(n² + ω²) reaches −1/n.
      forAll "a constant row holds a Matsubara input" 30 (logUniform 1e-3 1e3) (fun n ->
          for input, least in [ realPart n, 0.5 / n; -Formula.pi * Kernel.cauchy 0.0 n, 1.0 / n ] do
              Expect.isTrue (onWholeLine [ least * (1.0 + 1e-11), kernel "1"; 1.0, input ] (kernel "0")) "above"
              Expect.isFalse (onWholeLine [ least * (1.0 - 1e-11), kernel "1"; 1.0, input ] (kernel "0")) "below")

      // The sum is −3ω/((1 + ω²)(4 + ω²)): the terms cancel at high energy, and it is −3e-12 at 1e4.
      test "real parts that cancel in the tail" {
          let holds constant =
              provesOn (1e4, infinity) [ constant, kernel "1"; 1.0, realPart 1.0; -1.0, realPart 2.0 ] (kernel "0")

          Expect.isTrue (holds 3.001e-12) "above"
          Expect.isFalse (holds 2.999e-12) "below"
      } ]

[<Tests>]
let tests = testList "thermal" (reflections @ singleEnergies @ fermions @ matsubara)
