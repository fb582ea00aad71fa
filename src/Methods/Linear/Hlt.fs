/// HLT with the weight exp(αω), and the stability analysis of arXiv:2212.08467. A[g] is ∫exp(αω)(κ_g − κ)², and B[g]
/// is the estimate's variance over the first correlator value squared.
module internal Spectral.Kernels.Methods.Linear.Hlt

open MathNet.Numerics
open Spectral.Kernels
open Spectral.Kernels.Numerics

/// The estimate is quoted where A[g]/A[0] is this many times B[g].
[<Literal>]
let QuotedBalance = 10.0

/// It is compared with the estimate whose balance is less by this factor.
[<Literal>]
let BalanceStep = 10.0

/// How far above the ladder of regulators a balance is sought. There it grows as the regulator's square.
[<Literal>]
let private Headroom = 1e20

[<Literal>]
let private Bisections = 40

/// The misfits are A[g]/A[0], with the weight and without.
let private analyse
    (data: Data)
    (first: int)
    (weighted: float[] -> float)
    (plain: float[] -> float)
    (path: RegulatorPath)
    : Analysis =
    let blocks, least = data.Blocks, Array.last path.Settings

    let dot (weights: float[]) (values: float[]) =
        Vectors.dot blocks.Correlated weights values

    let deviation (weights: float[]) =
        sqrt (max 0.0 (dot weights (Array.map (dot weights) blocks.Covariance)))

    let balance (xi: float) =
        let weights = path.Weights xi
        weighted weights * pown (blocks.Lower[first] / deviation weights) 2

    // A rises with the regulator and B falls, so the balance is met once at most.
    let regulatorAt (wanted: float) =
        let halve (low: float, high: float) (_: int) =
            let middle = sqrt low * sqrt high
            if balance middle < wanted then middle, high else low, middle

        if balance least < wanted then
            Some(fst (List.fold halve (least, Headroom * path.Settings[0]) [ 1..Bisections ]))
        else
            None

    let at (xi: float) =
        let weights = path.Weights xi

        let systematic (other: float[]) =
            let shift = abs (dot weights blocks.Lower - dot other blocks.Lower)
            shift * SpecialFunctions.Erf(shift / (sqrt 2.0 * deviation other))

        let compared = regulatorAt (balance xi / BalanceStep) |> Option.map path.Weights
        Stability(sqrt (plain weights), balance xi, deviation weights, Option.map systematic compared)

    { Chosen =
        defaultArg (regulatorAt QuotedBalance) least
        :: Option.toList (regulatorAt (QuotedBalance / BalanceStep))
      Imbalance = fun xi -> abs (log (balance xi / QuotedBalance))
      At = at }

/// The mesh is the one without a weight, and the first input is that of the earliest time.
let proposer (tuning: Tuning) (alpha: float) (data: Data) (first: int) (plain: Mesh) : Result<Proposer, string> =
    let mesh = if alpha = 0.0 then plain else Mesh.ofInputs alpha data plain.Rows
    let weight = $"the weight exp({Expression.printNumber alpha}ω)"

    let propose (pathOf: Kernel -> RegulatorPath) (target: Kernel) : Result<RegulatorPath list, string> =
        let misfit (own: Mesh) =
            Mesh.misfit own data.Support.High target

        if alpha = 0.0 && not tuning.IsStability then
            Ok [ pathOf target ]
        else
            match misfit mesh, misfit plain, pathOf target with
            | Some weighted, Some unweighted, path when tuning.IsStability ->
                Ok [ { path with Analysis = Some(analyse data first weighted unweighted path) } ]
            | Some _, _, path when not tuning.IsStability -> Ok [ path ]
            | _ ->
                Error
                    $"The square of {target} needs a positive and finite integral, with {weight} and without. Use a target that decays faster, or state a finite support."

    if mesh.Rows <> plain.Rows then
        Error
            $"With {weight}, the square of an input has no finite integral. α must be less than twice the first time, in the inverse of the energies' unit."
    else
        let pathOf = LeastSquares.hlt data first mesh
        Ok(fun request -> propose pathOf request.Target)
