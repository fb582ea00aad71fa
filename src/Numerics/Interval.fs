namespace Spectral.Kernels.Numerics

open System
open System.Runtime.CompilerServices

/// Directed rounding from round-to-nearest: find the sign of the rounding error exactly, and step only if it is
/// on the wrong side. So an exact result, zero above all, stays exact.
module internal Round =
    /// The largest relative error of one rounding, 2^-53.
    [<Literal>]
    let Unit = 1.1102230246251565e-16

    /// Above this size the error of a product, quotient or root does not underflow, so a fused multiply-add gives it.
    [<Literal>]
    let private Safe = 1e-280

    /// x, or the double below it if the error is negative, for a finite x that is not zero in that case. The doubles of
    /// one sign are ordered as their bits are. The error's sign is a coin toss, so this takes no branch.
    let inline private below (error: float) (x: float) : float =
        let bits = BitConverter.DoubleToInt64Bits x
        BitConverter.Int64BitsToDouble(bits - int64 (if error < 0.0 then 1 else 0) * (bits >>> 63 ||| 1L))

    /// A step down that keeps a result known to be positive from crossing zero by underflow.
    [<MethodImpl(MethodImplOptions.NoInlining)>]
    let private stepDown (isPositive: bool) (x: float) : float =
        if isPositive && x = 0.0 then 0.0 else Math.BitDecrement x

    /// Knuth's two-sum gives a + b − sum exactly, for their rounded sum. After an overflow it is NaN.
    let inline errorOfSum (a: float) (b: float) (sum: float) : float =
        let fromB = sum - a
        (a - (sum - fromB)) + (b - fromB)

    /// A sum of zero has no error. After an overflow the sum steps down.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    let addDown (a: float) (b: float) : float =
        let sum = a + b
        let error = errorOfSum a b sum
        if abs error < infinity then below error sum else stepDown false sum

    let addUp (a: float) (b: float) : float = -addDown -a -b

    /// An infinite end only says that there is no limit, so zero times it is zero.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    let mulDown (a: float) (b: float) : float =
        let product = a * b

        if abs product > Safe && abs product < infinity then
            below (Math.FusedMultiplyAdd(a, b, -product)) product
        elif a = 0.0 || b = 0.0 then
            0.0
        else
            stepDown ((a > 0.0) = (b > 0.0)) product

    let mulUp (a: float) (b: float) : float = -mulDown -a b

    /// For b > 0.
    let divDown (a: float) (b: float) : float =
        let quotient = a / b

        if a = 0.0 || Double.IsPositiveInfinity b && Double.IsFinite a then
            0.0
        elif abs a > Safe && abs quotient > Safe && Math.FusedMultiplyAdd(-quotient, b, a) >= 0.0 then
            quotient
        else
            stepDown (a > 0.0) quotient

    let divUp (a: float) (b: float) : float = -divDown -a b

    let sqrtDown (x: float) : float =
        let root = sqrt x

        if x > Safe && Math.FusedMultiplyAdd(-root, root, x) >= 0.0 then
            root
        else
            stepDown true root

    let sqrtUp (x: float) : float =
        let root = sqrt x

        if x = 0.0 || x > Safe && Math.FusedMultiplyAdd(root, root, -x) >= 0.0 then
            root
        else
            Math.BitIncrement root

    /// 2^n exactly, for |n| ≤ 1022.
    let powerOfTwo (n: int) : float =
        BitConverter.Int64BitsToDouble(int64 (n + 1023) <<< 52)

    /// An upper bound on a sum of products of non-negative numbers, given its value in plain doubles: 1e-9 covers
    /// eight million roundings, and 1e-290 every underflow.
    let inline padded (x: float) : float = x * 1.000000001 + 1e-290

/// The real numbers from Lo to Hi; an infinite end means no limit on that side. NaN ends mean that the value may not
/// exist (a division by zero, the root of a negative number). They spread through every operation and fail every
/// comparison, so nothing is proved from them.
[<Struct; NoComparison>]
type internal Interval(lo: float, hi: float) =
    member _.Lo: float = lo
    member _.Hi: float = hi
    member _.IsDefined: bool = lo <= hi
    member _.IsFinite: bool = Double.IsFinite lo && Double.IsFinite hi
    member _.IsZero: bool = lo = 0.0 && hi = 0.0
    member _.HoldsZero: bool = lo <= 0.0 && 0.0 <= hi
    member _.Middle: float = if lo = hi then lo else 0.5 * lo + 0.5 * hi
    member _.Magnitude: float = Math.Max(abs lo, abs hi)

    /// No point is further than this from Middle.
    member x.Radius: float =
        if hi - lo = 0.0 then
            0.0
        else
            Math.Max(Round.addUp hi -x.Middle, Round.addUp x.Middle -lo)

    override _.ToString() : string = $"[{lo:R}, {hi:R}]"

    static member Undefined: Interval = Interval(nan, nan)

    member _.Negated: Interval = Interval(-hi, -lo)

/// A dot marks the outward-rounded operation. (F# does not find operators that are members of an internal type.)
[<AutoOpen>]
module internal IntervalOperators =
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    let (+.) (a: Interval) (b: Interval) : Interval =
        Interval(Round.addDown a.Lo b.Lo, Round.addUp a.Hi b.Hi)

    let (-.) (a: Interval) (b: Interval) : Interval = a +. b.Negated

    /// For b ≥ 0.
    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    let private timesPositive (a: Interval) (b: Interval) : Interval =
        Interval(
            Round.mulDown a.Lo (if a.Lo >= 0.0 then b.Lo else b.Hi),
            Round.mulUp a.Hi (if a.Hi >= 0.0 then b.Hi else b.Lo)
        )

    let ( *. ) (a: Interval) (b: Interval) : Interval =
        if not (a.IsDefined && b.IsDefined) then
            Interval.Undefined
        elif b.Lo >= 0.0 then
            timesPositive a b
        elif b.Hi <= 0.0 then
            timesPositive a.Negated b.Negated
        else
            Interval(
                Math.Min(Round.mulDown a.Lo b.Hi, Round.mulDown a.Hi b.Lo),
                Math.Max(Round.mulUp a.Lo b.Lo, Round.mulUp a.Hi b.Hi)
            )

    /// For b > 0.
    let private overPositive (a: Interval) (b: Interval) : Interval =
        Interval(
            Round.divDown a.Lo (if a.Lo >= 0.0 then b.Hi else b.Lo),
            Round.divUp a.Hi (if a.Hi >= 0.0 then b.Lo else b.Hi)
        )

    let (/.) (a: Interval) (b: Interval) : Interval =
        if not (a.IsDefined && b.IsDefined) || b.HoldsZero then Interval.Undefined
        elif b.Lo > 0.0 then overPositive a b
        else overPositive a.Negated b.Negated

    let point (x: float) : Interval = Interval(x, x)

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Interval =
    /// Holds any real number whose nearest double is x.
    let around (x: float) : Interval =
        Interval(Math.BitDecrement x, Math.BitIncrement x)

    let plusMinus (radius: float) : Interval = Interval(-radius, radius)

    let hull (a: Interval) (b: Interval) : Interval =
        Interval(Math.Min(a.Lo, b.Lo), Math.Max(a.Hi, b.Hi))

    /// The range of the larger of two numbers.
    let larger (a: Interval) (b: Interval) : Interval =
        Interval(Math.Max(a.Lo, b.Lo), Math.Max(a.Hi, b.Hi))

    let square (x: Interval) : Interval =
        let least = if x.HoldsZero then 0.0 else Math.Min(abs x.Lo, abs x.Hi)

        if x.IsDefined then
            Interval(Round.mulDown least least, Round.mulUp x.Magnitude x.Magnitude)
        else
            Interval.Undefined

    /// x^n for n ≥ 1.
    let rec power (n: int) (x: Interval) : Interval =
        if n = 1 then x
        elif n % 2 = 0 then square (power (n / 2) x)
        else x *. power (n - 1) x

    let sqrt (x: Interval) : Interval =
        if x.Lo >= 0.0 then
            Interval(Round.sqrtDown x.Lo, Round.sqrtUp x.Hi)
        else
            Interval.Undefined

    /// x·2^n.
    let rec shift (n: int64) (x: Interval) : Interval =
        let step = Math.Clamp(n, -1000L, 1000L)
        let shifted = x *. point (Round.powerOfTwo (int step))

        if step = n then shifted
        elif abs n <= 3000L then shift (n - step) shifted
        elif n > 0L then shift 3000L x *. Interval(1.0, infinity)
        else shift -3000L x *. Interval(0.0, 1.0)
