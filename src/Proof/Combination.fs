namespace Spectral.Kernels.Proof

open System
open System.Collections
open System.Collections.Generic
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

    /// sign·combination with one number for every input, without storing the zeros.
    let coefficients (count: int) (sign: float) (combination: Combination) : IReadOnlyList<float> =
        let indices, weights = combination.Indices, combination.Weights

        let item (index: int) =
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(uint index, uint count, nameof index)
            let place = Array.BinarySearch(indices, index)
            if place >= 0 then sign * weights[place] else 0.0

        { new IReadOnlyList<float> with
            member _.Count = count

            member _.Item
                with get index = item index

            member _.GetEnumerator() : IEnumerator<float> = (Seq.init count item).GetEnumerator()

            member _.GetEnumerator() : IEnumerator =
                (Seq.init count item :> IEnumerable).GetEnumerator() }

    /// At least √(λᵀΣλ). It is summed for μ = λ/2^shift, whose largest μσ is near 1, so that nothing overflows and 1e-100
    /// covers what underflows. Each term of the double sum is rounded at most 2n + 2 times.
    let private deviation (covariance: float[][]) (combination: Combination) : Interval =
        let indices, count = combination.Indices, combination.Indices.Length
        let scaled = Array.zeroCreate<float> count
        let mutable shift, variance, sizes = -4000, 0.0, 0.0

        for j in 0 .. count - 1 do
            shift <- max shift (Math.ILogB combination.Weights[j] + Math.ILogB(covariance[indices[j]][indices[j]]) / 2)

        for j in 0 .. count - 1 do
            scaled[j] <- Math.ScaleB(combination.Weights[j], -shift)

        for j in 0 .. count - 1 do
            let row = covariance[indices[j]]
            let mutable sum, rowSizes = 0.0, 0.0

            for k in 0 .. count - 1 do
                let term = scaled[k] * row[indices[k]]
                sum <- sum + term
                rowSizes <- rowSizes + abs term

            variance <- variance + scaled[j] * sum
            sizes <- sizes + abs scaled[j] * rowSizes

        let rounding = Round.padded (float (2 * count + 2) * Round.Unit * sizes + 1e-100)
        Interval.shift (int64 shift) (Interval.sqrt (Interval(0.0, Round.addUp variance rounding)))

    /// At least the largest value of Σ weight·ρ[φ] over the region. On a box each term is largest at one of its limits.
    /// On an ellipsoid it is at most λ·C + χ₀√(λᵀΣλ), by Cauchy and Schwarz, since Σ is positive definite.
    let largest (limits: Limits) (combination: Combination) : float =
        let against (lower: float[]) (upper: float[]) : Interval =
            let mutable sum = point 0.0

            for j in 0 .. combination.Indices.Length - 1 do
                let i = combination.Indices[j]
                sum <- sum +. point combination.Weights[j] *. Interval(lower[i], upper[i])

            sum

        match limits with
        | _ when combination.Indices.Length = 0 -> 0.0
        | _ when not (Array.forall Double.IsFinite combination.Weights) -> infinity
        | Limits.Box(lower, upper) -> (against lower upper).Hi
        | Limits.Ellipsoid(values, covariance, chi2) ->
            (against values values +. Interval.sqrt (point chi2) *. deviation covariance combination).Hi
