/// A continuum limit: each ensemble's own interval against a², and the limit at 0.
module internal Spectral.Kernels.Plots.ContinuumFigure

open Spectral.Kernels

/// The room on either side of the intervals, as a share of the largest a².
[<Literal>]
let private Room = 0.08

let draw (scan: Scan) (bound: Bound) (limit: Extrapolation) : Drawing =
    let labels = scan.Data.Measures |> Seq.map _.Ensemble |> Seq.distinct |> Seq.toList
    let squares = [ for spacing in limit.Spacings -> spacing * spacing ]

    let series =
        [ "continuum limit", [ Ribbon.placeAt 0.0 bound ]
          for e, label in List.indexed labels do
              $"{label}, weight {short limit.Weights[e]}", [ Ribbon.placeAt squares[e] limit.Ensembles[e] ] ]

    let ansatz =
        String.concat " + " ("q₀" :: [ for k, term in Seq.indexed scan.Quantity.Ansatz.Value -> $"q{k + 1}·({term})" ])

    { Title = $"The continuum limit of {bound.Quantity}"
      Caption =
        [ $"Bound: {bound}."
          $"The ansatz {ansatz} is a premise, and {limit}."
          "The limit is the weighted sum over the ensembles, bounded as one quantity. \
           Each ensemble's interval is from its own data alone."
          Captions.assumptions [ scan ]
          yield! Captions.exceptions "limit" [ bound ] ]
      X =
        linear "squared lattice spacing a²"
        |> within (-Room * List.max squares, (1.0 + Room) * List.max squares)
      Panels = [ Ribbon.panelOf "quantity" [] series ] }
