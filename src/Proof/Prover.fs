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

/// The pieces that one thread's last proofs all had to split. Like proofs follow one another in a scan, so testing
/// such a piece is seldom worth it. Splitting a piece untested proves nothing by itself, and so is always sound.
[<Sealed>]
type internal SplitMemory() =
    /// A piece is skipped after this many failures in a row.
    [<Literal>]
    let FailuresToSkip = 3

    /// It is still tested once in this many proofs, in case it now passes.
    [<Literal>]
    let RetestPeriod = 16

    /// The large pieces come first and save the most, so later ones need not be remembered.
    [<Literal>]
    let MostRemembered = 1000

    let failures = Dictionary<Piece, int ref>()

    member _.Skips(piece: Piece) : bool =
        match failures.TryGetValue piece with
        | true, count when count.Value >= FailuresToSkip && count.Value % RetestPeriod <> 0 ->
            count.Value <- count.Value + 1
            true
        | _ -> false

    member _.Note(piece: Piece, verdict: Verdict) : unit =
        match failures.TryGetValue piece with
        | true, count -> count.Value <- if verdict.IsUndecided then count.Value + 1 else 0
        | _ when verdict.IsUndecided && failures.Count < MostRemembered -> failures[piece] <- ref 1
        | _ -> ()

/// Decides whether the margin Σ weight·φ − sign·κ is non-negative at every energy, one piece of the axis at a time.
module internal Prover =
    /// The budget of a proof, in pieces tested. A proof that spends it is given up.
    [<Literal>]
    let private MostPieces = 100_000

    /// The most splits that lead to one piece, which bounds the depth of the recursion.
    [<Literal>]
    let private MostLevels = 250

    /// A margin whose radius is below this share of the sizes of its terms is limited by rounding, not by truncation.
    [<Literal>]
    let private RoundingLevel = 1e-13

    /// Splitting such a piece seldom helps, so it costs this much more of the budget, and a hopeless proof ends soon.
    [<Literal>]
    let private RoundingCost = 100

    /// The model of a function that rises from nearly zero too steeply for a polynomial is the interval from 0 to its
    /// top, whose radius is half its size.
    [<Literal>]
    let private SteepShare = 0.4999

    /// Splits the pieces until the test decides each, or the budget, which the test draws on, is spent.
    /// The pieces always cover the support, so Holds on all of them is a proof.
    let private everywhere (support: Support) (edges: float list) (budget: int ref) (test: Piece -> Verdict) : Verdict =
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

        for piece in Piece.cover support.Low support.High edges do
            if verdict.IsHolds then
                verdict <- visit 0 piece

        verdict

    let private decide
        (memory: SplitMemory option)
        (support: Support)
        (inputs: Tables)
        (combination: Combination)
        (sign: float)
        (target: Tables)
        : Verdict =
        // The margin's terms are numbered with the inputs first, and the target last.
        let indices, count = combination.Indices, combination.Indices.Length
        let weights = Array.create (count + 1) (point -sign)
        let models = Array.zeroCreate<TaylorModel> (count + 1)
        let budget, buffers = ref MostPieces, Bernstein.Buffers()
        let mutable edges = target.Edges 0

        for j in 0 .. count - 1 do
            weights[j] <- point combination.Weights[j]
            edges <- inputs.Edges indices[j] @ edges

        // Divides the margin by the shape of its largest term, and adds up the ranges of what is left of each.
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

        // The same on a tail where an input leads, from the inputs' ranges over its shape, which the table keeps.
        let holdsByLead (piece: Piece) : bool =
            let table, own = inputs.On piece, (target.On piece).Growth 0
            let mutable lead = indices[0]

            for i in indices do
                if i <> lead && Growth.outgrows (table.Growth i) (table.Growth lead) then
                    lead <- i

            let mutable margin = weights[count] *. Growth.range piece (Growth.over (table.Growth lead) own)

            for j in 0 .. count - 1 do
                margin <- margin +. weights[j] *. (if indices[j] = lead then (table.Growth lead).Factor else table.Over(lead, indices[j]))

            margin.IsDefined && margin.Lo >= 0.0

        let signOf (piece: Piece) (margin: TaylorModel) : Verdict =
            match Bernstein.sign buffers (Piece.overhang piece) margin with
            | Bernstein.Sign.NonNegative -> Verdict.Holds
            | Bernstein.Sign.NegativeAt s ->
                Verdict.Crosses(Math.Clamp(piece.Range.Middle + s * piece.Range.Radius, piece.Lo, piece.Hi))
            | Bernstein.Sign.Unknown -> Verdict.Undecided piece.Lo

        // Where every kernel is zero at an end, so is the margin, and no Taylor model can show its sign. At a distance
        // t > 0 from that end the margin is t^Order times a polynomial, and has that polynomial's sign.
        let byCommonZero (piece: Piece) (center: float, direction: float) : Verdict option =
            let table = inputs.On piece

            let series (j: int) =
                if j < count then
                    table.AboutZero(indices[j], center, direction)
                else
                    (target.On piece).AboutZero(0, center, direction)

            if piece.Lo < piece.Hi && Seq.forall (series >> Option.isSome) (seq { 0..count }) then
                let near = Series.about center direction piece

                let margin =
                    Series.combine near (Array.init (count + 1) (fun j -> Number.within weights[j], (series j).Value))

                Some(signOf piece (Enclosure.ofTerm piece (Series.quotient near margin)))
                |> Option.filter (_.IsUndecided >> not)
            else
                None

        // Sums the kernels' Taylor models, so that their terms cancel before anything is bounded.
        let byTaylor (piece: Piece) : Verdict =
            let table = inputs.On piece
            let mutable allSteep = true
            models[count] <- (target.On piece).Model 0

            for j in 0 .. count - 1 do
                models[j] <- table.Model indices[j]
                allSteep <- allSteep && not (models[j].Radius < SteepShare * models[j].Size)

            let struct (margin, size) = TaylorModel.combineWithSize weights models

            match signOf piece margin with
            // Where no polynomial fits the inputs, or the margin is zero to rounding, the test for tails may decide.
            | Verdict.Undecided _ when allSteep -> byGrowth piece
            | Verdict.Undecided _ when margin.Radius < RoundingLevel * size ->
                budget.Value <- budget.Value - RoundingCost
                byGrowth piece
            | verdict -> verdict

        let test (piece: Piece) : Verdict =
            if piece.IsTail then
                if count > 0 && holdsByLead piece then Verdict.Holds else byGrowth piece
            else
                match byTaylor piece with
                | Verdict.Undecided _ as verdict ->
                    defaultArg (List.tryPick (byCommonZero piece) [ piece.Lo, 1.0; piece.Hi, -1.0 ]) verdict
                | verdict -> verdict

        // Charge a skipped piece the highest cost of a test. A proof that closes with a memory then also closes within
        // the budget without one, so that a stored result verifies whatever was proved before it.
        let testOrSkip (known: SplitMemory) (piece: Piece) : Verdict =
            if known.Skips piece then
                budget.Value <- budget.Value - RoundingCost
                Verdict.Undecided piece.Lo
            else
                let verdict = test piece
                known.Note(piece, verdict)
                verdict

        match memory with
        | _ when not (Array.forall Double.IsFinite combination.Weights) -> Verdict.Undecided nan
        | Some known -> everywhere support edges budget (testOrSkip known)
        | None -> everywhere support edges budget test

    /// Decides whether Σ weight·φ − sign·κ ≥ 0 at every energy of the support, where κ is the target's one kernel.
    let majorises
        (support: Support)
        (inputs: Tables)
        (combination: Combination)
        (sign: float)
        (target: Tables)
        : Verdict =
        decide None support inputs combination sign target

    /// The same for one proof of many. Whatever does not hold at once is decided again without the memory.
    let majorisesAgain
        (memory: SplitMemory)
        (support: Support)
        (inputs: Tables)
        (combination: Combination)
        (sign: float)
        (target: Tables)
        : Verdict =
        match decide (Some memory) support inputs combination sign target with
        | Verdict.Holds -> Verdict.Holds
        | _ -> majorises support inputs combination sign target

    /// An energy of the support at which the term has a pole or no value, if one is found.
    let findPole (support: Support) (term: Term) : float option =
        let last = ref { Lo = support.Low; Hi = support.High }

        let test (piece: Piece) =
            last.Value <- piece
            if Singularity.exists piece term then Verdict.Holds else Verdict.Undecided piece.Lo

        match everywhere support (Term.edges term) (ref MostPieces) test with
        | Verdict.Undecided energy when Singularity.isGenuine last.Value term -> Some energy
        | _ -> None
