namespace Spectral.Kernels.Numerics

open System
open System.Numerics

/// A real constant: an interval that holds it and, where it is rational, how to find it exactly. Intervals alone
/// cannot tell that two Gaussians of one width decay at the very same rate.
[<NoEquality; NoComparison>]
type internal Number =
    {
        Range: Interval
        Origin: Origin
        /// The operations that finding it exactly takes.
        Steps: int
    }

and [<NoEquality; NoComparison; RequireQualifiedAccess>] internal Origin =
    | Double
    | Sum of Number * Number
    | Product of Number * Number
    | Inverse of Number
    /// Some number in the range, which may differ from one use, and one energy, to the next.
    | Unknown

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Number =
    /// Longer derivations are forgotten, which keeps the integers small.
    [<Literal>]
    let private MostSteps = 200

    /// A sum with a larger relative error has cancelled six digits or more, and is found again exactly.
    [<Literal>]
    let private Cancelled = 1e-10

    let within (range: Interval) : Number =
        if range.Lo = range.Hi && range.IsFinite then
            { Range = range; Origin = Origin.Double; Steps = 1 }
        else
            { Range = range; Origin = Origin.Unknown; Steps = MostSteps + 1 }

    let exactly (x: float) : Number = within (point x)
    let zero: Number = exactly 0.0
    let one: Number = exactly 1.0
    let isZero (a: Number) : bool = a.Range.IsZero
    let isOne (a: Number) : bool = a.Range.Lo = 1.0 && a.Range.Hi = 1.0
    let isHalf (a: Number) : bool = a.Range.Lo = 0.5 && a.Range.Hi = 0.5

    let private derived (range: Interval) (steps: int) (origin: Origin) : Number =
        if range.Lo < range.Hi && steps <= MostSteps then
            { Range = range; Origin = origin; Steps = steps }
        else
            within range

    /// Numerator and denominator.
    let rec private fraction (a: Number) : struct (BigInteger * BigInteger) =
        match a.Origin with
        | Origin.Sum(left, right) ->
            let struct (n1, d1), struct (n2, d2) = fraction left, fraction right
            struct (n1 * d2 + n2 * d1, d1 * d2)
        | Origin.Product(left, right) ->
            let struct (n1, d1), struct (n2, d2) = fraction left, fraction right
            struct (n1 * n2, d1 * d2)
        | Origin.Inverse inner ->
            let struct (n, d) = fraction inner
            struct (d, n)
        | Origin.Double when isZero a -> struct (BigInteger.Zero, BigInteger.One)
        | Origin.Double ->
            let exponent = Math.ILogB a.Range.Lo - 52
            let digits = BigInteger(Math.ScaleB(a.Range.Lo, -exponent))
            struct (digits <<< max exponent 0, BigInteger.One <<< max -exponent 0)
        | Origin.Unknown -> invalidOp "A number that is not known exactly counts too many steps to come here."

    /// n/d is scaled by a power of two so that its whole part fits a double exactly. That part is off by less than 1.
    let private enclose (struct (n: BigInteger, d: BigInteger)) : Interval =
        let shift = int (BigInteger.Abs(d).GetBitLength() - BigInteger.Abs(n).GetBitLength()) + 51
        let quotient = float ((n <<< max shift 0) / (d <<< max -shift 0))

        if n.IsZero then
            point 0.0
        else
            Interval.shift (int64 -shift) (Interval(quotient - 1.0, quotient + 1.0))

    let add (a: Number) (b: Number) : Number =
        if isZero a then
            b
        elif isZero b then
            a
        else
            let sum = derived (a.Range +. b.Range) (a.Steps + b.Steps + 1) (Origin.Sum(a, b))

            if sum.Steps <= MostSteps && sum.Range.Hi - sum.Range.Lo > Cancelled * sum.Range.Magnitude then
                derived (enclose (fraction sum)) sum.Steps sum.Origin
            else
                sum

    let multiply (a: Number) (b: Number) : Number =
        if isOne a then
            b
        elif isOne b then
            a
        elif isZero a && b.Range.IsDefined then
            a
        elif isZero b && a.Range.IsDefined then
            b
        else
            let range = a.Range *. b.Range

            if range.Lo = range.Hi then
                within range
            else
                derived range (a.Steps + b.Steps + 1) (Origin.Product(a, b))

    let private minusOne: Number = exactly -1.0

    let negate (a: Number) : Number =
        if isZero a then a else multiply minusOne a

    /// A difference that needs no rounding needs no derivation either.
    let subtract (a: Number) (b: Number) : Number =
        let range = a.Range -. b.Range

        if range.IsZero then zero
        elif range.Lo = range.Hi then within range
        else add a (negate b)

    let inverse (a: Number) : Number =
        derived (point 1.0 /. a.Range) (a.Steps + 1) (Origin.Inverse a)

    let rec power (n: int) (a: Number) : Number =
        if n < 0 then
            inverse (power -n a)
        elif n = 0 then
            one
        elif n % 2 = 1 then
            multiply a (power (n - 1) a)
        else
            let half = power (n / 2) a
            multiply half half
