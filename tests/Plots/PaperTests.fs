/// The claims of Jay and Saccardi, on the very results that scripts/paper.fsx draws.
module Spectral.Kernels.PlotTests.PaperTests

open Expecto
open Spectral.Kernels
open Paper.Examples

let private widthOf (bound: Bound) : float = bound.UpperValue - bound.LowerValue

let private rowsOf (scans: seq<Scan>) : Bound list =
    scans |> Seq.collect _.Rows |> List.ofSeq

let private scansBy (method: Method) (comparison: Comparison) : (float * Scan) list =
    [ for route, scan in comparison.Scans do
          if route.Method.Name = method.Name then
              route.InputWidth.Value, scan ]

/// The best input width for each target, and its bound.
let private best (method: Method) (comparison: Comparison) : (float * Bound) list =
    [ for width, scan in scansBy method comparison -> [ for row in scan.Rows -> width, row ] ]
    |> List.transpose
    |> List.map (List.minBy (snd >> widthOf))

let private byWidth (comparison: Lazy<Comparison>) () : Both<Bound list> =
    let rows (method: Method) =
        scansBy method comparison.Value |> List.map snd |> rowsOf

    { Rk = rows Method.rk; Sip = rows Method.sip }

let private byBestWidth () : Both<Bound list> =
    let rows (method: Method) =
        best method CauchyToGaussian.bands.Value |> List.map snd

    { Rk = rows Method.rk; Sip = rows Method.sip }

let private rowsOfBoth (scans: 'T -> Scan list) (both: Lazy<Both<'T>>) () : Both<Bound list> =
    { Rk = rowsOf (scans both.Value.Rk); Sip = rowsOf (scans both.Value.Sip) }

/// Each example's number of bounds by either method, and the shape of its target.
let private toyExamples: (string * int * (float -> float) * (unit -> Both<Bound list>)) list =
    [ "the width scan", 50, gaussianAt 1.0, byWidth CauchyToGaussian.widthScan
      "Cauchy to Gaussian, at every width", 390, gaussianAt 1.0, byWidth CauchyToGaussian.bands
      "Cauchy to Gaussian, at the best widths", 30, gaussianAt 1.0, byBestWidth
      "sharpening at one centre", 1, cauchyAt 1.0, rowsOfBoth List.singleton Sharpening.atFocus
      "sharpening", 200, cauchyAt 1.0, rowsOfBoth List.singleton Sharpening.bands
      "the Lévy mixture", 40, cauchyAt 1.0, rowsOfBoth id LevyMixture.bands ]

let private holdTheTruth (count: int) (truth: float -> float) (rows: Bound list) : unit =
    Expect.hasLength rows count "bounds"

    for row in rows do
        let value = truth row.At.Value
        Expect.isTrue (row.IsProved && widthOf row < infinity) $"{row} should be proved and finite"
        Expect.isTrue (row.LowerValue <= value && value <= row.UpperValue) $"{row} should hold {value}"

/// The resonance of the paper's last example, smeared without the library.
let private resonanceSmeared (shape: float -> float) (x: float) : float =
    [ 0..99 ]
    |> List.sumBy (fun k ->
        let energy = 0.29 + 0.02 * float k
        (if k % 2 = 0 then 0.04 else 1.0) * cauchyAt 0.075 (energy - 0.77) * shape (x - energy))

[<Tests>]
let tests: Test =
    testList
        "the paper"
        [ for name, count, shape, results in toyExamples do
              test $"{name}: the truth lies in both bands" {
                  for rows in [ (results ()).Rk; (results ()).Sip ] do
                      holdTheTruth count (toySmeared shape) rows
              }

              test $"{name}: SIP lies inside RK" {
                  for sip, rk in List.zip (results ()).Sip (results ()).Rk do
                      Expect.isTrue
                          (rk.LowerValue <= sip.LowerValue && sip.UpperValue <= rk.UpperValue)
                          $"{sip} inside {rk}"
              }

          test "the truth lies in both bands from the noisy correlator" {
              holdTheTruth 100 (resonanceSmeared (gaussianAt 0.3)) (rowsOf [ NoisyCorrelator.gaussian.Value ])
              holdTheTruth 100 (resonanceSmeared (cauchyAt 0.3)) (rowsOf [ NoisyCorrelator.cauchy.Value ])
          }

          test "the best input width is of the order of the target's" {
              // The scan runs from 0.025 to 4, and the bands' widths from 0.5 to 3.5.
              for comparison, method in
                  List.allPairs [ CauchyToGaussian.widthScan; CauchyToGaussian.bands ] [ Method.rk; Method.sip ] do
                  for width, row in best method comparison.Value do
                      Expect.isTrue (0.5 < width && width < 3.0) $"{method} takes the width {width} for {row}"
          }

          test "the RK lower bound is negative near 2, and nowhere outside 1.4 to 2.6" {
              let rows = byBestWidth ()

              let negative =
                  [ for row in rows.Rk do
                        if row.LowerValue < 0.0 then
                            row.At.Value ]

              Expect.exists negative (fun x -> abs (x - 2.0) < 0.1) "near 2"
              Expect.all negative (fun x -> 1.4 <= x && x <= 2.6) $"negative at %A{negative}"
              Expect.all rows.Sip (fun row -> row.LowerValue > 0.0) "SIP stays positive"
          }

          test "the total error has an interior minimum in ξ, between propagated error and bias" {
              let rows = rowsOf [ Sharpening.trials.Value ]
              holdTheTruth 45 (toySmeared (cauchyAt 1.0)) rows
              let budgets = [ for row in rows -> (row.Budget Side.Upper).Value ]

              let first, least, last =
                  List.head budgets, List.minBy (fun (budget: Budget) -> budget.Total) budgets, List.last budgets

              Expect.isLessThan (1.5 * least.Total) (min first.Total last.Total) "well below both ends"
              Expect.isGreaterThan first.Propagated (10.0 * first.BiasValue) "the propagated error leads at small ξ"
              Expect.isGreaterThan last.BiasValue (10.0 * last.Propagated) "the bias leads at large ξ"
          }

          test "in the Lévy mixture SIP improves the upper bound, and the lower bounds agree" {
              let rows = rowsOfBoth id LevyMixture.bands ()
              let pairs = List.zip rows.Sip rows.Rk
              Expect.exists pairs (fun (sip, rk) -> sip.UpperValue < 0.9 * rk.UpperValue) "upper"
              Expect.all pairs (fun (sip, rk) -> sip.LowerValue < 1.01 * rk.LowerValue) "lower"
          } ]
