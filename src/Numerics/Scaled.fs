namespace Spectral.Kernels.Numerics

open System
open System.Runtime.CompilerServices
open MathNet.Numerics

/// Mantissa·exp(Log) in plain doubles, so that kernels far below 1e-308 can still be compared. It serves the methods
/// that propose, and is never part of a proof.
[<Struct; NoComparison>]
type internal Scaled(mantissa: float, log: float) =
    member _.Mantissa: float = mantissa
    member _.Log: float = log

    /// The value divided by exp(shift).
    member _.Over(shift: float) : float =
        if log = shift || mantissa = 0.0 then mantissa
        elif abs (log - shift) < 700.0 then mantissa * exp (log - shift)
        elif log - shift < -1500.0 && Double.IsFinite mantissa then 0.0 * mantissa
        else Math.CopySign(exp (log - shift + Math.Log(abs mantissa)), mantissa)

    member x.Value: float = if log = 0.0 then mantissa else x.Over 0.0

    /// ln|value|.
    member _.LogSize: float = log + Math.Log(abs mantissa)

[<CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Scaled =
    /// Below this size sin z and atan z equal z to rounding.
    [<Literal>]
    let private Tiny = 1e-8

    /// A mantissa is kept between this and its inverse, so that products of two stay in range.
    [<Literal>]
    let private LargestMantissa = 1e100

    /// Below this size four terms of the series of ln(1 + z) are exact to rounding.
    [<Literal>]
    let private LogSeriesLimit = 1e-4

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    let private normalised (mantissa: float) (log: float) : Scaled =
        if abs mantissa > LargestMantissa || abs mantissa < 1.0 / LargestMantissa && mantissa <> 0.0 then
            Scaled(Math.CopySign(1.0, mantissa), log + Math.Log(abs mantissa))
        else
            Scaled(mantissa, log)

    [<MethodImpl(MethodImplOptions.AggressiveInlining)>]
    let add (a: Scaled) (b: Scaled) : Scaled =
        if a.Mantissa = 0.0 then b
        elif b.Mantissa = 0.0 then a
        elif a.Log >= b.Log then Scaled(a.Mantissa + b.Over a.Log, a.Log)
        else Scaled(b.Mantissa + a.Over b.Log, b.Log)

    let private power (y: float) (x: Scaled) : Scaled =
        let plain =
            if y = 2.0 then x.Mantissa * x.Mantissa
            elif y = -1.0 then 1.0 / x.Mantissa
            else x.Mantissa ** y

        if Double.IsNormal plain || x.Mantissa = 0.0 || Double.IsNaN plain then
            normalised plain (y * x.Log)
        else
            Scaled(Math.CopySign(1.0, plain), y * x.LogSize)

    /// Past z = 20 the asymptotic series of exp(z²) erfc z is exact to rounding.
    let private erfc (z: float) : Scaled =
        if z > 20.0 then
            let mutable series = 1.0

            for j in 8..-1..1 do
                series <- 1.0 - (float j - 0.5) / (z * z) * series

            Scaled(series / (z * Constants.SqrtPi), -z * z)
        else
            normalised (SpecialFunctions.Erfc z) 0.0

    let rec ofTerm (energy: float) (term: Term) : Scaled =
        match term with
        | Term.Constant c -> normalised c.Range.Middle 0.0
        | Term.Energy -> normalised energy 0.0
        | Term.Window(low, high) -> Scaled((if low <= energy && energy <= high then 1.0 else 0.0), 0.0)
        | Term.Linear(offset, terms) -> sum energy offset.Range.Middle terms
        | Term.Product factors ->
            let mutable product, vanishes = Scaled(1.0, 0.0), false

            for factor in factors do
                let value = ofTerm energy factor
                vanishes <- vanishes || value.Mantissa = 0.0
                product <- normalised (product.Mantissa * value.Mantissa) (product.Log + value.Log)

            if vanishes then Scaled(0.0, 0.0) else product
        | Term.Power(inner, n) -> power (float n) (ofTerm energy inner)
        | Term.RealPower(inner, y) ->
            let value = ofTerm energy inner

            // At a threshold, rounding may leave a radicand just below its exact zero.
            if value.Mantissa < 0.0 && (Growth.at energy term).Factor.IsDefined then
                Scaled(0.0, 0.0)
            else
                power y.Range.Middle value
        | Term.Exp inner -> Scaled(1.0, Math.Clamp((ofTerm energy inner).Value, -1e300, 1e300))
        | Term.Log(Term.Linear(offset, terms)) when Number.isOne offset ->
            let z = sum energy 0.0 terms
            let small = z.Value

            if abs small < LogSeriesLimit then
                Scaled(z.Mantissa * (1.0 - small * (0.5 - small * (1.0 / 3.0 - 0.25 * small))), z.Log)
            else
                logOf (add (Scaled(1.0, 0.0)) z)
        | Term.Log inner -> logOf (ofTerm energy inner)
        | Term.Erfc inner -> erfc (ofTerm energy inner).Value
        | Term.Atan inner ->
            let z = ofTerm energy inner
            if abs z.Value < Tiny then z else Scaled(atan z.Value, 0.0)
        | Term.Sine(inner, quarterTurns) ->
            let z = ofTerm energy inner

            if quarterTurns = 1 then Scaled(cos z.Value, 0.0)
            elif abs z.Value < Tiny then z
            else Scaled(sin z.Value, 0.0)
        | Term.Max(left, right) ->
            let a, b = ofTerm energy left, ofTerm energy right
            let lead = (add a (Scaled(-b.Mantissa, b.Log))).Mantissa

            if lead >= 0.0 then a
            elif lead < 0.0 then b
            else Scaled(nan, 0.0)
        | Term.Local _ -> ofTerm energy (Term.formOn (point energy) term)
        | Term.Convolved(convolution, inner) ->
            let argument = (ofTerm energy inner).Value
            let mutable total = Scaled(0.0, 0.0)

            for j in 0 .. convolution.Nodes.Length - 1 do
                let value = ofTerm (argument - convolution.Nodes[j]) convolution.Profile
                total <- add total (Scaled(convolution.Weights[j] * value.Mantissa, value.Log))

            total
        | Term.Plain f -> normalised (f energy) 0.0

    and private logOf (x: Scaled) : Scaled =
        Scaled(Math.Log x.Mantissa + x.Log, 0.0)

    and private sum (energy: float) (offset: float) (terms: (Number * Term)[]) : Scaled =
        let mutable total = Scaled(offset, 0.0)

        for weight, part in terms do
            let value = ofTerm energy part
            total <- add total (Scaled(weight.Range.Middle * value.Mantissa, value.Log))

        normalised total.Mantissa total.Log
