/// Signed sums over several measures, ratios and continuum limits, against known spectra and closed forms.
module Kernels.Tests.QuantityTests

open System
open Expecto
open FsCheck.FSharp
open Spectral.Kernels
open Kernels.Tests.Generators
open Kernels.Tests.Problems

let private quantity text = Quantity.parse text |> orFail

let private solve data at text =
    Solve.bounds (ScanOptions()) data at text

let private bound data text = (solve data [] text |> orFail).Rows[0]

let private refusal data asked =
    match solve data [] asked with
    | Error(BoundsError.BadKernel message) -> message
    | other -> failtest $"Not refused: {other}"

/// A correlator at ten times whose truth lies at this share of χ₀, on a lattice with this inverse spacing.
let private measured (random: Random) (unit: float) error share (truth: Spectrum) =
    let model =
        Model.vacuum
        |> Model.withInverseSpacing unit
        |> Model.withSupport (SupportUnion.interval 0.15 infinity)

    let times = [ 1.0 .. 10.0 ]
    let exact = Model.inputs times model |> Seq.map truth.Smear |> Seq.toArray
    let values, covariance, chi2 = noisy random exact exact error share
    Model.ellipsoid times values covariance chi2 model

let private exactly value (error: float) =
    Data.ellipsoid [ Kernel.laplace 1.0 ] [ value ] (array2D [ [ error * error ] ]) 4.0

let private expectSound data (truth: float) (row: Bound) =
    Expect.isTrue (row.IsProved && row.LowerValue <= truth && truth <= row.UpperValue) $"{truth} in {row}"
    Expect.isOk (Verifier(data).Bound row) "the certificates hold"

    for limit in [ row.Lower; row.Upper ] do
        Expect.isLessThan
            (gapOf limit)
            (1e-4 * (row.UpperValue - row.LowerValue))
            $"a spectrum comes near each end of {row}"

let private expectEnds (lower, upper) (row: Bound) =
    expectClose 1e-5 row.LowerValue lower
    expectClose 1e-5 row.UpperValue upper

let private sums =
    [ forAll "a signed sum over three measures holds the truth, tightly" 8 seeds (fun seed ->
          let random = Random seed
          let truths = [ for name in [ "u"; "s"; "c" ] -> name, spectrum random 1.0 1.0 ]

          let sets =
              [ for name, truth in truths -> measured random 1.0 1e-3 0.5 truth |> Data.named name $"of {name}" ]

          let data = Data.independent (10.0 + 2.0 * sqrt 20.0) sets

          let smeared index center =
              (snd truths[index]).Smear(Kernel.gaussian center 0.4)

          quantity "(5*u[gaussian(0.6,0.4)] - s[gaussian(0.9,0.4)])/9 - c[gaussian(1.2,0.4)]"
          |> bound data
          |> expectSound data ((5.0 * smeared 0 0.6 - smeared 1 0.9) / 9.0 - smeared 2 1.2))

      test "the errors of independent ensembles add in quadrature" {
          let data =
              Data.independent 4.0 [ exactly 10.0 0.3 |> Data.named "V" "a"; exactly 6.0 0.4 |> Data.named "A" "b" ]

          expectEnds (3.0, 5.0) (bound data (quantity "V[laplace(1)] - A[laplace(1)]"))
      }

      test "a certificate of one data set says nothing of another" {
          let data =
              Data.independent 4.0 [ exactly 1.0 0.1 |> Data.named "V" "a"; exactly 1.0 0.1 |> Data.named "A" "b" ]

          let target = (bound data (quantity "A[laplace(1)]")).Resolved

          let check coefficients =
              Verifier(data).LimitOf(target, None, Side.Upper, 2.0, coefficients)

          Expect.isOk (check [ 0.0; 1.001 ]) "its own row"
          Expect.isError (check [ 1.001; 0.0 ]) "the other's row"
      }

      test "a sum over time that starts where two parts cancel says where to start it" {
          let times = [ 1.0 .. 8.0 ]
          let values = [ for t in times -> exp (-0.5 * t) + 0.3 * cos (Math.PI * t) * exp (-0.9 * t) ]

          for high in [ infinity; 30.0 ] do
              let data =
                  Model.vacuum
                  |> Model.staggered StaggeredSign.Plus
                  |> Model.withSupport (SupportUnion.interval 0.3 high)
                  |> Model.band times (List.map ((*) 0.999) values) (List.map ((*) 1.001) values)

              if high = infinity then
                  Expect.stringContains
                      (reasonOf (bound data (quantity "rho[sum(t)]")).Upper)
                      "before slice 2"
                      "the remedy"

              Expect.isLessThan (bound data (quantity "2*rho[sum(t,2)] - rho[sum(1,3)]")).UpperValue infinity "it works"
      } ]

let private ratios =
    [ forAll "a ratio holds the truth, tightly" 8 seeds (fun seed ->
          let random = Random seed
          let truth = spectrum random 1.0 1.0
          let data, weight = measured random 1.0 1e-4 0.7 truth, kernel "exp(-2*w)"
          let ratio = truth.Smear(Formula.w * weight) / truth.Smear weight
          expectSound data ratio (bound data (quantity "rho[w*exp(-2*w)] / rho[exp(-2*w)]"))
          expectSound data -ratio (bound data (quantity "rho[w*exp(-2*w)] / (-rho[exp(-2*w)])")))

      // The ends are the tangents from the origin to the circle of radius 1 about (5, 5): 3/4 and 4/3.
      test "a ratio of independent values has the closed form, and no narrower limit is accepted" {
          let data =
              Data.independent 4.0 [ exactly 5.0 0.5 |> Data.named "N" "a"; exactly 5.0 0.5 |> Data.named "D" "b" ]

          let row = bound data (quantity "N[laplace(1)] / D[laplace(1)]")
          expectEnds (0.75, 4.0 / 3.0) row

          let check denominator value =
              Verifier(data)
                  .LimitOf(row.Resolved, denominator, Side.Upper, value, [ 1.0 + 1e-12; -value * (1.0 - 1e-12) ])

          let positive = Some(3.9, seq [ 0.0; 0.999 ])
          Expect.isOk (check positive (4.0 / 3.0 + 1e-9)) "a hair above"
          Expect.isError (check positive (4.0 / 3.0 - 1e-12)) "a hair below"
          Expect.isError (check None 2.0) "without the denominator's sign"
          Expect.isError (check (Some(-3.9, seq [ 0.0; 0.999 ])) 2.0) "with a false sign"
      }

      test "a ratio whose denominator is only sampled has no finite limit" {
          let sampled = Quantity.rho (kernel "laplace(1)" * Kernel.ofFunction (fun _ -> 1.0))
          let row = bound (exactly 1.0 0.1) (quantity "rho[window(7,7.1)*exp(-w)]" / sampled)
          Expect.stringContains (reasonOf row.Lower) "plain functions" "the reason"
      }

      test "a denominator that may vanish gives no finite limit" {
          let row = bound (exactly 1.0 0.6) (quantity "rho[laplace(2)] / rho[laplace(1)]")
          Expect.stringContains (reasonOf row.Lower) "denominator may vanish" "the reason"
          Expect.equal row.UpperValue infinity "the upper end"
      } ]

let private ensembles (slope: float -> float) (errors: float list) =
    Data.independent
        4.0
        [ for unit, error in List.zip [ 1.0; 2.0; 4.0 ] errors ->
              Model.withInverseSpacing unit Model.vacuum
              |> Model.ellipsoid [ unit ] [ 3.0 + slope (1.0 / unit) ] (array2D [ [ error * error ] ]) 4.0
              |> Data.named "rho" $"e{unit}" ]

let private limits =
    let toLimit ansatz =
        quantity "rho[laplace(1)]" |> Quantity.continuum ansatz

    [ test "a continuum limit has the error of the weighted fit" {
          let errors, squares = [ 0.01; 0.02; 0.05 ], [ 1.0; 0.25; 0.0625 ]

          let moment power =
              List.map2 (fun error square -> square ** power / (error * error)) errors squares |> List.sum

          let error = sqrt (moment 2.0 / (moment 0.0 * moment 2.0 - moment 1.0 ** 2.0))
          let row = bound (ensembles (fun a -> 0.7 * a * a) errors) (toLimit [ "a^2" ])
          expectEnds (3.0 - 2.0 * error, 3.0 + 2.0 * error) row
          Expect.equal row.Extrapolation.Value.Fits (Some true) "the ansatz is the true one"
          expectEnds (3.68, 3.72) row.Extrapolation.Value.Ensembles[0]
      }

      test "huge weights that add up to zero do not pass for a limit" {
          Expect.isSome (Ansatz.fault [| [| 1.0; 1.0 |] |] [| 1e12; -1e12 |]) "they miss 1 by less than their rounding"
          Expect.isNone (Ansatz.fault [| [| 1.0; 1.0 |] |] [| 3.0; -2.0 |]) "sound weights"
      }

      test "an ansatz that the ensembles contradict is doubted" {
          let scan = solve (ensembles (fun a -> 2.0 * a) [ 0.01; 0.01; 0.01 ]) [] (toLimit [ "a^2" ]) |> orFail
          Expect.equal scan.Rows[0].Extrapolation.Value.Fits (Some false) "the verdict"
          Expect.exists scan.Warnings _.Contains("do not follow the ansatz") "the warning"
      }

      test "a quantity that does not suit the data is refused with the cause" {
          let data = ensembles id [ 0.1; 0.1; 0.1 ]

          for asked, cause in
              [ toLimit [ "a"; "a^2"; "a^4" ], "as many ensembles"
                toLimit [ "a^2"; "2*a^2" ], "follows from the others"
                toLimit [ "1/(a-1)" ], "no finite value"
                quantity "rho[laplace(1)]", "take a continuum limit"
                quantity "V[laplace(1)]", "The names are: rho"
                quantity "rho_osc[1]" |> Quantity.continuum [], "not staggered"
                quantity "rho(0,1)[1]" |> Quantity.continuum [], "no element"
                quantity "rho[sum(t,3)]" |> Quantity.continuum [], "another time on each ensemble"
                quantity "ρ1[1]", "names ρ1"
                quantity "rho[gaussian(x,1)]", "needs at least one value" ] do
              Expect.stringContains (refusal data asked) cause (string asked)

          Expect.stringContains (refusal (exactly 1.0 0.1) (toLimit [])) "independent ensembles" "one data set"

          let bare =
              Model.vacuum
              |> Model.withSupport (SupportUnion.interval 1.0 2.0)
              |> Model.band [ 1.0 ] [ 0.0 ] [ 1.0 ]

          Expect.stringContains (refusal bare (quantity "rho[amu]")) "1/a in GeV" "no spacing"
      } ]

let private texts =
    [ test "a quantity prints as text that reads back" {
          for text, printed in
              [ "(5*light + strange)/9", "5/9*light[cauchy(x,1)] + 1/9*strange[cauchy(x,1)]"
                "-(V - 2*A_osc[w])", "-V[cauchy(x,1)] + 2*A_osc[w]"
                "rho(0, 1)[w] / (ρ<1,-0.5>[1] + rho)", "rho(0,1)[w] / (rho<1,-0.5>[1] + rho[cauchy(x,1)])"
                "(1+x)*V[amu-window] - V[sum(min(t,3), 4)]", "(1+x)*V[sum(amu-window,1)] - V[sum(min(t,3),4)]" ] do
              let read = Quantity.parseWith (Quantity.rho (Smearing.cauchy 1.0)) text |> orFail
              Expect.equal (string read) printed text
              Expect.equal (string (quantity printed)) printed "again"
      }

      test "text that is no quantity is refused with the cause" {
          for text, cause in
              [ "V[1] * A[1]", "sum of terms"
                "V[1] / A[1] + V[w]", "cannot be part"
                "V[1] + 1", "constant cannot be added"
                "w * V[1]", "within square brackets"
                "V", "needs its kernel"
                "2", "needs a term"
                "V[gausian(x,1)]", "Did you mean 'gaussian'"
                "exp(V[1])", "sum of terms" ] do
              Expect.stringContains (Expect.wantError (Quantity.parse text) text).Message cause text
      } ]

[<Tests>]
let tests = testList "quantities" (sums @ ratios @ limits @ texts)
