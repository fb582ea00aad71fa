/// Loops over arrays with vector instructions. The vectors have a fixed width of four and nothing is fused, so results
/// are the same to the last bit on every machine. ReadyToRun cannot compile them ahead, so they are optimised at once.
module internal Spectral.Kernels.Numerics.Vectors

open System
open System.Runtime.CompilerServices
open System.Runtime.InteropServices
open System.Runtime.Intrinsics

[<Literal>]
let Width = 4

[<Literal>]
let AtOnce = MethodImplOptions.AggressiveOptimization

let tooShort () : unit =
    raise (ArgumentOutOfRangeException "count")

/// `load` and `store` check no bounds, so a loop calls this first.
let inline require (count: int) (a: float[]) (b: float[]) : unit =
    if count > a.Length || count > b.Length then
        tooShort ()

let inline load (values: float[]) (i: int) : Vector256<float> =
    Vector256.LoadUnsafe(&MemoryMarshal.GetArrayDataReference values, unativeint i)

let inline store (values: float[]) (i: int) (four: Vector256<float>) : unit =
    four.StoreUnsafe(&MemoryMarshal.GetArrayDataReference values, unativeint i)

/// sum ← sum + weight·values, on the first count elements.
[<MethodImpl(AtOnce)>]
let addScaled (count: int) (weight: float) (values: float[]) (sum: float[]) : unit =
    require count values sum
    let weights = Vector256.Create weight
    let mutable i = 0

    while i + Width <= count do
        store sum i (load sum i + weights * load values i)
        i <- i + Width

    while i < count do
        sum[i] <- sum[i] + weight * values[i]
        i <- i + 1

/// sum ← Σ weights[j]·rows[j] over the first terms, on the first count elements, added in that order. Sixteen sums at a
/// time stay in registers, and the last sixteen may repeat some of those before. The sum is none of the rows.
[<MethodImpl(AtOnce)>]
let combine (count: int) (terms: int) (weights: float[]) (rows: float[][]) (sum: float[]) : unit =
    if count < 4 * Width then
        sum.AsSpan(0, count).Clear()

        for j in 0 .. terms - 1 do
            addScaled count weights[j] rows[j] sum
    else
        require count sum sum

        for block in 0 .. (count - 1) / (4 * Width) do
            let i = Math.Min(block * 4 * Width, count - 4 * Width)
            let mutable a = Vector256<float>.Zero
            let mutable b = a
            let mutable c = a
            let mutable d = a

            for j in 0 .. terms - 1 do
                let row = rows[j]
                require count row row
                let weight = Vector256.Create weights[j]
                a <- a + weight * load row i
                b <- b + weight * load row (i + Width)
                c <- c + weight * load row (i + 2 * Width)
                d <- d + weight * load row (i + 3 * Width)

            store sum i a
            store sum (i + Width) b
            store sum (i + 2 * Width) c
            store sum (i + 3 * Width) d

/// values ← values·factors·scale, on the first count elements.
[<MethodImpl(AtOnce)>]
let multiply (count: int) (scale: float) (factors: float[]) (values: float[]) : unit =
    require count factors values
    let scales = Vector256.Create scale
    let mutable i = 0

    while i + Width <= count do
        store values i (load values i * load factors i * scales)
        i <- i + Width

    while i < count do
        values[i] <- values[i] * factors[i] * scale
        i <- i + 1

/// (a, b) ← (cos·a + sin·b, cos·b − sin·a), on the first count elements.
[<MethodImpl(AtOnce)>]
let rotate (count: int) (cos: float) (sin: float) (a: float[]) (b: float[]) : unit =
    require count a b
    let cosines = Vector256.Create cos
    let sines = Vector256.Create sin
    let mutable i = 0

    while i + Width <= count do
        let x = load a i
        let y = load b i
        store a i (cosines * x + sines * y)
        store b i (cosines * y - sines * x)
        i <- i + Width

    while i < count do
        let x = a[i]
        a[i] <- cos * x + sin * b[i]
        b[i] <- cos * b[i] - sin * x
        i <- i + 1

/// Σ a·b over the first count elements, in four running sums.
[<MethodImpl(AtOnce)>]
let dot (count: int) (a: float[]) (b: float[]) : float =
    require count a b
    let mutable sums = Vector256<float>.Zero
    let mutable i = 0

    while i + Width <= count do
        sums <- sums + load a i * load b i
        i <- i + Width

    let pair = sums.GetLower() + sums.GetUpper()
    let mutable sum = pair.GetElement 0 + pair.GetElement 1

    while i < count do
        sum <- sum + a[i] * b[i]
        i <- i + 1

    sum

/// The largest |a·b| of the first count elements, or zero. NaN is passed over.
[<MethodImpl(AtOnce)>]
let largestProduct (count: int) (a: float[]) (b: float[]) : float =
    require count a b
    let mutable tops = Vector256<float>.Zero
    let mutable top, i = 0.0, 0

    while i + Width <= count do
        let sizes = Vector256.Abs(load a i * load b i)
        tops <- Vector256.ConditionalSelect(Vector256.GreaterThan(sizes, tops), sizes, tops)
        i <- i + Width

    let pair = Vector128.Max(tops.GetLower(), tops.GetUpper())
    top <- Math.Max(pair.GetElement 0, pair.GetElement 1)

    for k in i .. count - 1 do
        if abs (a[k] * b[k]) > top then
            top <- abs (a[k] * b[k])

    top

/// The first place from start on whose value is above the one before and not below the next, or count if there is none.
/// The ends of the first count values have one neighbour each.
[<MethodImpl(AtOnce)>]
let nextPeak (count: int) (values: float[]) (start: int) : int =
    require count values values
    let mutable i, found = start, false

    while i < count && not found do
        while i > 0
              && i + Width < count
              && (Vector256.GreaterThan(load values i, load values (i - 1))
                  &&& Vector256.GreaterThanOrEqual(load values i, load values (i + 1)))
                  .ExtractMostSignificantBits() = 0u do
            i <- i + Width

        found <- (i = 0 || values[i] > values[i - 1]) && (i = count - 1 || values[i] >= values[i + 1])

        if not found then
            i <- i + 1

    i

/// Σ|values| from an index on.
let sumOfSizes (start: int) (values: float[]) : float =
    let mutable sum = 0.0

    for i in start .. values.Length - 1 do
        sum <- sum + abs values[i]

    sum
