/// Claims that are true or false by a hair, where the answer is known in closed form.
module Kernels.Tests.ProverTests

open System
open Expecto
open FsCheck.FSharp
open Spectral.Kernels
open Kernels.Tests.Generators

/// Whether Σ coefficient·input ≥ target is proved on the support.
let private proves (low, high) (terms: (float * Kernel) list) (target: Kernel) =
    let data = Data.band (List.map snd terms) [ for _ in terms -> 0.0 ] [ for _ in terms -> 1.0 ]
    Verifier(Data.withSupport low high data).Limit(target, Side.Upper, Double.MaxValue, List.map fst terms).IsOk

let private positive = 0.0, infinity

let private expectThreshold hair support terms (target: Kernel) =
    Expect.isTrue (proves support terms (target * (1.0 - hair))) $"just above {target}"
    Expect.isFalse (proves support terms (target * (1.0 + hair))) $"just below {target}"

let private betweenGridPoints =
    [ // The ratio of the Gaussian to exp(−tω) is largest at c + tσ².
      forAll
          "an exponential that touches a Gaussian"
          150
          (Gen.zip3 (uniform 0.5 3.0) (logUniform 1e-7 0.5) (uniform 1.0 8.0))
          (fun (c, s, t) ->
              let touching = exp (t * c + 0.5 * t * t * s * s) / (sqrt (2.0 * Math.PI) * s)
              expectThreshold 1e-11 positive [ touching, Kernel.laplace t ] (Kernel.gaussian c s))

      // e^(−ω)(e^(−ω) − a)² + ε e^(−ω) has the sign of ε at ω = −ln a.
      forAll "terms that cancel to a double root" 100 (Gen.choose (1, 1023)) (fun k ->
          let a = float k / 1024.0

          let terms excess =
              [ a * a * (1.0 + excess), Kernel.laplace 1.0
                -2.0 * a, Kernel.laplace 2.0
                1.0, Kernel.laplace 3.0 ]

          Expect.isTrue (proves positive (terms 1e-11) (kernel "0")) "lifted"
          Expect.isFalse (proves positive (terms -1e-15) (kernel "0")) "lowered")

      forAll
          "a needle that pokes through a smooth margin"
          100
          (Gen.zip (uniform 0.1 50.0) (logUniform 1e-12 1e-3))
          (fun (c, s) ->
              let needle = exp (-(((Formula.w - c) / s) ** 2.0))

              let target (height: float) =
                  Kernel.cauchy 0.0 1.0 * (0.5 + height * needle)

              Expect.isTrue (proves positive [ 1.0, Kernel.cauchy 0.0 1.0 ] (target 0.499999)) "under"
              Expect.isFalse (proves positive [ 1.0, Kernel.cauchy 0.0 1.0 ] (target 0.500001)) "through")

      // By then the verifier splits some pieces without testing them.
      forAll "many true claims do not make way for a false one" 20 (logUniform 1e-5 0.5) (fun s ->
          let verifier = Verifier(Data.band [ Kernel.laplace 2.0 ] [ 0.0 ] [ 1.0 ])

          for step in 0..39 do
              let c, isTrue = 1.0 + 0.01 * s * float step, step % 7 <> 6
              let touching = exp (2.0 * c + 2.0 * s * s) / (sqrt (2.0 * Math.PI) * s)
              let coefficient = touching * (if isTrue then 1.0 + 1e-11 else 1.0 - 1e-11)
              let verdict = verifier.Limit(Kernel.gaussian c s, Side.Upper, Double.MaxValue, [ coefficient ])
              Expect.equal verdict.IsOk isTrue $"step {step}")

      test "an input's window counts at its very edges" {
          let proved (first: string) (second: string) =
              proves (0.0, 2.0) [ 1.5, kernel "1"; -1.0, kernel first; -1.0, kernel second ] (kernel "0")

          Expect.isTrue (proved "window(0,0.7)" "window(0.700001,2)") "apart"
          Expect.isFalse (proved "window(0,1)" "window(1,2)") "both count where they meet"
      }

      test "a target's window counts at its very edges" {
          expectThreshold 1e-12 positive [ exp 2.0, Kernel.laplace 1.0 ] (kernel "window(1,2)")
          expectThreshold 1e-12 positive [ exp 1.3, Kernel.laplace 1.0 ] (kernel "window(1.3,1.3)")
          expectThreshold 1e-12 (0.0, 1.0) [ exp 1.0, Kernel.laplace 1.0 ] (kernel "window(1,2)")
          expectThreshold 1e-12 (0.0, 2.0) [ 2.0, kernel "1" ] (kernel "window(0,1)+window(1,2)")
      }

      test "a gap of one double between two windows is found" {
          let cover edge =
              [ 1.0, kernel "window(0,1)"; 1.0, Formula.window (Kernel.op_Implicit edge, 2.0) ]

          Expect.isTrue (proves (0.0, 2.0) (cover 1.0) (kernel "0.5")) "they meet"
          Expect.isFalse (proves (0.0, 2.0) (cover (Math.BitIncrement 1.0)) (kernel "0.5")) "no double lies in the gap"
      } ]

let private inTheTail =
    [ forAll "a slower exponential with a tiny negative coefficient" 50 (logUniform 1e-300 1e-20) (fun tiny ->
          let terms weight =
              [ weight, Kernel.laplace 1.0; 100.0, Kernel.laplace 2.0 ]

          Expect.isTrue (proves positive (terms tiny) (Kernel.gaussian 1.0 0.3)) "positive"
          Expect.isFalse (proves positive (terms -tiny) (Kernel.gaussian 1.0 0.3)) "negative"
          Expect.isTrue (proves (0.0, 0.9 * -log tiny) (terms -tiny) (Kernel.gaussian 1.0 0.3)) "short of the crossing")

      forAll "a Gaussian that is wider by one double" 50 (logUniform 0.01 10.0) (fun s ->
          Expect.isTrue (proves positive [ 2.0, Kernel.gaussian 1.0 s ] (Kernel.gaussian 1.0 s)) "same width"

          Expect.isFalse
              (proves positive [ 2.0, Kernel.gaussian 1.0 s ] (Kernel.gaussian 1.0 (Math.BitIncrement s)))
              "wider"

          Expect.isFalse
              (proves positive [ 2.0, Kernel.gaussian 1.0 s ] (Kernel.gaussian (Math.BitIncrement 1.0) s))
              "further")

      // The ratio of the wider Cauchy kernel to the narrower rises to that of their widths.
      forAll
          "Cauchy kernels that meet only at infinity"
          50
          (Gen.zip (uniform 0.0 5.0) (uniform 1.1 9.0))
          (fun (c, ratio) -> expectThreshold 1e-11 positive [ ratio, Kernel.cauchy c 1.0 ] (Kernel.cauchy c ratio))

      // The difference of the first two falls as 1/ω³, so the last decides from about ω = 1/hair on.
      forAll
          "Cauchy kernels that cancel at infinity"
          50
          (Gen.zip (uniform 0.1 5.0) (logUniform 1e-12 1e-3))
          (fun (c, hair) ->
              let terms weight =
                  [ 1.0, Kernel.cauchy c 1.0; -1.0, Kernel.cauchy 0.0 1.0; weight, Kernel.cauchy 1.0 1.0 ]

              for target in [ Kernel.gaussian 1.0 0.3; kernel "1e-9/w^4" ] do
                  Expect.isTrue (proves (c + 3.0, infinity) (terms hair) target) "lifted"
                  Expect.isFalse (proves (c + 3.0, infinity) (terms -hair) target) "lowered"

              Expect.isFalse (proves (c + 3.0, infinity) (terms hair) (kernel "1e-30/w")) "a slower target"
              Expect.isFalse (proves (c + 3.0, infinity) (terms hair) (Kernel.gaussian 1e7 1.0)) "a far peak"
              Expect.isFalse (proves (c + 3.0, infinity) (terms hair) (kernel "-1/(w-1000000)^2")) "a far pole")

      test "a slower tail wins in the end, however small" {
          for input, target in
              [ "laplace(1)", "1e-200*cauchy(1,1)"
                "laplace(1)", "1e-200*w*laplace(1)"
                "laplace(1)", "1e-200*log(1+w)*laplace(1)"
                "laplace(1)", "1e-200*exp(-sqrt(w))"
                "laplace(1)", "1e-200*(1-tanh(0.4999*w))"
                "cauchy(1,1)", "1e-30*pv(1,1)"
                "gaussian(1,1)", "1e-200*smear_gaussian(window(0,1.001),1)"
                "gaussian(1,1)", "1e-200*erf_window(0,1,1.42)" ] do
              Expect.isTrue (proves (0.0, 20.0) [ 1.0, kernel input ] (kernel target)) $"{target} up to 20"
              Expect.isFalse (proves positive [ 1.0, kernel input ] (kernel target)) $"{target} to infinity"
      }

      test "the usual ways to write a step all decay" {
          for target in
              [ "1-tanh(5*(w-1))"
                "0.5+0.5*erf((1-w)/0.1)"
                "erfc((w-1)/(sqrt(2)*0.1))"
                "w^2/(1+exp(pi*(w-1)))"
                "log(1+exp((1-w)/0.1))"
                "exp(-w^4)"
                "erf(2-w)-erf(1-w)"
                "laplace(2)/log(2+w)"
                "w^1.5*laplace(2)" ] do
              Expect.isTrue (proves positive [ 100.0, Kernel.laplace 1.0 ] (kernel target)) target
      } ]

let private values =
    let inputs = [ Kernel.laplace 1.0; Kernel.laplace 2.0 ]

    let follows (data: Data) value coefficients =
        Verifier(data).Limit(kernel "-1", Side.Upper, value, coefficients).IsOk

    [ test "a box's value takes each limit by the coefficient's sign" {
          let data = Data.band inputs [ 1.0; 0.25 ] [ 2.0; infinity ]
          Expect.isTrue (follows data 5.75 [ 3.0; -1.0 ]) "3·2 − 0.25"
          Expect.isFalse (follows data (Math.BitDecrement 5.75) [ 3.0; -1.0 ]) "one double less"
          Expect.isTrue (follows data 6.0 [ 3.0; 0.0 ]) "zero ignores an infinite limit"
          Expect.isFalse (follows data 1e300 [ 3.0; 1e-300 ]) "nothing else does"
      }

      forAll "an ellipsoid's value is right at any scale" 100 (logUniform 1e-140 1e140) (fun scale ->
          // λ·C = 2 and λᵀΣλ = 9·4 − 6·1 + 6 = 36, in units of the scale.
          let covariance = array2D [ [ 4.0; 1.0 ]; [ 1.0; 6.0 ] ] |> Array2D.map ((*) (scale * scale))
          let data = Data.ellipsoid inputs [ scale; scale ] covariance 4.0
          Expect.isTrue (follows data (14.0 * scale * (1.0 + 1e-13)) [ 3.0; -1.0 ]) "2 + 2·6"
          Expect.isFalse (follows data (14.0 * scale * (1.0 - 1e-15)) [ 3.0; -1.0 ]) "a hair less")

      forAll "a variance that cancels is still rounded up" 100 (logUniform 1e-12 1e-3) (fun slack ->
          let correlation, a, b = 1.0 - slack, 0.7 * (1.0 + slack), -0.7
          let data = Data.ellipsoid inputs [ 0.0; 0.0 ] (array2D [ [ 1.0; correlation ]; [ correlation; 1.0 ] ]) 1.0
          let x, y, r = Precise.real a, Precise.real b, Precise.real correlation
          let exact = sqrt (x * x + y * y + (r + r) * x * y)
          Expect.isTrue (follows data (Precise.above exact) [ a; b ]) "the double above"
          Expect.isFalse (follows data (Math.BitDecrement(Precise.below exact)) [ a; b ]) "a double below")

      test "nothing is proved of a pole, a plain function or a NaN" {
          Expect.isFalse (proves positive [ 1.0, Kernel.laplace 1.0 ] (kernel "-1/(w-1)^2")) "pole"
          Expect.isFalse (proves positive [ 1.0, Kernel.laplace 1.0 ] (kernel "-sqrt(w-1)")) "no root"
          Expect.isFalse (proves positive [ 1.0, Kernel.laplace 1.0 ] (Kernel.ofFunction (fun _ -> -1.0))) "plain"
          Expect.isFalse (proves positive [ nan, Kernel.laplace 1.0 ] (kernel "-1")) "NaN coefficient"
          Expect.isFalse (follows (Data.band inputs [ 0.0; 0.0 ] [ 1.0; 1.0 ]) nan [ 1.0; 1.0 ]) "NaN value"
      } ]

let private witnesses =
    let accepts (data: Data) energy weight =
        Verifier(data).Witness(kernel "0", Spectrum([ energy ], [ weight ]), 0.0).IsOk

    let windows = [ kernel "window(0,1)"; kernel "window(2,3)" ]

    [ test "a witness must fit every row, whatever the others allow" {
          let peak = Data.band [ Kernel.gaussian 1.0 0.1 ] [ 1.0 ] [ 5.0 ]
          Expect.isTrue (accepts peak 1.0 1.0) "it gives 3.99"
          Expect.isFalse (accepts peak 1.0 1e308) "it overflows"
          Expect.isFalse (accepts (Data.band windows [ -1e300; 0.0 ] [ 1.0; 1.0 ]) 0.5 1.1) "a far lower limit"

          let precise second =
              Data.ellipsoid windows [ 1.0; second ] (array2D [ [ 1e-40; 0.0 ]; [ 0.0; 1e-6 ] ]) 1.0

          Expect.isTrue (accepts (precise 0.0) 0.5 (Math.BitIncrement 1.0)) "off by a rounding"
          Expect.isFalse (accepts (precise -5.0) 0.5 1.0) "off by 5000 errors"
      }

      test "deep nesting costs no more than its length" {
          let nested = String.replicate 60 "erfc(2+" + "w" + String(')', 60)
          Expect.isTrue (proves positive [ 1.0, kernel "1" ] (kernel nested)) "erfc(2 + …) is below 1"
      } ]

[<Tests>]
let tests = testList "prover" (betweenGridPoints @ inTheTail @ values @ witnesses)
