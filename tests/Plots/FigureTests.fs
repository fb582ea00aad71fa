/// The numbers in each kind of figure, against closed forms and the results that it shows.
module Spectral.Kernels.PlotTests.FigureTests

open System
open System.Globalization
open Expecto
open Spectral.Kernels
open Spectral.Kernels.Plots
open Paper.Models

let private ends (rows: seq<Bound>) : (float * float) list list =
    [ [ for row in rows -> row.At.Value, row.LowerValue ]
      [ for row in rows -> row.At.Value, row.UpperValue ] ]

let private pointsOf (traces: Trace list) : (float * float) list list = List.map _.Points traces

let private integral (points: (float * float) list) : float =
    points |> List.pairwise |> List.sumBy (fun ((a, f), (b, g)) -> 0.5 * (b - a) * (f + g))

let private toGaussian: Transform = Transform.between (Family.cauchy 1.5) (Family.gaussian 1.0)

let private overWidths (at: float list) : Comparison =
    let routes = [ 0.5; 1.5; 3.0 ] |> List.collect (cauchyBand 60 >> Routes.overWidths Method.rk)
    Routes.compare routes at (Smearing.gaussian 1.0) |> succeeded

[<Tests>]
let bands: Test =
    testList
        "bands"
        [ test "the edges are the bounds to the last digit, by rising x, around the truth" {
              let scan = toyScan Method.sip [ 4.0; 0.0; 2.5 ]
              let drawn = Drawn(Plot.band scan |> Plot.withTruth toy)
              Expect.equal (pointsOf (drawn.Curves("sip: proved", 1))) (ends scan.Rows |> List.map List.sort) "edges"

              for x, y in drawn.Curve("truth", 1) do
                  near 1e-14 (toySmeared (gaussianAt 1.0) x) y

              Expect.stringContains
                  drawn.Caption
                  "ρ ≥ 0, and it vanishes unless ω ≥ 0; the true values of the 60 inputs"
                  "assumptions"
          }

          test "scans of one name join, and other names get another colour" {
              let left, right, other =
                  toyScan Method.sip [ 0.0; 1.0 ], toyScan Method.sip [ 2.0 ], toyScan Method.rk [ 0.0; 2.0 ]

              let drawn = Drawn(Plot.bands [ "a", left; "b", other; "a", right ])

              let colour (name: string) =
                  string (drawn.Curves(name, 1).Head.Json.["line"].["color"])

              Expect.equal (pointsOf (drawn.Curves("a:", 1))) (ends (Seq.append left.Rows right.Rows)) "joined"
              Expect.notEqual (colour "a:") (colour "b:") "colours"
          }

          test "bounds at one x stand side by side" {
              let drawn =
                  Drawn(
                      Plot.bands [ "a", toyScan Method.sip [ 2.5 ]; "b", toyScan Method.rk [ 2.5 ] ]
                      |> Plot.withTruth toy
                  )

              Expect.equal
                  [ for name in [ "a:"; "b:" ] -> List.map fst (drawn.Curve(name, 1)) ]
                  [ [ 1.0; 1.0 ]; [ 2.0; 2.0 ] ]
                  "places"

              near 1e-14 (toySmeared (gaussianAt 1.0) 2.5) (snd (drawn.Dots "truth").Head.Points.Head)
          }

          test "an infinite end is hatched past the frame, and no curve leads to it" {
              let drawn = Drawn(Plot.band (partlyInfiniteScan ()))
              let top = drawn.Layout.["yaxis"].["range"].[1].GetValue<float>()
              let hatched = List.exactlyOne (drawn.Areas "sip: no finite limit")

              let places (traces: Trace list) =
                  [ for trace in traces -> trace.Points |> List.map fst |> List.distinct ]

              Expect.equal
                  [ for x, y in hatched.Points do
                        if y > top then
                            x ]
                  [ 0.5; 0.75 ]
                  "past the frame"

              Expect.equal (string hatched.Json.["fillpattern"].["shape"]) "/" "hatched"
              Expect.equal (places (drawn.Dots "sip: no finite limit")) [ [ 0.5; 0.75 ] ] "arrows"
              Expect.equal (places (drawn.Areas "sip: proved")) [ [ 1.25; 1.5; 2.5 ] ] "the closed band"
              Expect.equal (places (drawn.Curves("sip: proved", 1)) |> List.last) [ 1.25; 1.5; 2.5 ] "the upper edge"
              Expect.stringContains drawn.Caption "upper limit is infinite at 2 of 5 points" "caption"
          }

          test "nothing sampled is drawn or named as proved" {
              let scan = sampledScan ()

              for figure, name in [ Plot.band scan, "sip: sampled"; Plot.proof 5 scan, "upper kernel: sampled" ] do
                  let drawn = Drawn figure
                  Expect.all drawn.Traces (fun trace -> not (trace.Name.EndsWith ": proved")) "names"

                  Expect.all
                      (drawn.Curves(name, 1))
                      (fun trace -> string trace.Json.["line"].["dash"] = "dash")
                      "dashed"

                  Expect.stringContains drawn.Caption "sampled and not proved" "caption"

              Expect.stringEnds (string (Plot.proof 5 scan)) "may hold" "title"
          }

          test "the second panel is the bounds less the truth" {
              let scan = toyScan Method.sip [ 0.0; 2.5 ]

              let shifted =
                  Drawn(Plot.aroundTruth toy [ "sip", scan ]).Curves("sip: proved", 2) |> List.collect _.Points

              for (x, bound), (_, y) in List.zip (List.concat (ends scan.Rows)) shifted do
                  near 1e-14 (bound - toySmeared (gaussianAt 1.0) x) y
          } ]

[<Tests>]
let proofs: Test =
    testList
        "proofs"
        [ for method in [ Method.sip; Method.tikhonov ] do
              test $"the target lies between the kernels of {method}, at the margin's distance" {
                  let drawn = Drawn(Plot.proof 0 (toyScan method [ 2.5 ]))

                  for name, sign in [ "upper kernel", 1.0; "lower kernel", -1.0 ] do
                      for (energy, kernel), (_, margin) in List.zip (drawn.Curve(name, 1)) (drawn.Curve(name, 2)) do
                          let distance = sign * (kernel - gaussianAt 1.0 (energy - 2.5))
                          Expect.isGreaterThan distance -1e-13 $"{name} at {energy}"
                          near 1e-5 distance margin
              }

          test "the drawn witnesses reach the bounds" {
              let scan = toyScan Method.sip [ 2.5 ]
              let drawn = Drawn(Plot.proof 0 scan)

              for name, bound in [ "upper witness", scan.Rows[0].UpperValue; "lower witness", scan.Rows[0].LowerValue ] do
                  near
                      2e-3
                      bound
                      ((drawn.Dots name).Head.Points
                       |> List.sumBy (fun (energy, weight) -> weight * gaussianAt 1.0 (energy - 2.5)))
          }

          test "a needle of a target is drawn to its tip" {
              let scan = Bounds.scan (cauchyBand 60 1.5) [ 2.34567 ] (Smearing.gaussian 1e-5) |> succeeded
              near 1e-3 (gaussianAt 1e-5 0.0) (Drawn(Plot.proof 0 scan).Curve("target", 1) |> List.map snd |> List.max)
          }

          test "a linear method's mismatch lies under its envelope" {
              let drawn = Drawn(Plot.proof 0 (toyScan Method.tikhonov [ 2.5 ]))

              for (energy, mismatch), (_, envelope) in List.zip (drawn.Curve("|κ", 3)) (drawn.Curve("its envelope", 3)) do
                  Expect.isLessThanOrEqual mismatch envelope $"at {energy}"
          }

          test "an infinite end has no kernel" {
              let names = Drawn(Plot.proof 0 (partlyInfiniteScan ())).Traces |> List.map _.Name
              Expect.contains names "lower kernel: proved" "the finite end"
              Expect.all names (fun name -> not (name.StartsWith "upper")) "the infinite end"
          } ]

[<Tests>]
let tuning: Test =
    testList
        "tuning"
        [ test "the regulator scan adds up, and stars the regulator that tuning picks" {
              let method =
                  Method.tikhonov
                  |> Method.among [ 1e-6; 1e-4; 1e-2; 1.0; 100.0 ]
                  |> Method.withTuning Tuning.Symmetric

              let scan = toyScan method [ 2.5 ]
              let drawn = Drawn(List.last (Plot.overview scan))
              let part (name: string) = drawn.Curve(name, 2) |> List.map snd
              List.iter2 (near 1e-10) (List.map2 (+) (part "propagated") (part "bias")) (part "total")

              Expect.equal
                  (Some(fst (drawn.Dots "least total").Head.Points.Head))
                  (scan.Rows[0].Budget Side.Upper).Value.Regulator
                  "star"
          }

          test "the width scan and the best band agree with the comparison's choice" {
              let comparison = overWidths [ 0.0; 2.5 ]
              let best = Drawn(Plot.bestWidths comparison)
              let widths = [ for route, row in comparison.Best -> row.At.Value, route.InputWidth.Value ]
              Expect.equal (pointsOf (best.Curves("rk: proved", 1))) (ends (Seq.map snd comparison.Best)) "band"
              Expect.equal (best.Curve("rk: best", 2)) widths "widths"
              let route, row = comparison.Best[1]
              let star = (Drawn(Plot.overWidths 1 comparison).Dots "rk: narrowest").Head.Points
              Expect.equal star [ route.InputWidth.Value, row.UpperValue - row.LowerValue ] "star"
          } ]

[<Tests>]
let maps: Test =
    testList
        "maps"
        [ test "widening a Cauchy kernel takes a Cauchy kernel" {
              let figure =
                  Plot.transitions 1.0 (evenly 9 -3.0 5.0) [ Transform.between (Family.cauchy 1.0) (Family.cauchy 3.0) ]

              for alpha, weight in Drawn(figure).Curve("cauchy(1) → cauchy(3)", 1) do
                  near 1e-14 (cauchyAt 2.0 (alpha - 1.0)) weight
          }

          test "the true integrand lies between the two, and its area is the truth" {
              let levy = Transform.between Family.gaussianWidths (Family.cauchy 1.0)

              for figure, shape in
                  [ Plot.splitting (cauchyLower 1.5) (cauchyUpper 1.5) 2.5 (evenly 2001 -50.0 50.0) toGaussian,
                    gaussianAt 1.0
                    Plot.splitting (gaussianLower 2.5) (gaussianUpper 2.5) 2.5 (evenly 2001 0.0 100.0) levy,
                    cauchyAt 1.0 ] do
                  let drawn = Drawn(Plot.withTruth toy figure)
                  let truth = drawn.Curve("truth", 3)
                  near 1e-4 (toySmeared shape 2.5) (integral truth)

                  for (_, low), (alpha, y), (_, high) in
                      List.zip3 (drawn.Curve("lower", 4)) truth (drawn.Curve("upper", 3)) do
                      Expect.isTrue (low <= y && y <= high) $"at {alpha}"

                  Expect.stringContains drawn.Caption "not proved" "caption"
          }

          test "a linear method's terms stand at the inputs' centres, and add up to its budget" {
              let scan = toyScan Method.rk [ 2.5 ]
              let drawn, budget = Drawn(Plot.weights 0 scan), (scan.Rows[0].Budget Side.Upper).Value
              Expect.equal (List.map fst (drawn.Curve("upper end", 1))) (evenly 60 -8.0 8.0) "centres"
              near 1e-10 (budget.Estimate + budget.Propagated) (List.sumBy snd (drawn.Curve("upper end", 2)))
              near 1e-10 (budget.Estimate - budget.Propagated) (List.sumBy snd (drawn.Curve("lower end", 2)))
          } ]

let private misuses () : (string * (unit -> Figure)) list =
    let scan = toyScan Method.sip [ 2.5 ]
    let fixedTarget = Bounds.scan scan.Data [] (Kernel.gaussian 1.0 1.0) |> succeeded
    let plain = Routes.compare [ Route("mine", scan.Data, Method.sip) ] [ 2.5 ] scan.Target |> succeeded

    [ "no scans", (fun () -> Plot.bands [])
      "share no axis", (fun () -> Plot.bands [ "a", scan; "b", fixedTarget ])
      "no row 1", (fun () -> Plot.proof 1 scan)
      "no row -1", (fun () -> Plot.proof -1 scan)
      "Only a linear method", (fun () -> Plot.weights 0 scan)
      "mine has no input width", (fun () -> Plot.bestWidths plain)
      "two values", (fun () -> Plot.transitions 0.0 [ 1.0; nan ] [ toGaussian ])
      "gaussian(1) → cauchy(1)",
      (fun () -> Plot.transitions 0.0 [ 0.0; 1.0 ] [ Transform.between (Family.gaussian 1.0) (Family.cauchy 1.0) ])
      "no integrand",
      (fun () -> Plot.splitting (fun _ -> 0.0) (fun _ -> 1.0) 0.0 [ 0.0; 1.0 ] (Transform.identity (Family.cauchy 1.0))) ]

[<Tests>]
let arguments: Test =
    testList
        "arguments"
        [ test "a misuse is refused at once, with its cause" {
              for cause, draw in misuses () do
                  Expect.throwsC (draw >> ignore) (fun error ->
                      Expect.isTrue (error :? ArgumentException) cause
                      Expect.stringContains error.Message cause "message")
          }

          test "a page is the same in every culture" {
              let scan = toyScan Method.tikhonov [ 0.5; 2.5 ]

              let pageIn (culture: CultureInfo) =
                  let before = CultureInfo.CurrentCulture
                  CultureInfo.CurrentCulture <- culture

                  try
                      Page.html "" (Plot.overview scan)
                  finally
                      CultureInfo.CurrentCulture <- before

              let commas =
                  CultureInfo("", NumberFormat = NumberFormatInfo(NumberDecimalSeparator = ",", NegativeSign = "−"))

              Expect.isTrue (pageIn commas = pageIn CultureInfo.InvariantCulture) "the same text"
          } ]
