/// Loops over arrays with vector instructions. Each element sees the same operations in the same order whatever the
/// vector width, so results are the same to the last bit on every machine.
module internal Spectral.Kernels.Numerics.Vectors

open System
open System.Numerics
open System.Runtime.CompilerServices
open System.Runtime.InteropServices

let inline private lanes (values: float[]) (count: int) : Span<Vector<float>> =
    MemoryMarshal.Cast<float, Vector<float>>(Span<float>(values, 0, count))

/// sum ← sum + weight·values, on the first count elements.
[<MethodImpl(MethodImplOptions.AggressiveOptimization)>]
let addScaled (count: int) (weight: float) (values: float[]) (sum: float[]) : unit =
    let source = lanes values count
    let target = lanes sum count
    let weights = Vector<float>(weight)

    for i in 0 .. source.Length - 1 do
        target[i] <- target[i] + weights * source[i]

    for i in source.Length * Vector<float>.Count .. count - 1 do
        sum[i] <- sum[i] + weight * values[i]

/// values ← values·factors·scale, on the first count elements.
[<MethodImpl(MethodImplOptions.AggressiveOptimization)>]
let multiply (count: int) (scale: float) (factors: float[]) (values: float[]) : unit =
    let source = lanes factors count
    let target = lanes values count
    let scales = Vector<float>(scale)

    for i in 0 .. source.Length - 1 do
        target[i] <- target[i] * source[i] * scales

    for i in source.Length * Vector<float>.Count .. count - 1 do
        values[i] <- values[i] * factors[i] * scale

/// (a, b) ← (cos·a + sin·b, cos·b − sin·a), on the first count elements.
[<MethodImpl(MethodImplOptions.AggressiveOptimization)>]
let rotate (count: int) (cos: float) (sin: float) (a: float[]) (b: float[]) : unit =
    let first = lanes a count
    let second = lanes b count
    let cosines, sines = Vector<float>(cos), Vector<float>(sin)

    for i in 0 .. first.Length - 1 do
        let x, y = first[i], second[i]
        first[i] <- cosines * x + sines * y
        second[i] <- cosines * y - sines * x

    for i in first.Length * Vector<float>.Count .. count - 1 do
        let x, y = a[i], b[i]
        a[i] <- cos * x + sin * y
        b[i] <- cos * y - sin * x

/// Σ a·b over the first count elements, in four running sums.
let dot (count: int) (a: float[]) (b: float[]) : float =
    let mutable s0, s1, s2, s3 = 0.0, 0.0, 0.0, 0.0
    let mutable i = 0

    while i + 4 <= count do
        s0 <- s0 + a[i] * b[i]
        s1 <- s1 + a[i + 1] * b[i + 1]
        s2 <- s2 + a[i + 2] * b[i + 2]
        s3 <- s3 + a[i + 3] * b[i + 3]
        i <- i + 4

    while i < count do
        s0 <- s0 + a[i] * b[i]
        i <- i + 1

    (s0 + s1) + (s2 + s3)

/// Σ|values| from an index on.
let sumOfSizes (start: int) (values: float[]) : float =
    let mutable sum = 0.0

    for i in start .. values.Length - 1 do
        sum <- sum + abs values[i]

    sum
