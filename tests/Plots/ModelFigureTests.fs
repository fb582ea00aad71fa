/// Figures of models: a set of panels for each measure, curves on the support alone, and every premise in the caption.
module Spectral.Kernels.PlotTests.ModelFigureTests

open Expecto
open Spectral.Kernels
open Spectral.Kernels.Plots

let private around (points: float list) (exact: float -> float) (model: Model) : Data =
    let limits (sign: float) =
        [ for point in points -> exact point + sign * 1e-3 * abs (exact point) ]

    Model.band points (limits -1.0) (limits 1.0) model

let private truth: Spectrum = Spectrum([ 0.5; 1.2 ], [ 1.0; 2.0 ], Spectrum([ 0.9 ], [ 0.7 ]))

let private staggered: Lazy<Scan> =
    lazy
        Model.vacuum
        |> Model.staggered StaggeredSign.Minus
        |> Model.withSupport (SupportUnion.ofParts [ 0.5, 0.5; 1.0, infinity ])
        |> Model.withOscillatingSupport (SupportUnion.interval 0.7 4.0)
        |> Model.assuming (Assumption.atMost 3.5 (Kernel.op_Implicit 1.0))
        |> around [ 1.0 .. 8.0 ] (fun t ->
            exp (-0.5 * t) + 2.0 * exp (-1.2 * t) - 0.7 * cos (System.Math.PI * t) * exp (-0.9 * t))
        |> fun data -> Bounds.scanBoth data [ 0.8; 1.0 ] (Smearing.gaussian 0.3) (Smearing.gaussian 0.2)
        |> succeeded

let private panelNamed (drawn: Drawn) (label: string) : int =
    [ 1..6 ]
    |> List.find (fun panel ->
        string (drawn.Layout[if panel = 1 then "yaxis" else $"yaxis{panel}"].["title"].["text"]) = label)

let private liesBetweenItsKernels (drawn: Drawn) (panel: int) (shape: float -> float) : unit =
    let curve (name: string) = drawn.Curve(name, panel)

    for (energy, target), (_, lower), (_, upper) in
        List.zip3 (curve "target") (curve "lower kernel") (curve "upper kernel") do
        near 1e-12 (shape energy) target
        Expect.isTrue (lower <= target + 1e-9 && target <= upper + 1e-9) $"at {energy}"

[<Tests>]
let models: Test =
    testList
        "models"
        [ test "each measure has its own panels, on its own support" {
              let drawn = Drawn(Plot.proof 1 staggered.Value |> Plot.withTruth truth)
              let main, second = panelNamed drawn "kernel, ρ₊", panelNamed drawn "kernel, ρ₋"
              liesBetweenItsKernels drawn main (fun energy -> gaussianAt 0.3 (energy - 1.0))
              liesBetweenItsKernels drawn second (fun energy -> gaussianAt 0.2 (energy - 1.0))
              Expect.all (drawn.Curve("target", main)) (fun (energy, _) -> energy = 0.5 || energy >= 1.0) "the gap"
              Expect.equal (fst (drawn.Curve("target", second)).Head) 0.7 "the start of ρ₋"
              Expect.equal (List.map fst (drawn.Dots "target").Head.Points) [ 0.5 ] "a single energy"

              Expect.equal
                  [ for dots in drawn.Dots "true spectrum" -> dots.Points ]
                  [ [ 0.5, 1.0; 1.2, 2.0 ]; [ 0.9, 0.7 ] ]
                  "atoms"
          }

          test "a matrix's kernels lie on either side of the target, and touch it at a witness's atoms" {
              let exact =
                  [ for t in 1.0 .. 6.0 do
                        for a, b in [ 1.0, 1.0; 0.5, -1.0; 0.25, 1.0 ] -> a * exp (-0.5 * t) + b * exp (-1.2 * t) ]

              let limits (sign: float) =
                  [ for value in exact -> value + sign * 1e-2 * abs value ]

              let data = Model.vacuum |> Model.matrix 2 |> Model.band [ 1.0 .. 6.0 ] (limits -1.0) (limits 1.0)
              let asked = Quantity.rho (Smearing.gaussian 0.3) |> Quantity.element 0 1
              let drawn = Drawn(Solve.bounds (ScanOptions()) data [ 0.8 ] asked |> succeeded |> Plot.proof 0)
              liesBetweenItsKernels drawn 1 (fun energy -> gaussianAt 0.3 (energy - 0.8))

              let margins =
                  List.map2
                      (fun (_, upper) (_, target) -> upper - target)
                      (drawn.Curve("upper kernel", 1))
                      (drawn.Curve("target", 1))

              Expect.isTrue (List.min margins < 1e-3 && List.max margins > 0.1) "it touches here and there"
          }

          test "a continuum limit stands at zero, and each ensemble at its squared spacing" {
              let on (unit: float) =
                  Model.withInverseSpacing unit Model.vacuum
                  |> around [ unit ] (fun _ -> 1.0 + unit ** -2.0)
                  |> Data.named "rho" $"e{unit}"

              let asked = Quantity.rho (Kernel.laplace 1.0) |> Quantity.continuum [ "a^2" ]
              let scan = Solve.bounds (ScanOptions()) (Data.independent 0.0 [ on 1.0; on 2.0 ]) [] asked |> succeeded
              let drawn = Drawn((Plot.overview scan)[1])

              for name, square in [ "continuum limit", 0.0; "e1", 1.0; "e2", 0.25 ] do
                  for x, y in (drawn.Dots name).Head.Points do
                      Expect.equal x square name
                      near 1e-2 (1.0 + square) y

              Expect.stringContains drawn.Caption "is a premise" "the ansatz"
          }

          test "a ratio's proof shows the numerator less the limit times the denominator" {
              let data = around [ 1.0 .. 6.0 ] (fun t -> exp (-0.5 * t)) Model.vacuum

              let scan =
                  Solve.bounds (ScanOptions()) data [] (Quantity.parse "rho[laplace(3)] / rho[laplace(2)]" |> succeeded)
                  |> succeeded

              for energy, y in Drawn(Plot.proof 0 scan).Curve("target", 1) do
                  near 1e-12 (exp (-3.0 * energy) - scan.Rows[0].UpperValue * exp (-2.0 * energy)) y
          }

          test "every premise is in every caption" {
              for figure in Plot.overview staggered.Value do
                  let caption = Drawn(figure).Caption
                  Expect.stringContains (string figure) "ρ₊[gaussian(" "title"

                  for premise in
                      [ "ω = 0.5 or ω ≥ 1"; "0.7 ≤ ω ≤ 4"; "rho[1] <= 3.5"; yield! staggered.Value.Data.Premises ] do
                      Expect.stringContains caption premise "caption"
          }

          test "the truth is the sum over both measures" {
              for x, y in Drawn(Plot.band staggered.Value |> Plot.withTruth truth).Curve("truth", 1) do
                  near
                      1e-13
                      (gaussianAt 0.3 (x - 0.5) + 2.0 * gaussianAt 0.3 (x - 1.2) + 0.7 * gaussianAt 0.2 (x - 0.9))
                      y
          }

          test "on the whole line the picture reaches both sides of a target below zero" {
              let data = Model.fermion 4.0 |> around [ 0.0..0.5..4.0 ] (fun tau -> exp (1.5 * tau) / (1.0 + exp 6.0))
              let drawn = Drawn(Plot.proof 0 (Bounds.scan data [ -1.5 ] (Smearing.gaussian 0.5) |> succeeded))
              let energies = List.map fst (drawn.Curve("target", 1))
              liesBetweenItsKernels drawn 1 (fun energy -> gaussianAt 0.5 (energy + 1.5))

              Expect.isTrue
                  (-7.0 < energies.Head && energies.Head < -2.8 && List.last energies >= 0.0)
                  $"from {energies.Head}"
          } ]
