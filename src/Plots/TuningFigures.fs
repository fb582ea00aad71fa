/// One target's bound against the input width, or against a regulator.
module internal Spectral.Kernels.Plots.TuningFigures

open System
open Spectral.Kernels
open Spectral.Kernels.Plots.BandFigures

module Hlt = Spectral.Kernels.Methods.Linear.Hlt

/// A series, with the setting at which each of its rows was found.
type Sweep = { Series: Series; Settings: float list }

/// Settings that span more than this ratio get a logarithmic axis.
[<Literal>]
let private WideRatio = 300.0

/// The stability plot reaches so many errors to each side of the quoted estimate.
[<Literal>]
let private PlateauErrors = 10.0

let private placedOf (sweep: Sweep) : Ribbon.PlacedBound list =
    List.map2 Ribbon.placeAt sweep.Settings sweep.Series.Rows |> List.sortBy _.X

/// Poor settings give bounds that are wider by orders of magnitude, so the frame reaches only one and a half
/// widths beyond the best ones.
let private boundsPanel (sweeps: Sweep list) (truth: Spectrum option) : Panel =
    let placedBounds = List.collect placedOf sweeps
    let best = [ for sweep in sweeps -> List.minBy widthOf sweep.Series.Rows ]
    let low = best |> List.map (fun row -> row.LowerValue - 1.5 * widthOf row) |> List.min
    let high = best |> List.map (fun row -> row.UpperValue + 1.5 * widthOf row) |> List.max

    let truths =
        [ for spectrum in Option.toList truth do
              for sweep in sweeps ->
                  truthMark
                      (Curve Solid)
                      [ for s in placedOf sweep -> s.X, DataFacts.valueOf sweep.Series.Scans.Head.Data spectrum s.Bound ] ]

    let ends = placedBounds |> Seq.collect Ribbon.heights |> Seq.map (fun y -> Math.Clamp(y, low, high))
    let range = rangeOf (Seq.append ends (truths |> Seq.collect _.Points |> Seq.map snd))
    Ribbon.panelWithin range Smeared truths [ for sweep in sweeps -> sweep.Series.Name, placedOf sweep ]

/// A star at the lowest finite point.
let private least (name: float -> string) (colour: string) (points: Point list) : Mark list =
    [ for x, y in points |> List.filter (snd >> Double.IsFinite) |> List.sortBy snd |> List.truncate 1 ->
          mark (name x) colour (Dots Star) [ x, y ] ]

let private drawing
    (setting: string)
    (sweeps: Sweep list)
    (notes: string list)
    (below: Panel)
    (truth: Spectrum option)
    : Drawing =
    let settings = List.collect _.Settings sweeps
    let isWide = List.min settings > 0.0 && List.max settings > WideRatio * List.min settings

    { Title = $"The bound on ρ[{sweeps.Head.Series.Rows.Head.Target}] against the {setting}"
      Caption = notes @ caption (List.map _.Series sweeps)
      X = if isWide then logarithmic setting else linear setting
      Panels = [ boundsPanel sweeps truth; { below with Height = (TallPanel + ShortPanel) / 2 } ] }

let overWidths (sweeps: Sweep list) : Spectrum option -> Drawing =
    let marks =
        [ for index, sweep in List.indexed sweeps do
              let name, colour = sweep.Series.Name, Colour.ofSeries index
              let points = [ for placed in placedOf sweep -> placed.X, widthOf placed.Bound ]
              let stroke = if sweep.Series.Rows |> List.forall _.IsProved then Solid else Dashed
              mark $"{name}: upper − lower" colour (Curve stroke) points
              yield! least (fun width -> $"{name}: narrowest at {short width}") colour points ]

    drawing "input width" sweeps [] (panel ShortPanel (logarithmic "upper − lower") marks)

let private budgetOf (bound: Bound) : Budget = (bound.Budget Side.Upper).Value

let private sweepOf (trials: Scan) (setting: Budget -> float option) (rows: Bound list) : Sweep =
    { Series = { Name = trials.Method.Name; Scans = [ trials ]; Rows = rows }
      Settings = [ for row in rows -> defaultArg (setting (budgetOf row)) nan ] }

let private overRegulators (trials: Scan) (all: Bound list) : Spectrum option -> Drawing =
    let width = (all |> Seq.map budgetOf |> Seq.minBy _.Total).InputWidth

    let rows =
        [ for row in all do
              if (budgetOf row).InputWidth = width then
                  row ]

    let sweep = sweepOf trials _.Regulator rows
    let stroke = if rows |> List.forall _.IsProved then Solid else Dashed

    let part (size: Budget -> float) =
        [ for placed in placedOf sweep -> placed.X, size (budgetOf placed.Bound) ]

    let marks =
        [ for name, series, size in [ "propagated error", 1, (fun (b: Budget) -> b.Propagated); "bias", 2, _.BiasValue ] do
              for ink in [ Dots(Filled series); Curve stroke ] do
                  mark name (Colour.ofSeries series) ink (part size)
          mark "total error" Colour.grey (Curve stroke) (part _.Total)
          yield! least (fun regulator -> $"least total at {short regulator}") Colour.black (part _.Total) ]

    let notes =
        [ "The total error is the propagated half-width plus the bias. The bound treats each side on its own, and so may be tighter."
          if rows |> List.exists (fun row -> (budgetOf row).BiasValue = infinity) then
              "Where the bias is infinite, neither it nor the total is drawn."
          for value in Option.toList width do
              $"The inputs are those of width {short value}." ]

    drawing "regulator" [ sweep ] notes (panel ShortPanel (logarithmic "half-width") marks)

/// The stability plot of the HLT papers: the estimate against d(g), above the bias that is proved for it.
let private overDistances (trials: Scan) (rows: Bound list) (truth: Spectrum option) : Drawing =
    let analysed =
        [ for budget in List.map budgetOf rows do
              for stability in Option.toList budget.Stability -> budget, stability ]
        |> List.sortBy (snd >> _.Distance)

    let nearest (balance: float) =
        analysed |> List.minBy (fun (_, stability) -> abs (log (stability.Balance / balance)))

    let (quoted, chosen), compared = nearest Hlt.QuotedBalance, nearest (Hlt.QuotedBalance / Hlt.BalanceStep)

    let curve (height: Budget * Stability -> float) =
        [ for one in analysed -> (snd one).Distance, height one ]

    let across (height: float) =
        [ for one in [ analysed.Head; List.last analysed ] -> (snd one).Distance, height ]

    let error = Double.Hypot(chosen.Statistical, defaultArg chosen.Systematic 0.0)

    let bars =
        [ for budget, stability in analysed do
              stability.Distance, budget.Estimate - stability.Statistical
              stability.Distance, budget.Estimate + stability.Statistical
              nan, nan ]

    let estimates =
        [ mark
              "quoted ± total error"
              Colour.grey
              (Area Pale)
              (across (quoted.Estimate - error) @ List.rev (across (quoted.Estimate + error)))
          mark "estimate ± σ" (Colour.ofSeries 0) (Dots(Filled 0)) (curve (fst >> _.Estimate))
          mark "estimate ± σ" (Colour.ofSeries 0) (Curve Solid) bars
          for series, (budget, stability) in [ 1, (quoted, chosen); 3, compared ] do
              mark
                  $"A/A₀ = {short stability.Balance} B"
                  (Colour.ofSeries series)
                  (Dots Star)
                  [ stability.Distance, budget.Estimate ]
          for spectrum in Option.toList truth do
              truthMark (Curve Solid) (across (DataFacts.valueOf trials.Data spectrum rows.Head)) ]

    let errors =
        [ mark "σ" (Colour.ofSeries 0) (Curve Solid) (curve (snd >> _.Statistical))
          mark "bias bound" (Colour.ofSeries 2) (Curve Solid) (curve (fst >> _.BiasValue)) ]

    let reach = PlateauErrors * error

    { Title = $"The stability of HLT's estimate of ρ[{rows.Head.Target}]"
      Caption =
        [ $"The weight is exp({short trials.Method.Alpha.Value}ω). The total error adds σ and the systematic error in quadrature."
          "Neither is proved. The bias bound in the lower panel is." ]
      X = logarithmic "d(g)"
      Panels =
        [ panel TallPanel (linear "estimate" |> within (quoted.Estimate - reach, quoted.Estimate + reach)) estimates
          panel ShortPanel (logarithmic "error") errors ] }

/// A figure for each x whose rows differ in their regulator or their input width.
let ofTrials (trials: Scan) : (Spectrum option -> Drawing) list =
    [ for _, rows in List.groupBy (fun (row: Bound) -> row.At) (List.ofSeq trials.Rows) do
          let varies (setting: Budget -> float option) =
              let settings = rows |> List.choose (fun row -> row.Budget Side.Upper |> Option.bind setting)
              (List.distinct settings).Length > 1

          if varies _.Regulator then
              overRegulators trials rows

              if trials.Method.Tuning.IsStability then
                  overDistances trials rows
          elif varies _.InputWidth then
              overWidths [ sweepOf trials _.InputWidth rows ] ]
