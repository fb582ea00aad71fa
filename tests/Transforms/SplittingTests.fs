module Spectral.Kernels.TransformTests.SplittingTests

open Expecto
open FsCheck.FSharp
open Spectral.Kernels

let private toyAt (width: float) (x: float) : Splitting =
    Transform.between (Family.cauchy width) (Family.gaussian 1.0)
    |> Splitting.ofBand (toyLimit -1.0 width) (toyLimit 1.0 width) x
    |> succeeded

[<Tests>]
let tests: Test =
    testList
        "a band given as functions"
        [ law
              "a band of no width gives the smeared spectrum"
              15
              (Gen.zip (between 0.025 3.0) (between 0.0 5.0))
              (fun (width, x) ->
                  let exact = toyLimit 0.0 width
                  let found = succeeded (Splitting.ofBand exact exact x (map $"cauchy({width})" "gaussian(1)"))
                  near 1e-6 (toy.Smear(Kernel.gaussian x 1.0)) found.Lower
                  near 1e-6 found.Lower found.Upper)

          law
              "the ends are the integrals of the integrands, and Hölder's estimate is no narrower"
              10
              (Gen.zip (between 0.5 3.0) (between 0.0 5.0))
              (fun (width, x) ->
                  let found = toyAt width x
                  let scale = found.Upper - found.Lower

                  near
                      (1e-5 * scale)
                      found.Upper
                      (overLine 20000 x 1.0 (fun alpha -> found.Integrand(Side.Upper, alpha)))

                  near
                      (1e-5 * scale)
                      found.Lower
                      (overLine 20000 x 1.0 (fun alpha -> found.Integrand(Side.Lower, alpha)))

                  Expect.isGreaterThan found.HolderWidth scale "Hölder"
                  Expect.isFalse found.IsProved "by quadrature")

          test "a fine table gives the same width" {
              let tabulated =
                  budgetOf (boundBy Method.rk (toyBand [ 1.5 ] (evenly -25.0 30.0 551)) 2.5 (Smearing.gaussian 1.0))

              near 1e-3 (2.0 * tabulated.Propagated) ((toyAt 1.5 2.5).Upper - (toyAt 1.5 2.5).Lower)
              Expect.isGreaterThan tabulated.HolderWidth (2.0 * tabulated.Propagated) "Hölder"
          }

          test "the Lévy weight suppresses a band that diverges at small widths" {
              let exact (sigma: float) = toy.Smear(Kernel.gaussian 2.5 sigma)

              let found =
                  succeeded (
                      Splitting.ofBand
                          exact
                          (fun sigma -> exact sigma + sigma ** -2.0)
                          2.5
                          (map "gaussian(any)" "cauchy(2)")
                  )

              near 1e-7 (toy.Smear(Kernel.cauchy 2.5 2.0)) found.Lower
              // ε/σ is the size of a standard normal variable, so the mean of 1/σ² is 1/ε².
              near 1e-7 0.25 (found.Upper - found.Lower)
          }

          law
              "a narrow peak of a Gaussian band is found"
              20
              (Gen.zip (between -2.5 0.0) (between -200.0 200.0))
              (fun (power, energy) ->
                  let width = 10.0 ** power
                  let peak = (Kernel.gaussian energy width).Value
                  let found = succeeded (Splitting.ofBand peak peak 0.0 (map $"gaussian({width})" "gaussian(100)"))
                  near 1e-9 (exp (-0.5e-4 * energy * energy) / sqrt (2e4 * System.Math.PI)) found.Lower)

          test "an integral that cancels is right to four digits, or refused" {
              for width in 1.0..0.25..12.0 do
                  let peak = (Kernel.cauchy 0.0 width).Value

                  match Splitting.ofBand peak peak 0.0 (map $"cauchy({width})" "gaussian(1)") with
                  | Ok found -> near 1e-5 (1.0 / sqrt (2.0 * System.Math.PI)) found.Lower
                  | Error reason -> Expect.isTrue (width > 6.0 && reason.Contains "cancels") $"{width}: {reason}"
          }

          test "ends that vanish by symmetry are given" {
              let peak = (Kernel.cauchy 0.0 1.0).Value
              near 1e-9 0.0 (succeeded (Splitting.ofBand peak peak 0.0 (map "cauchy(1)" "pv(2)"))).Upper
          }

          test "no map, and an integral that diverges, are errors" {
              Expect.isError (Splitting.ofBand (fun _ -> 0.0) (fun _ -> 1.0) 0.0 (map "cauchy(2)" "cauchy(1)")) "no map"
              Expect.isError (Splitting.ofBand (fun _ -> 0.0) (fun _ -> 1.0) 0.0 (map "cauchy(1)" "pv(2)")) "1/α"
          } ]
