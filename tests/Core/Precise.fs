/// Kernels in 320-bit arithmetic, straight from their definitions and by other formulas than the core's.
module Kernels.Tests.Precise

open System
open PeterO.Numbers
open Spectral.Kernels

let private context = EContext.ForPrecision(320).WithUnlimitedExponents()

[<Struct; NoComparison; NoEquality>]
type Real =
    | Real of EFloat

    static member (+)(Real a, Real b) = Real(a.Add(b, context))
    static member (-)(Real a, Real b) = Real(a.Subtract(b, context))
    static member (*)(Real a, Real b) = Real(a.Multiply(b, context))
    static member (/)(Real a, Real b) = Real(a.Divide(b, context))
    static member (~-)(Real a) = Real(a.Negate())
    static member Sqrt(Real a) = Real(a.Sqrt context)
    static member Abs(Real a) = Real(a.Abs())

let real (x: float) = Real(EFloat.FromDouble x)
let toFloat (Real a) = a.ToDouble()

let atMost (Real a) (Real b) =
    a.IsFinite && b.IsFinite && a.CompareToValue b <= 0

let shift (n: int64) (Real a) =
    Real(a.ScaleByPowerOfTwo(EInteger.FromInt64 n))

let zero, one, two = real 0.0, real 1.0, real 2.0
let pi = Real(EFloat.PI context)

/// The doubles on either side.
let below x =
    if atMost (real (toFloat x)) x then toFloat x else Math.BitDecrement(toFloat x)

let above x = -below -x

/// Σ terms, where each is the one before times ratio n, until they no longer count.
let private series first ratio weight =
    let mutable term, sum, n = first, first * weight 0, 1

    while not (atMost (abs term) (shift -330L (abs sum))) do
        term <- term * ratio n
        sum <- sum + term * weight n
        n <- n + 1

    sum

let private odd n = one / real (float (2 * n + 1))

/// By the series at a small argument, squared back up.
let exp x =
    let halvings = max 0 (Math.ILogB(toFloat x + 1e-300) + 12)
    let small = shift (int64 -halvings) x
    Seq.fold (fun y _ -> y * y) (series one (fun n -> small / real (float n)) (fun _ -> one)) [ 1..halvings ]

let log (Real a) = Real(a.Log context)

/// By the series at a small argument, and sin 3x = 3 sin x − 4 sin³x.
let rec sin x =
    if abs (toFloat x) > 0.01 then
        let s = sin (x / real 3.0)
        s * (real 3.0 - real 4.0 * s * s)
    else
        series x (fun n -> -(x * x) / real (float (2 * n * (2 * n + 1)))) (fun _ -> one)

let cos x =
    one - two * sin (x / two) * sin (x / two)

let rec atan x =
    if abs (toFloat x) > 0.01 then
        two * atan (x / (one + sqrt (one + x * x)))
    else
        series x (fun _ -> -(x * x)) odd

/// The alternating series near zero, and the asymptotic one, to its least term, far from it.
let rec erfc x =
    if toFloat x < 0.0 then
        two - erfc -x
    elif toFloat x < 8.0 then
        one - two / sqrt pi * series x (fun n -> -(x * x) / real (float n)) odd
    else
        let ratio n =
            if n > 60 then zero else -real(float n - 0.5) / (x * x)

        exp -(x * x) / (x * sqrt pi) * series one ratio (fun _ -> one)

let private gaussian c s w =
    exp -((w - c) * (w - c) / (two * s * s)) / (sqrt (two * pi) * s)

let private cauchy c e w = e / pi / ((w - c) * (w - c) + e * e)
let private alpha = real 1e9 / real 137035999074.0

/// K by partial fractions.
let private muonKernel r =
    let discriminant = r * r - real 4.0 * r
    let d = sqrt (abs discriminant)

    let integral =
        if toFloat discriminant > 0.0 then
            log ((two - r - d) / (two - r + d) * (r - d) / (r + d)) / d
        else
            two / d * (atan ((two - r) / d) + atan (r / d))

    real 0.5 - r + r * (r - two) / two * log r - r * (r * r - real 4.0 * r + two) / two * integral

let rec private power (x: Real) n =
    if n < 0 then one / power x -n
    elif n = 0 then one
    else x * power x (n - 1)

let rec private value w expression : Real =
    let at = value w

    match expression with
    | Expression.Number x -> real x
    | Expression.Pi -> pi
    | Expression.Energy -> w
    | Expression.Negation inner -> -at inner
    | Expression.Sum(first, rest) ->
        List.fold (fun s (minus, e) -> if minus then s - at e else s + at e) (at first) rest
    | Expression.Product(first, rest) ->
        List.fold (fun p (over, e) -> if over then p / at e else p * at e) (at first) rest
    | Expression.Power(left, Expression.Number n) when Double.IsInteger n -> power (at left) (int n)
    | Expression.Power(left, right) -> if atMost (at left) zero then zero else exp (at right * log (at left))
    | Expression.Call((Name.SmearGaussian | Name.SmearCauchy) as name, [ windowed; width ]) ->
        smeared name windowed (at width) w
    // 1 + z would lose a tiny z.
    | Expression.Call(Name.Log, [ Expression.Sum(Expression.Number 1.0, [ false, z ]) ]) ->
        let small = at z
        if abs (toFloat small) < 1e-40 then small - small * small / two else log (one + small)
    | Expression.Call(name, arguments) -> named name (List.map at arguments) w
    | _ -> failwith $"No reference for {expression}."

/// In closed form, for w*window(a,b) alone.
and private smeared name windowed s w =
    match windowed with
    | Expression.Product(Expression.Energy, [ false, Expression.Call(Name.Window, [ low; high ]) ]) ->
        let primitive y =
            if name = Name.SmearGaussian then
                let z = (w - y) / (sqrt two * s)
                w * (if atMost w (value w low) then -erfc -z else erfc z) / two - s * s * gaussian y s w
            else
                w * atan ((y - w) / s) / pi + s / (two * pi) * log ((y - w) * (y - w) + s * s)

        primitive (value w high) - primitive (value w low)
    | _ -> failwith $"No reference for {windowed}."

and private named name arguments w =
    match name, arguments with
    | Name.Exp, [ z ] -> exp z
    | Name.Log, [ z ] -> log z
    | Name.Sqrt, [ z ] -> sqrt z
    | Name.Erf, [ z ] -> one - erfc z
    | Name.Erfc, [ z ] -> erfc z
    | Name.Tanh, [ z ] -> (exp z - exp -z) / (exp z + exp -z)
    | Name.Atan, [ z ] -> atan z
    | Name.Sin, [ z ] -> sin z
    | Name.Cos, [ z ] -> cos z
    | Name.Sinh, [ z ] -> (exp z - exp -z) / two
    | Name.Cosh, [ z ] -> (exp z + exp -z) / two
    | Name.Abs, [ z ] -> abs z
    | Name.Min, [ y; z ] -> if atMost y z then y else z
    | Name.Max, [ y; z ] -> if atMost y z then z else y
    | Name.Gaussian, [ c; s ] -> gaussian c s w
    | Name.Cauchy, [ c; e ] -> cauchy c e w
    | Name.PrincipalValue, [ c; e ] -> (w - c) / ((w - c) * (w - c) + e * e)
    | Name.CauchyLike, [ c; e; t ] -> t * exp -(w * t) * cauchy (exp -(c * t)) (e * t) (exp -(w * t))
    | Name.Laplace, [ t ] -> exp -(t * w)
    | Name.Laplace, [ t; period ] -> exp -(t * w) + exp ((t - period) * w)
    | Name.Fermion, [ t; period ] -> exp -(t * w) / (one + exp -(period * w))
    | Name.Boson, [ t; period ] ->
        let z, half = w * (t - period / two), w * period / two
        w * (exp z + exp -z) / (exp half - exp -half)
    | Name.Window, [ a; b ] -> if atMost a w && atMost w b then one else zero
    | Name.LogisticWindow, [ a; b; s ] -> one / (one + exp ((a - w) / s)) / (one + exp ((w - b) / s))
    | Name.ErfWindow, [ a; b; s ] -> erfc ((a - w) / s) * erfc ((w - b) / s) / real 4.0
    | Name.Hvp, [ m ] -> real 8.0 * alpha * alpha * muonKernel (w * w / (m * m)) / power w 3
    | Name.DeltaAlpha, [ q ] -> real 8.0 * pi * alpha * q * q / (power w 3 * (w * w + q * q))
    | _ -> failwith $"No reference for {name}."

let at (energy: float) (kernel: Kernel) = value (real energy) kernel.Expression

/// ρ[kernel].
let smear (spectrum: Spectrum) kernel =
    Seq.fold2 (fun sum energy weight -> sum + real weight * at energy kernel) zero spectrum.Energies spectrum.Weights
