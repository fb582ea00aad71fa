namespace Spectral.Kernels.Proof

open System
open System.Collections.Generic
open Spectral.Kernels
open Spectral.Kernels.Numerics

/// Only Holds is a proof. The other two say where to look.
[<Struct; RequireQualifiedAccess; NoComparison>]
type internal Verdict =
    | Holds
    | Crosses of at: float
    | Undecided of near: float

/// Some terms' enclosures on one piece, each made when it is first asked for. Threads that race make the same one.
[<Sealed>]
type internal Table(piece: Piece, count: int, term: int -> Term) =
    let models = Array.zeroCreate<TaylorModel> count
    let growths = Array.zeroCreate<Growth> count

    member _.Model(i: int) : TaylorModel =
        if isNull (box models[i]) then
            models[i] <- Enclosure.ofTerm piece (term i)

        models[i]

    member _.Growth(i: int) : Growth =
        if isNull (box growths[i]) then
            growths[i] <- Growth.ofTerm piece (term i)

        growths[i]

/// The tables of some kernels, by piece. It saves work, and changes no result.
[<Sealed>]
type internal Tables(kernels: IReadOnlyList<Kernel>) =
    let known = Dictionary<Piece, Table>()
    let capacity = Math.Clamp(1_000_000 / kernels.Count, 256, 20_000)

    member _.On(piece: Piece) : Table =
        lock known (fun () ->
            match known.TryGetValue piece with
            | true, table -> table
            | _ ->
                if known.Count >= capacity then
                    known.Clear()

                known[piece] <- Table(piece, kernels.Count, fun i -> kernels[i].Term)
                known[piece])

    member _.Edges(i: int) : float list = Term.edges kernels[i].Term

module internal Prover =
    [<Literal>]
    let private MostPieces = 100_000

    [<Literal>]
    let private MostLevels = 250

    /// Splits the pieces until the test decides each. The pieces always cover the support, so Holds on all is a proof.
    let everywhere (support: Support) (edges: float list) (test: Piece -> Verdict) : Verdict =
        let visited = ref 0

        let rec visit (level: int) (piece: Piece) : Verdict =
            visited.Value <- visited.Value + 1

            match test piece, Piece.splitPoint piece with
            | Verdict.Undecided _, ValueSome at when level < MostLevels && visited.Value < MostPieces ->
                match visit (level + 1) { piece with Hi = at } with
                | Verdict.Holds -> visit (level + 1) { piece with Lo = at }
                | found -> found
            | verdict, _ -> verdict

        let mutable verdict = Verdict.Holds

        for piece in Piece.cover support.Low support.High edges do
            if verdict.IsHolds then
                verdict <- visit 0 piece

        verdict

    /// Decides whether Σ weight·φ − sign·κ ≥ 0 at every energy of the support, where κ is the target's one kernel.
    let majorises
        (support: Support)
        (inputs: Tables)
        (combination: Combination)
        (sign: float)
        (target: Tables)
        : Verdict =
        let indices = combination.Indices
        let count = indices.Length
        let weights = Array.init (count + 1) (fun j -> point (if j < count then combination.Weights[j] else -sign))
        let noneNegative = Array.forall (fun weight -> weight >= 0.0) combination.Weights

        let byGrowth (piece: Piece) : Verdict =
            let table = inputs.On piece

            let growth (j: int) =
                if j < count then table.Growth indices[j] else (target.On piece).Growth 0

            let margin = Growth.sum piece (Array.init (count + 1) (fun j -> Growth.scale weights[j] (growth j)))

            if margin.Factor.IsDefined && margin.Factor.Lo >= 0.0 then
                Verdict.Holds
            elif margin.Factor.Hi < 0.0 then
                Verdict.Crosses(if piece.IsTail then piece.Lo else piece.Range.Middle)
            else
                Verdict.Undecided(if piece.IsTail then infinity else piece.Lo)

        let byTaylor (piece: Piece) : Verdict =
            let table = inputs.On piece

            let model (j: int) =
                if j < count then table.Model indices[j] else (target.On piece).Model 0

            let struct (margin, size) = TaylorModel.combineWithSize weights (Array.init (count + 1) model)

            match Bernstein.sign margin with
            | Bernstein.Sign.NonNegative -> Verdict.Holds
            | Bernstein.Sign.NegativeAt s ->
                Verdict.Crosses(Math.Clamp(piece.Range.Middle + s * piece.Range.Radius, piece.Lo, piece.Hi))
            // Signs and ratios can decide where the kernels are too steep for a polynomial, or nothing cancels.
            | Bernstein.Sign.Unknown when noneNegative || not (margin.Radius < 0.25 * size) -> byGrowth piece
            | Bernstein.Sign.Unknown -> Verdict.Undecided piece.Lo

        let edges = Array.fold (fun found i -> inputs.Edges i @ found) (target.Edges 0) indices

        if Array.forall Double.IsFinite combination.Weights then
            everywhere support edges (fun piece -> if piece.IsTail then byGrowth piece else byTaylor piece)
        else
            Verdict.Undecided nan

    /// An energy of the support at which the term has a pole or no value, if one is found.
    let findPole (support: Support) (term: Term) : float option =
        let test (piece: Piece) =
            if (Growth.ofTerm piece term).Factor.IsDefined then Verdict.Holds
            elif piece.IsTail then Verdict.Undecided infinity
            elif (Enclosure.ofTerm piece term).IsKnown then Verdict.Holds
            else Verdict.Undecided piece.Lo

        match everywhere support (Term.edges term) test with
        | Verdict.Undecided energy when energy < 1e15 -> Some energy
        | _ -> None
