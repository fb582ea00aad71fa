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

          test "no map, and an integral that diverges, are errors" {
              Expect.isError (Splitting.ofBand (fun _ -> 0.0) (fun _ -> 1.0) 0.0 (map "cauchy(2)" "cauchy(1)")) "no map"
              Expect.isError (Splitting.ofBand (fun _ -> 0.0) (fun _ -> 1.0) 0.0 (map "cauchy(1)" "pv(2)")) "1/α"
          } ]
