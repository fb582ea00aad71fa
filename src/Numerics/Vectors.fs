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

/// The first rows are each this long at least.
let private requireRows (count: int) (terms: int) (rows: float[][]) : unit =
    for j in 0 .. terms - 1 do
        require count rows[j] rows[j]

let inline private unchecked (values: 'T[]) (i: int) : 'T =
    Unsafe.Add(&MemoryMarshal.GetArrayDataReference values, nativeint i)

/// sum ← Σ weights[j]·rows[j] over the first terms, on the first count elements, added in that order. Sixteen sums at a
/// time stay in registers, or else four, and the last of them may repeat some of those before. The sum is none of the rows.
[<MethodImpl(AtOnce)>]
let combine (count: int) (terms: int) (weights: float[]) (rows: float[][]) (sum: float[]) : unit =
    require count sum sum
    require terms weights weights
    requireRows count terms rows

    if count < Width then
        for i in 0 .. count - 1 do
            let mutable total = 0.0

            for j in 0 .. terms - 1 do
                total <- total + weights[j] * rows[j][i]

            sum[i] <- total
    elif count < 4 * Width then
        for block in 0 .. (count - 1) / Width do
            let i = Math.Min(block * Width, count - Width)
            let mutable a = Vector256<float>.Zero

            for j in 0 .. terms - 1 do
                a <- a + Vector256.Create(unchecked weights j) * load (unchecked rows j) i

            store sum i a
    else
        for block in 0 .. (count - 1) / (4 * Width) do
            let i = Math.Min(block * 4 * Width, count - 4 * Width)
            let mutable a = Vector256<float>.Zero
            let mutable b = a
            let mutable c = a
            let mutable d = a

            for j in 0 .. terms - 1 do
                let start = &Unsafe.Add(&MemoryMarshal.GetArrayDataReference(unchecked rows j), nativeint i)
                let weight = Vector256.Create(unchecked weights j)
                a <- a + weight * Vector256.LoadUnsafe &start
                b <- b + weight * Vector256.LoadUnsafe(&start, 4un)
                c <- c + weight * Vector256.LoadUnsafe(&start, 8un)
                d <- d + weight * Vector256.LoadUnsafe(&start, 12un)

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

let inline total (sums: Vector256<float>) : float =
    let pair = sums.GetLower() + sums.GetUpper()
    pair.GetElement 0 + pair.GetElement 1

/// Σ a·b over the first count elements, in four running sums.
[<MethodImpl(AtOnce)>]
let dot (count: int) (a: float[]) (b: float[]) : float =
    require count a b
    let mutable sums = Vector256<float>.Zero
    let mutable i = 0

    while i + Width <= count do
        sums <- sums + load a i * load b i
        i <- i + Width

    let mutable sum = total sums

    while i < count do
        sum <- sum + a[i] * b[i]
        i <- i + 1

    sum

/// products[j] ← the dot product of rows[j] and values, for the first terms. Four at a time share their loads, and the last
/// four may repeat some of those before.
[<MethodImpl(AtOnce)>]
let dots (count: int) (terms: int) (rows: float[][]) (values: float[]) (products: float[]) : unit =
    if terms < Width then
        for j in 0 .. terms - 1 do
            products[j] <- dot count rows[j] values
    else
        require count values values
        require terms products products

        for block in 0 .. (terms - 1) / Width do
            let j = Math.Min(block * Width, terms - Width)
            let first, second, third, fourth = rows[j], rows[j + 1], rows[j + 2], rows[j + 3]
            require count first second
            require count third fourth
            let mutable a = Vector256<float>.Zero
            let mutable b = a
            let mutable c = a
            let mutable d = a
            let mutable i = 0

            while i + Width <= count do
                let four = load values i
                a <- a + load first i * four
                b <- b + load second i * four
                c <- c + load third i * four
                d <- d + load fourth i * four
                i <- i + Width

            let mutable sums = Vector256.Create(total a, total b, total c, total d)

            while i < count do
                let across =
                    Vector256.Create(unchecked first i, unchecked second i, unchecked third i, unchecked fourth i)

                sums <- sums + across * Vector256.Create(unchecked values i)
                i <- i + 1

            store products j sums

/// Σ|a·b| over the first count elements.
[<MethodImpl(AtOnce)>]
let dotOfSizes (count: int) (a: float[]) (b: float[]) : float =
    require count a b
    let mutable sums = Vector256<float>.Zero
    let mutable i = 0

    while i + Width <= count do
        sums <- sums + Vector256.Abs(load a i * load b i)
        i <- i + Width

    let mutable sum = total sums

    while i < count do
        sum <- sum + abs (a[i] * b[i])
        i <- i + 1

    sum

/// The larger of each pair. NaN among the sizes is passed over.
let inline raised (tops: Vector256<float>) (sizes: Vector256<float>) : Vector256<float> =
    Vector256.ConditionalSelect(Vector256.GreaterThan(sizes, tops), sizes, tops)

let inline largest (tops: Vector256<float>) : float =
    let pair = Vector128.Max(tops.GetLower(), tops.GetUpper())
    Math.Max(pair.GetElement 0, pair.GetElement 1)

/// The largest |a·b| of the first count elements, or zero. NaN is passed over.
[<MethodImpl(AtOnce)>]
let largestProduct (count: int) (a: float[]) (b: float[]) : float =
    require count a b
    let mutable tops = Vector256<float>.Zero
    let mutable others = tops
    let mutable i = 0

    while i + 2 * Width <= count do
        tops <- raised tops (Vector256.Abs(load a i * load b i))
        others <- raised others (Vector256.Abs(load a (i + Width) * load b (i + Width)))
        i <- i + 2 * Width

    let mutable top = largest (raised tops others)

    for k in i .. count - 1 do
        if abs (a[k] * b[k]) > top then
            top <- abs (a[k] * b[k])

    top

/// The same of the values alone.
[<MethodImpl(AtOnce)>]
let largestSize (values: float[]) : float =
    let mutable tops = Vector256<float>.Zero
    let mutable i = 0

    while i + Width <= values.Length do
        tops <- raised tops (Vector256.Abs(load values i))
        i <- i + Width

    let mutable top = largest tops

    for k in i .. values.Length - 1 do
        if abs values[k] > top then
            top <- abs values[k]

    top

/// The first place from start on whose value does not lie within its limits, or the number of values if there is none.
[<MethodImpl(AtOnce)>]
let nextOutside (lower: float[]) (upper: float[]) (values: float[]) (start: int) : int =
    require values.Length lower upper
    let mutable i = start

    while i + Width <= values.Length
          && Vector256.LessThanOrEqualAll(load lower i, load values i)
          && Vector256.LessThanOrEqualAll(load values i, load upper i) do
        i <- i + Width

    while i < values.Length && lower[i] <= values[i] && values[i] <= upper[i] do
        i <- i + 1

    i

/// The first place from start on whose value is above the one before and not below the next, or count if there is none.
/// The ends of the first count values have one neighbour each.
[<MethodImpl(AtOnce)>]
let nextPeak (count: int) (values: float[]) (start: int) : int =
    require count values values

    let inline isPeak (i: int) =
        (i = 0 || values[i] > values[i - 1]) && (i = count - 1 || values[i] >= values[i + 1])

    let inline peaks (i: int) =
        let four = load values i

        Vector256.GreaterThan(four, load values (i - 1))
        &&& Vector256.GreaterThanOrEqual(four, load values (i + 1))

    if start = 0 && count > 0 && isPeak 0 then
        0
    else
        let mutable i = Math.Min(Math.Max(start, 1), count)

        while i + 2 * Width < count && (peaks i ||| peaks (i + Width)).ExtractMostSignificantBits() = 0u do
            i <- i + 2 * Width

        while i < count && not (isPeak i) do
            i <- i + 1

        i

/// Σ|values| from an index on, in four running sums.
[<MethodImpl(AtOnce)>]
let sumOfSizes (start: int) (values: float[]) : float =
    ArgumentOutOfRangeException.ThrowIfNegative start
    let mutable sums = Vector256<float>.Zero
    let mutable i = start

    while i <= values.Length - Width do
        sums <- sums + Vector256.Abs(load values i)
        i <- i + Width

    let mutable sum = total sums

    while i < values.Length do
        sum <- sum + abs values[i]
        i <- i + 1

    sum
