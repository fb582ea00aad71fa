module Kernels.Tests.TextTests

open System
open Expecto
open FsCheck.FSharp
open Spectral.Kernels
open Kernels.Tests.Generators
open type Spectral.Kernels.Formula

let private errorOf text =
    match Kernel.parse text with
    | Error error -> error
    | Ok parsed -> failtest $"{text} was read as {parsed}"

let private damaged =
    gen {
        let! text = formula 2 |> Gen.map string
        let! random = seeds |> Gen.map Random
        let symbols = "()+-*/^,.e 019wx_\u0000−é\ud800"

        let damage (text: string) _ =
            let at = random.Next(text.Length + 1)

            match random.Next 4 with
            | 0 -> text.Substring(0, at)
            | 1 -> text.Remove(at, min (random.Next 4) (text.Length - at))
            | 2 -> text.Insert(at, text.Substring(random.Next(text.Length + 1)))
            | _ -> text.Insert(at, string symbols[random.Next symbols.Length])

        return List.fold damage text [ 0 .. random.Next 3 ]
    }

[<Tests>]
let numbers =
    test "every power of two reads back from its text" {
        for power in -1074 .. 1023 do
            let number = System.Math.ScaleB(1.0, power)
            Expect.equal (float (Expression.printNumber number)) number $"2^{power}"
    }

[<Tests>]
let tests =
    testList
        "kernel text"
        [ forAll "parsing undoes printing" 1000 (formula 3) (fun built ->
              let parsed = kernel (string built)
              Expect.equal parsed built "the same value"
              Expect.equal (hash parsed) (hash built) "the same hash")

          test "a subnormal limit is printed outward" {
              // The least double is 4.9406564584…e-324, and the digits are compared as written.
              for steps in 1..3000 do
                  for sign in [ -1.0; 1.0 ] do
                      let shown = Numerics.Outward.limit sign (float steps * System.Double.Epsilon)
                      let parts = (shown + "e0").Split 'e'
                      let inSteps = float parts[0] * 10.0 ** min 9.0 (float parts[1] + 324.0) / 4.940656458412465
                      Expect.isGreaterThan (sign * inSteps) (sign * float steps) shown
          }

          test "operators build what text does" {
              for built, text in
                  [ w ** 2.0 / (1.0 + exp ((w - x) / 0.1)), "w^2/(1+exp((w-x)/0.1))"
                    w * erfWindow (Double.NegativeInfinity, x, 0.15), "w*erf_window(-inf,x,0.15)"
                    smearGaussian (w / (1.0 + w) * window (0.3, x), 0.8), "smear_gaussian(w/(1+w)*window(0.3,x),0.8)"
                    sin w * cos w / sinh w + cosh (abs x), "sin(w)*cos(w)/sinh(w)+cosh(abs(x))"
                    Kernel.Min(w, Kernel.Max(x, pi)), "min(w,max(x,pi))"
                    w - (w - 1.0) * -w, "w-(w-1)*-w"
                    (kernel "-2") ** w, "(-2)^w"
                    Smearing.principalValue 1e-5, "pv(x,1e-05)"
                    Kernel.periodicLaplace 64.0 2.0, "laplace(2,64)" ] do
                  Expect.equal (string built) text "printed"
                  Expect.equal (kernel text) built "parsed"
          }

          test "operators bind as in mathematics" {
              for text, value in
                  [ "-w^2", -9.0
                    "2^w^2", 512.0
                    "2^-w", 0.125
                    "12/w/2", 2.0
                    "1-w-1", -3.0
                    "1+2*w", 7.0
                    "w**2", 9.0
                    " EXP( 0 ) − 1.5E+1 ", -14.0
                    "(-w)^3", -27.0
                    "--w", 3.0 ] do
                  expectClose 1e-15 ((kernel text).Value 3.0) value
          }

          test "the muon's kernel has its published value" {
              let alpha = 1.0 / 137.035999074
              expectClose 1e-6 ((hvp 0.1056583715).Value 0.775 * 0.775 ** 3.0 / (8.0 * alpha * alpha)) 5.438179e-3
          }

          test "an error points at the character and says what to do" {
              for text, position, advice in
                  [ "2*gausian(1,2)", 2, "'gaussian'"
                    "omega^2", 0, "'w'"
                    "ln(w)", 0, "'log'"
                    "w+zebra", 2, "The names are"
                    "2w", 1, "such as *"
                    "exp(-2w)", 6, "2*w"
                    "w*e^-w", 2, "exp(z)"
                    "max(w)", 0, "max(y, z)"
                    String.replicate 7 "sinh(" + "w)))))))", 0, "inside each other"
                    "exp(w", 5, "ends where"
                    "", 0, "ends where"
                    "1+gaussian(1)", 2, "gaussian(center, width)"
                    "cauchy(1,-0.5)", 0, "positive"
                    "gaussian(w,1)", 0, "cannot depend on the energy"
                    "window(2,1)", 0, "must not exceed"
                    "w*inf", 0, "finite"
                    "window(0,tanh(1e-16))", 0, "12 digits"
                    "1e999", 0, "too large"
                    "smear_cauchy(w,1)", 0, "finite window" ] do
                  let error = errorOf text
                  Expect.equal error.Position position text
                  Expect.stringContains error.Message advice text

              Expect.stringEnds (string (errorOf "w+*2")) "\n  w+*2\n    ^" "the mark"
          }

          test "length and depth are limited" {
              let nested levels =
                  String('(', levels) + "w" + String(')', levels)

              let long terms =
                  String.Join("+", Array.create terms "w")

              Expect.equal ((kernel (nested 200)).Value 2.0) 2.0 "200 levels"
              Expect.stringContains (errorOf (nested 201)).Message "200 levels" "201 levels"
              Expect.stringContains (errorOf (String('-', 5000) + "w")).Message "200 levels" "signs"
              Expect.equal ((kernel (long 5000)).Value 2.0) 10000.0 "9,999 characters"
              Expect.stringContains (errorOf (long 5001)).Message "10000" "10,001 characters"
          }

          forAll "damaged text is refused or read, and what is read prints back" 5000 damaged (fun text ->
              match Kernel.parse text with
              | Ok parsed -> Expect.equal (kernel (string parsed)) parsed text
              | Error error ->
                  Expect.isTrue (error.Position >= 0 && error.Position <= text.Length) "inside the text"
                  Expect.stringEnds (string error) "^" "marked")

          test "a bad argument is named" {
              for parameter, build in
                  [ "width", (fun () -> Kernel.gaussian 1.0 0.0)
                    "width", (fun () -> Smearing.cauchy nan)
                    "center", (fun () -> Kernel.cauchy infinity 1.0)
                    "time", (fun () -> Kernel.periodicLaplace 8.0 9.0)
                    "width", (fun () -> (gaussian (1.0, x)).At -1.0) ] do
                  Expect.throwsC (build >> ignore) (fun error ->
                      Expect.equal (error :?> ArgumentException).ParamName parameter "its name")
          } ]
