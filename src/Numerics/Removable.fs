/// Gives a term its limit at a removable singularity, such as that of sin(ω)/ω at 0, by putting its series in its place
/// on a span about that energy. The series holds the term at every other energy of the span, and so its limit too.
/// Where to look and how wide a span to take are guesses, which can cost accuracy but not validity.
module internal Spectral.Kernels.Numerics.Removable

open System

/// A span reaches 2^k to either side, in units of its centre or of 1, with k between these two.
[<Literal>]
let private Narrowest = -40

[<Literal>]
let private Widest = 20

/// A series whose leading coefficient has a larger relative error is not used.
[<Literal>]
let private LeastAccuracy = 1e-12

/// The relative error that a wider span may add: about that of a Taylor model, which takes over outside it.
[<Literal>]
let private AddedError = 2e-15

let private spanAbout (center: float) (k: int) : Neighbourhood =
    let reach = Math.ScaleB(max 1.0 (abs center), k)
    Series.about center 1.0 { Lo = center - reach; Hi = center + reach }

/// The error of evaluating a series at the end of its span, as a share of its leading coefficient.
let private relativeError (near: Neighbourhood) (series: Series) : float =
    let step (c: Number) (sum: float) =
        c.Range.Radius + Round.Unit * c.Range.Magnitude + near.Offsets.Hi * sum

    if series.Order >= 0.0 && Series.isFinite series then
        Array.foldBack step series.Coefficients 0.0 / series.Coefficients[0].Range.Magnitude
    else
        infinity

/// The term with its series on the widest span where that is accurate, if there is one.
let private withSeries (center: float) (term: Term) : Term option =
    let expand (k: int) =
        let near = spanAbout center k
        near, Series.ofTerm near term

    let narrowest = expand Narrowest
    let leastError = narrowest ||> relativeError

    let rec bisect (good: int) (bad: int) (best: Neighbourhood * Series) =
        let middle = (good + bad) >>> 1

        if middle = good then
            best
        else
            let trial = expand middle

            if (trial ||> relativeError) <= 2.0 * leastError + AddedError then
                bisect middle bad trial
            else
                bisect good middle best

    if leastError <= LeastAccuracy then
        let near, series = bisect Narrowest Widest narrowest
        let expansion = Term.product [ Term.power (int series.Order) (Series.offset near); Series.quotient near series ]
        Some(Term.Local(near.Piece.Range, expansion, term))
    else
        None

let rec private factors (term: Term) : Term list =
    match term with
    | Term.Product parts -> List.collect factors (List.ofArray parts)
    | Term.Linear(offset, [| weight, inner |]) when Number.isZero offset -> Term.Constant weight :: factors inner
    | _ -> [ term ]

/// Expands the factors that have a zero or a pole at the energy. The others stay outside, where a narrow peak or a
/// window cannot spoil the series.
let private expandAt (energy: float) (term: Term) : Term =
    let takesPart (factor: Term) =
        let series = Series.ofTerm (spanAbout energy Narrowest) factor

        (Term.edges factor).IsEmpty
        && Series.isFinite series
        && (series.Order <> 0.0 || not (Growth.at energy factor).Factor.IsDefined)

    match List.partition takesPart (factors term) with
    | [], _ -> term
    | inside, outside ->
        match withSeries energy (Term.product inside) with
        | Some expanded -> Term.product (expanded :: outside)
        | None -> term

/// The roots of the polynomials of degree one or two in a term.
let rec private roots (term: Term) : float list =
    let own =
        match Quadratic.ofTerm term with
        | None -> []
        | Some q ->
            let c0, c1, c2 = q.C0.Range.Middle, q.C1.Range.Middle, q.C2.Range.Middle
            let root = sqrt (c1 * c1 - 4.0 * c0 * c2)
            if c2 = 0.0 then [ -c0 / c1 ] else [ (root - c1) / (2.0 * c2); (-root - c1) / (2.0 * c2) ]

    List.filter Double.IsFinite own @ List.collect roots (List.ofArray (Term.children term))

let rec private divides (term: Term) : bool =
    match term with
    | Term.Power(_, n) when n < 0 -> true
    | _ -> Array.exists divides (Term.children term)

/// A factor that is a sum and cancels at 0, as sinh ω does, gets its series too, to keep its relative accuracy there.
let rec private visit (isFactor: bool) (term: Term) : Term =
    let ofFactors =
        match term with
        | Term.Product _
        | Term.Power _
        | Term.RealPower _ -> true
        | Term.Linear(offset, [| _ |]) when Number.isZero offset -> isFactor
        | _ -> false

    let term = Term.mapChildren (visit ofFactors) term

    let ifUndefined (current: Term) (energy: float) =
        if (Growth.at energy current).Factor.IsDefined then current else expandAt energy current

    if not (term.IsLinear || term.IsProduct) || not (Term.isSmall term) || (Quadratic.ofTerm term).IsSome then
        term
    else
        let cancels = isFactor && not ofFactors && (Growth.at 0.0 term).Factor.IsZero
        let suspects = if divides term then List.distinct (0.0 :: roots term) else []
        List.fold ifUndefined (if cancels then expandAt 0.0 term else term) suspects

let fill (term: Term) : Term = visit true term
