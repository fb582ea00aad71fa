namespace Spectral.Kernels.Proof

open Spectral.Kernels
open Spectral.Kernels.Numerics

/// Checks the stored weights of a sum over endless time, and the envelope of the rest. Each fault is a sentence.
module internal SumProof =
    [<Literal>]
    let MostSlices = 10_000

    /// A stored weight may lie this share of itself away from the sum's own.
    [<Literal>]
    let private WeightShare = 1e-9

    /// And by this much, where it underflows.
    [<Literal>]
    let private Underflow = 1e-300

    /// Why the weights past the stored ones are not known to be small enough, if they are not.
    let remainderFault (threshold: float) (sum: TimeSum) (slices: Slices) : string option =
        let count = slices.Weights.Length

        if count < 1 || count > MostSlices then
            Some $"There are {count} weights, and there must be 1 to {MostSlices}."
        elif not (slices.Size >= 0.0) then
            Some "The remainder's size is negative."
        elif not (slices.Rate < threshold) then
            Some $"The remainder's rate is not below the threshold {Expression.printNumber threshold}."
        else
            // Rounding moves the last stored time by less than a slice, so every later slice lies in this span.
            let later = Support(sum.TimeOf(sum.From + count - 1), infinity)
            let envelope = Tables [| Kernel.Exp(slices.Rate * Formula.w) |]

            [ 1.0; -1.0 ]
            |> List.tryPick (fun sign ->
                match Prover.majorises later envelope (Combination.ofDense [| slices.Size |]) sign sum.Ceiling with
                | Verdict.Holds -> None
                | Verdict.Crosses time -> Some $"The weight exceeds the remainder's size near t = %.6g{time}."
                | Verdict.Undecided time ->
                    Some $"The weight could not be shown to stay within the remainder's size near t = %.6g{time}.")

    /// The first slice whose stored weight is not the sum's own.
    let private strayWeight (sum: TimeSum) (weights: float[]) : int option =
        let isNear (slice: int) =
            let stored, own = weights[slice - sum.From], sum.WeightOf slice
            let room = WeightShare * abs stored + Underflow
            own.IsFinite && own.Lo <= stored + room && stored - room <= own.Hi

        seq { sum.From .. sum.From + weights.Length - 1 } |> Seq.tryFind (isNear >> not)

    /// Why stored slices are not those of this sum, which must not hold x. The threshold is the least energy of its data.
    let fault (threshold: float) (sum: TimeSum) (slices: Slices) : string option =
        remainderFault threshold sum slices
        |> Option.orElseWith (fun () ->
            strayWeight sum slices.Weights
            |> Option.map (fun slice -> $"The stored weight of slice {slice} is not that of the sum."))
