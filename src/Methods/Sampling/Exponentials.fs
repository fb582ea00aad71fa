/// Exponentials four at a time, to about one rounding, for the methods that propose. Nothing is fused, so they are the same
/// to the last bit on every machine.
module internal Spectral.Kernels.Methods.Exponentials

open System.Runtime.CompilerServices
open System.Runtime.Intrinsics
open Spectral.Kernels.Numerics

/// The largest size of an argument of `ofFour`.
[<Literal>]
let Range = 700.0

/// Below this the exponential times any double is zero.
[<Literal>]
let Vanishing = -1500.0

/// ln 2 in two parts. The first has 32 bits, so that its multiples are exact.
[<Literal>]
let private Ln2High = 6.93147180369123816490e-01

[<Literal>]
let private Ln2Low = 1.90821492927058770002e-10

/// Adding 1.5·2^52 rounds to a whole number, and leaves it in the last bits. The 1023 is the bias of an exponent.
[<Literal>]
let private Rounder = 6755399441056767.0

let inline private all (x: float) : Vector256<float> = Vector256.Create x

/// exp x = 2^k exp r with |r| < 0.35, where the terms of the series past r^13 add less than 1e-17.
[<MethodImpl(MethodImplOptions.AggressiveInlining)>]
let ofFour (x: Vector256<float>) : Vector256<float> =
    let rounded = x * all 1.4426950408889634 + all Rounder
    let k = rounded - all Rounder
    let r = x - k * all Ln2High - k * all Ln2Low
    let square = r * r
    let fourth = square * square

    let inline pair (factorial: float) (next: float) =
        all (1.0 / factorial) + r * all (1.0 / (factorial * next))

    let first = pair 2.0 3.0 + square * pair 24.0 5.0
    let second = pair 720.0 7.0 + square * pair 40320.0 9.0
    let third = pair 3628800.0 11.0 + square * pair 479001600.0 13.0
    let rest = first + fourth * (second + fourth * third)
    (all 1.0 + (r + square * rest)) * Vector256.ShiftLeft(rounded.AsInt64(), 52).AsDouble()

let inline inRange (x: Vector256<float>) : bool =
    Vector256.LessThanAll(Vector256.Abs x, Vector256.Create Range)

/// values ← values·exp(logs − shift), on the first count elements.
[<MethodImpl(Vectors.AtOnce)>]
let scale (count: int) (logs: float[]) (shift: float) (values: float[]) : unit =
    Vectors.require count logs values
    let mutable i = 0

    while i < count do
        if i + Vectors.Width <= count && inRange (Vectors.load logs i - all shift) then
            Vectors.store values i (Vectors.load values i * ofFour (Vectors.load logs i - all shift))
            i <- i + Vectors.Width
        else
            values[i] <- Scaled(values[i], logs[i]).Over shift
            i <- i + 1
