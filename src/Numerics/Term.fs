namespace Spectral.Kernels.Numerics

open System

/// A function of the energy in the few operations that the prover knows. Every kernel is reduced to one.
[<NoEquality; NoComparison; RequireQualifiedAccess>]
type internal Term =
    | Constant of Number
    | Energy
    /// offset + Σ weight·term.
    | Linear of offset: Number * terms: (Number * Term)[]
    /// Zero where a factor is switched off, even if another is undefined there: so a window hides a pole.
    | Product of Term[]
    | Power of Term * int
    | RealPower of Term * Number
    | Exp of Term
    | Log of Term
    | Erfc of Term
    | Atan of Term
    /// sin(argument + quarterTurns·π/2).
    | Sine of argument: Term * quarterTurns: int
    | Max of Term * Term
    /// One function in two forms. The first holds on the span alone, and may exist where the second divides 0 by 0.
    | Local of span: Interval * near: Term * elsewhere: Term
    /// 1 from low to high, both included, and 0 elsewhere.
    | Window of low: float * high: float
    /// ∫ weight(y) profile(argument − y) dy.
    | Convolved of Convolution * argument: Term
    /// A plain function: nothing can be proved of it.
    | Plain of (float -> float)

and [<NoEquality; NoComparison>] internal Convolution =
    {
        Profile: Term
        /// The weight vanishes outside it.
        Span: Interval
        /// The weight is a difference of two non-negative parts, with these integrals.
        PositiveMass: Interval
        NegativeMass: Interval
        /// They tile the span.
        Cells: Cell[]
        /// A quadrature rule for the weight, for plain evaluation only.
        Nodes: float[]
        Weights: float[]
    }

/// On a cell y = Center + HalfWidth·v with |v| ≤ 1, and the weight is near a polynomial R(v).
and [<NoEquality; NoComparison>] internal Cell =
    {
        Center: float
        HalfWidth: float
        /// ∫ R v^l dy, each to within 20u·Mass.
        Moments: float[]
        /// At least ∫|R| dy and ∫|weight| dy.
        Mass: float
        /// At least ∫|weight − R| dy, the weight being zero off its own part of the span.
        Mismatch: float
    }

/// Constructors that fold constants, and what can be read off a term without evaluating it.
[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Term =
    let number (x: float) : Term = Term.Constant(Number.exactly x)

    /// Nested sums are merged, so that the constants of ½ + ½ erf cancel exactly. ω − c stays as it is: it is
    /// accurate near c only as a difference.
    let linear (terms: (Number * Term) list) : Term =
        let mutable offset = Number.zero
        let parts = ResizeArray()

        for weight, term in terms do
            match term with
            | _ when Number.isZero weight -> ()
            | Term.Constant c -> offset <- Number.add offset (Number.multiply weight c)
            | Term.Linear(c, [| _, Term.Energy |]) when not (Number.isZero c) -> parts.Add((weight, term))
            | Term.Linear(c, inner) ->
                offset <- Number.add offset (Number.multiply weight c)

                for innerWeight, part in inner do
                    parts.Add((Number.multiply weight innerWeight, part))
            | _ -> parts.Add((weight, term))

        if parts.Count = 0 then
            Term.Constant offset
        elif parts.Count = 1 && Number.isZero offset && Number.isOne (fst parts[0]) then
            snd parts[0]
        else
            Term.Linear(offset, parts.ToArray())

    let scale (weight: Number) (term: Term) : Term = linear [ weight, term ]
    let negate (term: Term) : Term = scale (Number.exactly -1.0) term
    let add (a: Term) (b: Term) : Term = linear [ Number.one, a; Number.one, b ]

    let subtract (a: Term) (b: Term) : Term =
        linear [ Number.one, a; Number.exactly -1.0, b ]

    let product (factors: Term list) : Term =
        let mutable weight = Number.one
        let rest = ResizeArray()

        for factor in factors do
            match factor with
            | Term.Constant c -> weight <- Number.multiply weight c
            | _ -> rest.Add factor

        match rest.Count with
        | 0 -> Term.Constant weight
        | 1 -> scale weight rest[0]
        | _ -> scale weight (Term.Product(rest.ToArray()))

    let power (n: int) (term: Term) : Term =
        match term with
        | Term.Constant c -> Term.Constant(Number.power n c)
        | _ when n = 0 -> number 1.0
        | _ when n = 1 -> term
        | _ -> Term.Power(term, n)

    let inline private apply (enclose: Interval -> Interval) (build: Term -> Term) (term: Term) : Term =
        match term with
        | Term.Constant c -> Term.Constant(Number.within (enclose c.Range))
        | _ -> build term

    let exp (term: Term) : Term = apply Elementary.exp Term.Exp term
    let log (term: Term) : Term = apply Elementary.log Term.Log term
    let erfc (term: Term) : Term = apply Elementary.erfc Term.Erfc term
    let atan (term: Term) : Term = apply Elementary.atan Term.Atan term

    let sine (quarterTurns: int) (term: Term) : Term =
        apply (Elementary.sine quarterTurns) (fun t -> Term.Sine(t, quarterTurns)) term

    /// Of two constants that do not overlap the larger is kept as it is, so that it stays exact.
    let larger (a: Term) (b: Term) : Term =
        match a, b with
        | Term.Constant x, Term.Constant y ->
            if x.Range.Lo >= y.Range.Hi then a
            elif y.Range.Lo >= x.Range.Hi then b
            else Term.Constant(Number.within (Interval.larger x.Range y.Range))
        | _ -> Term.Max(a, b)

    let sqrt (term: Term) : Term =
        apply Interval.sqrt (fun t -> Term.RealPower(t, Number.exactly 0.5)) term

    /// A higher exponent is treated as a real one, whose base must not be negative.
    [<Literal>]
    let private HighestWholePower = 1e6

    let raiseTo (exponent: Term) (term: Term) : Term =
        match exponent with
        | Term.Constant { Range = y } when y.Lo = y.Hi && Double.IsInteger y.Lo && abs y.Lo <= HighestWholePower ->
            power (int y.Lo) term
        | Term.Constant y -> apply (Elementary.power y.Range) (fun t -> Term.RealPower(t, y)) term
        | _ -> exp (product [ exponent; log term ])

    let children (term: Term) : Term[] =
        match term with
        | Term.Linear(_, terms) -> Array.map snd terms
        | Term.Product factors -> factors
        | Term.Max(a, b) -> [| a; b |]
        | Term.Power(inner, _)
        | Term.RealPower(inner, _)
        | Term.Exp inner
        | Term.Log inner
        | Term.Erfc inner
        | Term.Atan inner
        | Term.Sine(inner, _)
        | Term.Local(_, _, inner)
        | Term.Convolved(_, inner) -> [| inner |]
        | Term.Constant _
        | Term.Energy
        | Term.Window _
        | Term.Plain _ -> [||]

    /// The most operations in a term that is rewritten. Rewriting copies parts, which must not feed on itself.
    [<Literal>]
    let private MostRewritten = 200

    let isSmall (term: Term) : bool =
        let rec count (total: int) (term: Term) =
            if total > MostRewritten then total else Array.fold count (total + 1) (children term)

        count 0 term <= MostRewritten

    /// The form of a term that holds on all these energies.
    let rec formOn (energies: Interval) (term: Term) : Term =
        match term with
        | Term.Local(span, near, _) when span.Lo <= energies.Lo && energies.Hi <= span.Hi -> near
        | Term.Local(_, _, elsewhere) -> formOn energies elsewhere
        | _ -> term

    /// The energies where the term may jump.
    let rec edges (term: Term) : float list =
        match term with
        | Term.Window(low, high) -> List.filter Double.IsFinite [ low; high ]
        | Term.Constant _
        | Term.Energy -> []
        | Term.Linear(_, [| _, inner |])
        | Term.Power(inner, _)
        | Term.Exp inner -> edges inner
        | _ -> Array.fold (fun found child -> edges child @ found) [] (children term)

    /// The same operation on other arguments.
    let mapChildren (change: Term -> Term) (term: Term) : Term =
        match term with
        | Term.Linear(offset, terms) -> Term.Linear(offset, Array.map (fun (weight, t) -> weight, change t) terms)
        | Term.Product factors -> Term.Product(Array.map change factors)
        | Term.Power(inner, n) -> Term.Power(change inner, n)
        | Term.RealPower(inner, y) -> Term.RealPower(change inner, y)
        | Term.Exp inner -> Term.Exp(change inner)
        | Term.Log inner -> Term.Log(change inner)
        | Term.Erfc inner -> Term.Erfc(change inner)
        | Term.Atan inner -> Term.Atan(change inner)
        | Term.Sine(inner, quarterTurns) -> Term.Sine(change inner, quarterTurns)
        | Term.Max(a, b) -> Term.Max(change a, change b)
        | Term.Local(span, near, elsewhere) -> Term.Local(span, change near, change elsewhere)
        | Term.Convolved(convolution, inner) -> Term.Convolved(convolution, change inner)
        | Term.Constant _
        | Term.Energy
        | Term.Window _
        | Term.Plain _ -> term

    /// The term with another in place of the energy. It must be a formula in the energy alone.
    let rec substitute (energy: Term) (term: Term) : Term =
        match term with
        | Term.Energy -> energy
        | Term.Window _
        | Term.Local _
        | Term.Plain _ -> invalidArg (nameof term) "Windows, spans and plain functions depend on the energy itself."
        | _ -> mapChildren (substitute energy) term

    /// ω ↦ term(−ω). Changing a sign rounds nothing.
    let rec reflect (term: Term) : Term =
        match term with
        | Term.Energy -> negate term
        | Term.Linear(offset, [| weight, Term.Energy |]) -> Term.Linear(offset, [| Number.negate weight, Term.Energy |])
        | Term.Window(low, high) -> Term.Window(-high, -low)
        | Term.Local(span, near, elsewhere) -> Term.Local(span.Negated, reflect near, reflect elsewhere)
        | Term.Plain f -> Term.Plain(fun energy -> f -energy)
        | _ -> mapChildren reflect term
