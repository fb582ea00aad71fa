/// The Taylor model of a term on a finite piece.
module internal Spectral.Kernels.Numerics.Enclosure

open System

/// binomials[k][m] = k choose m, exactly.
let binomials: float[][] =
    let rows = Array.zeroCreate<float[]> TaylorModel.Length

    for k in 0 .. rows.Length - 1 do
        rows[k] <- Array.create (k + 1) 1.0

        for m in 1 .. k - 1 do
            rows[k][m] <- rows[k - 1][m - 1] + rows[k - 1][m]

    rows

/// The energy is center + radius·s, which covers the piece. The model of a term holds for those s that lie in it.
let private lineOn (piece: Piece) : Line =
    { Value = piece.Range.Middle; Slope = piece.Range.Radius; Radius = 0.0 }

/// ∫ weight(y) profile dy over a cell, as a polynomial in t, where the profile is a polynomial P in a·t − b·v and
/// a + b ≤ 1. By the binomial theorem t^m has the coefficient Σ P[k] (k choose m) a^m (−b)^(k−m) Moments[k − m].
/// These terms add up to at most ‖P‖·Mass in size, and each is rounded, in its factors too, fewer than 100 times.
let private integrate (cell: Cell) (a: float) (b: float) (profile: TaylorModel) : TaylorModel =
    let p = profile.Coefficients
    let result = Array.zeroCreate<float> p.Length
    let mutable powerOfA = 1.0

    for m in 0 .. p.Length - 1 do
        let mutable powers = powerOfA

        for k in m .. p.Length - 1 do
            result[m] <- result[m] + p[k] * binomials[k][m] * powers * cell.Moments[k - m]
            powers <- -b * powers

        powerOfA <- a * powerOfA

    let radius = cell.Mass * profile.Radius + (cell.Mismatch + 100.0 * Round.Unit * cell.Mass) * profile.Size
    TaylorModel.create profile.Exponent radius result

/// A model whose radius is this share of its size or more says little.
[<Literal>]
let private PoorShare = 0.25

/// No larger argument is convolved, so that the distances to the cells stay far from overflowing.
[<Literal>]
let private LargestArgument = 1e250

/// Replaces a poor model, as at a root's branch point or across a steep step, by the plain range if that is narrower.
let private orRange (piece: Piece) (term: Term) (model: TaylorModel) : TaylorModel =
    if model.Radius < PoorShare * model.Size then
        model
    else
        let growth = Growth.ofTerm piece term
        let shape = TaylorModel.flatExp (Growth.logShape piece growth)
        let flat = TaylorModel.multiply (TaylorModel.flat 0L growth.Factor) shape

        let magnitude (m: TaylorModel) =
            m.Exponent + int64 (Math.ILogB m.Radius)

        if not model.IsKnown || flat.IsKnown && magnitude flat < magnitude model then
            flat
        else
            model

let rec private enclose (piece: Piece) (energy: Line) (term: Term) : TaylorModel =
    match term with
    | Term.Constant c -> TaylorModel.flat 0L c.Range
    | Term.Energy -> Line.toModel energy
    | Term.Window(low, high) -> TaylorModel.flat 0L (Piece.window low high piece)
    | Term.Linear(offset, [| weight, Term.Power(inner, 2) |]) when Line.suits weight.Range ->
        let line = Line.ofTerm energy inner

        if not (Line.serves line) then
            TaylorModel.affine offset.Range weight.Range (TaylorModel.power 2 (enclose piece energy inner))
        elif Number.isZero offset then
            Line.square weight.Range line
        else
            TaylorModel.affine offset.Range (point 1.0) (Line.square weight.Range line)
    | Term.Linear(offset, [| weight, inner |]) ->
        let line = Line.ofTerm energy term

        if Line.serves line then
            Line.toModel line
        else
            TaylorModel.affine offset.Range weight.Range (enclose piece energy inner)
    | Term.Linear(offset, terms) ->
        let weights = Array.zeroCreate (terms.Length + 1)
        let models = Array.zeroCreate (terms.Length + 1)
        weights[terms.Length] <- offset.Range
        models[terms.Length] <- TaylorModel.one

        for i in 0 .. terms.Length - 1 do
            weights[i] <- (fst terms[i]).Range
            models[i] <- enclose piece energy (snd terms[i])

        TaylorModel.combine weights models
    | Term.Product factors ->
        let product = factors |> Array.map (enclose piece energy) |> Array.reduce TaylorModel.multiply
        if product.IsKnown then product else orRange piece term product
    | Term.Power(inner, n) when n > 0 -> TaylorModel.power n (enclose piece energy inner)
    | Term.Power(inner, n) ->
        enclose piece energy inner |> TaylorModel.reciprocal |> TaylorModel.power -n |> orRange piece term
    | Term.RealPower(inner, y) ->
        let logarithm = TaylorModel.log (enclose piece energy inner)
        TaylorModel.exp (TaylorModel.combine [| y.Range |] [| logarithm |]) |> orRange piece term
    | Term.Exp inner -> TaylorModel.exp (enclose piece energy inner)
    | Term.Log inner -> TaylorModel.log (enclose piece energy inner) |> orRange piece term
    | Term.Erfc inner -> TaylorModel.erfc (enclose piece energy inner) |> orRange piece term
    | Term.Atan inner -> TaylorModel.atan (enclose piece energy inner) |> orRange piece term
    | Term.Sine(inner, quarterTurns) -> TaylorModel.sine quarterTurns (enclose piece energy inner) |> orRange piece term
    | Term.Max(a, b) -> TaylorModel.larger (enclose piece energy a) (enclose piece energy b) |> orRange piece term
    | Term.Local _ -> enclose piece energy (Term.formOn piece.Range term)
    | Term.Convolved(convolution, inner) -> convolve convolution (TaylorModel.unscaled (enclose piece energy inner))
    | Term.Plain _ -> TaylorModel.unknown

/// The argument is center + reach·t with |t| ≤ 1. On a cell its distance from y is then the distance of the two centres
/// plus reach·t − HalfWidth·v, and the profile is expanded over all of that. Last, t is put back by Horner's rule.
and private convolve (convolution: Convolution) (argument: TaylorModel) : TaylorModel =
    let center = argument.Coefficients[0]
    let reach = Round.padded (Vectors.sumOfSizes 1 argument.Coefficients + argument.Radius)

    let ofCell (cell: Cell) =
        let spread = Round.addUp reach cell.HalfWidth
        let distance = point center -. point cell.Center
        let distances = distance +. Interval.plusMinus spread

        if distances.IsFinite then
            let line = { Value = distance.Middle; Slope = spread; Radius = distance.Radius }

            enclose { Lo = distances.Lo; Hi = distances.Hi } line convolution.Profile
            |> integrate cell (reach / spread) (cell.HalfWidth / spread)
        else
            TaylorModel.unknown

    if not (argument.Size < LargestArgument) then
        TaylorModel.unknown
    else
        let parts = Array.map ofCell convolution.Cells
        let inT = TaylorModel.combine (Array.create parts.Length (point 1.0)) parts
        let offCenter = TaylorModel.create 0L argument.Radius (Array.updateAt 0 0.0 argument.Coefficients)
        let t = TaylorModel.combine [| point 1.0 /. point reach |] [| offCenter |]

        let step (c: float) (sum: TaylorModel) =
            TaylorModel.affine (point c) (point 1.0) (TaylorModel.multiply sum t)

        let composed = Array.foldBack step inT.Coefficients (TaylorModel.flat 0L (point 0.0))
        let whole = TaylorModel.affine (Interval.plusMinus inT.Radius) (point 1.0) composed
        TaylorModel.multiply (TaylorModel.flat inT.Exponent (point 1.0)) whole

let ofTerm (piece: Piece) (term: Term) : TaylorModel = enclose piece (lineOn piece) term
