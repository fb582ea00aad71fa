/// Why a term could not be shown to exist. This is a diagnosis for a message, and never part of a proof.
module internal Spectral.Kernels.Numerics.Singularity

/// Energies closer than this share of their size differ only by rounding.
[<Literal>]
let private Rounding = 1e-12

/// A divisor has a zero if it is this many times larger at a distance of one over this from it.
[<Literal>]
let private Contrast = 1e3

let exists (piece: Piece) (term: Term) : bool =
    (Growth.ofTerm piece term).Factor.IsDefined
    || not piece.IsTail && (Enclosure.ofTerm piece term).IsKnown

/// The innermost operation that fails on the piece.
let rec private culprit (piece: Piece) (term: Term) : Term =
    match Array.tryFind (exists piece >> not) (Term.children term) with
    | Some child -> culprit piece child
    | None -> term

let private isNegative (f: Term) (energy: float) : bool = (Growth.at energy f).Factor.Hi < 0.0

/// Whether a term that fails on a short piece is at fault there. It is not if a divisor, or the argument of a
/// logarithm, has no zero and is merely lost in the rounding errors of its own terms.
let isGenuine (piece: Piece) (term: Term) : bool =
    let size = max 1.0 (abs piece.Hi)

    let hasZero (f: Term) =
        let magnitude (energy: float) =
            (Growth.rangeOf { Lo = energy; Hi = energy } f).Magnitude

        min (magnitude piece.Lo) (magnitude piece.Hi) * Contrast <= magnitude (piece.Hi + size / Contrast)

    not piece.IsTail
    && piece.Hi - piece.Lo <= Rounding * size
    && match culprit piece term with
       | Term.Power(f, _) -> hasZero f
       | Term.Log f -> isNegative f piece.Lo || hasZero f
       | _ -> true

/// Whether the term fails at this energy of the span by a root whose radicand is negative only by rounding, if at all.
let isRoundedRoot (span: Piece) (energy: float) (term: Term) : bool =
    let step = Rounding * max 1.0 (abs energy)

    match culprit { Lo = energy; Hi = min span.Hi (energy + step) } term with
    | Term.RealPower(f, y) when y.Range.Lo > 0.0 ->
        [ energy - step; energy + step ]
        |> List.forall (fun other ->
            other < span.Lo
            || other > span.Hi
            || not (isNegative f other)
            || exists { Lo = other; Hi = other } term)
    | _ -> false
