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
    let zeros = Dictionary<struct (int * float), Series option>()

    member _.Model(i: int) : TaylorModel =
        if isNull (box models[i]) then
            models[i] <- Enclosure.ofTerm piece (term i)

        models[i]

    member _.Growth(i: int) : Growth =
        if isNull (box growths[i]) then
            growths[i] <- Growth.ofTerm piece (term i)

        growths[i]

    /// The term's series about an end of the piece, if the term is exactly zero at that end.
    member _.AboutZero(i: int, near: Neighbourhood) : Series option =
        lock zeros (fun () ->
            let key = struct (i, near.Direction)

            if not (zeros.ContainsKey key) then
                let isZero = (Growth.at near.Center (term i)).Factor.IsZero
                zeros[key] <- if isZero then Some(Series.ofTerm near (term i)) else None

            zeros[key])

/// The tables of some kernels, by piece. It saves work, and changes no result.
[<Sealed>]
type internal Tables(kernels: IReadOnlyList<Kernel>) =
    let known = Dictionary<Piece, Table>()
    let edges = Array.zeroCreate<float list> kernels.Count
    let term (i: int) : Term = kernels[i].Term
    let capacity = Math.Clamp(1_000_000 / kernels.Count, 256, 20_000)

    member _.On(piece: Piece) : Table =
        lock known (fun () ->
            match known.TryGetValue piece with
            | true, table -> table
            | _ ->
                if known.Count >= capacity then
                    known.Clear()

                let table = Table(piece, kernels.Count, term)
                known[piece] <- table
                table)

    member _.Edges(i: int) : float list =
        if isNull (box edges[i]) then
            edges[i] <- Term.edges kernels[i].Term

        edges[i]

/// The pieces that one thread's last proofs all had to split. Like proofs follow one another in a scan, so testing
/// such a piece is seldom worth it. Splitting a piece untested proves nothing by itself, and so is always sound.
[<Sealed>]
type internal SplitMemory() =
    let streaks = Dictionary<Piece, int ref>()

    /// After three failures in a row a piece is tested only every sixteenth time, in case it now passes.
    member _.Skips(piece: Piece) : bool =
        match streaks.TryGetValue piece with
        | true, streak when streak.Value >= 3 && streak.Value % 16 <> 0 ->
            streak.Value <- streak.Value + 1
            true
        | _ -> false

    member _.Note(piece: Piece, verdict: Verdict) : unit =
        match streaks.TryGetValue piece with
        | true, streak -> streak.Value <- if verdict.IsUndecided then streak.Value + 1 else 0
        | _ when verdict.IsUndecided && streaks.Count < 1000 -> streaks[piece] <- ref 1
        | _ -> ()

module internal Prover =
    [<Literal>]
    let private MostPieces = 100_000

    [<Literal>]
    let private MostLevels = 250

    /// A model with a smaller share of doubt is limited by rounding, and splitting its piece seldom helps.
    [<Literal>]
    let private RoundingLevel = 1e-13

    /// Splits the pieces until the test decides each, or the budget, which the test draws on, is spent.
    /// The pieces always cover the support, so Holds on all of them is a proof.
    let private everywhere (span: Piece) (edges: float list) (budget: int ref) (test: Piece -> Verdict) : Verdict =
        let rec visit (level: int) (piece: Piece) : Verdict =
            let verdict = test piece
            budget.Value <- budget.Value - 1

            match (if verdict.IsUndecided then Piece.splitPoint piece else ValueNone) with
            | ValueSome at when level < MostLevels && budget.Value > 0 ->
                match visit (level + 1) { piece with Hi = at } with
                | Verdict.Holds -> visit (level + 1) { piece with Lo = at }
                | found -> found
            | _ -> verdict

        let mutable verdict = Verdict.Holds

        for piece in Piece.cover span.Lo span.Hi edges do
            if verdict.IsHolds then
                verdict <- visit 0 piece

        verdict

    let private decide
        (memory: SplitMemory option)
        (span: Piece)
        (inputs: Tables)
        (combination: Combination)
        (sign: float)
        (target: Tables)
        : Verdict =
        let indices, count = combination.Indices, combination.Indices.Length
        let weights = Array.create (count + 1) (point -sign)
        let models = Array.zeroCreate<TaylorModel> (count + 1)
        let budget, room = ref MostPieces, Bernstein.Room()
        let mutable edges = target.Edges 0

        for j in 0 .. count - 1 do
            weights[j] <- point combination.Weights[j]
            edges <- inputs.Edges indices[j] @ edges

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

        let signOf (piece: Piece) (margin: TaylorModel) : Verdict =
            match Bernstein.sign room (Piece.overhang piece) margin with
            | Bernstein.Sign.NonNegative -> Verdict.Holds
            | Bernstein.Sign.NegativeAt s ->
                Verdict.Crosses(Math.Clamp(piece.Range.Middle + s * piece.Range.Radius, piece.Lo, piece.Hi))
            | Bernstein.Sign.Unknown -> Verdict.Undecided piece.Lo

        // Where every kernel is zero at an end, so is the margin, and no Taylor model can show its sign. At a distance
        // t > 0 from that end the margin is t^Order times a polynomial, and has that polynomial's sign.
        let byCommonZero (piece: Piece) (center: float, direction: float) : Verdict option =
            let near, table = Series.about center direction piece, inputs.On piece

            let series (j: int) =
                if j < count then
                    table.AboutZero(indices[j], near)
                else
                    (target.On piece).AboutZero(0, near)

            if piece.Lo < piece.Hi && Seq.forall (series >> Option.isSome) (seq { 0..count }) then
                let margin =
                    Series.combine near (Array.init (count + 1) (fun j -> Number.within weights[j], (series j).Value))

                Some(signOf piece (Enclosure.ofTerm piece (Series.quotient near margin)))
                |> Option.filter (_.IsUndecided >> not)
            else
                None

        let byTaylor (piece: Piece) : Verdict =
            let table = inputs.On piece
            let mutable allSteep = true
            models[count] <- (target.On piece).Model 0

            for j in 0 .. count - 1 do
                models[j] <- table.Model indices[j]
                allSteep <- allSteep && not (models[j].Radius < 0.4999 * models[j].Size)

            let struct (margin, size) = TaylorModel.combineWithSize weights models

            match signOf piece margin with
            // Signs and ratios may decide where the inputs are too steep for a polynomial, or the margin is zero.
            | Verdict.Undecided _ when allSteep -> byGrowth piece
            | Verdict.Undecided _ when margin.Radius < RoundingLevel * size ->
                budget.Value <- budget.Value - 100
                byGrowth piece
            | verdict -> verdict

        let test (piece: Piece) : Verdict =
            match (if piece.IsTail then byGrowth piece else byTaylor piece) with
            | Verdict.Undecided _ as verdict when not piece.IsTail ->
                defaultArg (List.tryPick (byCommonZero piece) [ piece.Lo, 1.0; piece.Hi, -1.0 ]) verdict
            | verdict -> verdict

        // What holds with a memory holds without: a piece that is skipped pays the most that its test could, and that
        // test could not have found a crossing, because there is none.
        let testOrSkip (known: SplitMemory) (piece: Piece) : Verdict =
            if known.Skips piece then
                budget.Value <- budget.Value - 100
                Verdict.Undecided piece.Lo
            else
                let verdict = test piece
                known.Note(piece, verdict)
                verdict

        match memory with
        | _ when not (Array.forall Double.IsFinite combination.Weights) -> Verdict.Undecided nan
        | Some known -> everywhere span edges budget (testOrSkip known)
        | None -> everywhere span edges budget test

    let private spanOf (support: Support) : Piece = { Lo = support.Low; Hi = support.High }

    /// Decides whether Σ weight·φ − sign·κ ≥ 0 at every energy of the span, which may be a single one.
    let majorisesOn (span: Piece) (inputs: Tables) (combination: Combination) (sign: float) (target: Tables) : Verdict =
        decide None span inputs combination sign target

    /// Decides whether Σ weight·φ − sign·κ ≥ 0 at every energy of the support, where κ is the target's one kernel.
    let majorises
        (support: Support)
        (inputs: Tables)
        (combination: Combination)
        (sign: float)
        (target: Tables)
        : Verdict =
        decide None (spanOf support) inputs combination sign target

    /// The same for one proof of many. Whatever does not hold at once is decided again without the memory.
    let majorisesAgain
        (memory: SplitMemory)
        (support: Support)
        (inputs: Tables)
        (combination: Combination)
        (sign: float)
        (target: Tables)
        : Verdict =
        match decide (Some memory) (spanOf support) inputs combination sign target with
        | Verdict.Holds -> Verdict.Holds
        | _ -> majorises support inputs combination sign target

    /// An energy of the support at which the term has a pole or no value, if one is found.
    let findPole (support: Support) (term: Term) : float option =
        let last = ref (spanOf support)

        let test (piece: Piece) =
            last.Value <- piece
            if Singularity.exists piece term then Verdict.Holds else Verdict.Undecided piece.Lo

        match everywhere (spanOf support) (Term.edges term) (ref MostPieces) test with
        | Verdict.Undecided energy when Singularity.isGenuine last.Value term -> Some energy
        | _ -> None
