namespace Spectral.Kernels

open System
open Spectral.Kernels.Numerics

/// The weights of a sum's first slices, and the claim that |w(t)| ≤ Size·exp(Rate·t) from the last of them on.
[<NoEquality; NoComparison>]
type internal Slices = { Weights: float[]; Size: float; Rate: float }

/// The kernel Σ wₙ exp(−ωtₙ) of a sum over time, or with a sign S the kernel Σ S(−1)ⁿ wₙ exp(−ωtₙ) of its
/// oscillating part. `slicesOf` gives slices that SumProof.remainderFault has accepted, for a sum without x.
[<Sealed>]
type internal SumKernel(sum: TimeSum, sign: int option, slicesOf: TimeSum -> Slices) =
    let slices = if sum.HasParameter then None else Some(slicesOf sum)

    /// A start and a step such that slice M + k has a time of at least start + k·step, be that n/u or the nearest double,
    /// which an input has. At a high enough energy the difference counts. Rounding leaves a time of at least n·spacing.
    let earliestTimes (slice: int) : float * float =
        let start = Round.divDown (float slice) sum.InverseSpacing
        let spacing = Math.BitDecrement(Round.divDown 1.0 sum.InverseSpacing)
        start, min spacing (Round.addDown (Round.mulDown (float (slice + 1)) spacing) -start)

    /// With s = Rate − ω < 0, the slices from M on add at most Size·Σ exp(tₙs) ≤ Size·exp(start·s)/(1 − exp(step·s)) in size.
    /// So they add that times some number from −1 to 1, and a proof holds for every such number. The reciprocal is a real
    /// power, which has no value where s ≥ 0, so nothing is proved on energies at which the series may diverge.
    let remainder (known: Slices) : Number * Term =
        let start, step = earliestTimes (sum.From + known.Weights.Length)

        let after (time: float) =
            Term.exp (Term.scale (Number.exactly time) (Term.subtract (Term.number known.Rate) Term.Energy))

        let series = Term.RealPower(Term.subtract (Term.number 1.0) (after step), Number.exactly -1.0)
        Number.within (Interval.plusMinus known.Size), Term.product [ after start; series ]

    /// A formula's weight is enclosed, and its stored double is not used: however small a weight's error is, the
    /// correlator at that slice may be large enough to make it count. The muon's weights are the stored ones.
    let term (index: int) (stored: float) : Number * Term =
        let slice = sum.From + index
        let factor = sign |> Option.fold (fun _ s -> if slice % 2 = 0 then s else -s) 1
        let weight = if sum.Observable.IsSome then point stored else sum.WeightOf slice
        Number.within (if factor > 0 then weight else weight.Negated), NamedKernels.laplace (sum.TimeOf slice)

    member _.Sum: TimeSum = sum
    member _.Sign: int option = sign

    /// None while the sum holds x.
    member _.Slices: Slices option = slices

    member kernel.At(x: float) : SumKernel =
        if sum.HasParameter then SumKernel(sum.At x, sign, slicesOf) else kernel

    interface IDefinition with
        member _.HasParameter = sum.HasParameter
        member kernel.At(x) = kernel.At x

        member _.Text =
            let weight = sum.Weight |> Option.defaultWith (fun () -> string sum.Observable.Value)
            let signs = sign |> Option.fold (fun _ s -> if s > 0 then "(−1)ⁿ " else "−(−1)ⁿ ") ""
            $"<{signs}{weight} summed from slice {sum.From}>"

        member _.Term =
            match slices with
            | Some known -> Term.linear [ yield! Array.mapi term known.Weights; remainder known ]
            | None -> invalidOp "The kernel holds x: give it a value first."
