namespace Spectral.Kernels.Numerics

open System

/// At each energy ω of a piece the function equals Factor·ω^Power·exp(Exponent(ω)), for some choice of each number
/// within its range. This form reaches to infinity, and neither overflows nor underflows. Power is zero but on a tail.
[<NoEquality; NoComparison>]
type internal Growth = { Factor: Interval; Power: Number; Exponent: Quadratic }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Growth =
    /// Up to this size of z, functions that vanish with z are written as multiples of it, and so keep its decay.
    [<Literal>]
    let private NearZero = 0.5

    /// From here on erfc z is written as a multiple of exp(−z²)/z, which is then known to an eighth.
    [<Literal>]
    let private ErfcTail = 2.0

    let constant (range: Interval) : Growth =
        { Factor = range; Power = Number.zero; Exponent = Quadratic.zero }

    let private undefined: Growth = constant Interval.Undefined

    let scale (weight: Interval) (g: Growth) : Growth = { g with Factor = weight *. g.Factor }

    let multiply (a: Growth) (b: Growth) : Growth =
        { Factor = a.Factor *. b.Factor
          Power = Number.add a.Power b.Power
          Exponent = Quadratic.add a.Exponent b.Exponent }

    /// The shape ω^Power·exp(Exponent) raised to a power, times a new factor.
    let private raised (y: Number) (factor: Interval) (g: Growth) : Growth =
        { Factor = factor
          Power = Number.multiply y g.Power
          Exponent = Quadratic.scale y g.Exponent }

    /// a divided by the shape of b, which is b without its factor.
    let over (b: Growth) (a: Growth) : Growth =
        { Factor = a.Factor
          Power = Number.subtract a.Power b.Power
          Exponent = Quadratic.subtract a.Exponent b.Exponent }

    /// The range of Power·ln ω + Exponent(ω). With ω = a + d from the piece's start a, that is its value at a plus
    /// d·(Exponent′(a) + C2·d + Power·θ), where θ = ln(1 + d/a)/d lies between 0 and 1/a.
    let logShape (piece: Piece) (g: Growth) : Interval =
        let a, q = Number.exactly piece.Lo, g.Exponent
        let d = Interval(0.0, Round.addUp piece.Hi -piece.Lo)
        let curved = Number.multiply q.C2 a
        let mean = Number.add q.C1 curved
        let start = (Number.add q.C0 (Number.multiply mean a)).Range
        let slope = (Number.add mean curved).Range +. q.C2.Range *. d

        if Number.isZero g.Power then
            start +. d *. slope
        else
            let theta = Interval(0.0, 1.0) /. a.Range
            start +. g.Power.Range *. Elementary.log a.Range +. d *. (slope +. g.Power.Range *. theta)

    let range (piece: Piece) (g: Growth) : Interval =
        if Number.isZero g.Power && Quadratic.isZero g.Exponent then
            g.Factor
        else
            g.Factor *. Elementary.exp (logShape piece g)

    let private orderOfDifference (x: Number) (y: Number) : int =
        let difference = (Number.subtract x y).Range

        if difference.IsZero then 0
        elif difference.Lo + difference.Hi > 0.0 then 1
        else -1

    let inline private order (x: Number) (y: Number) : int =
        if x.Range.Lo > y.Range.Hi then 1
        elif x.Range.Hi < y.Range.Lo then -1
        elif x.Range.Hi - y.Range.Lo = 0.0 && y.Range.Hi - x.Range.Lo = 0.0 then 0
        else orderOfDifference x y

    /// Whether a grows faster than b. It only picks a reference, so a wrong answer costs no validity.
    let outgrows (a: Growth) (b: Growth) : bool =
        let p, q = a.Exponent, b.Exponent
        let mutable first = order p.C2 q.C2

        if first = 0 then
            first <- order p.C1 q.C1

        if first = 0 then
            first <- order a.Power b.Power

        if first = 0 then p.C0.Range.Hi > q.C0.Range.Hi else first > 0

    /// Whether the shape is one function, and not a range of them.
    let isCertain (g: Growth) : bool =
        let q = g.Exponent
        not (g.Power.Origin.IsUnknown || q.C0.Origin.IsUnknown || q.C1.Origin.IsUnknown || q.C2.Origin.IsUnknown)

    /// The same shape with each uncertain number at the top of its range, where that is finite.
    let private ceiling (g: Growth) : Growth =
        let top (n: Number) =
            match n.Origin with
            | Origin.Unknown -> Number.exactly (Math.Clamp(n.Range.Hi, -1e300, 1e300))
            | _ -> n

        { Factor = g.Factor
          Power = top g.Power
          Exponent = { C0 = top g.Exponent.C0; C1 = top g.Exponent.C1; C2 = top g.Exponent.C2 } }

    /// Takes out the shape of the leading term, and adds up the ranges of what is left of each.
    let sum (piece: Piece) (terms: Growth[]) : Growth =
        match Array.filter (fun (g: Growth) -> not g.Factor.IsZero) terms with
        | [||] -> constant (point 0.0)
        | [| only |] -> only
        | terms ->
            let relativeTo (reference: Growth) (own: int) =
                let mutable factor = point 0.0

                for i in 0 .. terms.Length - 1 do
                    factor <- factor +. (if i = own then terms[i].Factor else range piece (over reference terms[i]))

                { reference with Factor = factor }

            // Roughly the logarithm of a term's size, with 0.7 for ln 2. It only picks the leading term.
            let size (g: Growth) =
                (logShape piece g).Hi + 0.7 * float (Math.ILogB g.Factor.Magnitude)

            let sizes = if piece.IsTail then [||] else Array.map size terms
            let mutable lead = 0

            for i in 1 .. terms.Length - 1 do
                if (if piece.IsTail then outgrows terms[i] terms[lead] else sizes[i] > sizes[lead]) then
                    lead <- i

            let total = relativeTo terms[lead] lead

            // Where a rate is only known to lie in a range, two terms with that rate may still differ without limit.
            // Each has a bounded ratio to the shape with the top of that range, so try that as the reference.
            if total.Factor.IsFinite || not piece.IsTail then
                total
            else
                let capped = relativeTo (ceiling terms[lead]) -1
                if capped.Factor.IsFinite then capped else total

    /// A shape is positive, so any shape can be taken out of a maximum. That of the difference suits both sides.
    let private larger (piece: Piece) (a: Growth) (b: Growth) : Growth =
        let difference = sum piece [| a; scale (point -1.0) b |]

        if not difference.Factor.IsDefined then
            undefined
        elif difference.Factor.Lo >= 0.0 then
            a
        elif difference.Factor.Hi <= 0.0 then
            b
        else
            { difference with
                Factor = Interval.larger (range piece (over difference a)) (range piece (over difference b)) }

    /// factor·ω^degree, on a tail that starts above zero.
    let monomial (degree: float) (factor: Interval) : Growth =
        { constant factor with Power = Number.exactly degree }

    /// exp g, by writing g as a bounded multiple of 1, ω or ω², or failing that as an unbounded multiple of ω².
    let private exp (piece: Piece) (g: Growth) : Growth =
        let multipleOf (degree: float) =
            Number.within (range piece (over (monomial degree (point 1.0)) g))

        let bounded = multipleOf 0.0

        let exponent =
            if bounded.Range.IsFinite || not piece.IsTail then Quadratic.constant bounded
            elif (multipleOf 1.0).Range.IsFinite then { Quadratic.zero with C1 = multipleOf 1.0 }
            else { Quadratic.zero with C2 = multipleOf 2.0 }

        if bounded.Range.IsDefined then
            { constant (point 1.0) with Exponent = exponent }
        else
            undefined

    let private log (piece: Piece) (g: Growth) : Growth =
        if not piece.IsTail then
            constant (Elementary.log g.Factor +. logShape piece g)
        elif piece.Lo < 3.0 then
            undefined
        else
            // From ω = 3 on, 1 ≤ ln ω ≤ (8/e) ω^(1/8).
            let logEnergy =
                { constant (Interval(1.0, 3.0)) with
                    Power = Number.within (Interval(0.0, 0.125)) }

            sum
                piece
                [| constant (Elementary.log g.Factor +. g.Exponent.C0.Range)
                   scale g.Power.Range logEnergy
                   monomial 1.0 g.Exponent.C1.Range
                   monomial 2.0 g.Exponent.C2.Range |]

    /// Callers read from the factor alone whether the function exists, so an undefined shape makes it undefined too.
    let private validated (g: Growth) : Growth =
        let q = g.Exponent

        if (g.Power.Range +. q.C0.Range +. q.C1.Range +. q.C2.Range).IsDefined then
            g
        else
            undefined

    let rec ofTerm (piece: Piece) (term: Term) : Growth =
        validated (
            match term with
            | Term.Constant c -> constant c.Range
            | Term.Energy when piece.IsTail && piece.Lo > 0.0 -> monomial 1.0 (point 1.0)
            | Term.Energy -> constant piece.Range
            | Term.Window(low, high) -> constant (Piece.window low high piece)
            | Term.Linear(offset, [| weight, part |]) when Number.isZero offset ->
                let only = scale weight.Range (ofTerm piece part)
                if only.Factor.IsZero then constant (point 0.0) else only
            | Term.Linear(offset, terms) ->
                let parts = terms |> Array.map (fun (weight, part) -> scale weight.Range (ofTerm piece part))
                sum piece (Array.append [| constant offset.Range |] parts)
            | Term.Product factors ->
                let parts = Array.map (ofTerm piece) factors

                if
                    Array.exists2 (fun factor (g: Growth) -> g.Factor.IsZero && staysZero piece factor) factors parts
                then
                    constant (point 0.0)
                else
                    Array.reduce multiply parts
            | Term.Power(inner, n) ->
                let g = ofTerm piece inner
                let factor = if n < 0 then point 1.0 /. g.Factor else g.Factor
                raised (Number.exactly (float n)) (Interval.power (abs n) factor) g
            | Term.RealPower(inner, y) ->
                let g = ofRadicand piece inner
                raised y (Elementary.power y.Range g.Factor) g
            | Term.Exp inner -> ofExp piece inner
            | Term.Log inner -> ofLog piece inner
            | Term.Erfc inner ->
                let g = ofTerm piece inner
                let z = range piece g

                if z.Lo >= ErfcTail then
                    // By its continued fraction erfc z = exp(−z²)/(√π (z + θ/2z)), for a θ between 0 and 1.
                    let correction = point 1.0 +. Interval(0.0, 0.5) /. Interval.square z
                    let factor = point 0.5 *. Elementary.twoOverRootPi /. (correction *. g.Factor)

                    let bell =
                        match Quadratic.ofTerm inner with
                        | Some _ -> ofExp piece (Term.negate (Term.power 2 inner))
                        | None -> exp piece (scale (point -1.0) (multiply g g))

                    multiply (raised (Number.exactly -1.0) factor g) bell
                else
                    constant (Elementary.erfc z)
            | Term.Atan inner ->
                // By the mean value theorem atan z = z/(1 + ξ²), for a ξ between 0 and z.
                let g = ofTerm piece inner
                let z = range piece g
                let between = Interval.hull z (point 0.0)

                if z.Magnitude <= NearZero then
                    scale (point 1.0 /. (point 1.0 +. Interval.square between)) g
                else
                    constant (Elementary.atan z)
            | Term.Sine(inner, quarterTurns) ->
                // By the mean value theorem sin z = z cos ξ, for a ξ between 0 and z.
                let g = ofTerm piece inner
                let z = range piece g

                if quarterTurns = 0 && z.Magnitude <= NearZero then
                    scale (Elementary.sine 1 (Interval.hull z (point 0.0))) g
                else
                    constant (Elementary.sine quarterTurns z)
            | Term.Max(a, b) -> larger piece (ofTerm piece a) (ofTerm piece b)
            | Term.Local _ -> ofTerm piece (Term.formOn piece.Range term)
            | Term.Convolved(c, argument) ->
                // By the mean value theorem each part of the weight acts as if it all sat at one point of the span.
                let distance = Term.subtract argument (Term.Constant(Number.within c.Span))
                let profile = ofTerm piece (Term.substitute distance c.Profile)
                sum piece [| scale c.PositiveMass profile; scale c.NegativeMass.Negated profile |]
            | Term.Plain _ -> undefined
        )

    /// A factor that is zero at one energy alone hides no pole: w/w is not 0 at 0. So on a single energy it must be
    /// zero beside that energy too, with each window held at its value there.
    and private staysZero (piece: Piece) (factor: Term) : bool =
        let rec held (term: Term) =
            match term with
            | Term.Window(low, high) -> Term.Constant(Number.within (Piece.window low high piece))
            | _ -> Term.mapChildren held term

        piece.Lo < piece.Hi
        || (ofTerm { Lo = Math.BitDecrement piece.Lo; Hi = Math.BitIncrement piece.Hi } (held factor)).Factor.IsZero

    /// A radicand whose range dips below zero may be seen not to from its exact values at the ends of the piece.
    and private ofRadicand (piece: Piece) (term: Term) : Growth =
        let g = ofTerm piece term

        if g.Factor.Lo >= 0.0 || piece.IsTail then
            g
        else
            Rational.monotoneRange piece.Range term |> Option.map constant |> Option.defaultValue g

    /// The polynomial part of an exponent is kept exactly.
    and private ofExp (piece: Piece) (argument: Term) : Growth =
        match Quadratic.ofTerm argument, argument with
        | Some exponent, _ -> { constant (point 1.0) with Exponent = exponent }
        | None, Term.Linear(offset, terms) when terms.Length > 1 ->
            let ofPart (weight: Number, part: Term) =
                ofExp piece (Term.Linear(Number.zero, [| weight, part |]))

            Array.fold (fun g part -> multiply g (ofPart part)) (ofExp piece (Term.Constant offset)) terms
        | None, _ -> exp piece (ofTerm piece argument)

    /// By the mean value theorem ln(1 + z) = z/(1 + ξ), for a ξ between 0 and z: so it decays as z does.
    and private ofLog (piece: Piece) (argument: Term) : Growth =
        match argument with
        | Term.Linear(offset, terms) when Number.isOne offset ->
            let g = ofTerm piece (Term.Linear(Number.zero, terms))
            let z = range piece g

            if z.Magnitude <= NearZero then
                scale (point 1.0 /. (point 1.0 +. Interval.hull z (point 0.0))) g
            else
                log piece (sum piece [| constant (point 1.0); g |])
        | _ -> log piece (ofTerm piece argument)

    let at (energy: float) (term: Term) : Growth =
        ofTerm { Lo = energy; Hi = energy } term

    let rangeOf (piece: Piece) (term: Term) : Interval = range piece (ofTerm piece term)
