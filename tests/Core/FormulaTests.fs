/// Removable singularities, common zeros, kinks, waves and tails that cancel, against high precision and closed forms.
module Kernels.Tests.FormulaTests

open System
open Expecto
open FsCheck.FSharp
open Spectral.Kernels
open Spectral.Kernels.Numerics
open Spectral.Kernels.Proof
open Kernels.Tests.Generators

let private positive = 0.0, infinity

/// The input times the ratio just holds the target.
let private expectRatio support (input: string) (target: string) (ratio: float) =
    let holds share =
        provesOn support [ ratio * share, kernel input ] (kernel target)

    Expect.isTrue (holds (1.0 + 1e-10)) $"a hair above {target}"
    Expect.isFalse (holds (1.0 - 1e-13)) $"a hair below {target}"

/// The model and the plain value at one energy, against high precision.
let private expectAccurate (text: string) (energy: float) =
    let k = kernel text
    let exact, range = Precise.at energy k, TaylorModel.range (Enclosure.ofTerm { Lo = energy; Hi = energy } k.Term)
    let isInside = Precise.atMost (Precise.real range.Lo) exact && Precise.atMost exact (Precise.real range.Hi)
    Expect.isTrue isInside $"{range} should hold {text} at {energy}"
    Expect.isLessThanOrEqual (range.Hi - range.Lo) (1e-10 * range.Magnitude) $"{text} at {energy}"
    expectClose 1e-11 (k.Value energy) (Precise.toFloat exact)

/// Each formula with the energy where it is 0/0, and its limit there.
let private removable =
    [ "w*cosh(w)/sinh(3*w)", 0.0, 1.0 / 3.0
      "(1-exp(-w))/w", 0.0, 1.0
      "sin(pi*w)/(pi*w)", 0.0, 1.0
      "(1-cos(w))/w^2", 0.0, 0.5
      "(w-sin(w))/w^3", 0.0, 1.0 / 6.0
      "w/tanh(1000*w)", 0.0, 1e-3
      "1/(1-exp(-w))-1/w", 0.0, 0.5
      "log(1+w/2)/atan(w)", 0.0, 0.5
      "erf(w)/w*gaussian(0,0.5)", 0.0, 4.0 / (sqrt 2.0 * Math.PI)
      "(sqrt(4+w)-2)/w", 0.0, 0.25
      "((1+w/2)^1.7-1)/w", 0.0, 0.85
      "(w/sinh(w))^2*window(-2,2)", 0.0, 1.0
      "sin((w-0.3)/0.5)/(w-0.3)", 0.3, 2.0
      "log(w/4)/(w^2-16)", 4.0, 1.0 / 32.0
      "boson(3,24)", 0.0, 1.0 / 12.0 ]

let private limits =
    [ test "a removable singularity has its limit" {
          for text, energy, limit in removable do
              expectRatio (energy, energy) "1" text limit
              expectClose 1e-14 ((kernel text).Value energy) limit
      }

      forAll
          "no digits are lost beside one"
          600
          (Gen.zip (Gen.elements removable) (signed (logUniform 1e-14 0.9)))
          (fun ((text, energy, _), distance) -> expectAccurate text (energy + distance))

      test "a limit is proved where it is the largest value" {
          for text, limit in [ "w*cosh(w)/sinh(3*w)", 1.0 / 3.0; "(1-exp(-w))/w", 1.0; "sin(w)/w", 1.0 ] do
              expectRatio positive "1" text limit
      }

      test "what has no limit gets none" {
          for text in
              [ "sin(w)/w^2"
                "abs(w)/w"
                "(sin(w)+1e-300)/w"
                "(exp(w)-1-w*1.0000000000000002)/w^2"
                "sin(1/w)"
                "w/(w-w)"
                "(w*window(0,1)+w)/w" ] do
              Expect.isFalse (provesOn (0.0, 0.0) [ 1e300, kernel "1" ] (kernel text)) text
      }

      // The input at time 0 is ω coth(βω/2), and the one at β/2 is ω/sinh(βω/2).
      forAll "a boson's inputs are proved from 0 to infinity" 20 (logUniform 0.1 1e5) (fun period ->
          let b = Expression.printNumber period
          expectRatio positive "1" $"boson({b}/2,{b})" (2.0 / period)
          expectRatio positive $"boson(0,{b})" $"boson({b}/3,{b})" 1.0
          expectRatio positive $"boson(0,{b})" "w" 1.0
          expectClose 1e-14 ((Kernel.boson period 0.0).Value 1e9) 1e9) ]

/// Formulas with a zero at 0, some of fractional order.
let private vanishing =
    Gen.map2
        (fun (zero: string) rest -> kernel zero * rest)
        (Gen.elements [ "w^2"; "sqrt(w)"; "(w^1.5+w^2)"; "tanh(w)"; "(1-cos(3*w))"; "log(1+sqrt(w))"; "abs(w)" ])
        (formula 1)

let private series =
    [ forAll
          "a series holds its formula"
          500
          (Gen.zip3
              (Gen.oneof [ vanishing; formula 2 ])
              (Gen.elements [ 0.0; 0.0; 0.7 ])
              (Gen.zip3 (logUniform 1e-3 1.0) (uniform 0.01 0.99) (Gen.elements [ -1.0; 1.0 ])))
          (fun (k, lo, (length, share, direction)) ->
              let piece: Piece = { Lo = lo; Hi = lo + length }

              let near, energy =
                  Series.about (if direction > 0.0 then piece.Lo else piece.Hi) direction piece, lo + share * length

              let s = Series.ofTerm near k.Term

              if Series.isFinite s then
                  let t = abs (Precise.real energy - Precise.real near.Center)

                  let side (pick: Interval -> float) =
                      Precise.exp (Precise.real s.Order * Precise.log t)
                      * Array.foldBack
                          (fun (c: Number) sum -> Precise.real (pick c.Range) + t * sum)
                          s.Coefficients
                          Precise.zero

                  // The reference itself loses a formula's small values to cancellation.
                  let exact = Precise.at energy k
                  let slack = Precise.shift -200L (abs exact + Precise.one)
                  Expect.isTrue (Precise.atMost (side _.Lo) (exact + slack)) $"{k} at {energy} is too low"
                  Expect.isTrue (Precise.atMost (exact - slack) (side _.Hi)) $"{k} at {energy} is too high")

      test "kernels that vanish together are compared by their ratio" {
          expectRatio positive "w^2*exp(-w)" "w^2*exp(-2*w)" 1.0
          expectRatio positive "w^2*exp(-w)" "(1-cos(w))*exp(-w)" 0.5
          expectRatio positive "w^2*exp(-w)" "w^3*exp(-2*w)" (exp -1.0)
          expectRatio positive "w" "tanh(3*w)" 3.0
          expectRatio (0.3, infinity) "sqrt(w^2-0.3^2)*exp(-w)" "sqrt(w-0.3)*exp(-w)" (1.0 / sqrt 0.6)
          expectRatio (0.0, 1.0) "1-w" "1-w^2" 2.0
          expectRatio (-1.0, 1.0) "w^2" "sin(w)^2" 1.0
      }

      test "a zero of lower order wins, however small" {
          for target in [ "1e-200*w"; "1e-200*w^1.999"; "1e-300"; "1e-200*window(0,0)" ] do
              Expect.isFalse (provesOn (0.0, 1.0) [ 1.0, kernel "w^2" ] (kernel target)) target

          Expect.isFalse (provesOn (-1.0, 0.0) [ 1.0, kernel "w" ] (kernel "0.5*w")) "an odd order changes sign"
      } ]

let private shapes =
    [ test "waves and kinks reach their extremes" {
          expectRatio positive "exp(-w)" "sin(7*w)*exp(-w)" 1.0
          expectRatio (0.0, 3.0) "1" "-cos(w)" -(cos 3.0)
          expectRatio (0.1, infinity) "1" "min(w/3,1/w)" (1.0 / sqrt 3.0)
          expectRatio positive "1" "2-abs(w-0.7)" 2.0
          expectRatio (0.2, infinity) "1" "sqrt(max(0,1-0.09/w^2))/w" (1.0 / 0.6)
          expectRatio positive "1" "max(w*exp(-w),0.3*exp(-w))" (exp -1.0)
      }

      test "tails that cancel are decided, in both directions" {
          expectRatio positive "exp(-2*w)" "1-tanh(w)^2" 4.0
          expectRatio positive "exp(-w)" "1-1/(1+exp(-w))" 1.0
          expectRatio (1.0, infinity) "1/w^2" "1-sqrt(1+1/w^2)+1/w^2" (2.0 - sqrt 2.0)

          for text in [ "1-tanh(w)^2"; "1+tanh(w)"; "1+erf(w)"; "tanh(w+1)-tanh(w-1)"; "-log(1/(1+exp(2*w)))" ] do
              Expect.isTrue (provesOn positive [ 30.0, kernel "exp(-2*w)" ] (kernel text).Reflected) text
              Expect.isFalse (provesOn positive [ 1e-3, kernel "exp(-2*w)" ] (kernel text).Reflected) text
      }

      forAll
          "no digits are lost in such a tail"
          300
          (Gen.zip
              (Gen.elements
                  [ "1-tanh(w)^2"
                    "1-tanh(w)^5"
                    "1/tanh(w)^2-1"
                    "1-1/(1+exp(-w))"
                    "1-1/(1+3*exp(-w))"
                    "2-(2+exp(-w))*tanh(w/3)"
                    "1+erf(1-w/9)"
                    "2-sqrt(4-exp(-w))" ])
              (logUniform 0.5 60.0))
          (fun (text, energy) -> expectAccurate text energy) ]

/// Formulas that are zero at 0, with every function that has a series there.
let rec private zeroAtOrigin depth : FsCheck.Gen<Kernel> =
    if depth = 0 then
        Gen.elements [ -3.0; 0.7; 1.0; 1.0; 40.0 ] |> Gen.map (fun c -> c * Formula.w)
    else
        gen {
            let! a, b = Gen.two (Gen.choose (0, depth - 1) |> Gen.bind zeroAtOrigin)

            return!
                Gen.elements
                    [ a + b
                      a - b
                      a * b
                      a * abs b
                      sin a
                      1.0 - cos a
                      sinh (atan a)
                      exp (sin a) - 1.0
                      tanh a
                      Formula.erf (atan a)
                      log (2.0 - cos a)
                      atan a
                      sqrt (1.0 + a * a) - 1.0
                      a / (2.0 + sin b)
                      a * Formula.erfc (0.5 + sin b)
                      a * atan (b + 2.0)
                      a * log (3.0 + sin b)
                      a * (2.0 + cos b) ** -1.3
                      Kernel.Max(a, b)
                      a * Kernel.Min(b + 1.0, cos a) ]
        }

/// Formulas that tend to 1 at high energy, by every rule that can tell.
let rec private tendsToOne depth : FsCheck.Gen<Kernel> =
    if depth = 0 then
        Gen.elements [ "1+exp(-w)"; "1-0.5*exp(-w^2)"; "tanh(w+2)"; "erfc(1-w)/2"; "1+1/(1+w^2)"; "1+window(0,1)" ]
        |> Gen.map kernel
    else
        Gen.two (tendsToOne (depth - 1))
        |> Gen.bind (fun (a, b) ->
            Gen.elements [ a * b; a / b; (a + 2.0 * b) / 3.0; a ** 3.0; a ** -2.0; sqrt (a + 3.0) / 2.0; a ])

let private rewritten =
    let quotients = Gen.two (zeroAtOrigin 3) |> Gen.map (fun (a, b) -> a / b)
    let differences = Gen.two (tendsToOne 2) |> Gen.bind (fun (a, b) -> Gen.elements [ a - b; 1.0 - a; log a ])

    [ for name, kernels, energies in
          [ "0/0", quotients, signed (logUniform 1e-4 0.5); "1 − 1", differences, uniform -1.0 9.0 ] do
          forAll
              $"a formula with {name} keeps its value when it is rewritten"
              120
              (Gen.zip3 kernels energies (Gen.elements [ 0.0; 0.3; 1.5 ]))
              (fun (k, energy, reach) ->
                  let piece: Piece = { Lo = energy - reach * abs energy; Hi = energy + 0.1 * reach * abs energy }
                  let exact = Precise.toFloat (Precise.at energy k)

                  // The reference itself loses a formula's small values to cancellation.
                  for range in [ TaylorModel.range (Enclosure.ofTerm piece k.Term); Growth.rangeOf piece k.Term ] do
                      if range.IsDefined && Double.IsFinite exact then
                          Expect.isTrue
                              (range.Lo - 1e-40 <= exact && exact <= range.Hi + 1e-40)
                              $"{range} should hold {k} at {energy}, {exact}") ]

let private diagnoses =
    let pole low (text: string) =
        Prover.findPole (Support(low, infinity)) (kernel text).Term

    [ test "a pole is reported where there is one" {
          for text, energy in
              [ "1/(w-0.7)", 0.7
                "1/sin(w)", Math.PI
                "1/(w^2-2*w+1)", 1.0
                "sqrt(2-w^2)", sqrt 2.0
                "log(3-w)", 3.0
                "log(abs(w-2))", 2.0 ] do
              expectClose 1e-6 (pole 0.25 text).Value energy
      }

      test "and nowhere else" {
          let b = "sqrt(1-0.25^2/w^2)"

          for text in [ $"log((1+{b})/(1-{b}))"; "1/(1-exp(-1/w^2))"; "1/(sqrt(w^2+1)-w)" ] do
              Expect.isNone (pole 0.25 text) text
      }

      test "a root that is negative only by rounding is told from one that is negative" {
          let isRounded low text =
              Singularity.isRoundedRoot { Lo = low; Hi = infinity } (pole low text).Value (kernel text).Term

          Expect.isTrue (isRounded 0.3 "sqrt(w^2-0.09)") "at the threshold"
          Expect.isTrue (isRounded 0.3 "sqrt(exp(-0.3)-exp(-w))") "where its sign is unknown"
          Expect.isFalse (isRounded 0.2999 "sqrt(w^2-0.09)") "below it"
          Expect.isFalse (isRounded 0.0 "sqrt(1-w)") "past an end"
          Expect.isFalse (isRounded 0.3 "1/(w-0.3)") "a pole"
      }

      test "a window that x has closed is zero, and reads back" {
          for text in [ "window(1,x)"; "window(1,x)/(w-1)"; "smear_gaussian(w*window(1,x),0.1)" ] do
              let closed = (kernel text).At 0.5
              Expect.equal (kernel (string closed)) closed text
              Expect.isTrue (provesOn positive [ 0.0, closed ] closed && provesOn positive [ 0.0, closed ] -closed) text
      } ]

[<Tests>]
let tests = testList "formulas" (limits @ series @ shapes @ rewritten @ diagnoses)
