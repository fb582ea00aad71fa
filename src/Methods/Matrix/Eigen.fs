namespace Spectral.Kernels.Methods

open System
open System.Runtime.CompilerServices
open System.Runtime.Intrinsics
open Spectral.Kernels.Numerics

/// The eigenvalues of small symmetric matrices, four at a time, by Jacobi's rotations, which keep the digits of the small
/// ones. Pricing asks for hundreds in each round, and MathNet.Numerics would allocate for each. It serves one thread.
[<Sealed>]
type internal Eigen(size: int) =
    /// An entry counts as zero once its square is this small beside the square of the gap between its two diagonal
    /// entries. It could then move an eigenvalue by that share of the gap.
    let negligible = 1e-16

    let mostSweeps = 30

    let matrices, vectors =
        Array.zeroCreate<float> (Vectors.Width * size * size), Array.zeroCreate<float> (Vectors.Width * size * size)

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    let place (row: int) (column: int) : int = Vectors.Width * (row * size + column)

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    let above (a: int) (b: int) : int = place (min a b) (max a b)

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    let turn (values: float[]) (first: int) (second: int) (cos: Vector256<float>) (sin: Vector256<float>) : unit =
        let a, b = Vectors.load values first, Vectors.load values second
        Vectors.store values first (cos * a - sin * b)
        Vectors.store values second (sin * a + cos * b)

    /// False if the entry is negligible in all four matrices.
    [<MethodImpl(Vectors.AtOnce)>]
    let rotate (withVectors: bool) (p: int) (q: int) : bool =
        let entry, low, high =
            Vectors.load matrices (place p q), Vectors.load matrices (place p p), Vectors.load matrices (place q q)

        let half = 0.5 * (high - low)
        let counts = Vector256.GreaterThanAny(entry * entry, negligible * half * half)

        if counts then
            let root = Vector256.Sqrt(half * half + entry * entry) + Vector256.Create Tolerance.Tiny
            let tangent = entry / (half + Vector256.CopySign(root, half))
            let cos = Vector256<float>.One / Vector256.Sqrt(Vector256<float>.One + tangent * tangent)
            Vectors.store matrices (place p p) (low - tangent * entry)
            Vectors.store matrices (place q q) (high + tangent * entry)
            Vectors.store matrices (place p q) Vector256<float>.Zero

            for k in 0 .. size - 1 do
                if k <> p && k <> q then
                    turn matrices (above p k) (above q k) cos (tangent * cos)

                if withVectors then
                    turn vectors (place p k) (place q k) cos (tangent * cos)

        counts

    /// The entry in a row and a column of one of the four stands at Width·(row·size + column) plus its number. The caller
    /// fills the upper triangles.
    member _.Matrices: float[] = matrices

    /// Of the first matrix.
    member _.Value(k: int) : float = matrices[place k k]

    member _.Vector(k: int) : float[] =
        Array.init size (fun a -> vectors[place k a])

    /// Diagonalises the matrices, and gives the largest eigenvalue of each.
    member _.Largest(withVectors: bool) : Vector256<float> =
        let mutable left, largest = mostSweeps, Vector256.Create -infinity

        if withVectors then
            Array.Clear vectors

            for k in 0 .. size - 1 do
                vectors[place k k] <- 1.0

        while left > 0 do
            let mutable hasRotated = false

            for p in 0 .. size - 2 do
                for q in p + 1 .. size - 1 do
                    hasRotated <- rotate withVectors p q || hasRotated

            left <- if hasRotated then left - 1 else 0

        for k in 0 .. size - 1 do
            largest <- Vectors.raised largest (Vectors.load matrices (place k k))

        largest
