/// Decides whether a Taylor model is non-negative. In Bernstein's basis a polynomial is everywhere a mean of its
/// coefficients, and equals the first and the last at the two ends.
module internal Spectral.Kernels.Proof.Bernstein

open System.Runtime.CompilerServices
open System.Runtime.InteropServices
open System.Runtime.Intrinsics
open Spectral.Kernels.Numerics

[<Literal>]
let private Length = TaylorModel.Length

[<Literal>]
let private Degree = Length - 1

/// After this many the range of s is so short that only a shorter piece, with a better model, can help.
[<Literal>]
let MostHalvings = 37

/// No coefficient exceeds the size of the polynomial and its radius. The change of basis costs 18 roundings of that size and each halving 16
/// more, and a mean does not enlarge the errors before it: 610 in all.
[<Literal>]
let private Roundings = 620.0

[<Struct; RequireQualifiedAccess; NoComparison>]
type Sign =
    | NonNegative
    | NegativeAt of s: float
    | Unknown

let private choose (n: int) (k: int) : float =
    if k < 0 || k > n then 0.0 else Enclosure.binomials[n][k]

/// A linear map of coefficients, from what coefficient j adds to coefficient i.
let private linearMap (entry: int -> int -> float) : float[] =
    Array.init (Length * Length) (fun place -> entry (place / Length) (place % Length))

/// Bernstein's coefficient i of s^k. Take i ones and Degree − i minus ones: it is the mean, over all ways to pick k of
/// them, of their product. So it is at most 1 in size, and a ratio of integers, rounded once.
let private ofPowers: float[] =
    linearMap (fun k i ->
        let mutable sum = 0.0

        for minuses in 0..k do
            let ways = choose (Degree - i) minuses * choose i (k - minuses)
            sum <- sum + (if minuses % 2 = 0 then ways else -ways)

        sum / choose Degree k)

/// By de Casteljau's rule, coefficient i of the left half is the mean of b₀ to bᵢ with the weights (i choose j)/2^i, which
/// are exact. Each of its terms is rounded once as a product, and at most 15 times in the sum.
let private toLeftHalf: float[] = linearMap (fun j i -> choose i j * Round.powerOfTwo -i)

/// The mirror image of that.
let private toRightHalf: float[] = Array.rev toLeftHalf

/// The image may be the same array as the coefficients, since it is written last.
[<MethodImpl(Vectors.AtOnce)>]
let private apply (map: float[]) (coefficients: float[]) (image: float[]) : unit =
    Vectors.require (Length * Length) map map
    Vectors.require Length coefficients image
    let mutable a = Vector256<float>.Zero
    let mutable b = a
    let mutable c = a
    let mutable d = a

    for j in 0..Degree do
        let weight = Vector256.Create coefficients[j]
        let row = &Unsafe.Add(&MemoryMarshal.GetArrayDataReference map, Length * j)
        a <- a + weight * Vector256.LoadUnsafe &row
        b <- b + weight * Vector256.LoadUnsafe(&row, 4un)
        c <- c + weight * Vector256.LoadUnsafe(&row, 8un)
        d <- d + weight * Vector256.LoadUnsafe(&row, 12un)

    Vectors.store image 0 a
    Vectors.store image 4 b
    Vectors.store image 8 c
    Vectors.store image 12 d

/// Bernstein's coefficients of a polynomial, from those of its powers.
let coefficients (polynomial: float[]) : float[] =
    let b = Array.zeroCreate<float> Length
    polynomial.CopyTo(b, 0)
    apply ofPowers b b
    b

/// Turns the coefficients into those of the right half of their range, and returns those of the left half.
let halve (b: float[]) : float[] =
    let left = Array.zeroCreate<float> Length
    apply toLeftHalf b left
    apply toRightHalf b b
    left

/// How far a function within this radius of a polynomial can lie from the mean of the computed coefficients, after any
/// number of halvings that is allowed. The size bounds that of the polynomial and the radius together.
let error (radius: float) (size: float) : float =
    Round.padded (radius + Roundings * Round.Unit * size)

/// One thread's buffers for coefficients: an array for each number of halvings, made when it is first needed.
[<Sealed>]
type Buffers() =
    let arrays = Array.zeroCreate<float[]> (MostHalvings + 1)

    member _.After(halvings: int) : float[] =
        if isNull arrays[halvings] then
            arrays[halvings] <- Array.zeroCreate Length

        arrays[halvings]

[<MethodImpl(Vectors.AtOnce)>]
let private allAtLeast (least: float) (b: float[]) : bool =
    Vectors.require Length b b
    let floor = Vector256.Create least

    let inline holds (i: int) =
        Vector256.GreaterThanOrEqual(Vectors.load b i, floor)

    (holds 0 &&& holds 4 &&& holds 8 &&& holds 12).ExtractMostSignificantBits() = 0b1111u

/// Halves the range of s from lo to hi until its coefficients b all exceed the error, or an end is below `negative`.
/// b is the buffer for this many halvings or for fewer, so the buffers for more are free.
let rec private search
    (buffers: Buffers)
    (error: float)
    (negative: float)
    (halvings: int)
    (lo: float)
    (hi: float)
    (b: float[])
    : Sign =
    if allAtLeast error b then
        Sign.NonNegative
    elif b[0] < negative then
        Sign.NegativeAt lo
    elif b[Degree] < negative then
        Sign.NegativeAt hi
    elif halvings = MostHalvings || b[0] < error || b[Degree] < error then
        Sign.Unknown
    else
        let middle, left = 0.5 * (lo + hi), buffers.After(halvings + 1)
        apply toLeftHalf b left
        apply toRightHalf b b

        match search buffers error negative (halvings + 1) lo middle left with
        | Sign.NonNegative -> search buffers error negative (halvings + 1) middle hi b
        | found -> found

/// The sign of a function within the radius of a polynomial, which has all Length coefficients. They may reach past their
/// piece, by the overhang in s. The polynomial's slope is at most Degree times its size, so a value counts as negative
/// only if it stays so over that distance, and hence on the piece itself.
let sign (buffers: Buffers) (overhang: float) (radius: float) (polynomial: float[]) : Sign =
    let b, size = buffers.After 0, Round.padded (Vectors.sumOfSizes 0 polynomial + radius)
    apply ofPowers polynomial b
    let error = error radius size
    let negative = -Round.padded(error + float Degree * overhang * size)
    if size < infinity then search buffers error negative 0 -1.0 1.0 b else Sign.Unknown
