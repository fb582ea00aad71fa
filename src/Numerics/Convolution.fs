/// Cuts a weight into the cells by which its convolution is enclosed.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Spectral.Kernels.Numerics.Convolution

open System
open MathNet.Numerics.Integration

/// Every enclosure of a convolution visits every cell, so their number is limited.
[<Literal>]
let private MostCells = 20_000

/// A cell whose model has this relative error is as good as doubles allow.
[<Literal>]
let private BestError = 1e-14

/// Below this relative error a cell is kept if halving it gained less than a factor of four, as at a branch point.
[<Literal>]
let private FairError = 1e-6

/// A weight below this size needs no relative accuracy.
[<Literal>]
let private Negligible = 1e-200

/// No cell is split below this share of the widest allowed.
[<Literal>]
let private NarrowestShare = 1e-12

/// ∫ v^n dv from −1 to 1 is 2/(n + 1) for even n. Each moment sums eight terms of at most four roundings.
/// The cell may overhang its piece by a rounding error, and there the whole of R is mismatch.
let private cellOf (piece: Piece) (model: TaylorModel) : Cell =
    let halfWidth = piece.Range.Radius
    let overhang = Round.addUp (2.0 * halfWidth) -(Round.addDown piece.Hi -piece.Lo)

    let moment (l: int) =
        let mutable sum = 0.0

        for k in l % 2 .. 2 .. model.Coefficients.Length - 1 do
            sum <- sum + model.Coefficients[k] / float (k + l + 1)

        2.0 * halfWidth * sum

    { Center = piece.Range.Middle
      HalfWidth = halfWidth
      Moments = Array.init TaylorModel.Length moment
      Mass = Round.padded (2.0 * halfWidth * model.Size)
      Mismatch = Round.padded (2.0 * halfWidth * model.Radius + overhang * model.Size) }

/// Splits until the cells are narrow enough and the weight's model has stopped improving.
let private tile (weight: Term) (widest: Piece -> float) (span: Piece) : (Piece * TaylorModel)[] =
    let found = ResizeArray()

    let rec visit (parentError: float) (piece: Piece) =
        let model = TaylorModel.unscaled (Enclosure.ofTerm piece weight)
        let error = model.Radius / model.Size
        let width = piece.Hi - piece.Lo
        let settled = error < BestError || error < FairError && error > 0.25 * parentError || model.Size < Negligible

        match Piece.splitPoint piece with
        | _ when found.Count >= MostCells ->
            raise (ArgumentException "The smearing is too narrow for its window: use a width of at least 1/2000 of it.")
        | ValueSome at when not (settled && width <= widest piece) && width > NarrowestShare * widest piece ->
            visit error { piece with Hi = at }
            visit error { piece with Lo = at }
        | _ when model.IsKnown -> found.Add((piece, model))
        | _ -> raise (ArgumentException $"The weight to be smeared has a pole, or no value, at energy %.6g{piece.Lo}.")

    for piece in Piece.cover span.Lo span.Hi (Term.edges weight) do
        if piece.Lo < piece.Hi then
            visit infinity piece

    found.ToArray()

/// ∫ weight(y) profile(· − y) dy over a finite span, in cells no wider than the profile allows.
let create (profile: Term) (widest: Piece -> float) (span: Piece) (weight: Term) : Convolution =
    let tiles = tile weight widest span
    let cells = tiles |> Array.map (fun (piece, model) -> cellOf piece model)
    let mutable positive, negative = point 0.0, point 0.0

    for (piece, _), cell in Array.zip tiles cells do
        let mass =
            point cell.Moments[0]
            +. Interval.plusMinus (Round.padded (cell.Mismatch + 20.0 * Round.Unit * cell.Mass))

        let sign = (Growth.ofTerm piece weight).Factor

        let atLeastZero (mass: Interval) =
            Interval(Math.Max(mass.Lo, 0.0), mass.Hi)

        if sign.Lo >= 0.0 then
            positive <- positive +. atLeastZero mass
        elif sign.Hi <= 0.0 then
            negative <- negative +. atLeastZero mass.Negated
        else
            positive <- positive +. Interval(0.0, cell.Mass)
            negative <- negative +. Interval(0.0, cell.Mass)

    let rule = GaussLegendreRule(-1.0, 1.0, 7)

    let nodes, weights =
        Array.unzip
            [| for (_, model), cell in Array.zip tiles cells do
                   for v, share in Array.zip rule.Abscissas rule.Weights do
                       let value = Array.foldBack (fun c sum -> c + v * sum) model.Coefficients 0.0
                       cell.Center + cell.HalfWidth * v, share * cell.HalfWidth * value |]

    { Profile = profile
      Span = span.Range
      PositiveMass = positive
      NegativeMass = negative
      Cells = cells
      Nodes = nodes
      Weights = weights }
