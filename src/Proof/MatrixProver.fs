/// Decides whether the margin Σ weight·φ·E − sign·Σ κ·K is positive semidefinite at every energy. E is the symmetric matrix
/// that takes a row's element from ρ, and K the one that takes a target's form. The trace of a product of two positive
/// semidefinite matrices is not negative, so the margin then has no negative integral against any ρ.
module internal Spectral.Kernels.Proof.MatrixProver

open System
open Spectral.Kernels
open Spectral.Kernels.Numerics

/// One entry of the margin: some inputs and some of the target's kernels, by index, each with its weight.
[<NoEquality; NoComparison>]
type private Entry = { Inputs: int[]; Targets: int[]; Weights: Interval[] }

/// A row takes ρ_ab, which is the mean of ρ_ab and ρ_ba. Likewise K is the mean of Left·Rightᵀ and its transpose.
let private entryOf
    (combination: Combination)
    (elements: (int * int)[])
    (sign: float)
    (forms: Form[])
    (a: int, b: int)
    : Entry =
    let share = point (if a = b then 1.0 else 0.5)

    let inputs =
        [| for j in 0 .. elements.Length - 1 do
               if fst elements[j] = min a b && snd elements[j] = max a b then
                   combination.Indices[j], share *. point combination.Weights[j] |]

    let targets =
        [| for k, form in Array.indexed forms do
               let both = point form.Left[a] *. point form.Right[b] +. point form.Left[b] *. point form.Right[a]

               if not both.IsZero then
                   k, point (-0.5 * sign) *. both |]

    { Inputs = Array.map fst inputs
      Targets = Array.map fst targets
      Weights = Array.map snd (Array.append inputs targets) }

/// The tests of one claim on a piece. Its entries are those of the lower triangle, row by row.
[<Sealed>]
type private Claim(size: int, entries: Entry[], kernels: Kernel[], budget: int ref) =
    let termsOf (node: Node) (get: Enclosures -> int -> 'T) (entry: Entry) : 'T[] =
        Array.append
            (Array.map (get node.Inputs) entry.Inputs)
            (entry.Targets |> Array.map (fun k -> get (node.EnclosuresOf kernels) k))

    let verdictOf (piece: Piece) (models: TaylorModel[]) : Verdict =
        match Semidefinite.sign budget size models with
        | Bernstein.Sign.NonNegative -> Verdict.Holds
        | Bernstein.Sign.NegativeAt _ when piece.IsTail -> Verdict.Crosses piece.Lo
        | Bernstein.Sign.NegativeAt s ->
            Verdict.Crosses(Math.Clamp(piece.Range.Middle + s * piece.Range.Radius, piece.Lo, piece.Hi))
        | Bernstein.Sign.Unknown -> Verdict.Undecided(if piece.IsTail then infinity else piece.Lo)

    /// Each entry is a factor times a positive shape S_ab. Dividing row a and column a by √S_aa keeps the signs of the
    /// eigenvalues, and leaves each factor times √(S_ab²/(S_aa·S_bb)), which has a range even on a tail.
    let byGrowth (node: Node) : Verdict =
        let sums =
            entries
            |> Array.map (fun entry ->
                Growth.sum
                    node.Piece
                    (Array.map2 Growth.scale entry.Weights (termsOf node (fun table i -> table.Growth i) entry)))

        let shape (a: int) (b: int) =
            { sums[Semidefinite.place a b] with Factor = point 1.0 }

        let relative (a: int) (b: int) =
            Growth.over (Growth.multiply (shape a a) (shape b b)) (Growth.multiply (shape a b) (shape a b))
            |> Growth.range node.Piece
            |> Interval.sqrt

        [| for a in 0 .. size - 1 do
               for b in 0..a do
                   let factor = sums[Semidefinite.place a b].Factor
                   TaylorModel.flat 0L (if a = b || factor.IsZero then factor else factor *. relative a b) |]
        |> verdictOf node.Piece

    let byTaylor (node: Node) : Verdict =
        entries
        |> Array.map (fun entry ->
            TaylorModel.combine entry.Weights (termsOf node (fun table i -> table.Model i) entry))
        |> verdictOf node.Piece

    /// Whether no polynomial fits the inputs of some operator.
    let isSteep (node: Node) : bool =
        seq { 0 .. size - 1 }
        |> Seq.exists (fun a ->
            entries[Semidefinite.place a a].Inputs |> Array.forall (node.Inputs.Model >> Prover.isSteep))

    member _.Test(node: Node) : Verdict =
        if node.Piece.IsTail then
            byGrowth node
        else
            match byTaylor node with
            | Verdict.Undecided _ when isSteep node -> byGrowth node
            | verdict -> verdict

/// The elements are those of the combination's terms. An operator that no term names has a row and a column of zeros, and
/// is left out. The test needs the rest to be positive definite, which a sum of projections alone is not. So without
/// inputs each projection's kernel is shown to have the right sign by itself.
let majorises
    (tree: PieceTree)
    (support: Support)
    (combination: Combination, elements: (int * int)[])
    (sign: float)
    (target: (Form * Kernel)[])
    : Verdict =
    let forms, kernels = Array.unzip target

    if elements.Length = 0 && forms |> Array.forall (fun form -> form.Left = form.Right) then
        kernels
        |> Seq.map (Prover.majorisesAgain tree support Combination.empty sign)
        |> Seq.tryFind (fun verdict -> not verdict.IsHolds)
        |> Option.defaultValue Verdict.Holds
    else
        let operators =
            [| for row, column in elements do
                   yield! [ row; column ]
               for form in forms do
                   yield!
                       Seq.init form.Left.Length id |> Seq.filter (fun a -> form.Left[a] <> 0.0 || form.Right[a] <> 0.0) |]
            |> Array.distinct
            |> Array.sort

        let entries =
            [| for k, a in Array.indexed operators do
                   for b in operators[..k] -> entryOf combination elements sign forms (a, b) |]

        Prover.decideAgain tree support (combination, sign, kernels) (fun _ budget ->
            let claim = Claim(operators.Length, entries, kernels, budget)
            claim.Test)
