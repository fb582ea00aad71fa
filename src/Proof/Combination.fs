namespace Spectral.Kernels.Proof

open System
open Spectral.Kernels
open Spectral.Kernels.Numerics

/// Σ Weights[j]·φ[Indices[j]], with no index twice. Every other input has the coefficient zero.
[<NoEquality; NoComparison>]
type internal Combination = { Indices: int[]; Weights: float[] }

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Combination =
    let empty: Combination = { Indices = [||]; Weights = [||] }

    let ofDense (coefficients: float[]) : Combination =
        let indices = ResizeArray<int>()
        let weights = ResizeArray<float>()

        for i in 0 .. coefficients.Length - 1 do
            if coefficients[i] <> 0.0 then
                indices.Add i
                weights.Add coefficients[i]

        { Indices = indices.ToArray(); Weights = weights.ToArray() }

    /// At least the largest value of Σ weight·ρ[φ] over the region. On a box each term is largest at one of its limits.
    /// On an ellipsoid it is at most λ·C + √(χ₀² λᵀΣλ), by Cauchy and Schwarz, since Σ is positive definite.
    let largest (limits: Limits) (combination: Combination) : float =
        let indices, weights = combination.Indices, combination.Weights

        let against (values: float[]) : Interval =
            let mutable sum = point 0.0

            for j in 0 .. indices.Length - 1 do
                sum <- sum +. point weights[j] *. point values[indices[j]]

            sum

        let mutable sum = point 0.0

        match limits with
        | Limits.Box(lower, upper) ->
            for j in 0 .. indices.Length - 1 do
                sum <- sum +. point weights[j] *. Interval(lower[indices[j]], upper[indices[j]])

            sum.Hi
        | Limits.Ellipsoid(values, covariance, chi2) ->
            // The variance is summed for λ over its largest λσ, so that it stays in range whenever its root does.
            let mutable shift = -4000

            for j in 0 .. indices.Length - 1 do
                shift <- max shift (Math.ILogB weights[j] + Math.ILogB(covariance[indices[j]][indices[j]]) / 2)

            for j in 0 .. indices.Length - 1 do
                let row = Interval.shift (int64 -shift) (against covariance[indices[j]])
                sum <- sum +. Interval.shift (int64 -shift) (point weights[j]) *. row

            let spread = Interval.sqrt (point chi2 *. Interval(0.0, sum.Hi))
            (against values +. Interval.shift (int64 shift) spread).Hi
