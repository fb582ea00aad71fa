/// Transition kernels on the finitely many inputs of a data set.
module internal Spectral.Kernels.Transforms.Tabulation

open Spectral.Kernels
open Spectral.Kernels.Numerics

/// Some inputs of one family, by rising α: the nodes of a quadrature over α.
[<NoEquality; NoComparison>]
type Nodes =
    {
        Basis: Basis
        /// The centre that inputs of several widths share.
        Center: float
        Rows: int[]
        Places: float[]
    }

/// Centres that differ by less than this share of the width are one centre, written with different rounding.
let private sameCenter: float = 1e-9

/// Every family that the input belongs to, with that family's centre and the input's α in it.
let private memberships (input: Kernel) : ((Basis * float) * float) list =
    match input.Expression, Shape.ofKernel input with
    | Expression.Call(Name.Laplace, time :: _), _ -> [ (Basis.Times, 0.0), Meaning.argumentValue time ]
    | _, Shape.Smearing(symbol, center, 1.0) ->
        [ (Basis.Centers symbol, 0.0), center
          if not symbol.IsOdd then
              ((if symbol.Cauchy = 0.0 then Basis.GaussianWidths else Basis.CauchyWidths), center), Symbol.width symbol ]
    | _ -> []

/// The families among these inputs, in the order in which they first appear. Of equal inputs the first is taken.
let nodeSets (inputs: seq<int * Kernel>) : Nodes list =
    [ for row, input in inputs do
          for family, place in memberships input -> family, (row, place) ]
    |> List.groupBy fst
    |> List.map (fun ((basis, center), members) ->
        let rows, places =
            members |> List.map snd |> List.distinctBy snd |> List.sortBy snd |> Array.ofList |> Array.unzip

        { Basis = basis; Center = center; Rows = rows; Places = places })

/// Whether the nodes' inputs are about the target's own centre, where they have to be.
let isCenteredOn (target: Shape) (nodes: Nodes) : bool =
    match nodes.Basis, target with
    | (Basis.GaussianWidths | Basis.CauchyWidths), Shape.Smearing(symbol, center, _) ->
        abs (center - nodes.Center) <= sameCenter * Symbol.width symbol
    | _ -> true

/// The weight at each place times half the distance between its neighbours: the trapezoid rule. That rule would miss a
/// peak narrower than a quarter of the spacing, so such a weight is integrated and shared out by linear interpolation.
let weights (nodes: Nodes) (density: Density) : float[] =
    let places, last = nodes.Places, nodes.Places.Length - 1
    let shares = Array.zeroCreate<float> places.Length

    let cell (at: float) =
        min (last - 1) (max 0 (places |> Array.tryFindIndexBack (fun place -> place <= at) |> Option.defaultValue 0))

    let shareOut (at: float) (weight: float) =
        let i = cell at
        let along = max 0.0 (min 1.0 ((at - places[i]) / (places[i + 1] - places[i])))
        shares[i] <- shares[i] + (1.0 - along) * weight
        shares[i + 1] <- shares[i + 1] + along * weight

    let isUnresolved (at: float, width: float) =
        places[0] <= at && at <= places[last] && width < 0.25 * (places[cell at + 1] - places[cell at])

    match density with
    | Density.Point(_, weight) when last = 0 -> shares[0] <- weight
    | Density.Point(at, weight) -> shareOut at weight
    | Density.Spread(weight, marks) when last > 0 && nodes.Basis.IsCenters && List.exists isUnresolved marks ->
        let cuts = Quadrature.panels (Quadrature.graded marks) (List.ofArray places) places[0] places[last]
        Quadrature.nodes cuts ||> Array.iter2 (fun at share -> shareOut at (share * weight at))
    | Density.Spread(weight, _) ->
        for i in 0..last do
            shares[i] <- 0.5 * (places[min last (i + 1)] - places[max 0 (i - 1)]) * weight places[i]

    shares

/// The weights with one number for each of so many inputs.
let spreadOver (count: int) (rows: int[]) (weights: float[]) : float[] =
    let dense = Array.zeroCreate<float> count
    Array.iter2 (fun row weight -> dense[row] <- weight) rows weights
    dense
