/// Enclosures of the elementary functions, from +, −, ×, / and √ alone: the system's own document no error bound.
module internal Spectral.Kernels.Numerics.Elementary

open System

let pi: Interval = Interval.around Math.PI

/// ln 2 = Ln2High + Ln2Low, to within 1e-33.
[<Literal>]
let private Ln2High = 0.6931471805599453

[<Literal>]
let private Ln2Low = 2.3190468138462996e-17

let ln2: Interval = Interval.around Ln2High

let twoOverRootPi: Interval = point 2.0 /. Interval.sqrt pi

/// The largest |x| that expSplit takes.
[<Literal>]
let ExpLimit = 1e14

/// 1/j! for j ≤ 15, each rounded once: the factorials themselves are exact.
let private inverseFactorials: float[] =
    let table = Array.create 16 1.0
    let mutable factorial = 1.0

    for j in 1..15 do
        factorial <- factorial * float j
        table[j] <- 1.0 / factorial

    table

/// exp x = mantissa·2^k, for |x| ≤ ExpLimit.
/// The reduced argument r = x − k ln 2 has |r| ≤ 0.38 and an error under 0.8u. In Horner's rule term j is rounded at
/// most j + 2 times, for an error of u(2 + |r|)e^|r| ≤ 3.5u, which is 5.1u of e^r. The terms past j = 15 add 1e-20.
/// So the relative error is under 8u.
let expSplit (x: float) : struct (Interval * int64) =
    let k = Math.Round(x / Ln2High)
    let r = Math.FusedMultiplyAdd(-k, Ln2Low, Math.FusedMultiplyAdd(-k, Ln2High, x))
    let coefficients = inverseFactorials
    let mutable sum = 0.0

    for j = 15 downto 0 do
        sum <- Math.FusedMultiplyAdd(sum, r, coefficients[j])

    let error = if x = 0.0 then 0.0 else 8.0 * Round.Unit * sum
    struct (Interval(Round.addDown sum -error, Round.addUp sum error), int64 k)

/// An increasing function takes its least and greatest values at the ends.
let inline private increasing ([<InlineIfLambda>] at: float -> Interval) (x: Interval) : Interval =
    if not x.IsDefined then Interval.Undefined
    elif x.Lo = x.Hi then at x.Lo
    else Interval((at x.Lo).Lo, (at x.Hi).Hi)

/// exp of this is above the largest double, and its inverse is below the smallest.
[<Literal>]
let private PastDoubles = 750.0

let private expAt (x: float) : Interval =
    if x < -PastDoubles then
        Interval(0.0, Double.Epsilon)
    elif x > PastDoubles then
        Interval(Double.MaxValue, infinity)
    else
        let struct (mantissa, k) = expSplit x
        Interval.shift k mantissa

let exp (x: Interval) : Interval = increasing expAt x

/// Σ q^j/(2j + 1) for |q| ≤ 0.05. What follows the twelfth term is q^12 times a number between 0 and 1.
let private oddSeries (q: Interval) : Interval =
    let mutable sum = Interval(0.0, 1.0)

    for j in 11..-1..0 do
        sum <- point 1.0 /. point (float (2 * j + 1)) +. q *. sum

    sum

/// With x = m·2^e and m from 0.75 to 1.5, ln m = 2 artanh z for z = (m − 1)/(m + 1).
let private logAt (x: float) : Interval =
    if x = 0.0 then
        Interval(-infinity, -744.0)
    elif x = infinity then
        Interval(709.0, infinity)
    else
        let leading = Math.ILogB x
        let e = if Math.ScaleB(x, -leading) < 1.5 then leading else leading + 1
        let m = point (Math.ScaleB(x, -e))
        let z = (m -. point 1.0) /. (m +. point 1.0)
        let ofMantissa = if z.IsZero then z else point 2.0 *. z *. oddSeries (Interval.square z)
        point (float e) *. ln2 +. ofMantissa

let log (x: Interval) : Interval =
    if x.Lo > 0.0 then increasing logAt x else Interval.Undefined

/// x^y for x > 0, and for x = 0 too where y > 0.
let power (y: Interval) (x: Interval) : Interval =
    if x.IsZero && y.Lo > 0.0 then x
    elif x.Lo = 0.0 && y.Lo > 0.0 then exp (y *. increasing logAt x)
    else exp (y *. log x)

/// For |x| ≤ 1. Each of three steps x ↦ x/(1 + √(1 + x²)) halves the angle, which leaves |x| < 0.1.
let private atanSmall (x: Interval) : Interval =
    let halved (x: Interval) =
        x /. (point 1.0 +. Interval.sqrt (point 1.0 +. Interval.square x))

    let z = halved (halved (halved x))
    point 8.0 *. z *. oddSeries (Interval.square z).Negated

let private atanAt (x: float) : Interval =
    if abs x <= 1.0 then
        atanSmall (point x)
    else
        let inverse = if Double.IsFinite x then point 1.0 /. point x else point 0.0
        point (Math.CopySign(0.5, x)) *. pi -. atanSmall inverse

let atan (x: Interval) : Interval = increasing atanAt x

/// π/2 = HalfPiHigh + HalfPiLow, where the second is the nearest double to what the first leaves.
[<Literal>]
let private HalfPiHigh = 1.5707963267948966

[<Literal>]
let private HalfPiLow = 6.123233995736766e-17

/// Up to here x/HalfPiHigh is found to a thousandth. Beyond it a sine is only known to lie between −1 and 1.
[<Literal>]
let private SineLimit = 1e12

/// With x = r + kπ/2 and |r| < 0.8, the value is ±sin r or ±cos r. These are r(1 − r²/(2·3) (1 − r²/(4·5) (…))) and
/// 1 − r²/(1·2) (1 − r²/(3·4) (…)). Each bracket is an alternating series of falling terms, so it lies between 0 and 1.
let private sineAt (quarterTurns: int) (x: float) : Interval =
    let k = Math.Round(x / HalfPiHigh)
    let leading = Math.FusedMultiplyAdd(-k, HalfPiHigh, x)

    let r =
        if k = 0.0 then
            point x
        else
            Interval.around leading -. point k *. Interval.around HalfPiLow

    let quarter = int ((int64 k + int64 quarterTurns) &&& 3L)
    let isCosine = quarter % 2 = 1
    let mutable bracket = Interval(0.0, 1.0)

    for j in 10..-1..1 do
        let n = float (if isCosine then 2 * j - 1 else 2 * j)
        bracket <- point 1.0 -. Interval.square r *. bracket /. point (n * (n + 1.0))

    let value = if isCosine then bracket else r *. bracket
    if quarter >= 2 then value.Negated else value

/// sin(x + quarterTurns·π/2). Its extremes are at the ends, or where its phase is 1 or 3 quarter turns, modulo 4.
let sine (quarterTurns: int) (x: Interval) : Interval =
    if not x.IsDefined then
        Interval.Undefined
    elif x.Magnitude > SineLimit then
        Interval.plusMinus 1.0
    else
        let phase = x /. (point 0.5 *. pi) +. point (float quarterTurns)

        let reaches (quarter: float) =
            let turns = point 0.25 *. (phase -. point quarter)
            ceil turns.Lo <= turns.Hi

        let ends = Interval.hull (sineAt quarterTurns x.Lo) (sineAt quarterTurns x.Hi)
        Interval((if reaches 3.0 then -1.0 else ends.Lo), (if reaches 1.0 then 1.0 else ends.Hi))

/// exp(x²) erfc x for x ≥ 0 (Abramowitz and Stegun, 7.1.6 and 7.1.14).
let private erfcxAt (x: float) : Interval =
    if x < 1.5 then
        // exp(x²) erf x = (2x/√π)(1 + q/3 (1 + q/5 (…))) with q = 2x². The 37th bracket lies between 1 and 2.
        let squared = Interval.square (point x)
        let mutable bracket = Interval(1.0, 2.0)

        for j in 36..-1..1 do
            bracket <- point 1.0 +. squared *. bracket /. point (float j + 0.5)

        exp squared -. twoOverRootPi *. point x *. bracket
    elif x = infinity then
        Interval(0.0, 1e-308)
    else
        // 1/√π over the continued fraction x + (1/2)/(x + (2/2)/(x + (3/2)/(…))), every tail of which is at least x.
        let mutable tail = Interval(x, infinity)

        for j in 16 + int (200.0 / (x * x)) .. -1 .. 1 do
            tail <- point x +. point (0.5 * float j) /. tail

        point 0.5 *. twoOverRootPi /. tail

/// exp(x²) erfc x for x ≥ 0, where it falls.
let erfcx (x: Interval) : Interval =
    if x.Lo >= 0.0 then increasing (fun x -> erfcxAt -x) x.Negated else Interval.Undefined

let private erfcAt (x: float) : Interval =
    let size = Interval(Math.Min(abs x, 1e100), abs x)
    let ofSize = exp (Interval.square size).Negated *. erfcx size
    if x >= 0.0 then ofSize else point 2.0 -. ofSize

let erfc (x: Interval) : Interval =
    increasing (fun x -> erfcAt -x) x.Negated
