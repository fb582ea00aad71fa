namespace Spectral.Kernels.Proof

open System
open Spectral.Kernels
open Spectral.Kernels.Numerics

/// Only Holds is a proof. The other two say where to look.
[<Struct; RequireQualifiedAccess; NoComparison>]
type internal Verdict =
    | Holds
    | Crosses of at: float
    | Undecided of near: float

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

    let isSteep (model: TaylorModel) : bool =
        not (model.Radius < SteepShare * model.Size)

    /// Splits the pieces until the test decides each, or the budget, which the test draws on, is spent.
    /// The pieces always cover the support, so Holds on all of them is a proof.
    let private everywhere
        (tree: PieceTree)
        (support: Support)
        (edges: float list)
        (budget: int ref)
        (test: Node -> Verdict)
        : Verdict =
        let rec visit (level: int) (node: Node) : Verdict =
            let verdict = test node
            budget.Value <- budget.Value - 1

            if verdict.IsUndecided && node.SplitPoint.IsSome && level < MostLevels && budget.Value > 0 then
                let struct (left, right) = tree.Halves node

                match visit (level + 1) left with
                | Verdict.Holds -> visit (level + 1) right
                | found -> found
            else
                verdict

        let mutable verdict = Verdict.Holds

        for piece in Piece.cover support.Low support.High edges do
            if verdict.IsHolds then
                verdict <- visit 0 (tree.Root piece)

        verdict

    /// The tests of one claim on a piece. The margin's terms are numbered with the inputs first, and the target last.
    [<Sealed>]
    type private Claim
        (combination: Combination, sign: float, target: Kernel[], buffers: Bernstein.Buffers, budget: int ref) =
        let indices, count = combination.Indices, combination.Indices.Length
        let margin, polynomial = Margin(combination, sign), Array.zeroCreate<float> TaylorModel.Length

        let weight (j: int) : Interval =
            point (if j < count then combination.Weights[j] else -sign)

        /// The margin is a positive shape times a number in this range.
        let ofFactor (piece: Piece) (factor: Interval) : Verdict =
            if factor.IsDefined && factor.Lo >= 0.0 then
                Verdict.Holds
            elif factor.Hi < 0.0 then
                Verdict.Crosses(if piece.IsTail then piece.Lo else piece.Range.Middle)
            else
                Verdict.Undecided(if piece.IsTail then infinity else piece.Lo)

        /// Divides the margin by the shape of its largest term, and adds up the ranges of what is left of each.
        let byGrowth (node: Node) : Verdict =
            let term (j: int) =
                Growth.scale
                    (weight j)
                    (if j < count then node.Inputs.Growth indices[j] else (node.EnclosuresOf target).Growth 0)

            ofFactor node.Piece (Growth.sum node.Piece (Array.init (count + 1) term)).Factor

        /// The same on a tail where an input leads, from the inputs' ranges over its shape, which the table keeps.
        let byLeadingInput (node: Node) : Verdict =
            let table, own = node.Inputs, (node.EnclosuresOf target).Growth 0
            let mutable lead = indices[0]
            let mutable shape = table.Growth lead

            for i in indices do
                if i <> lead && Growth.outgrows (table.Growth i) shape then
                    lead <- i
                    shape <- table.Growth i

            let mutable factor = weight count *. Growth.range node.Piece (Growth.over shape own)

            for j in 0 .. count - 1 do
                factor <-
                    factor +. weight j *. (if indices[j] = lead then shape.Factor else table.Over(lead, indices[j]))

            match ofFactor node.Piece factor with
            | Verdict.Holds -> Verdict.Holds
            | verdict when Growth.isCertain shape && not (shape.Factor.IsZero || Growth.outgrows own shape) -> verdict
            | _ -> byGrowth node

        /// The sign of a function within this radius of the polynomial.
        let ofPolynomial (node: Node) (radius: float) : Verdict =
            let piece = node.Piece

            match Bernstein.sign buffers node.Overhang radius polynomial with
            | Bernstein.Sign.NonNegative -> Verdict.Holds
            | Bernstein.Sign.NegativeAt s ->
                Verdict.Crosses(Math.Clamp(piece.Range.Middle + s * piece.Range.Radius, piece.Lo, piece.Hi))
            | Bernstein.Sign.Unknown -> Verdict.Undecided piece.Lo

        /// The same for a model.
        let ofModel (node: Node) (model: TaylorModel) : Verdict =
            Array.Clear polynomial
            model.Coefficients.CopyTo(polynomial, 0)
            ofPolynomial node model.Radius

        /// Rational inputs can cancel at infinity, which their ranges show only very far out. So the margin is divided by
        /// their highest power of ω, and summed as a model in 1/ω. A target that is not rational gives its range.
        let holdsByPowers (node: Node) : bool =
            let piece, table = node.Piece, node.Inputs

            count > 0
            && indices |> Array.forall (fun i -> (table.PowerTail i).Model.IsKnown)
            && (let own, models = node.EnclosuresOf target, Array.zeroCreate<TaylorModel> (count + 1)
                let order = indices |> Array.fold (fun most i -> max most (table.PowerTail i).Order) Int32.MinValue

                for j in 0 .. count - 1 do
                    models[j] <- PowerTail.over piece order (table.PowerTail indices[j])

                models[count] <-
                    if (own.PowerTail 0).Model.IsKnown then
                        PowerTail.over piece order (own.PowerTail 0)
                    else
                        let power = Growth.monomial (float order) (point 1.0)
                        TaylorModel.flat 0L (Growth.range piece (Growth.over power (own.Growth 0)))

                (ofModel node (TaylorModel.combine (Array.init (count + 1) weight) models)).IsHolds)

        /// Where every kernel is zero at an end, so is the margin, and no Taylor model can show its sign. At a distance
        /// t > 0 from that end the margin is t^Order times a polynomial, and has that polynomial's sign.
        let byCommonZero (node: Node) (center: float) (direction: float) : Verdict =
            let piece = node.Piece

            let series (j: int) =
                if j < count then
                    node.Inputs.AboutZero(indices[j], center, direction)
                else
                    (node.EnclosuresOf target).AboutZero(0, center, direction)

            if piece.Lo < piece.Hi && (series 0).IsSome && Seq.forall (series >> Option.isSome) (seq { 1..count }) then
                let near = Series.about center direction piece
                let terms = Array.init (count + 1) (fun j -> Number.within (weight j), (series j).Value)
                ofModel node (Enclosure.ofTerm piece (Series.quotient near (Series.combine near terms)))
            else
                Verdict.Undecided piece.Lo

        let byTaylor (node: Node) : Verdict =
            let struct (radius, size) = margin.Sum(node.Inputs, (node.EnclosuresOf target).Model 0, polynomial)

            match ofPolynomial node radius with
            // Where no polynomial fits the inputs, or the margin is zero to rounding, the test for tails may decide.
            | Verdict.Undecided _ when indices |> Array.forall (fun i -> isSteep (node.Inputs.Model i)) -> byGrowth node
            | Verdict.Undecided _ when radius < RoundingLevel * size ->
                budget.Value <- budget.Value - RoundingCost
                byGrowth node
            | verdict -> verdict

        member _.Test(node: Node) : Verdict =
            if node.Piece.IsTail then
                if holdsByPowers node then Verdict.Holds
                elif count > 0 then byLeadingInput node
                else byGrowth node
            else
                match byTaylor node with
                | Verdict.Undecided _ ->
                    match byCommonZero node node.Piece.Lo 1.0 with
                    | Verdict.Undecided _ -> byCommonZero node node.Piece.Hi -1.0
                    | verdict -> verdict
                | verdict -> verdict

    /// Makes the test of a claim on a piece, which draws on the budget.
    type Test = PieceTree -> int ref -> Node -> Verdict

    let private decide
        (tree: PieceTree)
        (support: Support)
        (combination: Combination, sign: float, target: Kernel[])
        (test: Test)
        : Verdict =
        let budget, side = ref MostPieces, (if sign > 0.0 then 1 else 0)
        let mutable edges = []

        for kernel in target do
            edges <- Term.edges kernel.Term @ edges

        for i in combination.Indices do
            edges <- tree.Tables.Edges i @ edges

        // Charge a skipped piece the highest cost of a test. A proof that closes after others then also closes within
        // the budget on a new tree, so that a stored result verifies whatever was proved before it.
        let testOrSkip (claim: Node -> Verdict) (node: Node) : Verdict =
            if node.Skips side then
                tree.Skipped <- tree.Skipped + 1L
                budget.Value <- budget.Value - RoundingCost
                Verdict.Undecided node.Piece.Lo
            else
                let verdict = claim node
                node.Note(side, verdict.IsUndecided)
                verdict

        if Combination.isFinite combination then
            let claim = test tree budget
            everywhere tree support edges budget (fun node -> testOrSkip claim node)
        else
            Verdict.Undecided nan

    /// One proof of many on a tree. One that skipped pieces and does not hold is decided again on a new tree.
    let decideAgain
        (tree: PieceTree)
        (support: Support)
        (claim: Combination * float * Kernel[])
        (test: Test)
        : Verdict =
        let skipped = tree.Skipped

        match decide tree support claim test with
        | verdict when verdict.IsHolds || tree.Skipped = skipped -> verdict
        | _ -> decide (PieceTree tree.Tables) support claim test

    /// Decides whether Σ weight·φ − sign·κ ≥ 0 at every energy of the support.
    let majorisesAgain
        (tree: PieceTree)
        (support: Support)
        (combination: Combination)
        (sign: float)
        (target: Kernel)
        : Verdict =
        let kernels = [| target |]

        decideAgain tree support (combination, sign, kernels) (fun own budget ->
            let claim = Claim(combination, sign, kernels, own.Buffers, budget)
            claim.Test)

    /// The same on a new tree.
    let majorises
        (support: Support)
        (inputs: Tables)
        (combination: Combination)
        (sign: float)
        (target: Kernel)
        : Verdict =
        majorisesAgain (PieceTree inputs) support combination sign target

    /// An energy of the support at which the term has a pole or no value, if one is found.
    let findPole (support: Support) (term: Term) : float option =
        let last = ref { Lo = support.Low; Hi = support.High }

        let test (node: Node) =
            last.Value <- node.Piece

            if Singularity.exists node.Piece term then
                Verdict.Holds
            else
                Verdict.Undecided node.Piece.Lo

        match everywhere (PieceTree(Tables [||])) support (Term.edges term) (ref MostPieces) test with
        | Verdict.Undecided energy when Singularity.isGenuine last.Value term -> Some energy
        | _ -> None
