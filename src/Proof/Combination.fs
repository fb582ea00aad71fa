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

    let isFinite (combination: Combination) : bool =
        let mutable all = true

        for weight in combination.Weights do
            all <- all && Double.IsFinite weight

        all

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

    /// The terms on the rows of the ellipsoid.
    let correlated (blocks: Blocks) (combination: Combination) : Combination =
        if blocks.Correlated = blocks.Count then
            combination
        elif blocks.Correlated = 0 then
            empty
        else
            let indices, weights =
                Array.zip combination.Indices combination.Weights
                |> Array.filter (fun (i, _) -> i < blocks.Correlated)
                |> Array.unzip

            { Indices = indices; Weights = weights }

    /// At least √(λᵀΣλ). The sum is taken for μ = λ/2^shift, with the shift chosen to bring the largest |μᵢ|σᵢ near 1. So
    /// nothing overflows, and 1e-100 exceeds all that underflows. Each term of the sum is rounded at most 2n + 2 times,
    /// for n weights and in any order, since adding the zeros of the other rows rounds nothing.
    let private deviation (covariance: float[][]) (combination: Combination) : Interval =
        let indices, count = combination.Indices, combination.Indices.Length
        let scaled = Array.zeroCreate<float> covariance.Length
        let mutable shift, variance, sizes = -4000, 0.0, 0.0

        for j in 0 .. count - 1 do
            shift <- max shift (Math.ILogB combination.Weights[j] + Math.ILogB(covariance[indices[j]][indices[j]]) / 2)

        for j in 0 .. count - 1 do
            scaled[indices[j]] <- Math.ScaleB(combination.Weights[j], -shift)

        for i in indices do
            variance <- variance + scaled[i] * Vectors.dot scaled.Length scaled covariance[i]
            sizes <- sizes + abs scaled[i] * Vectors.dotOfSizes scaled.Length scaled covariance[i]

        let rounding = Round.padded (float (2 * count + 2) * Round.Unit * sizes + 1e-100)
        Interval.shift (int64 shift) (Interval.sqrt (Interval(0.0, Round.addUp variance rounding)))

    /// At least the largest value of Σ weight·ρ[φ] over the region. On a box each term is largest at one of its limits.
    /// On an ellipsoid the sum is at most λ·C + χ₀√(λᵀΣλ), by Cauchy and Schwarz, since Σ is positive definite. The two
    /// blocks share no row, so their largest values add.
    let largest (blocks: Blocks) (combination: Combination) : float =
        let mutable sum = point 0.0

        for j in 0 .. combination.Indices.Length - 1 do
            let i = combination.Indices[j]
            sum <- sum +. point combination.Weights[j] *. Interval(blocks.Lower[i], blocks.Upper[i])

        match correlated blocks combination with
        | _ when not (isFinite combination) -> infinity
        | { Indices = [||] } -> sum.Hi
        | terms -> (sum +. Interval.sqrt (point blocks.Chi2) *. deviation blocks.Covariance terms).Hi
