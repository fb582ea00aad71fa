namespace Spectral.Kernels.Numerics

open System

/// The energies from Lo to Hi, where Hi may be infinity: a tail. A window counts as what it is strictly between the
/// two, unless they are equal. So whoever covers a support by pieces checks each window's edges as pieces of their own.
[<Struct; CustomEquality; NoComparison>]
type internal Piece =
    { Lo: float
      Hi: float }

    member piece.IsTail: bool = piece.Hi = infinity
    member piece.Range: Interval = Interval(piece.Lo, piece.Hi)

    interface IEquatable<Piece> with
        member piece.Equals(other) =
            piece.Lo = other.Lo && piece.Hi = other.Hi

    override piece.Equals(other: obj) =
        match other with
        | :? Piece as other -> piece.Lo = other.Lo && piece.Hi = other.Hi
        | _ -> false

    /// Proofs look pieces up all the time, and the compiler's own hash is slow.
    override piece.GetHashCode() =
        31 * piece.Lo.GetHashCode() + piece.Hi.GetHashCode()

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Piece =
    /// No tail is split beyond this energy.
    [<Literal>]
    let private FarthestTail = 1e60

    let window (low: float) (high: float) (piece: Piece) : Interval =
        if low <= piece.Lo && piece.Hi <= high then point 1.0
        elif piece.Hi <= low || piece.Lo >= high then point 0.0
        else Interval(0.0, 1.0)

    /// How far Middle ± Radius reaches past a finite piece, as a share of Radius. It is 0 where the middle is exact.
    let overhang (piece: Piece) : float =
        let radius = piece.Range.Radius
        let excess = Round.addUp radius (Round.addUp radius (Round.addUp piece.Lo -piece.Hi))
        if excess > 0.0 then excess / radius else 0.0

    let private powerOfTwoBelow (x: float) : float = Math.ScaleB(1.0, Math.ILogB x)

    /// Where to split a piece, if it can be. Any energy inside would do. A round binary number makes the pieces of
    /// different proofs the same, so that their tables are shared.
    let splitPoint (piece: Piece) : float voption =
        let lo, hi = piece.Lo, piece.Hi

        let at =
            if piece.IsTail then
                if lo < 1.0 then 1.0
                elif lo < FarthestTail then 8.0 * powerOfTwoBelow lo
                else lo
            elif lo < 0.0 && hi > 0.0 then
                0.0
            elif lo > 0.0 && hi > 4.0 * lo then
                Math.ScaleB(1.0, (Math.ILogB lo + Math.ILogB hi + 1) >>> 1)
            else
                let step = powerOfTwoBelow (0.5 * hi - 0.5 * lo)
                step * Math.Round(piece.Range.Middle / step)

        if lo < at && at < hi then ValueSome at else ValueNone

    /// Pieces that cover the energies from low to high, cut at the given edges, with each edge as a piece of its own.
    let cover (low: float) (high: float) (edges: float list) : Piece list =
        match List.filter (fun edge -> low <= edge && edge <= high) edges with
        | [] -> [ { Lo = low; Hi = high } ]
        | inside ->
            let cuts = low :: high :: inside |> List.distinct |> List.sort

            [ for lo, hi in List.pairwise cuts -> { Lo = lo; Hi = hi }
              for edge in List.distinct inside -> { Lo = edge; Hi = edge } ]
