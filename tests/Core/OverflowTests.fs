/// Numbers that leave the range of doubles on the way to a value that does not. They may be refused, or leave a
/// claim undecided, but must never stand for another number.
module Kernels.Tests.OverflowTests

open System
open Expecto
open FsCheck.FSharp
open Spectral.Kernels
open Kernels.Tests.Generators

/// A value, and text that equals it to 12 digits, by way of numbers from tame to far out of range.
let private detours =
    gen {
        let! value = uniform 0.6 1.4
        let! big = Gen.oneof [ logUniform 60.0 700.0; logUniform 700.0 1e18 ]
        let! huge = Gen.oneof [ logUniform 1e10 1e150; logUniform 1e150 1e308 ]
        let! n = Gen.choose (2, 3000)
        let v, b, h = Expression.printNumber value, Expression.printNumber big, Expression.printNumber huge

        let! text =
            Gen.elements
                [ $"log(1+exp({v}*{b}))/{b}"
                  $"-log(exp(-{v}*{b}))/{b}"
                  $"{v}*exp({b})*exp(-{b})"
                  $"{v}*exp(-{b})/exp(-{b})"
                  $"{v}*{h}*{h}/{h}/{h}"
                  $"{v}/{h}/{h}*{h}*{h}"
                  $"1/(1/{v}*{h}*{h})*{h}*{h}"
                  $"{v}*(({h}+{h})/{h})/2"
                  $"sqrt({v}*{v}*{h}*{h})/{h}"
                  $"(({v}/{h})^2)^0.5*{h}"
                  $"{v}*2^{n}*0.5^{n}"
                  $"{v}*tanh(exp({b}))"
                  $"{v}*atan({h}^{n}*{h})*2/pi"
                  $"{v}*erfc({b})/erfc({b})" ]

        return value, $"({text})"
    }

/// Every place where a number can stand, marked by #.
let private places =
    [ "#"
      "#*w"
      "w/#"
      "#+w"
      "w^#"
      "#^w"
      "exp(-#*w)"
      "exp(-w^2/#)"
      "log(#+w)"
      "sqrt(#+w)"
      "erfc(#*w)" ]
    @ [ "erf(w-#)"
        "tanh(#*w)"
        "atan(#*w)"
        "sin(#*w)/w"
        "cos(#*w)"
        "sinh(#*w)"
        "cosh(#*w)"
        "abs(w-#)"
        "min(#,w)"
        "max(#,w)"
        "1-1/(1+#*exp(-w))"
        "smear_gaussian(#*w*window(0.5,2),0.5)" ]
    @ [ for name, arguments in
            [ "gaussian", [ "1"; "1" ]
              "cauchy", [ "1"; "1" ]
              "pv", [ "1"; "1" ]
              "cauchy_like", [ "1"; "1"; "1" ]
              "laplace", [ "0.5"; "2" ]
              "fermion", [ "0.5"; "2" ]
              "boson", [ "0.5"; "2" ]
              "window", [ "0.5"; "2" ]
              "logistic_window", [ "0.5"; "2"; "1" ]
              "erf_window", [ "0.5"; "2"; "1" ]
              "hvp", [ "1" ]
              "delta_alpha", [ "1" ] ] do
            for i in 0 .. arguments.Length - 1 -> $"""{name}({String.Join(",", List.updateAt i "#" arguments)})""" ]
    @ [ "smear_gaussian(window(0,#),0.5)"; "smear_cauchy(window(0,1),#)" ]

/// None where the text is refused.
let private read (text: string) =
    try
        Kernel.parse text |> Result.toOption |> Option.filter (fun parsed -> not (isNull (box parsed.Term)))
    with :? ArgumentException ->
        None

[<Tests>]
let tests =
    testList
        "overflow"
        [ test "no detour changes what is proved, in any place" {
              let mutable proved = 0

              for i, place in List.indexed places do
                  let samples =
                      Gen.sampleWithSeed (FsCheck.Rnd(uint64 i + 1UL)) 1 60 (Gen.zip detours (uniform 0.1 3.0))

                  for (value, text), energy in samples do
                      let exact = (kernel (place.Replace("#", Expression.printNumber value))).Value energy
                      let hair = 1e-6 * abs exact + 1e-30

                      for detour in Option.toList (read (place.Replace("#", text))) do
                          for sign in [ -1.0; 1.0 ] do
                              let holds limit =
                                  provesOn (energy, energy) [ limit, kernel "1" ] (sign * detour)

                              Expect.isFalse (holds (sign * exact - hair)) $"{detour} at {energy}"
                              proved <- proved + (if holds (sign * exact + hair) then 1 else 0)

              Expect.isGreaterThan proved (30 * places.Length) "the tame detours are proved"
          }

          test "an argument that overflows or underflows is refused" {
              for text in [ "0.001*log(1+exp(x/0.001))"; "x*1e308*10/1e308"; "x*1e-200*1e-200*1e300"; "exp(800*x)" ] do
                  Expect.throwsC (fun () -> (kernel $"window(0,{text})").At 1.0 |> ignore) (fun error ->
                      Expect.stringContains error.Message "12 digits" text)

              Expect.isError (Kernel.parse "1e-999*w") "a number that would be read as zero"
              Expect.equal ((kernel "0.0e-999+w").Value 2.0) 2.0 "zero itself"
          } ]
