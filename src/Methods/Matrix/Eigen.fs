namespace Spectral.Kernels.Methods

open System

/// The eigenvalues of small symmetric matrices by Jacobi's rotations, which keep the digits of the small ones. It keeps
/// its buffers, since pricing asks for hundreds in each round and MathNet.Numerics allocates for each. It serves one thread.
[<Sealed>]
type internal Eigen(size: int) =
    /// An entry counts as zero once its square is this small beside the square of the gap between its two diagonal entries.
    let negligible = 1e-24

    let mostSweeps = 30
    let matrix, vectors = Array.zeroCreate<float> (size * size), Array.zeroCreate<float> (size * size)

    let rotate (withVectors: bool) (p: int) (q: int) : unit =
        let entry, half = matrix[p * size + q], 0.5 * (matrix[q * size + q] - matrix[p * size + p])
        let tangent = entry / (half + Math.CopySign(sqrt (half * half + entry * entry), half))
        let cos = 1.0 / sqrt (1.0 + tangent * tangent)
        let sin = tangent * cos
        matrix[p * size + p] <- matrix[p * size + p] - tangent * entry
        matrix[q * size + q] <- matrix[q * size + q] + tangent * entry
        matrix[p * size + q] <- 0.0
        matrix[q * size + p] <- 0.0

        for k in 0 .. size - 1 do
            if k <> p && k <> q then
                let first, second = matrix[p * size + k], matrix[q * size + k]
                matrix[p * size + k] <- cos * first - sin * second
                matrix[q * size + k] <- sin * first + cos * second
                matrix[k * size + p] <- matrix[p * size + k]
                matrix[k * size + q] <- matrix[q * size + k]

            if withVectors then
                let first, second = vectors[p * size + k], vectors[q * size + k]
                vectors[p * size + k] <- cos * first - sin * second
                vectors[q * size + k] <- sin * first + cos * second

    /// Row by row. The caller fills it, and Largest leaves the eigenvalues on its diagonal.
    member _.Matrix: float[] = matrix

    member _.Value(k: int) : float = matrix[k * size + k]
    member _.Vector(k: int) : float[] = Array.sub vectors (k * size) size

    /// Diagonalises the matrix, and gives its largest eigenvalue.
    member _.Largest(withVectors: bool) : float =
        let mutable left, largest = mostSweeps, -infinity

        if withVectors then
            Array.Clear vectors

            for k in 0 .. size - 1 do
                vectors[k * size + k] <- 1.0

        while left > 0 do
            let mutable hasRotated = false

            for p in 0 .. size - 2 do
                for q in p + 1 .. size - 1 do
                    let entry, gap = matrix[p * size + q], matrix[q * size + q] - matrix[p * size + p]

                    if entry * entry > negligible * gap * gap then
                        rotate withVectors p q
                        hasRotated <- true

            left <- if hasRotated then left - 1 else 0

        for k in 0 .. size - 1 do
            largest <- Math.Max(largest, matrix[k * size + k])

        largest
