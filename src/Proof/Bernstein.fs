/// Decides whether a Taylor model is non-negative. In Bernstein's basis a polynomial is everywhere a mean of its
/// coefficients, and equals the first and the last at the two ends.
module internal Spectral.Kernels.Proof.Bernstein

open Spectral.Kernels.Numerics

[<Literal>]
let private Degree = TaylorModel.Length - 1

/// After this many the range of s is so short that only a shorter piece, with a better model, can help.
[<Literal>]
let private MostHalvings = 40

/// No coefficient exceeds the model's size. The change of basis costs 18 roundings of that size and each halving 15
/// more, and a mean does not enlarge the errors before it: 618 in all.
[<Literal>]
let private Roundings = 620.0

[<Struct; RequireQualifiedAccess; NoComparison>]
type Sign =
    | NonNegative
    | NegativeAt of s: float
    | Unknown

/// ofPowers[k][i] is Bernstein's coefficient i of s^k. Take i ones and Degree − i minus ones: it is the mean, over all
/// ways to pick k of them, of their product. So it is at most 1 in size, and a ratio of integers, rounded once.
let private ofPowers: float[][] =
    let choose (n: int) (k: int) =
        if k > n then 0.0 else Enclosure.binomials[n][k]

    let table = Array.init (Degree + 1) (fun _ -> Array.zeroCreate<float> (Degree + 1))

    for k in 0..Degree do
        for i in 0..Degree do
            let mutable sum = 0.0

            for minuses in 0..k do
                let ways = choose (Degree - i) minuses * choose i (k - minuses)
                sum <- sum + (if minuses % 2 = 0 then ways else -ways)

            table[k][i] <- sum / choose Degree k

    table

/// One proof's buffers for coefficients: an array for each number of halvings, made when it is first needed.
[<Sealed>]
type Buffers() =
    let arrays = Array.zeroCreate<float[]> (MostHalvings + 1)

    member _.After(halvings: int) : float[] =
        if isNull arrays[halvings] then
            arrays[halvings] <- Array.zeroCreate (Degree + 1)

        arrays[halvings]

/// De Casteljau's rule: the coefficients become those of the right half, and those of the left half are returned.
let private halve (b: float[]) (left: float[]) : float[] =
    left[0] <- b[0]

    for level in 1..Degree do
        let mutable current = b[0]

        for i in 0 .. Degree - level do
            let next = b[i + 1]
            b[i] <- 0.5 * (current + next)
            current <- next

        left[level] <- b[0]

    left

let private allAtLeast (least: float) (b: float[]) : bool =
    let mutable i = 0

    while i < b.Length && b[i] >= least do
        i <- i + 1

    i = b.Length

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
        let middle = 0.5 * (lo + hi)

        match search buffers error negative (halvings + 1) lo middle (halve b (buffers.After(halvings + 1))) with
        | Sign.NonNegative -> search buffers error negative (halvings + 1) middle hi b
        | found -> found

/// The model may reach past its piece, by the overhang in s. Its polynomial's slope is at most Degree·Size, so a value
/// counts as negative only if it stays so over that distance, and hence on the piece itself.
let sign (buffers: Buffers) (overhang: float) (model: TaylorModel) : Sign =
    let b = buffers.After 0
    Vectors.combine (Degree + 1) model.Coefficients.Length model.Coefficients ofPowers b
    let error = Round.padded (model.Radius + Roundings * Round.Unit * model.Size)
    let negative = -Round.padded(error + float Degree * overhang * model.Size)
    if model.IsKnown then search buffers error negative 0 -1.0 1.0 b else Sign.Unknown
