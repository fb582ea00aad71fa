/// Loops over arrays with vector instructions. The vectors have a fixed width of two, so results are the same to the
/// last bit on every machine, and ReadyToRun can compile the loops ahead: wider ones wait for the JIT's second tier,
/// which costs a scan more than they save.
module internal Spectral.Kernels.Numerics.Vectors

open System
open System.Runtime.Intrinsics

/// The loops below read and write without bounds checks, once this one has passed.
let inline private require (count: int) (a: float[]) (b: float[]) : unit =
    if count > a.Length || count > b.Length then
        raise (ArgumentOutOfRangeException(nameof count))

let inline private load (values: float[]) (i: int) : Vector128<float> = Vector128.LoadUnsafe &values[i]
let inline private store (values: float[]) (i: int) (pair: Vector128<float>) : unit = pair.StoreUnsafe &values[i]

/// sum ← sum + weight·values, on the first count elements.
let addScaled (count: int) (weight: float) (values: float[]) (sum: float[]) : unit =
    require count values sum
    let weights = Vector128.Create weight
    let mutable i = 0

    while i + 4 <= count do
        store sum i (load sum i + weights * load values i)
        store sum (i + 2) (load sum (i + 2) + weights * load values (i + 2))
        i <- i + 4

    while i < count do
        sum[i] <- sum[i] + weight * values[i]
        i <- i + 1

/// values ← values·factors·scale, on the first count elements.
let multiply (count: int) (scale: float) (factors: float[]) (values: float[]) : unit =
    require count factors values
    let scales = Vector128.Create scale
    let mutable i = 0

    while i + 2 <= count do
        store values i (load values i * load factors i * scales)
        i <- i + 2

    if i < count then
        values[i] <- values[i] * factors[i] * scale

/// (a, b) ← (cos·a + sin·b, cos·b − sin·a), on the first count elements.
let rotate (count: int) (cos: float) (sin: float) (a: float[]) (b: float[]) : unit =
    require count a b
    let cosines = Vector128.Create cos
    let sines = Vector128.Create sin
    let mutable i = 0

    while i + 2 <= count do
        let x = load a i
        let y = load b i
        store a i (cosines * x + sines * y)
        store b i (cosines * y - sines * x)
        i <- i + 2

    if i < count then
        let x = a[i]
        a[i] <- cos * x + sin * b[i]
        b[i] <- cos * b[i] - sin * x

/// Σ a·b over the first count elements, in four running sums.
let dot (count: int) (a: float[]) (b: float[]) : float =
    require count a b
    let mutable first = Vector128<float>.Zero
    let mutable second = Vector128<float>.Zero
    let mutable i = 0

    while i + 4 <= count do
        first <- first + load a i * load b i
        second <- second + load a (i + 2) * load b (i + 2)
        i <- i + 4

    let pair = first + second
    let mutable sum = pair.GetElement 0 + pair.GetElement 1

    while i < count do
        sum <- sum + a[i] * b[i]
        i <- i + 1

    sum

/// Σ|values| from an index on.
let sumOfSizes (start: int) (values: float[]) : float =
    let mutable sum = 0.0

    for i in start .. values.Length - 1 do
        sum <- sum + abs values[i]

    sum
