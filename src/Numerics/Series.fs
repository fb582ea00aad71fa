namespace Spectral.Kernels.Numerics

open System

/// The energies of a finite piece, written ω = Center + Direction·t with Direction ±1.
[<NoEquality; NoComparison>]
type internal Neighbourhood =
    {
        Piece: Piece
        Center: float
        Direction: float
        /// Holds every t of the piece.
        Offsets: Interval
    }

/// At each t ≠ 0 of a neighbourhood the function equals t^Order·Σ Coefficients[k] t^k, for some choice of each
/// coefficient within its range. A Taylor model's error is the same all over its piece. Here it shrinks with t, so a
/// zero at the centre can be divided out: leading coefficients that are exactly zero go into the order.
/// The order is a whole number unless t ≥ 0 throughout.
[<NoEquality; NoComparison>]
type internal Series = { Order: float; Coefficients: Number[] }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Series =
    /// The most coefficients that a series keeps.
    [<Literal>]
    let private Length = 20

    /// A term's order is a multiple of 1/OrderScale and at most OrderScale in size, so that orders add exactly.
    [<Literal>]
    let private OrderScale = 256.0

    let about (center: float) (direction: float) (piece: Piece) : Neighbourhood =
        { Piece = piece
          Center = center
          Direction = direction
          Offsets = point direction *. (piece.Range -. point center) }

    let private constant (c: Number) : Series = { Order = 0.0; Coefficients = [| c |] }
    let private undefined: Series = constant (Number.within Interval.Undefined)
    let private isZero (s: Series) : bool = Number.isZero s.Coefficients[0]

    let isFinite (s: Series) : bool =
        s.Coefficients |> Array.forall _.Range.IsFinite

    let private horner (near: Neighbourhood) (coefficients: Number[]) : Interval =
        Array.foldBack (fun (c: Number) sum -> c.Range +. near.Offsets *. sum) coefficients (point 0.0)

    /// Moves leading zeros into the order. The last coefficient kept becomes the range of all from it on, over t^k.
    let private create (near: Neighbourhood) (order: float) (coefficients: Number[]) : Series =
        match Array.tryFindIndex (Number.isZero >> not) coefficients with
        | None -> constant Number.zero
        | Some first ->
            let last = first + Length - 1
            let kept = coefficients[first..last]

            if coefficients.Length > last + 1 then
                kept[Length - 1] <- Number.within (horner near coefficients[last..])

            { Order = order + float first; Coefficients = kept }

    /// The range of t^order, which is undefined for a negative order.
    let private offsetsTo (near: Neighbourhood) (order: float) : Interval =
        if order = 0.0 then point 1.0
        elif order > 0.0 && Double.IsInteger order then Interval.power (int order) near.Offsets
        elif order > 0.0 then Elementary.power (point order) near.Offsets
        else Interval.Undefined

    let private range (near: Neighbourhood) (s: Series) : Interval =
        offsetsTo near s.Order *. horner near s.Coefficients

    /// The whole part of the gap between the orders shifts the higher series, and t to the rest joins its coefficients.
    let private add (near: Neighbourhood) (a: Series) (b: Series) : Series =
        let low, high = if a.Order <= b.Order then a, b else b, a
        let shift = int (high.Order - low.Order)
        let rest = Number.within (offsetsTo near (high.Order - low.Order - float shift))
        let sum = Array.create (max low.Coefficients.Length (shift + high.Coefficients.Length)) Number.zero
        low.Coefficients.CopyTo(sum, 0)

        for k in 0 .. high.Coefficients.Length - 1 do
            sum[shift + k] <- Number.add sum[shift + k] (Number.multiply rest high.Coefficients[k])

        if isZero a then b
        elif isZero b then a
        else create near low.Order sum

    let private multiply (near: Neighbourhood) (a: Series) (b: Series) : Series =
        let p, q = a.Coefficients, b.Coefficients
        let product = Array.create (p.Length + q.Length - 1) Number.zero

        for i in 0 .. p.Length - 1 do
            for j in 0 .. q.Length - 1 do
                product[i + j] <- Number.add product[i + j] (Number.multiply p[i] q[j])

        create near (a.Order + b.Order) product

    /// Σ weight·series.
    let combine (near: Neighbourhood) (terms: (Number * Series)[]) : Series =
        terms
        |> Array.map (fun (weight, s) -> multiply near (constant weight) s)
        |> Array.fold (add near) (constant Number.zero)

    /// F(s), by Taylor's theorem: with s = c + u, it is Σ Fⱼ(c) uʲ over j < Length, plus the next term with its
    /// coefficient taken at some point between c and s. `taylor c` gives those Fⱼ(c) = F⁽ʲ⁾(c)/j!.
    let private apply (near: Neighbourhood) (taylor: Number -> Number[]) (s: Series) : Series =
        let c, u =
            if s.Order = 0.0 then
                s.Coefficients[0], create near 1.0 s.Coefficients[1..]
            else
                Number.zero, s

        let remainder = (taylor (Number.within (Interval.hull c.Range (range near s))))[Length]

        let step (coefficient: Number) (sum: Series) =
            add near (constant coefficient) (multiply near sum u)

        if s.Order < 0.0 then
            undefined
        else
            Array.foldBack step ((taylor c)[.. Length - 1]) (constant remainder)

    let private times (x: float) (a: Number) : Number = Number.multiply (Number.exactly x) a
    let private over (b: Number) (a: Number) : Number = Number.multiply a (Number.inverse b)

    /// Taylor coefficients from F, F′, and a differential equation: `next j Fⱼ₋₁ Fⱼ` is (j + 1)Fⱼ₊₁.
    let private recurrence (value: Number) (slope: Number) (next: float -> Number -> Number -> Number) : Number[] =
        let f = Array.create (Length + 1) value
        f[1] <- slope

        for j in 1 .. Length - 1 do
            f[j + 1] <- next (float j) f[j - 1] f[j] |> over (Number.exactly (float (j + 1)))

        f

    /// F′ = F.
    let private ofExp (c: Number) : Number[] =
        let value = Number.within (Elementary.exp c.Range)
        recurrence value value (fun _ _ f -> f)

    /// zF′ = 1.
    let private ofLog (c: Number) : Number[] =
        recurrence (Number.within (Elementary.log c.Range)) (Number.inverse c) (fun j _ f -> times -j f |> over c)

    /// zF′ = yF. A square root is exact where it can be, so that √(4 + t) − 2 is seen to vanish.
    let private ofPower (y: Number) (c: Number) : Number[] =
        let value = Number.within (if Number.isHalf y then Interval.sqrt c.Range else Elementary.power y.Range c.Range)

        let next (j: float) (f: Number) =
            Number.multiply (Number.subtract y (Number.exactly j)) f |> over c

        recurrence value (next 0.0 value) (fun j _ f -> next j f)

    /// F″ = −F.
    let private ofSine (quarterTurns: int) (c: Number) : Number[] =
        let derivative (order: int) =
            Number.within (Elementary.sine (quarterTurns + order) c.Range)

        recurrence (derivative 0) (derivative 1) (fun j before _ -> before |> over (Number.exactly -j))

    /// F″ = −2zF′.
    let private ofErfc (c: Number) : Number[] =
        let slope = Elementary.twoOverRootPi.Negated *. Elementary.exp (Interval.square c.Range).Negated

        recurrence (Number.within (Elementary.erfc c.Range)) (Number.within slope) (fun j before f ->
            Number.add (times j (Number.multiply c f)) (times (j - 1.0) before)
            |> over (Number.exactly (-0.5 * j)))

    /// (1 + z²)F′ = 1.
    let private ofAtan (c: Number) : Number[] =
        let norm = Number.add Number.one (Number.multiply c c)

        recurrence (Number.within (Elementary.atan c.Range)) (Number.inverse norm) (fun j before f ->
            Number.add (times (-2.0 * j) (Number.multiply c f)) (times (1.0 - j) before) |> over norm)

    /// (tᵛp)ʸ = tᵛʸpʸ, if v = 0 or t ≥ 0. The product vy must be exact.
    let private realPower (near: Neighbourhood) (y: Number) (s: Series) : Series =
        let order = point s.Order *. y.Range
        let ofRest = apply near (ofPower y) { s with Order = 0.0 }

        if order.Lo = order.Hi && (s.Order = 0.0 || near.Offsets.Lo >= 0.0) then
            create near (order.Lo + ofRest.Order) ofRest.Coefficients
        else
            undefined

    /// Long division gives the first Length coefficients q of 1/p, with pq = 1 + e, where e holds only higher powers
    /// of t. So 1/p = q − e/p: the later coefficients are those of −e, divided by the range of p.
    let private reciprocal (near: Neighbourhood) (s: Series) : Series =
        let p, whole = s.Coefficients, Number.within (horner near s.Coefficients)
        let q = Array.create (Length + p.Length - 1) (Number.inverse p[0])

        for k in 1 .. q.Length - 1 do
            let mutable sum = Number.zero

            for j in max 1 (k - Length + 1) .. min k (p.Length - 1) do
                sum <- Number.subtract sum (Number.multiply p[j] q[k - j])

            q[k] <- sum |> over (if k < Length then p[0] else whole)

        create near -s.Order q

    /// sⁿ for n ≥ 1. An order that is too high is given up, before it can make a sum long.
    let rec private power (near: Neighbourhood) (n: int) (s: Series) : Series =
        if abs (float n * s.Order) > OrderScale then undefined
        elif n = 1 then s
        elif n % 2 = 0 then power near (n / 2) (multiply near s s)
        else multiply near s (power near (n - 1) s)

    /// Where a term has no series, as at a kink, its plain range stands in as a single coefficient.
    let rec ofTerm (near: Neighbourhood) (term: Term) : Series =
        let series = ofOperation near term

        if isFinite series && abs series.Order <= OrderScale && Double.IsInteger(series.Order * OrderScale) then
            series
        else
            constant (Number.within (Growth.rangeOf near.Piece term))

    and private ofOperation (near: Neighbourhood) (term: Term) : Series =
        let inside = ofTerm near

        match term with
        | Term.Constant c -> constant c
        | Term.Energy -> create near 0.0 [| Number.exactly near.Center; Number.exactly near.Direction |]
        | Term.Linear(offset, terms) ->
            add near (constant offset) (combine near (terms |> Array.map (fun (weight, part) -> weight, inside part)))
        | Term.Product factors -> factors |> Array.map inside |> Array.reduce (multiply near)
        | Term.Power(inner, n) when n > 0 -> power near n (inside inner)
        | Term.Power(inner, n) -> power near -n (reciprocal near (inside inner))
        | Term.RealPower(inner, y) -> realPower near y (inside inner)
        | Term.Exp inner -> apply near ofExp (inside inner)
        | Term.Log inner -> apply near ofLog (inside inner)
        | Term.Erfc inner -> apply near ofErfc (inside inner)
        | Term.Atan inner -> apply near ofAtan (inside inner)
        | Term.Sine(inner, quarterTurns) -> apply near (ofSine quarterTurns) (inside inner)
        | Term.Max(left, right) ->
            let a, b = inside left, inside right
            let difference = range near (combine near [| Number.one, a; Number.exactly -1.0, b |])

            if difference.Lo >= 0.0 then a
            elif difference.Hi <= 0.0 then b
            else undefined
        | Term.Local(_, _, elsewhere) -> inside elsewhere
        | Term.Window _
        | Term.Convolved _
        | Term.Plain _ -> undefined

    /// t, as a function of the energy.
    let offset (near: Neighbourhood) : Term =
        Term.scale (Number.exactly near.Direction) (Term.subtract Term.Energy (Term.number near.Center))

    /// The function over t^Order, on the neighbourhood.
    let quotient (near: Neighbourhood) (s: Series) : Term =
        let step (c: Number) (sum: Term) =
            Term.add (Term.Constant(Number.within c.Range)) (Term.product [ offset near; sum ])

        Array.foldBack step s.Coefficients (Term.number 0.0)
