namespace Spectral.Kernels.Proof

open System
open System.Runtime.CompilerServices
open System.Runtime.Intrinsics
open Spectral.Kernels.Numerics

/// Sums the Taylor models of Σ weight·φ − sign·κ coefficient by coefficient, so that its terms cancel before anything is
/// bounded. Only the sign of the sum is wanted, so it is divided by the power of two of its largest term.
[<Sealed>]
type internal Margin(combination: Combination, sign: float) =
    /// A term whose exponent lies more than this below the largest goes into the radius as a whole.
    [<Literal>]
    let Deepest = 200L

    /// Above 2·2^-201, the most by which such a term's model is multiplied.
    [<Literal>]
    let DeepestWeight = 1e-60

    /// Below the sum of any other weight's exponent and a model's.
    [<Literal>]
    let ExponentOfZero = -4_000_000_000_000_000L

    let indices = combination.Indices

    /// Each weight is exactly mantissa·2^exponent, with a mantissa below 2 in size. The target's comes last.
    let mantissas, exponents =
        Array.zeroCreate<float> (indices.Length + 1), Array.zeroCreate<int64> (indices.Length + 1)

    do
        for j in 0 .. indices.Length do
            let weight = if j < indices.Length then combination.Weights[j] else -sign
            let exponent = if weight = 0.0 then 0 else Math.ILogB weight
            mantissas[j] <- Math.ScaleB(weight, -exponent)
            exponents[j] <- if weight = 0.0 then ExponentOfZero else int64 exponent

    /// Writes the polynomial. Returns its radius, which is not finite if any model is unknown, and the size of the terms.
    /// A coefficient is a sum of n products, and so off by at most (n + 1)u times their sizes, in any order.
    [<MethodImpl(Vectors.AtOnce)>]
    member _.Sum(inputs: Enclosures, target: TaylorModel, polynomial: float[]) : struct (float * float) =
        let count = indices.Length
        let mutable top = target.Exponent + exponents[count]

        for j in 0 .. count - 1 do
            top <- Math.Max(top, (inputs.Model indices[j]).Exponent + exponents[j])

        Vectors.require TaylorModel.Length polynomial polynomial
        let mutable a = Vector256<float>.Zero
        let mutable b = a
        let mutable c = a
        let mutable d = a
        let mutable radius, size = 0.0, 0.0

        for block in 0..3 do
            Vectors.store polynomial (4 * block) a

        for j in 0..count do
            let model = if j < count then inputs.Known indices[j] else target
            let shift = model.Exponent + exponents[j] - top

            if shift < -Deepest then
                radius <- radius + DeepestWeight * model.Size
            else
                let weight, p = mantissas[j] * Round.powerOfTwo (int shift), model.Coefficients
                radius <- radius + abs weight * model.Radius
                size <- size + abs weight * model.Size

                if p.Length = TaylorModel.Length then
                    let weights = Vector256.Create weight
                    a <- a + weights * Vectors.load p 0
                    b <- b + weights * Vectors.load p 4
                    c <- c + weights * Vectors.load p 8
                    d <- d + weights * Vectors.load p 12
                else
                    for k in 0 .. p.Length - 1 do
                        polynomial[k] <- polynomial[k] + weight * p[k]

        Vectors.store polynomial 0 (a + Vectors.load polynomial 0)
        Vectors.store polynomial 4 (b + Vectors.load polynomial 4)
        Vectors.store polynomial 8 (c + Vectors.load polynomial 8)
        Vectors.store polynomial 12 (d + Vectors.load polynomial 12)
        struct (Round.padded (radius + float (count + 2) * Round.Unit * size), size)
